"""Does the file quote or name its terminals? If so, a bare sign is not one of them."""

import re

from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.notations import QUOTED
from cstar.grammar.symbols import ARROWS, EMPTY_WORDS, END, QUOTES

# Signs that are part of a name, as in `<a+b>`, `end-if` and `E'`, or that stand for a range.
_HARMLESS_SIGNS = re.compile(r"<[^<>]+>|(?<=\w)[-'’′]|\.\.\.")
_NOT_OF_EBNF = re.compile(r"""[^\w?*+()|\[\]{}'",$]""")


def names_its_terminals(hypothesis: Hypothesis) -> bool:
    """Guess that no bare sign is a terminal because those have names, as in `S -> SYM_A 'b' *`."""
    has_token_names = any(token.text.startswith("SYM_") for token in hypothesis.tokens)
    return (has_token_names or has_needless_quotes(hypothesis)) and not has_bare_signs(hypothesis)


def has_needless_quotes(hypothesis: Hypothesis) -> bool:
    """Guess that the author quotes all terminals because one did not need it, as in `S -> 'a'`."""
    reserved = {*hypothesis.heads, *ARROWS, *EMPTY_WORDS, END, "|"}
    for token in hypothesis.tokens:
        inside = token.text[1:-1]
        if token.text.startswith(QUOTES) and inside:
            needs_quotes = inside in reserved or " " in inside or inside.startswith(("#", *QUOTES))
            if not needs_quotes:
                return True
    return False


def has_bare_signs(hypothesis: Hypothesis) -> bool:
    """Guess that bare signs are terminals because one is not of EBNF, as in `S -> 'a' = b`."""
    text = "".join(_HARMLESS_SIGNS.sub("", token.text) for token in hypothesis.bare_terminals)
    return _NOT_OF_EBNF.search(re.sub(QUOTED, "", text)) is not None
