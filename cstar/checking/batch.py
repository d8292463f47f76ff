"""Many files at once: finding them under folders, and sharing them among processes."""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cstar.checking.single_file import Outcome
from cstar.diagnostics.record import Diagnostic

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

Check = Callable[[str], Outcome]

# An estimate of what starting a pool costs, in bytes checked, where a file counts for its
# size and a fixed share. Without `fork`, each worker must also import everything again.
_POOL_COST = 150_000 if sys.platform == "linux" and sys.version_info < (3, 14) else 1_500_000
_FILE_COST = 500
_MAX_CHUNK = 32
_MAX_JOBS = 61  # the most that Windows allows


def find_files(paths: Sequence[str]) -> list[str]:
    """The paths, with each folder replaced by the `.c` files under it, in sorted order.

    Hidden files and folders are passed over, and links to folders are not followed. A folder
    that cannot be listed stays in the list, so that it is reported.
    """
    return [file for path in paths for file in _files_under(path)]


def each_once(files: Sequence[str]) -> list[str]:
    """The files, without the second names of any: a link to one, or its path spelt otherwise."""
    unique: dict[object, str] = {}
    for file in files:
        key: object = file
        with suppress(OSError, ValueError):
            status = Path(file).stat()
            key = (status.st_dev, status.st_ino) if status.st_ino and file != "-" else file
        unique.setdefault(key, file)
    return list(unique.values())


def _files_under(path: str) -> list[str]:
    if path == "-" or not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
        return [path]
    found: list[Path] = []
    failures: list[OSError] = []
    for folder, below, names in os.walk(path, onerror=failures.append):
        below[:] = [name for name in below if not name.startswith(".")]
        sources = (Path(folder, n) for n in names if n.endswith(".c") and not n.startswith("."))
        found += [source for source in sources if not _is_special(source)]
    found += [Path(failure.filename) for failure in failures]
    return [str(file) for file in sorted(found, key=lambda file: file.parts)]


def _is_special(path: Path) -> bool:
    """A pipe or a device, on which reading could block. A broken link is not: it gets its error."""
    with suppress(OSError):
        return path.exists() and not path.is_file()
    return False


def jobs_for(files: Sequence[str]) -> int:
    """As many processes as there are cores, if the work repays starting them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    work = 0
    for file in files if len(files) > 1 else ():
        with suppress(OSError, ValueError):
            work += _FILE_COST + Path(file).stat().st_size
        if work > 2 * _POOL_COST:
            return cores or 1
    return 1


def check_all(files: Sequence[str], check: Check, jobs: int) -> Generator[Outcome, None, None]:
    """The outcome of each file, in the order of the files."""
    jobs = min(jobs, len(files), _MAX_JOBS)
    if jobs <= 1:
        yield from map(check, files)
        return
    from concurrent.futures.process import BrokenProcessPool

    done, chunk = 0, max(1, min(len(files) // (8 * jobs), _MAX_CHUNK))
    while done < len(files):
        with suppress(BrokenProcessPool), _pool(jobs) as pool:
            for outcome in pool.map(check, files[done:], chunksize=chunk):
                done += 1
                yield outcome
        # A broken pool does not say which file killed it. Alone in a process, a file does.
        for file in files[done : done + chunk]:
            try:
                with _pool(1) as pool:
                    outcome = pool.submit(check, file).result()
            except BrokenProcessPool:
                message = "the process that was checking this file died, perhaps for lack of memory"
                outcome = Outcome(file, (Diagnostic.about_file(file, "worker-died", message),))
            done += 1
            yield outcome


@contextmanager
def _pool(jobs: int) -> Iterator["ProcessPoolExecutor"]:
    """A pool that leaves Ctrl-C to the main process, and drops its queue when that one stops."""
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
