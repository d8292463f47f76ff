"""Writing a file so that no failure loses what it held."""

import errno
import os
import shutil
import tempfile
from pathlib import Path

from cstar.source import StrPath


def save(path: StrPath, data: bytes) -> None:
    """Give a file new contents, keeping its owner, permissions and links. Raises OSError."""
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
            can_replace = status.st_nlink == 1 and _take_after(spare, target)
            stream.write(data if can_replace else target.read_bytes())
            stream.flush()
            os.fsync(descriptor)
        if can_replace:
            shutil.copymode(target, spare)
            spare.replace(target)
            return
    except BaseException:
        spare.unlink(missing_ok=True)
        raise
    _overwrite(target, data, backup=spare)


def _take_after(spare: Path, target: Path) -> bool:
    """Give a new file another's owner, group and extended attributes, if this user can."""
    wanted, own = target.stat(), spare.stat()
    try:
        if (own.st_uid, own.st_gid) != (wanted.st_uid, wanted.st_gid):
            os.chown(spare, wanted.st_uid, wanted.st_gid)
        if not hasattr(os, "listxattr"):
            return False  # on macOS and Windows, Python cannot see what a rename would lose
        attributes = _attributes(target)
        for name in (
            _attributes(spare).keys() - attributes.keys()
        ):  # as a folder's default ACL gives
            os.removexattr(spare, name)
        for name, value in attributes.items() - _attributes(spare).items():
            os.setxattr(spare, name, value)
    except OSError:
        return False
    return True


def _attributes(path: Path) -> dict[str, bytes]:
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
        target.write_bytes(data)
    except BaseException:
        shutil.copyfile(backup, target)
        backup.unlink()
        raise
    backup.unlink()
