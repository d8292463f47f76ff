"""The codes and what each means. `cstar explain` and the manual both print codes.toml."""

import re
import textwrap
import tomllib
from functools import cache
from importlib import resources
from typing import NamedTuple

from cstar.language import tr, tr_in

_QUOTED = re.compile("`[^`]*`|«[^»]*»")


class Entry(NamedTuple):
    """The explanation of a code. Most have a wrong and a right program as examples."""

    code: str
    title: str
    text: str
    severity: str = "error"  # or "warning", or "error or warning"
    dialect: str = "tp"  # the dialect of the two programs
    needs_run: bool = False  # whether it takes a run, and not a check, to find the wrong one out
    wrong: str = ""
    right: str = ""

    def as_text(self) -> str:
        """The explanation, as `cstar explain` prints it."""
        severity = _in_words(self.severity)
        lead = tr(
            "{code} ({severity}): {title}", code=self.code, severity=severity, title=self.title
        )
        parts = [lead, _wrapped(self.text, 80)]
        for label, code in self._programs():
            parts.append(tr("{label}:", label=label) + "\n" + textwrap.indent(code, "    "))
        return "\n\n".join(parts) + "\n"

    def as_markdown(self) -> str:
        """The explanation, as a section of the manual."""
        severity = _in_words(self.severity).capitalize()
        lead = tr(
            "*{severity}: {title}.* {text}", severity=severity, title=self.title, text=self.text
        )
        parts = [f"### {self.code}", _wrapped(lead, 100)]
        if programs := [f"// {label}\n{code}" for label, code in self._programs()]:
            parts.append("```c\n" + "\n\n".join(programs) + "\n```")
        return "\n\n".join(parts) + "\n"

    def _programs(self) -> list[tuple[str, str]]:
        wrong = tr_in("example", "Wrong")
        if self.dialect != "tp":
            wrong = tr_in("example", "Wrong in dialect {dialect}", dialect=self.dialect)
        pairs = (wrong, self.wrong), (tr_in("example", "Right"), self.right)
        return [(label, code.strip("\n")) for label, code in pairs if code]


def entries() -> dict[str, Entry]:
    """The entries of all the codes, in the file's order."""
    return {code: entry(code) for code in _in_english()}


def entry(code: str) -> Entry:
    """The entry of a code, with its title and its text in the language in use."""
    english = _in_english()[code]
    return english._replace(title=tr(english.title), text=tr(english.text))


@cache
def _in_english() -> dict[str, Entry]:
    text = (resources.files("cstar.diagnostics") / "codes.toml").read_text("utf-8")
    return {code: Entry(code, **fields) for code, fields in tomllib.loads(text).items()}


def _in_words(severity: str) -> str:
    if severity == "error":
        return tr_in("severity", "error")
    if severity == "warning":
        return tr_in("severity", "warning")
    return tr_in("severity", "error or warning")


def _wrapped(text: str, width: int) -> str:
    """A text cut into lines. It is never cut at a hyphen, in code, or between `«` and `»`."""
    tied = _QUOTED.sub(lambda quoted: quoted[0].replace(" ", "\0"), text)
    return textwrap.fill(tied, width, break_on_hyphens=False).replace("\0", " ")
