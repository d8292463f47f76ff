"""Is `λ`, `#` or `vide` a terminal, or the empty word?"""

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import GUESS, OtherReading, Token, alternatives
from cstar.grammar.symbols import DOUBTFUL_EMPTIES, OTHER_EMPTIES
from cstar.language import tr


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with other spellings of the empty word if the file has any."""
    empties = lone_empties(hypothesis.right_sides, hypothesis.heads)
    for text, token in empties.items():
        message = tr("{text} is read as the empty word", text=quote(text))
        other = OtherReading.A_COMMENT if text == "#" else OtherReading.A_TERMINAL
        hypothesis.file.warn_of_guess(token, message, other, hypothesis.default)
    if sign := possible_empty(hypothesis):
        message = tr("{text} is read as a terminal", text=quote(sign.text))
        advice = tr("if it is the empty word, write `ε`; else put it in quotes")
        hypothesis.file.warn(sign, GUESS, message, advice)
    return hypothesis.assuming(has_other_empties=True) if empties else hypothesis


def possible_empty(hypothesis: Hypothesis) -> Token | None:
    """Guess that a sign may be the empty word because it always stands alone, as in `a S | ~`.

    It is not if another sign is an alternative of the same head, as in `op -> - | ~`.
    """
    lone_signs: dict[str, set[str]] = {head: set() for head in hypothesis.heads}
    for rule, right in zip(hypothesis.rules, hypothesis.right_sides, strict=True):
        for body in alternatives(right):
            if len(body) == 1 and not body[0].text[0].isalnum():
                lone_signs[rule.head.text].add(body[0].text)
    operators = set().union(*(signs for signs in lone_signs.values() if len(signs) > 1))
    found = lone_empties(hypothesis.right_sides, hypothesis.heads, DOUBTFUL_EMPTIES - operators)
    return next(iter(found.values()), None)


def lone_empties(
    right_sides: list[list[Token]], heads: set[str], candidates: frozenset[str] = OTHER_EMPTIES
) -> dict[str, Token]:
    """Guess that a spelling is the empty word because it always stands alone, as in `a S | λ`.

    Each such spelling is given with its first use.
    """
    bodies = [body for right in right_sides for body in alternatives(right)]
    among_others = {token.text for body in bodies if len(body) > 1 for token in body}
    spellings = candidates - among_others - heads
    first_uses: dict[str, Token] = {}
    for body in bodies:
        if body and body[0].text in spellings:
            first_uses.setdefault(body[0].text, body[0])
    return first_uses
