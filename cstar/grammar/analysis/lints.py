"""Warnings about a grammar that reads well, but is likely not what its author meant."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping

from cstar.diagnostics.display import quote
from cstar.grammar.analysis import structure
from cstar.grammar.formats.notations import File, Piece
from cstar.grammar.model import Grammar

_MAX_EACH = 20
# Two rules of the handout's Figure 1 that read well, and are wrong.
_ERRATA = {
    ("def_fonction", "arguments"): "a definition takes `parametres`, not `arguments`",
    ("cast", "expression"): "this gives a cast two operands, since rule 54 adds one too",
}


def lint(file: File, grammar: Grammar, places: Mapping[str, Piece]) -> None:
    """`places` has each non-terminal's first rule, and each bare terminal's first use."""
    bare = [terminal for terminal in grammar.terminals if terminal in places]
    heads = [head for head in grammar.nonterminals if head in places]
    near_heads, near_terminals = _Neighbours(heads), _Neighbours(bare)
    has_angles = all(head.startswith("<") for head in heads)
    has_letters = all(re.fullmatch(r"[A-Z]['’′]*", head) for head in heads) and not any(
        re.search(r"[A-Z]\w", t) for t in bare
    )
    counts = dict.fromkeys(bare, 0)
    for rule in grammar.rules:
        for symbol in counts.keys() & rule.body:
            counts[symbol] += 1
    for terminal in bare:
        if meant := near_heads.of(terminal):
            message = (
                f"{quote(terminal)} has no rule, so it is a terminal: did you mean {quote(meant)}?"
            )
        elif len(terminal) > 9 and (twin := near_terminals.of(terminal, may_replace=False)):
            if (counts[terminal], len(terminal)) > (counts[twin], len(twin)) and len(
                terminal
            ) >= len(twin):
                continue
            if len(terminal) > len(twin) and counts[terminal] > 1:
                continue
            message = f"{quote(terminal)} and {quote(twin)} are two terminals: is one misspelt?"
        elif (
            (has_angles and re.fullmatch(r"<\w.*>", terminal))
            or re.fullmatch(r"\w+['’′]+", terminal)
            or (has_letters and re.fullmatch("[A-Z]", terminal))
        ):
            message = f"{quote(terminal)} has no rule, so it is a terminal"
        else:
            continue
        file.warn(places[terminal], "misspelt-symbol", message, "if it is meant, put it in quotes")

    barren = [head for head in structure.unproductive(grammar) if head in places]
    for head in barren[:_MAX_EACH]:
        advice = "every rule leads to a non-terminal that never ends: one may lack `| ε`"
        file.warn(places[head], "useless-symbol", f"{quote(head)} derives no sentence", advice)
    for head in [head for head in structure.unreachable(grammar) if head in places][:_MAX_EACH]:
        message = f"{quote(head)} is never reached from {quote(grammar.start)}"
        file.warn(places[head], "useless-symbol", message)
    for rule in (
        grammar.rules if "SYM_UINT64" in grammar.terminals and "affectation" in places else ()
    ):
        for (head, symbol), message in _ERRATA.items():
            is_doubled = head != "cast" or any(
                r.body[:1] == ("cast",) and r.body[1:] for r in grammar.rules
            )
            if rule.head == head and symbol in rule.body and is_doubled:
                file.warn(places[head], "grammar-erratum", message)


class _Neighbours:
    """Names that differ by one letter, by two swapped, or by case, accents and `-` for `_`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in names:
            for key in _keys(name):
                self._by_key[key].append(name)

    def of(self, word: str, *, may_replace: bool = True) -> str | None:
        """One that a word is likely a slip for."""
        others = (other for key in _keys(word) for other in self._by_key.get(key, ())[:20])
        return next((o for o in others if o != word and _is_slip(word, o, may_replace)), None)


def _plain(name: str) -> str:
    return (
        re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
        .lower()
        .replace("-", "_")
    )


def _keys(name: str) -> list[str]:
    plain = _plain(name)
    return [
        plain,
        *(plain[:i] + plain[i + 1 :] for i in range(len(plain) if 3 < len(plain) < 60 else 0)),
    ]


def _is_slip(word: str, name: str, may_replace: bool) -> bool:
    one, other = _plain(word).strip("<>"), _plain(name).strip("<>")
    # A token in capitals, a plural and a numbered series are usual ways to make a second name.
    if word.isupper() != name.isupper():
        return False
    if one == other:
        return len(one) > 2
    if one + "s" == other or re.sub(r"[\d'’′]", "", one) == re.sub(r"[\d'’′]", "", other):
        return False
    is_swap = sorted(one) == sorted(other)
    return (
        max(len(one), len(other)) > 4 and (is_swap or len(one) != len(other) or may_replace)
    ) or (is_swap and len(one) > 3)
