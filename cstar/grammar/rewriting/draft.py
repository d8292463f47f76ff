"""A grammar while it is being rewritten, with a record of each step."""

from typing import NamedTuple

from cstar.grammar.analysis import structure
from cstar.grammar.model import Budget, Grammar
from cstar.grammar.symbols import Word, fresh, text_of
from cstar.language import tr

MAX_SYMBOLS = 500_000

Rules = dict[str, list[Word]]


class Step(NamedTuple):
    """What a step did, and the new rules of each non-terminal that it touched; none if dropped."""

    title: str
    rules: Rules


class Draft:
    """The rules as they now stand. Every non-terminal has at least one between two steps."""

    def __init__(self, grammar: Grammar) -> None:
        self.original = grammar
        self.start = grammar.start
        self.rules = {
            head: [rule.body for rule in rules] for head, rules in grammar.alternatives.items()
        }
        self.steps: list[Step] = []
        too_much = tr(
            "this rewriting writes more than {limit:,} symbols: try it on a part of the grammar, "
            "with a `%start` line, or write the lists that are left-recursive with `*`",
            limit=MAX_SYMBOLS,
        )
        self.budget = Budget(grammar, MAX_SYMBOLS, too_much)
        self.taken = {*grammar.nonterminals, *map(text_of, grammar.terminals)}
        # A new non-terminal is listed after the one that it comes from.
        self._ranks = {head: rank for rank, head in enumerate(self.rules)}

    def grammar(self, changes: Rules | None = None) -> Grammar:
        """The rules as a grammar, with any changes. It keeps the preferences that still apply."""
        rules = self.rules | (changes or {})
        # The start symbol comes first, since False sorts before True.
        heads = sorted(rules, key=lambda head: (head != self.start, self._ranks.get(head, 0)))
        return Grammar(
            [(head, body) for head in heads for body in rules[head]],
            name=self.original.name,
            preferred=[(rule.head, rule.body) for rule in self.original.preferred],
        )

    def new_symbol(self, name: str, beside: str | None = None) -> str:
        """A non-terminal that is not in use, named as near to `name` as can be."""
        return self.adopt(fresh(name, self.taken), beside)

    def adopt(self, name: str, beside: str | None = None) -> str:
        """Take a free name into use."""
        self.taken.add(name)
        self._ranks[name] = self._ranks[beside] if beside else len(self._ranks)
        return name

    def change(self, title: str, rules: Rules) -> None:
        """Give non-terminals new rules, without repeats. No step is recorded if nothing changes."""
        unique = {head: list(dict.fromkeys(bodies)) for head, bodies in rules.items()}
        changed = {
            head: bodies for head, bodies in unique.items() if bodies != self.rules.get(head)
        }
        self.budget.spend(sum(len(body) + 1 for bodies in changed.values() for body in bodies))
        if changed:
            self.steps.append(Step(title, changed))
        for head, bodies in changed.items():
            if bodies:
                self.rules[head] = bodies
            else:
                self.rules.pop(head, None)

    def prune(self) -> None:
        """Drop the symbols that no sentence uses. Raises CStarError if there is no sentence."""
        unproductive = set(structure.unproductive(self.grammar()))
        if self.start in unproductive:
            message = tr(
                "the grammar generates nothing: no derivation from `{start}` ever ends",
                start=self.start,
            )
            raise self.original.refuse("empty-language", message)
        kept = {
            head: [body for body in bodies if unproductive.isdisjoint(body) and body != (head,)]
            for head, bodies in self.rules.items()
        }
        self.change(tr("Drop the rules that derive nothing, or nothing new"), kept)
        unused = structure.unreachable(self.grammar())
        self.change(tr("Drop the symbols that are never reached"), {head: [] for head in unused})

    def expand_first(self, bodies: list[Word], symbols: set[str]) -> list[Word]:
        """The bodies, with any of the symbols that starts one replaced by its alternatives."""
        expanded: list[Word] = []
        for body in bodies:
            if body and body[0] in symbols:
                self.budget.spend(len(self.rules[body[0]]))
                expanded += [start + body[1:] for start in self.rules[body[0]]]
            else:
                expanded.append(body)
        return expanded
