"""The LL(1) parse, step by step, with a reason for each step.

Unlike `grammar.trace`, it takes any grammar, and goes as far as the first conflict.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import cstar
from cstar import grammar
from cstar.grammar.analysis.prediction import Entry, choose
from cstar.grammar.parsing.recording import MAX_STEPS
from cstar.grammar.parsing.sentence import tokenize
from cstar.grammar.symbols import END, text_of
from cstar.syntax.tokens import SPELLING

from . import grammars, programs
from .data import Data, Refusal

# How the Parser view shows the tokens of C★.
_TOKEN_NAMES = SPELLING | {
    "SYM_IDENTIFIER": "name",
    "SYM_INTEGER": "number",
    "SYM_CHAR": "char",
    "SYM_STRING": "string",
    "SYM_EOF": "EOF",
}
_WHY_ELSE = (
    "This cell holds two rules: “else” can start {head}, and can also follow it. The grammar "
    "prefers the first, so an else belongs to the nearest if."
)
_WHY_CAST = (
    "A cast and a parenthesis both start with “(”, so the choice was left to this token. "
    "No expression starts with “uint64_t”: this is a cast."
)


class Parse:
    """A run of the table-driven parser.

    Step number n deals with node number n of the tree. A node is on the stack from the step
    that is its `pushedAt`, up to its own.
    """

    def __init__(
        self, rules: grammar.Grammar, tokens: Sequence[tuple[str, str]], names: Mapping[str, str]
    ) -> None:
        """A token is a terminal and its text. `names` says how some terminals are shown."""
        self._rules, self._names = rules, names
        table = grammar.table(rules)
        self._cells, self.conflicts = table.cells, table.conflicts
        self._tokens = [*tokens, (END, END)]
        self._position = 0
        self._stack = [self._node(rules.start, depth=0, pushed_at=0)]
        self.steps: list[Data] = []
        self.nodes: list[Data] = []
        while self._step():
            if len(self.steps) > MAX_STEPS:
                raise Refusal(
                    f"The parse takes more than {MAX_STEPS:,} steps. "
                    "It never ends if a preferred rule is left-recursive."
                )
        self.nodes += reversed(self._stack)

    def _step(self) -> bool:
        """Take a step, and say whether the parse goes on."""
        terminal, text = self._tokens[self._position]
        if not self._stack:
            if terminal == END:
                self._record("Accept", "The stack is empty, and all the input is read.")
            else:
                self._record("Error", "The start symbol is complete, but some input is left.")
            return False
        node = self._stack.pop()
        self.nodes.append(node)
        if node["symbol"] in self._cells:
            return self._expand(node, terminal)
        if node["symbol"] != terminal:
            wanted = node["label"]
            self._record("Error", f"The top of the stack is “{wanted}”, and the next token is not.")
            return False
        self._record(f"Match {node['label']}", "The top of the stack is the next token.")
        node["detail"] = "" if text == text_of(node["label"]) else text
        self._position += 1
        return True

    def _expand(self, node: Data, terminal: str) -> bool:
        """Replace a non-terminal by the rule in its cell, if the cell gives one."""
        head = node["symbol"]
        cell = self._cells[head].get(terminal, [])
        rule = choose(self._rules, cell)
        if rule is None:
            action = "Conflict" if cell else "Error"
            self._record(action, self._why_no_rule(head, cell), cell=[head, terminal])
            return False
        action = f"Rule {rule.number}: {self._rule_text(rule)}"
        self._record(action, self._why(head, terminal, cell), cell=[head, terminal])
        for symbol in reversed(rule.body):
            self._stack.append(
                self._node(symbol, depth=node["depth"] + 1, pushed_at=len(self.steps))
            )
        node["detail"] = "" if rule.body else "ε"
        return True

    def _why(self, head: str, terminal: str, cell: list[Entry]) -> str:
        if len(cell) > 1:
            return "This cell holds several rules, and the grammar prefers this one with %prefer."
        if cell[0].from_follow:
            return f"This rule can vanish, and “{self._shown(terminal)}” is in FOLLOW({head})."
        return f"“{self._shown(terminal)}” is in FIRST of this rule's right side."

    def _why_no_rule(self, head: str, cell: list[Entry]) -> str:
        if cell:
            rules = "; ".join(self._rule_text(entry.rule) for entry in cell)
            return (
                f"The grammar is not LL(1), and the parser cannot choose among: {rules}. "
                "Rewrite the grammar, or add a line with %prefer and the rule that wins."
            )
        if not self._cells[head]:
            return f"The whole row is empty: no derivation from {head} ever ends."
        terminals = self._rules.in_order(self._cells[head])
        wanted = ", ".join(f"“{self._shown(terminal)}”" for terminal in terminals)
        return f"This cell is empty. The parser expects {wanted}."

    def _record(self, action: str, why: str, cell: list[str] | None = None) -> None:
        self.steps.append({"at": self._position, "action": action, "why": why, "cell": cell})

    def _node(self, symbol: str, *, depth: int, pushed_at: int) -> Data:
        label = self._shown(symbol)
        return {"symbol": symbol, "label": label, "depth": depth, "pushedAt": pushed_at}

    def _shown(self, symbol: str) -> str:
        return self._names.get(symbol, symbol)

    def _rule_text(self, rule: grammar.Rule) -> str:
        body = " ".join(self._shown(symbol) for symbol in rule.body)
        return f"{rule.head} → {body or 'ε'}"

    def data(self, columns: Sequence[str]) -> Data:
        """The steps, the nodes, and the table with some terminals as its columns."""
        rows = [
            {"head": head, "cells": [self._cell(row.get(terminal, [])) for terminal in columns]}
            for head, row in self._cells.items()
        ]
        return {
            "steps": self.steps,
            "nodes": self.nodes,
            "columns": [{"terminal": one, "title": self._shown(one)} for one in columns],
            "rows": rows,
        }

    def _cell(self, entries: list[Entry]) -> Data:
        numbers = [f"({rule.number})" if follows else f"{rule.number}" for rule, follows in entries]
        rules = [self._rule_text(entry.rule) for entry in entries]
        return {"numbers": "/".join(numbers), "rules": "\n".join(rules)}


def of_sentence(state: Data) -> Data:
    """The parse of a sentence, under the student's grammar."""
    rules = grammars.parsed(state)
    tokens = tokenize(rules, grammars.sentence(state, rules))
    parse = Parse(rules, tokens, names={})
    texts = [token.lexeme or token.terminal for token in tokens]
    return {
        **parse.data([*rules.terminals, END]),
        "tokens": [{"text": text} for text in (*texts, END)],
        "bottom": END,
    }


def of_program(state: Data) -> Data:
    """The parse of a program, under its dialect's grammar. That ends with SYM_EOF, not with `$`."""
    source, rules = programs.document(state), grammar.builtin(state["dialect"])
    tokens = cstar.tokenize(source.text, dialect=state["dialect"], filename=source.name)
    parse = Parse(rules, [(token.kind, token.text) for token in tokens], _TOKEN_NAMES)
    _add_landmarks(parse, [token.kind for token in tokens])
    last = parse.steps[-1]
    if last["at"] == len(tokens):
        last["at"] -= 1  # no token comes after SYM_EOF
        if error := programs.first_syntax_error(state):
            last["why"] = f"The table accepts it, but cannot see this: {error.message}."
    return {
        **parse.data(rules.terminals),
        "tokens": [{"text": token.text or "EOF", **source.span(token)} for token in tokens],
    }


def _add_landmarks(parse: Parse, kinds: list[str]) -> None:
    """Mark and explain the steps that settle the two ambiguities of C★."""
    for before, step in pairwise(parse.steps[:-1]):
        if step["cell"] is None:
            continue
        head, terminal = step["cell"]
        if (head, terminal) in parse.conflicts:
            step.update(landmark="else", why=_WHY_ELSE.format(head=head))
        elif before["at"] < step["at"] and _is_cast(kinds, step["at"]):
            step.update(landmark="cast", why=_WHY_CAST)


def _is_cast(kinds: list[str], at: int) -> bool:
    """Whether a token is a type after a `(` that opens no parameters."""
    is_after = at > 1 and kinds[at - 1 : at + 1] == ["SYM_LPARENTHESIS", "SYM_UINT64"]
    return is_after and kinds[at - 2] not in ("SYM_IDENTIFIER", "SYM_SIZEOF")
