"""Is `λ`, `#` or `vide` a terminal, or the empty word?"""

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import Token, alternatives
from cstar.grammar.symbols import OTHER_EMPTIES


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with other spellings of the empty word if the file has any."""
    empties = lone_empties(hypothesis.right_sides, hypothesis.heads)
    for text, token in empties.items():
        message = f"{quote(text)} is read as the empty word"
        unless = "it starts a comment" if text == "#" else "it is a terminal"
        hypothesis.file.warn_of_guess(token, message, unless, hypothesis.default)
    return hypothesis.assuming(has_other_empties=True) if empties else hypothesis


def lone_empties(right_sides: list[list[Token]], heads: set[str]) -> dict[str, Token]:
    """Guess that a spelling is the empty word because it always stands alone, as in `a S | λ`.

    Each such spelling is given with its first use.
    """
    bodies = [body for right in right_sides for body in alternatives(right)]
    among_others = {token.text for body in bodies if len(body) > 1 for token in body}
    spellings = OTHER_EMPTIES - among_others - heads
    first_uses: dict[str, Token] = {}
    for body in bodies:
        if body and body[0].text in spellings:
            first_uses.setdefault(body[0].text, body[0])
    return first_uses
