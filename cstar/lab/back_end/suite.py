"""The programs on which a back end is tried. Each file of levels/ holds those of one level.

There, a `[[program]]` has a `name`, a `subject`, its `code`, and the `status` that it ends with.
It may have an `input` and an `output`. In a large one, each line that holds `{n}` is written
`repeat` times, for n = 1, 2, 3 and so on. The first comment is added here, with the
includes of the functions in `_HEADERS`.

No two programs may have the same output and status, so that running the wrong one shows. A status
may not be one that a failure gives: 1, 2, 70, 124 to 192 or 255, nor 10 to 19, which a program's
own checks return. A name starts with its rank, so a new program renumbers those after it.

A report translates the titles and the subjects. The files that are run are the same in every
language.
"""

import tomllib
from functools import cache
from importlib import resources
from typing import NamedTuple

from cstar.language import tr, tr_in

_COUNTER = "{n}"
_HEADERS = {"stdio.h": ("putchar", "getchar", "puts"), "stdlib.h": ("malloc", "exit")}


class Level(NamedTuple):
    """A group of programs. Those of a level may use all that the levels before it have."""

    number: int
    title: str

    def __str__(self) -> str:
        return f"{self.number}. {tr_in('level', self.title)}"


class Program(NamedTuple):
    """A test program, and what it must do."""

    level: Level
    name: str
    subject: str  # what it tests, in one line
    code: str
    status: int
    output: str = ""
    input: str = ""
    repeat: int = 0

    @property
    def text(self) -> str:
        """The whole file."""
        lines = [f"// Test: {self.subject}."]
        for line in self._template():
            if _COUNTER in line:
                lines += [_numbered(line, n) for n in range(1, self.repeat + 1)]
            else:
                lines.append(line)
        return "\n".join(lines) + "\n"

    @property
    def outline(self) -> str:
        """The file as a report shows it: of a repeated line, only the first and the last."""
        lines = ["// " + tr("Test: {subject}.", subject=tr(self.subject))]
        for line in self._template():
            if _COUNTER in line:
                indent = line.removesuffix(line.lstrip())
                lines += [_numbered(line, 1), f"{indent}...", _numbered(line, self.repeat)]
            else:
                lines.append(line)
        return "\n".join(lines) + "\n"

    def _template(self) -> list[str]:
        """The lines that follow the first comment."""
        lines = ["#include <stdint.h>"]
        for header, functions in _HEADERS.items():
            if any(f"{function}(" in self.code for function in functions):
                lines.append(f"#include <{header}>")
        return [*lines, "", *self.code.splitlines()]


def _numbered(line: str, number: int) -> str:
    return line.replace(_COUNTER, str(number))


@cache
def programs() -> tuple[Program, ...]:
    """The suite, from the simplest program on. A name starts with its rank, as in `003-add`."""
    folder = resources.files("cstar.lab.back_end") / "levels"
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith(".toml"))
    suite: list[Program] = []
    for number, name in enumerate(names, 1):
        contents = tomllib.loads((folder / name).read_text("utf-8"))
        for fields in contents["program"]:
            fields["name"] = f"{len(suite) + 1:03}-{fields['name']}"
            suite.append(Program(Level(number, contents["title"]), **fields))
    return tuple(suite)


def files(suite: tuple[Program, ...]) -> dict[str, str]:
    """The suite as a folder: each program, its output, its status, and its input if it reads."""
    texts = {}
    for program in suite:
        texts[f"{program.name}.c"] = program.text
        texts[f"{program.name}.out"] = program.output
        texts[f"{program.name}.status"] = f"{program.status}\n"
        if program.input:
            texts[f"{program.name}.in"] = program.input
    return texts
