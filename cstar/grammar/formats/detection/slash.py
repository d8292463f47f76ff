"""Is `/` a terminal, or the bar between alternatives? It stays a terminal, with a warning."""

import re

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import GUESS, Token
from cstar.grammar.symbols import DOUBTFUL_EMPTIES, EMPTY_WORDS, OTHER_EMPTIES
from cstar.language import tr

# A slash that is no part of `//`, `/*`, `*/`, `/=`, `</a>` or `<a/>`.
_LONE_SLASH = re.compile(r"(?<![/*<])/(?![/*=>])")
_EMPTIES = {*EMPTY_WORDS, *OTHER_EMPTIES, *DOUBTFUL_EMPTIES}


def warn_if_bar(hypothesis: Hypothesis) -> None:
    """Warn of a slash that may part alternatives."""
    slashes = [token for token in hypothesis.bare_terminals if _LONE_SLASH.search(token.text)]
    if slashes and has_no_choice(hypothesis):
        suspect: Token | None = slashes[0]
    else:
        suspect = slash_before_empty_word(hypothesis, slashes)
    if suspect:
        message = tr("{text} is read as one terminal", text=quote(suspect.text))
        advice = tr("if `/` parts two alternatives, write `|` with spaces; else put it in quotes")
        hypothesis.file.warn(suspect, GUESS, message, advice)


def has_no_choice(hypothesis: Hypothesis) -> bool:
    """Guess that a slash is a bar because nothing else gives a choice, as in `S -> a S / b`."""
    has_one_rule_each = len(hypothesis.rules) == len(hypothesis.heads)
    return has_one_rule_each and not any(token.is_meta for token in hypothesis.tokens)


def slash_before_empty_word(hypothesis: Hypothesis, slashes: list[Token]) -> Token | None:
    """Guess that a slash is a bar because only the empty word follows it, as in `A -> b / ε`."""
    for right in hypothesis.right_sides:
        ending = " ".join(token.text for token in right[-2:])
        _, slash, last = ending.rpartition("/")
        if slash and last.strip() in _EMPTIES - hypothesis.heads:
            for token in right[-2:]:
                if token in slashes:
                    return token
    return None
