"""The recognizer's LL(1) tables. They are stored, since making them costs more than a check."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

C = "C"
STORED = Path(__file__).with_name("tables.json")


class Table(NamedTuple):
    """For each non-terminal and each kind of token, the symbols to push."""

    start: str
    terminals: list[str]
    predictions: dict[str, dict[str, list[str]]]


@cache
def table_of(language: str) -> Table:
    """That of C or of a dialect."""
    stored = json.loads(STORED.read_text("utf-8"))[language]
    predictions: dict[str, dict[str, list[str]]] = {}
    for head, body, kinds in stored["rules"]:
        predictions.setdefault(head, {}).update(dict.fromkeys(kinds.split(), body.split()))
    return Table(stored["start"], stored["terminals"].split(), predictions)
