"""Writing a file so that no failure loses what it held."""

import errno
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from cstar.source import StrPath


def save(path: StrPath, data: bytes) -> None:
    """Give a file new contents, keeping its permissions and its links. Raises OSError."""
    if not Path(path).is_file():
        Path(path).write_bytes(data)
        return
    target = Path(path).resolve()
    status = target.stat()
    if not os.access(target, os.W_OK) or not status.st_mode & 0o222:
        raise PermissionError(errno.EACCES, "it is read-only")
    descriptor, name = tempfile.mkstemp(dir=target.parent, prefix=".cstar-", suffix=".tmp")
    spare = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(data if status.st_nlink == 1 else target.read_bytes())
            stream.flush()
            os.fsync(descriptor)
        if status.st_nlink == 1:
            with suppress(OSError, AttributeError):  # only some users and systems can
                os.chown(spare, status.st_uid, status.st_gid)
            shutil.copymode(target, spare)
            spare.replace(target)
            return
    except BaseException:
        spare.unlink(missing_ok=True)
        raise
    _overwrite(target, data, backup=spare)


def _overwrite(target: Path, data: bytes, backup: Path) -> None:
    """A rename would part a file from its hard links, so such a file is written in place.

    The backup goes only once the file is whole again, with the new contents or the old.
    """
    try:
        target.write_bytes(data)
    except BaseException:
        shutil.copyfile(backup, target)
        backup.unlink()
        raise
    backup.unlink()
