"""Asking the client to report changes on the disk."""

import os
from collections.abc import Iterable
from pathlib import Path
from uuid import uuid4

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from cstar.project import SETTINGS_FILE

_PATTERNS = ("**/*.h", "**/*.c", f"**/{SETTINGS_FILE}")  # a prelude is most often a `.c` file


class Watchers:
    """The watchers that the server has registered with the client."""

    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._folders: set[str] = set()

    def watch_workspace(self) -> None:
        """Watch the headers, preludes and settings that have the usual names."""
        self._register(_PATTERNS)

    def watch_folders_of(self, paths: Iterable[str]) -> None:
        """Watch the folders of some files, which may have any name and lie anywhere."""
        folders = {os.path.dirname(path) for path in paths}  # noqa: PTH120 (a Path is slower)
        new = sorted(filter(os.path.isdir, folders - self._folders))
        if new:
            self._folders.update(new)
            self._register(types.RelativePattern(Path(folder).as_uri(), "*") for folder in new)

    def _register(self, patterns: Iterable[types.GlobPattern]) -> None:
        watchers = [types.FileSystemWatcher(pattern) for pattern in patterns]
        registration = types.Registration(
            id=str(uuid4()),
            method=types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
            register_options=types.DidChangeWatchedFilesRegistrationOptions(watchers),
        )
        self._server.client_register_capability(types.RegistrationParams([registration]))
