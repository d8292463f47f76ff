"""Choosing the grammar that a sheet is marked with."""

from pathlib import Path
from typing import Literal, NamedTuple

from cstar.diagnostics.display import one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar import loading
from cstar.grammar.model import Grammar
from cstar.lab.tables import folders
from cstar.lab.tables.page import refuse

Origin = Literal["given", "sheet", "beside", "fallback", "dialect"]
_REASONS: dict[Origin, str] = {
    "given": "given with --grammar",
    "sheet": "the rules in the sheet",
    "beside": "the grammar file beside the sheet",
    "fallback": "the sheet has no rules, and no grammar file is beside it",
    "dialect": "ours: the sheet has no rules, and no grammar file is beside it",
}


class MarkOptions(NamedTuple):
    """How to mark. `fallback` takes the place of the dialect's grammar, as the last resort."""

    grammar: Grammar | None = None
    fallback: Grammar | None = None
    optional_follow: bool = False  # FOLLOW is owed only for the non-terminals that are NULL
    dialect: str = "tp"
    notation: str | None = None  # of a grammar file beside a sheet


class GrammarChoice(NamedTuple):
    """A sheet's grammar, and where it comes from."""

    grammar: Grammar
    origin: Origin

    @property
    def reason(self) -> str:
        """Why this grammar is the sheet's."""
        return _REASONS[self.origin]

    def __str__(self) -> str:
        return f"{self.grammar.name} ({self.reason})"


def choose_grammar(path: str, options: MarkOptions) -> GrammarChoice:
    """The grammar of a sheet. Raises CStarError."""
    if options.grammar:
        return GrammarChoice(options.grammar, "given")
    if file := _file_beside(path):
        return GrammarChoice(_load(file, path, options.notation), "beside")
    if options.fallback:
        return GrammarChoice(options.fallback, "fallback")
    return GrammarChoice(loading.builtin(options.dialect), "dialect")


def _file_beside(path: str) -> Path | None:
    """The one grammar file beside a sheet or, of several, the one that has its name."""
    files = folders.grammars_beside(Path(path))
    namesakes = [file for file in files if file.stem.casefold() == Path(path).stem.casefold()]
    candidates = namesakes or files
    if len(candidates) > 1:
        names = one_of([file.name for file in candidates[:5]])
        advice = "give one of them alone the sheet's name, or use --grammar"
        raise refuse(path, f"its grammar may be {names}: {advice}")
    return candidates[0] if candidates else None


def _load(file: Path, sheet: str, notation: str | None) -> Grammar:
    try:
        return loading.load(file, notation=notation)
    except OSError as error:
        cause = f"{file}: {error.strerror}"
    except CStarError as error:
        cause = f"{error.diagnostics[0].place}: {error.diagnostics[0].message}"
    raise refuse(sheet, f"the grammar beside it cannot be read: {cause}")
