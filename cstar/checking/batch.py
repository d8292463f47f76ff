"""Many files at once: finding them under folders, and sharing them among processes."""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cstar import language
from cstar.checking.single_file import FileReport
from cstar.diagnostics.record import Diagnostic
from cstar.language import tr

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

Check = Callable[[str], FileReport]

# An estimate of what starting a pool costs, in bytes checked, where a file counts for its
# size and a fixed share. Without `fork`, each worker must also import everything again.
_POOL_COST = 150_000 if sys.platform == "linux" and sys.version_info < (3, 14) else 1_500_000
_FILE_COST = 500
_CHUNKS_PER_JOB = 8  # several, so that no process is left with all the long files
_MAX_CHUNK = 32
_MAX_JOBS = 61  # the most that Windows allows


def find_files(paths: Sequence[str]) -> list[str]:
    """The paths, with each folder replaced by the `.c` files under it, in sorted order.

    Hidden files and folders are passed over, and links to folders are not followed. A folder
    that cannot be listed stays in the list, so that it is reported.
    """
    return [file for path in paths for file in _files_under(path)]


def without_duplicates(files: Sequence[str]) -> list[str]:
    """The files, each under its first name only: a link, or another spelling, is left out."""
    unique: dict[object, str] = {}
    for file in files:
        unique.setdefault(_identity(file), file)
    return list(unique.values())


def _identity(file: str) -> object:
    """What all the names of a file share: its device and inode, where the system gives them."""
    with suppress(OSError, ValueError):
        status = Path(file).stat()
        if status.st_ino and file != "-":
            return status.st_dev, status.st_ino
    return file


def _files_under(path: str) -> list[str]:
    if path == "-" or not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
        return [path]
    found: list[Path] = []
    failures: list[OSError] = []
    for folder, subfolders, names in os.walk(path, onerror=failures.append):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for name in names:
            is_source = os.path.normcase(name).endswith(".c") and not name.startswith(".")
            if is_source and not _is_special(Path(folder, name)):
                found.append(Path(folder, name))
    found += [Path(failure.filename) for failure in failures]
    return [str(file) for file in sorted(found, key=lambda file: file.parts)]


def _is_special(path: Path) -> bool:
    """Whether it is a pipe or a device, where reading could block. A broken link is neither."""
    with suppress(OSError):
        return path.exists() and not path.is_file()
    return False


def jobs_for(files: Sequence[str]) -> int:
    """As many processes as there are cores, if the work repays starting them."""
    if len(files) <= 1:
        return 1
    work = 0
    for file in files:
        with suppress(OSError, ValueError):
            work += _FILE_COST + Path(file).stat().st_size
        if work > 2 * _POOL_COST:
            return _cores()
    return 1


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def check_all(files: Sequence[str], check: Check, jobs: int) -> Generator[FileReport, None, None]:
    """The report on each file, in the order of the files."""
    jobs = min(jobs, len(files), _MAX_JOBS)
    if jobs <= 1:
        yield from map(check, files)
        return
    from concurrent.futures.process import BrokenProcessPool

    chunk = max(1, min(len(files) // (_CHUNKS_PER_JOB * jobs), _MAX_CHUNK))
    done = 0
    while done < len(files):
        with suppress(BrokenProcessPool), _pool(jobs) as pool:
            for report in pool.map(check, files[done:], chunksize=chunk):
                done += 1
                yield report
        # A broken pool does not say which file killed it, so the next few are tried one by one.
        for file in files[done : done + chunk]:
            done += 1
            yield _check_alone(file, check)


def _check_alone(file: str, check: Check) -> FileReport:
    """The report on a file, from a process of its own, which may die."""
    from concurrent.futures.process import BrokenProcessPool

    try:
        with _pool(1) as pool:
            return pool.submit(check, file).result()
    except BrokenProcessPool:
        message = tr("the process that was checking this file died, perhaps for lack of memory")
        return FileReport(file, (Diagnostic.about_file(file, "worker-died", message),))


@contextmanager
def _pool(jobs: int) -> Iterator["ProcessPoolExecutor"]:
    """A pool that drops its queue when the main process stops."""
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(language.current(),))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(main_language: str) -> None:
    """Leave Ctrl-C to the main process, and take its language, which only a fork inherits."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    language.use(main_language)
