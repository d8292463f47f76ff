"""Where grammars come from: a text, a file, or the package's own data."""

from functools import cache
from pathlib import Path

from cstar.diagnostics.record import load_source
from cstar.grammar.analysis import lints
from cstar.grammar.formats import reader
from cstar.grammar.model import Grammar
from cstar.source import Source, StrPath

GRAMMAR_SUFFIXES = (".grammar", ".ebnf", ".bnf", ".y", ".g4")
BUILTIN = {
    "tp": "tp.grammar",
    "figure1": "figure1.ebnf",
    "selfie": "selfie.grammar",
    "selfie-ebnf": "selfie.ebnf",
}


def parse(
    text: str, *, ebnf: bool = False, filename: str = "<grammar>", notation: str | None = None
) -> Grammar:
    """The grammar in a text, whose notation is detected unless given. Raises CStarError."""
    return _grammar_in(Source(text, filename), ebnf=ebnf, notation=notation)


def load(path: StrPath, *, notation: str | None = None) -> Grammar:
    """The grammar in a file, EBNF if its name ends in `.ebnf`. Raises CStarError, or OSError."""
    source = load_source(path)
    return _grammar_in(source, ebnf=is_ebnf(source.name), notation=notation)


def _grammar_in(source: Source, *, ebnf: bool, notation: str | None) -> Grammar:
    contents = reader.read(source, ebnf=ebnf, notation=notation)
    grammar = Grammar(
        contents.productions.values(),
        name=source.name,
        numbers=contents.productions.keys(),
        preferred=contents.preferred,
        unfolded=contents.unfolded,
    )
    lints.lint(contents.file, grammar, contents.places)
    grammar.warnings = tuple(sorted(contents.file.warnings, key=lambda warning: warning.start))
    return grammar


def is_ebnf(filename: str) -> bool:
    """Whether `? * + ( )` are operators in a file of this name."""
    return filename.lower().endswith(".ebnf")


def builtin_text(name: str) -> str:
    """The file of a built-in grammar."""
    if name not in BUILTIN:
        raise ValueError(f"no built-in grammar {name!r}: choose from {', '.join(BUILTIN)}")
    return (Path(__file__).parent / "data" / BUILTIN[name]).read_text("utf-8")


@cache
def builtin(name: str = "tp") -> Grammar:
    """`tp` (C★ in LL(1) form), `figure1`, `selfie` (in LL(1) form) or `selfie-ebnf`."""
    text = builtin_text(name)
    notation = "ebnf" if is_ebnf(BUILTIN[name]) else "plain"
    return parse(text, filename=f"cstar:{name}", notation=notation)
