"""All the short sentences of a grammar."""

import heapq

from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.model import Grammar
from cstar.grammar.rewriting import normal_forms
from cstar.grammar.rewriting.draft import Draft
from cstar.grammar.symbols import Word

MAX_FORMS = 100_000


def all_up_to(grammar: Grammar, length: int) -> tuple[set[Word], int]:
    """Every sentence up to a length, and that length, which is less if there are too many."""
    if not Shortest(grammar).is_productive([grammar.start]):
        return set(), length
    # In Chomsky's form no symbol can vanish, so a form's shortest word only grows.
    draft = Draft(grammar)
    draft.prune()
    normal_forms.chomsky(draft)
    lengths = Shortest(draft.grammar()).lengths
    sentences: set[Word] = set()
    # A sentential form is the terminals that are derived, then the non-terminals that are left.
    # The queue has first the form whose shortest word is the shortest.
    queue: list[tuple[int, Word, Word]] = [(lengths[draft.start], (), (draft.start,))]
    seen: set[tuple[Word, Word]] = set()
    while queue and queue[0][0] <= length:
        least, done, rest = heapq.heappop(queue)
        if len(seen) > MAX_FORMS:
            return {sentence for sentence in sentences if len(sentence) < least}, least - 1
        if not rest:
            sentences.add(done)
            continue
        for body in draft.rules[rest[0]]:
            size = least - lengths[rest[0]] + sum(map(lengths.__getitem__, body))
            form = (done, body + rest[1:]) if len(body) == 2 else (done + body, rest[1:])
            if size <= length and form not in seen:
                seen.add(form)
                heapq.heappush(queue, (size, *form))
    return sentences, length
