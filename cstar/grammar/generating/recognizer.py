"""A recognizer in no language: a function for each non-terminal, and a branch for each cell."""

import re
import unicodedata
from typing import NamedTuple

from cstar.diagnostics.display import printable
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Rule
from cstar.grammar.symbols import EMPTY, END, Word, spell, text_of

_MAX_INLINED = 3  # EBNF groups inside one another; a deeper one gets a function


class Match(NamedTuple):
    terminal: str


class Call(NamedTuple):
    function: str


class Branch(NamedTuple):
    """What to do on some terminals. The end of the input is the empty string."""

    terminals: list[str]
    steps: list["Step"]


class Choice(NamedTuple):
    """Take one of the `loops` for as long as one applies, then one of the `exits`."""

    loops: list[Branch]
    exits: list[Branch]


Step = Match | Call | Choice


class Function(NamedTuple):
    name: str
    rules: list[str]  # a comment, of one line for each alternative
    steps: list[Step]


class Plan:
    """The functions of a recognizer: first the start symbol's, then the others that are called."""

    def __init__(self, verdict: Verdict) -> None:
        self._verdict, self._grammar = verdict, verdict.grammar
        self._helpers = set(self._grammar.unfolded)
        self._names: dict[str, str] = {}
        self._taken: set[str] = set()
        self._pending: list[str] = []
        self.words = self._words()
        self._call(self._grammar.start)
        made = {}
        for head in self._pending:  # the list grows as it is read
            made[head] = Function(self._names[head], self._comment(head), self._body(head, 0))
        self.functions = [made[head] for head in self._grammar.nonterminals if head in made]

    def _words(self) -> dict[str, str]:
        """How the input spells each terminal: white space parts them, so `_` stands for it."""
        texts = {terminal: text_of(terminal) for terminal in self._grammar.terminals}
        taken = set(texts.values())
        for terminal, text in texts.items():
            if (word := re.sub(r"\s", "_", text)) != text:
                texts[terminal] = _unused(word, taken)
        return {**texts, END: ""}

    def _call(self, head: str) -> Call:
        if head not in self._names:
            text = head.replace("'", "_prime").replace("?", "_opt")
            letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
            stem = re.sub(r"\W+", "_", letters).strip("_")[:40] or "rule"
            self._names[head] = _unused(f"parse_{stem}", self._taken)
            self._pending.append(head)
        return Call(self._names[head])

    def _body(self, head: str, depth: int) -> list[Step]:
        rules = self._grammar.alternatives[head]
        if len(rules) == 1:
            return self._sequence(rules[0].body, depth)
        lookaheads: dict[Rule | None, list[str]] = {}
        for terminal in self._grammar.in_order(self._verdict.cells[head]):
            rule = self._verdict.choice(head, terminal)
            lookaheads.setdefault(rule, []).append(self.words[terminal])
        choice = Choice([], [])
        for rule in rules:
            if rule not in lookaheads:
                continue
            if rule.body[-1:] == (head,):
                choice.loops.append(Branch(lookaheads[rule], self._sequence(rule.body[:-1], depth)))
            else:
                choice.exits.append(Branch(lookaheads[rule], self._sequence(rule.body, depth)))
        return [choice]

    def _sequence(self, symbols: Word, depth: int) -> list[Step]:
        steps: list[Step] = []
        for symbol in symbols:
            if symbol not in self._grammar.alternatives:
                steps.append(Match(self.words[symbol]))
            elif symbol in self._helpers and depth < _MAX_INLINED:
                steps += self._body(symbol, depth + 1)
            else:
                steps.append(self._call(symbol))
        return steps

    def _comment(self, head: str) -> list[str]:
        first, *others = (self._as_ebnf(rule.body, 0) for rule in self._grammar.alternatives[head])
        lead = f"{head} ->"
        bar = "|".rjust(len(lead))
        lines = [f"{lead} {first}", *(f"{bar} {body}" for body in others)]
        return [printable(line) for line in lines]

    def _as_ebnf(self, symbols: Word, depth: int) -> str:
        """A rule's right side, with the groups that its function spells out."""
        words = []
        for symbol in symbols:
            if symbol in self._helpers and depth < _MAX_INLINED:
                words.append(self._group_as_ebnf(symbol, depth))
            else:
                words.append(spell([symbol]))
        return " ".join(words) or EMPTY

    def _group_as_ebnf(self, helper: str, depth: int) -> str:
        """The group and the operator that a non-terminal was unfolded from."""
        bodies = [rule.body for rule in self._grammar.alternatives[helper]]
        if bodies[0][-1:] == (helper,):
            suffix, bodies = "*", [body[:-1] for body in bodies if body]
        elif not bodies[-1]:
            suffix, bodies = "?", [body for body in bodies if body]
        else:
            suffix = ""
        inside = " | ".join(self._as_ebnf(body, depth + 1) for body in bodies)
        return inside + suffix if inside.isidentifier() else f"( {inside} ){suffix}"


def _unused(name: str, taken: set[str]) -> str:
    """The name, with a number if it is taken. It is taken from then on."""
    found, number = name, 1
    while found in taken:
        number += 1
        found = f"{name}_{number}"
    taken.add(found)
    return found
