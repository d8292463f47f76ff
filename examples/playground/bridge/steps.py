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
from cstar.language import tr, tr_in, tr_later
from cstar.syntax.tokens import SPELLING

from . import grammars, programs
from .data import Data, Refusal

_WHY_ELSE = tr_later(
    "This cell holds two rules: “else” can start {head}, and can also follow it. The grammar "
    "prefers the first, so an else belongs to the nearest if."
)
_WHY_CAST = tr_later(
    "A cast and a parenthesis both start with “(”, so the choice was left to this token. "
    "No expression starts with “uint64_t”: this is a cast."
)
_ENDLESS = tr_later(
    "The parse takes more than {limit:,} steps. "
    "It never ends if a preferred rule is left-recursive."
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
                raise Refusal(tr(_ENDLESS, limit=MAX_STEPS))
        self.nodes += reversed(self._stack)

    def _step(self) -> bool:
        """Take a step, and say whether the parse goes on."""
        terminal, text = self._tokens[self._position]
        if not self._stack:
            if terminal == END:
                why = tr("The stack is empty, and all the input is read.")
                self._record(tr_in("playground", "Accept"), why)
            else:
                self._fail(tr("The start symbol is complete, but some input is left."))
            return False
        node = self._stack.pop()
        self.nodes.append(node)
        if node["symbol"] in self._cells:
            return self._expand(node, terminal)
        top = node["label"]
        if node["symbol"] != terminal:
            self._fail(tr("The top of the stack is “{top}”, and the next token is not.", top=top))
            return False
        action = tr_in("playground", "Match {terminal}", terminal=top)
        self._record(action, tr("The top of the stack is the next token."))
        node["detail"] = "" if text == text_of(top) else text
        self._position += 1
        return True

    def _expand(self, node: Data, terminal: str) -> bool:
        """Replace a non-terminal by the rule in its cell, if the cell gives one."""
        head = node["symbol"]
        cell = self._cells[head].get(terminal, [])
        rule = choose(self._rules, cell)
        if rule is None:
            action = tr_in("playground", "Conflict") if cell else tr_in("playground", "Error")
            self._record(action, self._why_no_rule(head, cell), cell=[head, terminal])
            return False
        text = self._rule_text(rule)
        action = tr_in("playground", "Rule {number}: {rule}", number=rule.number, rule=text)
        self._record(action, self._why(head, terminal, cell), cell=[head, terminal])
        for symbol in reversed(rule.body):
            self._stack.append(
                self._node(symbol, depth=node["depth"] + 1, pushed_at=len(self.steps))
            )
        node["detail"] = "" if rule.body else "ε"
        return True

    def _why(self, head: str, terminal: str, cell: list[Entry]) -> str:
        if len(cell) > 1:
            return tr(
                "This cell holds several rules, and the grammar prefers this one with %prefer."
            )
        token = self._shown(terminal)
        if cell[0].from_follow:
            return tr(
                "This rule can vanish, and “{token}” is in FOLLOW({head}).", token=token, head=head
            )
        return tr("“{token}” is in FIRST of this rule's right side.", token=token)

    def _why_no_rule(self, head: str, cell: list[Entry]) -> str:
        if cell:
            semicolon = tr("; ")
            return tr(
                "The grammar is not LL(1), and the parser cannot choose among: {rules}. "
                "Rewrite the grammar, or add a line with %prefer and the rule that wins.",
                rules=semicolon.join(self._rule_text(entry.rule) for entry in cell),
            )
        if not self._cells[head]:
            return tr("The whole row is empty: no derivation from {head} ever ends.", head=head)
        terminals = self._rules.in_order(self._cells[head])
        wanted = ", ".join(tr("“{token}”", token=self._shown(one)) for one in terminals)
        return tr("This cell is empty. The parser expects {tokens}.", tokens=wanted)

    def _fail(self, why: str) -> None:
        self._record(tr_in("playground", "Error"), why)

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
    parse = Parse(rules, [(token.kind, token.text) for token in tokens], _token_names())
    _add_landmarks(parse, [token.kind for token in tokens])
    last = parse.steps[-1]
    if last["at"] == len(tokens):
        last["at"] -= 1  # no token comes after SYM_EOF
        if error := programs.first_syntax_error(state):
            last["why"] = tr(
                "The table accepts it, but cannot see this: {error}.", error=error.message
            )
    return {
        **parse.data(rules.terminals),
        "tokens": [{"text": token.text or "EOF", **source.span(token)} for token in tokens],
    }


def _token_names() -> dict[str, str]:
    """How the Parser view shows the tokens of C★."""
    return SPELLING | {
        "SYM_IDENTIFIER": tr_in("playground", "name"),
        "SYM_INTEGER": tr_in("playground", "number"),
        "SYM_CHAR": tr_in("playground", "char"),
        "SYM_STRING": tr_in("playground", "string"),
        "SYM_EOF": "EOF",
    }


def _add_landmarks(parse: Parse, kinds: list[str]) -> None:
    """Mark and explain the steps that settle the two ambiguities of C★."""
    for before, step in pairwise(parse.steps[:-1]):
        if step["cell"] is None:
            continue
        head, terminal = step["cell"]
        if (head, terminal) in parse.conflicts:
            step.update(landmark="else", why=tr(_WHY_ELSE, head=head))
        elif before["at"] < step["at"] and _is_cast(kinds, step["at"]):
            step.update(landmark="cast", why=tr(_WHY_CAST))


def _is_cast(kinds: list[str], at: int) -> bool:
    """Whether a token is a type after a `(` that opens no parameters."""
    is_after = at > 1 and kinds[at - 1 : at + 1] == ["SYM_LPARENTHESIS", "SYM_UINT64"]
    return is_after and kinds[at - 2] not in ("SYM_IDENTIFIER", "SYM_SIZEOF")
