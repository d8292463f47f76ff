"""The codes and what each means. `cstar explain` and the manual both print codes.toml."""

import textwrap
import tomllib
from functools import cache
from importlib import resources
from typing import NamedTuple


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
        parts = [f"{self.code} ({self.severity}): {self.title}", textwrap.fill(self.text, 80)]
        parts += [f"{label}:\n{textwrap.indent(code, '    ')}" for label, code in self._programs()]
        return "\n\n".join(parts) + "\n"

    def as_markdown(self) -> str:
        """The explanation, as a section of the manual."""
        lead = f"*{self.severity.capitalize()}: {self.title}.* {self.text}"
        parts = [f"### {self.code}", textwrap.fill(lead, 100, break_on_hyphens=False)]
        if programs := [f"// {label}\n{code}" for label, code in self._programs()]:
            parts.append("```c\n" + "\n\n".join(programs) + "\n```")
        return "\n\n".join(parts) + "\n"

    def _programs(self) -> list[tuple[str, str]]:
        where = "" if self.dialect == "tp" else f" in dialect {self.dialect}"
        pairs = (f"Wrong{where}", self.wrong), ("Right", self.right)
        return [(label, code.strip("\n")) for label, code in pairs if code]


@cache
def entries() -> dict[str, Entry]:
    """All the codes, in the file's order."""
    text = (resources.files("cstar.diagnostics") / "codes.toml").read_text("utf-8")
    return {code: Entry(code, **fields) for code, fields in tomllib.loads(text).items()}
