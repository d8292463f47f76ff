"""Are `[ ]` and `{ }` terminals, or Wirth's option and repetition?"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.detection.named_terminals import names_its_terminals
from cstar.grammar.formats.grammar_file import OtherReading, Token
from cstar.grammar.formats.notations import CLOSER_OF, SUFFIXES
from cstar.language import tr

_MAX_INSIDE = 49  # tokens of a group that are looked at, lest deep nesting take quadratic time


class _Group(NamedTuple):
    """A pair of brackets that holds something."""

    before: Token | None
    opener: Token
    inside: list[Token]


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with Wirth's brackets if the file has them."""
    if "[" not in hypothesis.text and "{" not in hypothesis.text:
        return hypothesis
    wirth = hypothesis.assuming(has_brackets=True, operators="strict")
    if not brackets_pair_up(wirth):
        return hypothesis
    file, opener = hypothesis.file, next(_groups(wirth)).opener
    if names_its_terminals(wirth):
        decided = wirth
    elif (
        repeats_what_precedes(wirth)
        or encloses_a_choice(wirth)
        or (hypothesis.default == "ebnf" and has_no_other_signs(wirth))
    ):
        decided = hypothesis.assuming(has_brackets=True)
    else:
        if has_no_other_signs(wirth):
            message = tr("{text} is read as a terminal", text=quote(opener.text))
            file.warn_of_guess(opener, message, OtherReading.A_BRACKET, "wirth")
        return hypothesis
    if hypothesis.has_plain_arrow:
        message = tr("`[ ]` is read as an option, and `{ }` as a repetition")
        file.warn_of_guess(opener, message, OtherReading.TERMINALS, hypothesis.default)
    return decided


def brackets_pair_up(wirth: Hypothesis) -> bool:
    """Guess that brackets can be operators because each pair holds something, as in `a [ b ]`."""
    brackets = [token for token in wirth.tokens if token.metasymbol in ("[", "]", "{", "}")]
    return bool(brackets) and len(brackets) == 2 * len(list(_groups(wirth)))


def repeats_what_precedes(wirth: Hypothesis) -> bool:
    """Guess that brackets are operators because a pair spells a list, as in `x { , x }`."""
    return any(
        before is not None and len(inside) > 1 and inside[-1].text == before.text
        for before, _, inside in _groups(wirth)
    )


def encloses_a_choice(wirth: Hypothesis) -> bool:
    """Guess that brackets are operators because a pair holds a bar, as in `[ a | b ]`."""
    return any(token.metasymbol == "|" for group in _groups(wirth) for token in group.inside)


def has_no_other_signs(wirth: Hypothesis) -> bool:
    """Guess that brackets may be operators because all else is words, as in `S -> a [ b ]`."""
    has_suffixes = any(token.metasymbol in SUFFIXES for token in wirth.tokens)
    return not has_suffixes and all(re.search(r"\w", token.text) for token in wirth.bare_terminals)


def _groups(wirth: Hypothesis) -> Iterator[_Group]:
    """The pairs of brackets whose inside is not empty, and has no bar at either end."""
    for right in wirth.right_sides:
        opened = []
        for index, token in enumerate(right):
            if token.metasymbol in ("[", "{"):
                opened.append(index)
            elif opened and token.metasymbol == CLOSER_OF[right[opened[-1]].text]:
                first = opened.pop()
                inside = right[first + 1 : min(index, first + 1 + _MAX_INSIDE)]
                if inside and "|" not in (inside[0].text, right[index - 1].text):
                    yield _Group(right[first - 1] if first else None, right[first], inside)
