"""What tests need to run under both POSIX and Windows."""

import sys

import pytest

IS_WINDOWS = sys.platform == "win32"

windows_only = pytest.mark.skipif(not IS_WINDOWS, reason="it is about Windows")


def posix_only(reason):
    return pytest.mark.skipif(IS_WINDOWS, reason=f"it needs POSIX: {reason}")


def try_to_link(link, target):
    """Make a symbolic link, and say whether that worked. Windows lets few users make one."""
    try:
        link.symlink_to(target)
    except OSError:
        if not IS_WINDOWS:
            raise
    return link.is_symlink()
