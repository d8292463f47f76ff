"""Telling the sheets and the grammars in a folder from its other files."""

import re
from collections.abc import Iterator
from pathlib import Path

from cstar.diagnostics.record import CStarError, load_source
from cstar.grammar import loading
from cstar.lab.tables import titles
from cstar.lab.tables.page import MAX_TEXT_BYTES
from cstar.lab.tables.readers import SPREADSHEET_SUFFIXES, read_pages

_GRAMMAR_SUFFIXES = (".grammar", ".g", ".ebnf", ".bnf", ".y", ".g4")
_TEXT_SUFFIXES = (".txt", ".md")
_README = re.compile(r"read.?me|lisez.?moi", re.IGNORECASE)
_RULE_LINE = re.compile(r"(?:\S+\s+){0,2}[^\s]*(?:->|→|::=)|\|")
_END_COLUMNS = ("$", "#", "SYM_EOF", "EOF")


def sheet_files(folder: Path) -> list[Path]:
    """The sheets in a folder and in those below it."""
    return [path for path in entries(folder) if _is_sheet(path)]


def grammar_files(folder: Path) -> list[Path]:
    """The grammar files in a folder and in those below it, the broken ones too."""
    return [path for path in entries(folder) if _is_grammar(path)]


def grammars_beside(sheet: Path) -> list[Path]:
    """The grammar files in a sheet's own folder."""
    return [path for path in _children(sheet.parent) if path != sheet and _is_grammar(path)]


def entries(folder: Path) -> Iterator[Path]:
    """All that is in or below a folder, in order, with each folder that is not entered."""
    for path in _children(folder):
        if _is_visible(path) and path.is_dir() and _children(path):
            yield from entries(path)
        else:
            yield path


def why_skipped(path: Path) -> str:
    """Why one of the `entries` is not marked."""
    if path.is_symlink():
        return "it is a link"
    if not _is_visible(path):
        return "it is hidden, or a lock file"
    if path.is_dir():
        return "it is a folder that is empty, or cannot be read"
    if not path.is_file():
        return "it is not a regular file"
    if _is_grammar(path):
        return "it is a grammar that no sheet was marked with"
    return "it is not a sheet"


def _children(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _is_visible(path: Path) -> bool:
    """Whether a user put it there. Excel keeps a `~$` file beside each workbook that is open."""
    return not (path.name.startswith((".", "~$")) or path.name == "__MACOSX" or path.is_symlink())


def _has_suffix(path: Path, suffixes: tuple[str, ...]) -> bool:
    return path.suffix.lower() in suffixes and _is_visible(path) and path.is_file()


def _is_text(path: Path) -> bool:
    """Whether a file may be a sheet or a grammar, as only its content can tell."""
    if not _has_suffix(path, _TEXT_SUFFIXES) or _README.match(path.name):
        return False
    return path.stat().st_size <= MAX_TEXT_BYTES


def _is_sheet(path: Path) -> bool:
    return _has_suffix(path, SPREADSHEET_SUFFIXES) or (_is_text(path) and _holds_table(path))


def _is_grammar(path: Path) -> bool:
    if _has_suffix(path, _GRAMMAR_SUFFIXES):
        return True
    return _is_text(path) and not _holds_table(path) and _holds_rules(path)


def _holds_table(path: Path) -> bool:
    """Whether a text file has a row such as only a sheet has."""
    try:
        pages = read_pages(str(path))
    except CStarError:
        return False
    return any(_is_header(row) for page in pages for row in page)


def _is_header(row: list[str]) -> bool:
    texts = [text for text in row if text]
    if any("->" in text or "→" in text or "::=" in text for text in texts):
        return False
    if len(row) > 1 and not row[0] and len(texts) == 1:
        return texts[0].upper() in titles.SETS
    is_of_sets = any(titles.set_in_title(text) and len(text.split()) in (1, 4, 5) for text in texts)
    is_of_table = any(titles.is_corner(text) or text in _END_COLUMNS for text in texts)
    return len(texts) > 1 and (is_of_sets or is_of_table)


def _holds_rules(path: Path) -> bool:
    """Whether a text file reads as a grammar or, if it is broken, is mostly rules."""
    try:
        text = load_source(path).code
    except (CStarError, OSError):
        return False
    try:
        grammar = loading.parse(text)
    except CStarError:
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        rules = [line for line in lines if _RULE_LINE.match(line[:200])]
        return len(rules) > max(1, len(lines) / 2) and not all(line[0] == "|" for line in rules)
    # `Nom : Dupont` reads as a rule too, but it uses no other and has no alternative.
    uses_a_rule = any(set(rule.body) & set(grammar.nonterminals) for rule in grammar.rules)
    return uses_a_rule or (len(grammar.rules) > len(grammar.nonterminals) and "|" in text)
