"""Writing a file so that no failure loses what it held."""

import errno
import os
import shutil
import sys
import tempfile
from pathlib import Path

from cstar.language import tr
from cstar.source import StrPath, refuse_reserved_name

_WRITE_BITS = 0o222


def save(path: StrPath, data: bytes) -> None:
    """Give a file new contents, keeping its owner, permissions and links. Raises OSError.

    A temporary file takes the new contents and is renamed over it. Where that would lose
    something, the temporary file takes the old contents as a backup, and it is written in place.
    """
    refuse_reserved_name(path)
    if not Path(path).is_file():
        Path(path).write_bytes(data)
        return
    target = Path(path).resolve()
    status = target.stat()
    if not os.access(target, os.W_OK) or not status.st_mode & _WRITE_BITS:
        raise PermissionError(errno.EACCES, tr("it is read-only"))
    refuse_locked_file(target)
    descriptor, name = tempfile.mkstemp(dir=target.parent, prefix=".cstar-", suffix=".tmp")
    temporary = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as stream:
            can_replace = status.st_nlink == 1 and _copy_metadata(temporary, target)
            stream.write(data if can_replace else target.read_bytes())
            stream.flush()
            os.fsync(descriptor)
        if can_replace:
            shutil.copymode(target, temporary)
            temporary.replace(target)
            return
    except BaseException:
        temporary.unlink(missing_ok=True)
        raise
    _overwrite(target, data, backup=temporary)


def refuse_locked_file(path: StrPath) -> None:
    """Raise OSError if a file that exists cannot be written, as when Excel has it open."""
    if sys.platform == "win32":
        try:
            Path(path).open("r+b").close()
        except PermissionError:
            reason = tr("it is open in another program, or you may not change it")
            raise PermissionError(errno.EACCES, reason, os.fspath(path)) from None


def _copy_metadata(temporary: Path, target: Path) -> bool:
    """Give a new file the target's owner, group and extended attributes. False on failure."""
    if sys.platform != "linux":
        return False  # on macOS and Windows, Python cannot see what a rename would lose
    wanted, own = target.stat(), temporary.stat()
    try:
        if (own.st_uid, own.st_gid) != (wanted.st_uid, wanted.st_gid):
            os.chown(temporary, wanted.st_uid, wanted.st_gid)
        attributes = _attributes(target)
        # A new file may have attributes already, from its folder's default access list.
        for name in _attributes(temporary).keys() - attributes.keys():
            os.removexattr(temporary, name)
        for name, value in attributes.items() - _attributes(temporary).items():
            os.setxattr(temporary, name, value)
    except OSError:
        return False
    return True


def _attributes(path: Path) -> dict[str, bytes]:
    if sys.platform != "linux":  # for mypy: only Linux has these functions
        return {}
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}


def _overwrite(target: Path, data: bytes, backup: Path) -> None:
    """Write in place, where a rename would lose the hard links, the owner or an attribute.

    The backup goes only once the file is whole again, with the new contents or the old.
    """
    try:
        _write_in_place(target, data)
    except BaseException:
        _write_in_place(target, backup.read_bytes())
        backup.unlink()
        raise
    backup.unlink()


def _write_in_place(target: Path, data: bytes) -> None:
    with target.open("r+b") as stream:  # Windows refuses "wb" on a hidden file
        stream.write(data)
        stream.truncate()
        stream.flush()
        os.fsync(stream.fileno())  # before the backup goes
