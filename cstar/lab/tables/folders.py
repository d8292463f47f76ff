"""Telling the sheets and the grammars in a folder from its other files."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.grammar import loading
from cstar.grammar.model import Grammar
from cstar.lab.tables import titles
from cstar.lab.tables.page import MAX_TEXT_BYTES
from cstar.lab.tables.readers import SPREADSHEET_SUFFIXES, read_pages
from cstar.language import tr

_MAX_GRAMMAR_BYTES = 256 << 10
_GRAMMAR_SUFFIXES = (*loading.GRAMMAR_SUFFIXES, ".g")
_TEXT_SUFFIXES = (".txt", ".md")
_README = re.compile(r"read.?me|lisez.?moi", re.IGNORECASE)
_RULE_LINE = re.compile(r"(?:\S+\s+){0,2}[^\s]*(?:->|→|::=)|\|")
_SENTENCE_OR_RULE = re.compile(r"\w\.$|->|→|::=")
_END_COLUMNS = ("$", "#", "SYM_EOF", "EOF")


def sheet_files(folder: Path) -> list[Path]:
    """The sheets in a folder and in those below it."""
    return [path for path in entries(folder) if _is_sheet(path)]


def grammar_files(folder: Path) -> list[Path]:
    """The likeliest grammar files in a folder and in those below it, the broken ones too."""
    return _likeliest([path for path in entries(folder) if _is_grammar(path)])


def grammars_beside(sheet: Path) -> list[Path]:
    """The likeliest grammar files in a sheet's own folder. Those that have its name come first."""
    files = [path for path in _children(sheet.parent) if path != sheet and _is_grammar(path)]
    namesakes = [file for file in files if file.stem.casefold() == sheet.stem.casefold()]
    return _likeliest(namesakes or files)


def _likeliest(files: list[Path]) -> list[Path]:
    """The best kind of file: notes and reports have arrows too, and `parser.y` is a parser."""
    files = [file for file in files if not _is_readme(file)] or files
    grammars = [file for file in files if file.name.lower() != "parser.y"]
    with_suffix = [file for file in grammars if file.suffix.lower() in _GRAMMAR_SUFFIXES]
    return with_suffix or grammars or files


def load_grammar(file: Path, notation: str | None = None) -> Grammar:
    """The grammar in a file that was found in a folder. Raises CStarError."""
    try:
        if file.stat().st_size > _MAX_GRAMMAR_BYTES:
            message = tr("it is larger than {most} KB", most=_MAX_GRAMMAR_BYTES >> 10)
            raise CStarError([Diagnostic.about_file(str(file), "too-large", message)])
        return loading.load(file, notation=notation)
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(str(file), error)]) from None


def entries(folder: Path) -> Iterator[Path]:
    """All that is in or below a folder, in order, with each folder that is not entered."""
    for path in _children(folder):
        if is_visible(path) and path.is_dir() and not path.is_symlink() and _children(path):
            yield from entries(path)
        else:
            yield path


def why_skipped(path: Path) -> str:
    """Why one of the `entries` is not marked."""
    if not is_visible(path):
        return tr("it is hidden, or a lock file")
    if path.is_dir():
        return tr("it is a folder that is empty, closed or only a link")
    if not path.is_file():
        return tr("it is not a regular file")
    if _is_grammar(path):
        return tr("it is a grammar that no sheet was marked with")
    return tr("it is not a sheet")


def _children(folder: Path) -> list[Path]:
    try:
        children = sorted(folder.iterdir())
        for child in children:
            child.lstat()  # a folder may let its files be listed, but not looked at
        return children
    except OSError:
        return []


def is_visible(path: Path) -> bool:
    """Whether a user put it there. Excel keeps a `~$` file beside each workbook that is open."""
    return not (path.name.startswith((".", "~$")) or path.name == "__MACOSX")


def _has_suffix(path: Path, suffixes: tuple[str, ...]) -> bool:
    return path.suffix.lower() in suffixes and is_visible(path) and path.is_file()


def _is_readme(path: Path) -> bool:
    """Whether a file is most likely prose, so that only plain signs make it work to mark."""
    return path.suffix.lower() in _TEXT_SUFFIXES and _README.match(path.name) is not None


def _is_text(path: Path) -> bool:
    """Whether a file may be a sheet or a grammar, as only its content can tell."""
    return _has_suffix(path, _TEXT_SUFFIXES) and path.stat().st_size <= MAX_TEXT_BYTES


def _is_sheet(path: Path) -> bool:
    return _has_suffix(path, SPREADSHEET_SUFFIXES) or (_is_text(path) and _holds_table(path))


def _is_grammar(path: Path) -> bool:
    if _has_suffix(path, _GRAMMAR_SUFFIXES):
        return True
    if not _is_text(path):
        return False
    status = path.stat()
    return _is_grammar_text(path.absolute(), status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=1024)
def _is_grammar_text(path: Path, size: int, changed: int) -> bool:
    """Whether a version of a text file is a grammar. Each sheet of a folder asks it again."""
    return size <= _MAX_GRAMMAR_BYTES and not _holds_table(path) and _holds_rules(path)


def _holds_table(path: Path) -> bool:
    """Whether a text file has a row such as only a sheet has."""
    try:
        pages = read_pages(str(path))
    except CStarError:
        return False
    rows = [row for page in pages for row in page if any(row)]
    if _is_readme(path):
        return any(map(_is_plain_header, [[""], *rows], rows, rows[1:]))
    texts = [[text for text in row if text] for row in rows]
    return any(map(_is_header, texts, texts[1:]))


def _is_plain_header(above: list[str], row: list[str], below: list[str]) -> bool:
    """Whether a row heads a figure, and not a list of files, of symbols or of tasks."""
    corner, *others = row
    if not any(others) or not any(below[1:]):
        return False
    figure_titles = [text for text in others if titles.set_in_title(text) or text in _END_COLUMNS]
    if titles.is_corner(corner):
        return bool(figure_titles or titles.set_in_title(above[0]) or titles.set_in_title(below[0]))
    return len(corner) <= 1 and bool(figure_titles)  # `| FIRST`, or `X | FIRST`


def _is_header(texts: list[str], below: list[str]) -> bool:
    """Whether some texts head a table of a sheet, and are no sentence or rule that has commas."""
    if any(_SENTENCE_OR_RULE.search(text) for text in texts):
        return False
    if len(texts) > 1 and titles.is_corner(texts[0]):
        return True
    is_over_answers = len(below) > 1 and len(below[0].removesuffix("?").split()) == 1
    return is_over_answers and any(titles.set_in_title(t) or t in _END_COLUMNS for t in texts)


def _holds_rules(path: Path) -> bool:
    """Whether a text file reads as a grammar or, if it is broken, is mostly rules."""
    try:
        text = load_source(path).code
    except (CStarError, OSError):
        return False
    try:
        grammar = loading.parse(text)
    except CStarError:
        if _is_readme(path):
            return False
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        rules = [line for line in lines if _RULE_LINE.match(line[:200])]
        return len(rules) > max(1, len(lines) / 2) and not all(line[0] == "|" for line in rules)
    # `Nom : Dupont` reads as a rule too, but it uses no other and has no alternative.
    uses_a_rule = any(set(rule.body) & set(grammar.nonterminals) for rule in grammar.rules)
    has_alternatives = len(grammar.rules) > len(grammar.nonterminals)
    if _is_readme(path):
        return uses_a_rule and has_alternatives
    return uses_a_rule or (has_alternatives and "|" in text)
