"""Is the first rule that of the start symbol? Manuals often give the lexical rules first."""

from cstar.grammar.formats.grammar_file import Token, TokenizedRule
from cstar.grammar.graphs import reachable

_MAX_CANDIDATES = 20


def likely_start(rules: list[TokenizedRule]) -> Token | None:
    """Guess that a later head is the start, as `sum` in `digit = … ; number = … ; sum = … ;`.

    The first head must be used by another and lead to less than half of the non-terminals. The
    later one must be used by none and lead to more than half.
    """
    uses: dict[str, set[str]] = {rule.head.text: set() for rule in rules}
    for head, right in rules:
        uses[head.text] |= {token.text for token in right if token.text in uses} - {head.text}
    used = set().union(*uses.values())

    def reach(head: Token) -> int:
        return len(reachable(uses, head.text))

    first, half = rules[0].head, len(uses) / 2
    if first.text not in used or reach(first) >= half:
        return None
    unused = [rule.head for rule in rules if rule.head.text not in used]
    best = max(unused[:_MAX_CANDIDATES], key=reach, default=first)
    return best if reach(best) > half else None
