"""Chooses the language of a command's messages."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from cstar import language
from cstar.cli import console
from cstar.diagnostics.display import quote
from cstar.language import tr
from cstar.project import language_of

# Their standard output is data, often sent to a file, while their messages are still read.
_DATA_COMMANDS = ("run", "ast", "tokens")
_LOCALE_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")  # the first that is set wins


def choose(command: str, arguments: Sequence[str]) -> str:
    """The language that CSTAR_LANG names, or else cstar.toml; on a terminal, or else the system."""
    if name := os.environ.get("CSTAR_LANG"):
        return language.of_locale(name) or _refuse(name)
    if command in ("--help", "--version", "server"):  # the server chooses for each document
        return "en"
    with console.exit_on_error():
        if from_settings := _language_of_project(arguments):
            return from_settings
    streams = [sys.stderr] if command in _DATA_COMMANDS else [sys.stderr, sys.stdout]
    return _language_of_system() if all(stream.isatty() for stream in streams) else "en"


def _refuse(name: str) -> NoReturn:
    language.use(_language_of_system() if sys.stderr.isatty() else "en")
    console.fail(tr("CSTAR_LANG is `en` or `fr`, and not {value}", value=quote(name)))


def _language_of_project(arguments: Sequence[str]) -> str | None:
    """The first language that a cstar.toml gives, for the paths in the arguments or for `.`."""
    paths = [Path(word) for word in arguments if os.path.exists(word)]  # noqa: PTH110
    folders = [path if path.is_dir() else path.parent for path in paths]
    for folder in dict.fromkeys([*folders, Path()]):
        if chosen := language_of(folder):
            return chosen
    return None


def _language_of_system() -> str:
    """French if the system prefers it to English, by gettext's variables or by Windows' setting."""
    locale = next((os.environ[name] for name in _LOCALE_VARIABLES if os.environ.get(name)), "")
    if sys.platform == "win32" and not locale:
        from cstar.cli.windows_console import display_locale

        locale = display_locale()
    if locale in ("", "C", "POSIX"):
        return "en"
    for preferred in [*os.environ.get("LANGUAGE", "").split(":"), locale]:
        if known := language.of_locale(preferred):
            return known
    return "en"
