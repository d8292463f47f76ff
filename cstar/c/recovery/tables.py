"""The recognizer's LL(1) tables: C's, and each dialect's.

Making one costs more than a check, so they are stored in tables.json. That file is only a cache:
a table is made afresh whenever its grammar file is no longer the one that it was made from.
"""

import json
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from cstar.c.syntax.sym import GRAMMAR_OF_C, C
from cstar.syntax.dialects import DIALECTS

STORED = Path(__file__).with_name("tables.json")
_GRAMMARS_OF_DIALECTS = Path(__file__).parents[2] / "grammar" / "data"


class Table(NamedTuple):
    """For each non-terminal and each kind of token, the symbols to push."""

    start: str
    terminals: list[str]
    predictions: dict[str, dict[str, list[str]]]


@cache
def table_of(language: str) -> Table:
    """The table of C or of a dialect."""
    entry = None
    with suppress(OSError, ValueError):
        entry = json.loads(STORED.read_text("utf-8")).get(language)
    if entry is None or entry["checksum"] != _checksum(language):
        entry = _fresh_entry(language)
    predictions: dict[str, dict[str, list[str]]] = {}
    for head, body, kinds in entry["rules"]:
        predictions.setdefault(head, {}).update(dict.fromkeys(kinds.split(), body.split()))
    table = Table(entry["start"], entry["terminals"].split(), predictions)
    if language != C:
        _check_terminals(language, table)
    return table


def tables_as_json() -> str:
    """What tables.json should hold, with a line for each rule."""
    entries = {language: _fresh_entry(language) for language in (C, *DIALECTS)}
    return json.dumps(entries).replace('], ["', '],\n["') + "\n"


def _grammar_file(language: str) -> Path:
    return GRAMMAR_OF_C if language == C else _GRAMMARS_OF_DIALECTS / f"{language}.grammar"


def _checksum(language: str) -> int:
    return zlib.crc32(_grammar_file(language).read_text("utf-8").encode())


def _fresh_entry(language: str) -> dict[str, Any]:
    from cstar.c.recovery.grammars import table_entry  # which loads the grammar tools

    return {"checksum": _checksum(language), **table_entry(language)}


def _check_terminals(dialect: str, table: Table) -> None:
    """A token that the lexer has and the grammar lacks would give messages that mislead."""
    for text, kind in DIALECTS[dialect].lexer.lexicon.spelt.items():
        if kind not in table.terminals:
            file = _grammar_file(dialect).name
            raise LookupError(f"the lexer has `{text}`, but no rule of {file} holds {kind}")
