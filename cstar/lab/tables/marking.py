"""Marking a sheet cell by cell, and telling a mistake from its consequences."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY, END, Word
from cstar.lab.tables.cells import YES, Names, Reading
from cstar.lab.tables.sheet import SETS, TABLE, Filled, Place
from cstar.syntax.tokens import EOF

Status = Literal["right", "wrong", "consequence", "not done"]
_Values = dict[Place, frozenset[str]]


class Mark(NamedTuple):
    """One cell's result. `missing` and `extra` are against the right answer."""

    place: Place
    status: Status
    typed: str = ""
    missing: frozenset[str] = frozenset()
    extra: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()


class Key:
    """The right answers for a grammar, and the course's equation for each cell."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.names, self.verdict = grammar, Names(grammar), Verdict(grammar)
        sets, heads = self.verdict.sets, grammar.nonterminals
        nulls = {head: {YES} if head in sets.nullable else set() for head in heads}
        self.right: _Values = {
            Place(figure, head): frozenset(values[head])
            for figure, values in zip(SETS, (nulls, sets.first, sets.follow), strict=True)
            for head in heads
        }
        for head in heads:
            for terminal in (*grammar.terminals, END):
                cell = self.verdict.cells[head].get(terminal, ())
                self.right[Place(TABLE, head, terminal)] = frozenset(
                    str(e.rule.number) for e in cell
                )

    def _first(self, symbols: Word, values: _Values) -> tuple[set[str], bool]:
        """FIRST of some symbols, and whether they are NULL."""
        found: set[str] = set()
        for symbol in symbols:
            found |= values.get(Place("FIRST", symbol), {symbol})
            if not values.get(Place("NULL", symbol)):
                return found, False
        return found, True

    def derive(self, place: Place, values: _Values) -> frozenset[str]:
        """What a cell should hold, given some values of the others."""
        figure, head, terminal = place
        found: set[str] = set()
        if figure == "FOLLOW":
            found = {END} if head == self.grammar.start else set()
            for _, user, body in self.grammar.rules:
                for index in (i for i, symbol in enumerate(body) if symbol == head):
                    first, is_null = self._first(body[index + 1 :], values)
                    found |= first | values[Place(figure, user)] if is_null else first
            return frozenset(found)
        for number, _, body in self.grammar.alternatives[head]:
            first, is_null = self._first(body, values)
            if figure != TABLE:
                found |= first if figure == "FIRST" else {YES} if is_null else set()
            elif terminal in first or (is_null and terminal in values[Place("FOLLOW", head)]):
                found.add(str(number))
        return frozenset(found)


class Marking:
    """`marks` has every cell of the sets, and those of the table that are filled or should be."""

    def __init__(self, key: Key, sheet: Filled) -> None:
        self._key, self._cells = key, dict(sheet.cells)
        # A grammar that ends with SYM_EOF has no other use for `$`, so a student may mean that.
        self._has_eof = all(
            r.body[-1:] == (EOF,) for r in key.grammar.alternatives[key.grammar.start]
        )
        for place in [p for p in self._cells if p.terminal == END and self._has_eof]:
            self._cells.setdefault(place._replace(terminal=EOF), self._cells.pop(place))
        self._read = {place: self._nearest(place, text) for place, text in self._cells.items()}
        # The student's values, with the right one wherever there is none.
        self._values = key.right | {
            place: reading.members - {EMPTY}
            for place, reading in self._read.items()
            if not reading.unknown
        }
        self._following = {place for figure in SETS for place in self._consequences(figure)}
        self.marks = [*filter(None, map(self._mark, key.right))]

    def _readings(self, place: Place, text: str) -> Iterator[Reading]:
        names = self._key.names
        if place.figure == "NULL":
            yield from names.truth(text)
        elif place.figure == TABLE:
            yield from names.rules(text, place.nonterminal)
        else:
            for members, unknown in names.terminals(text):
                if self._has_eof and END in members and END not in self._key.right[place]:
                    members = members - {END} | {EOF}
                yield Reading(members, unknown)

    def _nearest(self, place: Place, text: str) -> Reading:
        right = self._key.right[place]
        return min(
            self._readings(place, text),
            key=lambda one: (len(one.unknown), len(one.members ^ right)),
            default=Reading(frozenset(), (text,)),
        )

    def _consequences(self, figure: str) -> list[Place]:
        """Wrong cells that the equations give. Cells that only uphold one another do not count."""
        key, values = self._key, self._values
        wrong = (p for p in key.right if p.figure == figure and values[p] != key.right[p])
        places = [place for place in wrong if key.derive(place, values) == values[place]]
        while True:
            least, before = values | dict.fromkeys(places, frozenset[str]()), None
            while least != before:
                before = least
                least = least | {place: key.derive(place, least) for place in places}
            baseless = next((place for place in places if least[place] != values[place]), None)
            if baseless is None:
                return places
            places.remove(baseless)

    def _mark(self, place: Place) -> Mark | None:
        key, right = self._key, self._key.right[place]
        if place not in self._read:
            if place.figure != TABLE:
                return Mark(place, "not done")
            row = (p for p in self._read if p[:2] == place[:2])
            follows = right and not key.derive(place, self._values) and any(row)
            return (
                Mark(place, "consequence" if follows else "not done", "", right) if right else None
            )
        members, unknown = self._read[place]
        follows = place in self._following
        if place.figure == TABLE:
            chosen = key.verdict.choice(place.nonterminal, place.terminal or "")
            right = members if chosen and members == {str(chosen.number)} else right
            follows = members == key.derive(place, self._values)
            if not (members or right or unknown):
                return None
        elif place.figure == "FIRST" and EMPTY in members:
            null = Place("NULL", place.nonterminal)
            if key.right[null]:
                members -= {EMPTY}
            else:
                follows = bool(self._values[null]) and (follows or members == right | {EMPTY})
        else:
            follows = follows and EMPTY not in members
        status: Status = "right" if members == right else "consequence" if follows else "wrong"
        status = "wrong" if unknown else status
        missing = frozenset() if unknown and not members else right - members
        return Mark(place, status, self._cells[place], missing, members - right, unknown)
