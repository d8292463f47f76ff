"""Programs with one token deleted, inserted or replaced, and a score for the errors on them."""

from typing import NamedTuple

import cstar
from tests.support import accepted
from tests.support.programs import VOCABULARY


class Slip(NamedTuple):
    text: str
    line: int


def slip(text, tokens, rng, vocabulary=VOCABULARY):
    """The text with one slip at one of these tokens."""
    token, new = rng.choice(tokens), rng.choice(vocabulary)
    put = rng.choice([" ", f"{new} {token.text}", f" {new} " if token.column > 1 else f"{new} "])
    put = " " + put if token.column > 1 and text[token.start - 1] != " " else put
    if text[token.start - 1] == " " and len(put) > 1:
        put = put.lstrip()
    return Slip(text[: token.start] + put + text[token.end :], token.line)


def slips(texts, dialect, rng, number):
    """Slips that make a syntax error."""
    found = []
    while len(found) < number:
        text = rng.choice(texts)
        tokens = cstar.tokenize(text, dialect=dialect)[:-1]
        made = slip(text, tokens, rng)
        if not accepted(made.text, dialect):
            found.append(made)
    return found


def three_slips(texts, dialect, rng, number):
    """Programs with a slip in each of three functions, each of which is an error on its own."""
    functions = {
        text: [
            d for d in cstar.parse(text, dialect=dialect).declarations if getattr(d, "body", None)
        ]
        for text in texts
    }
    texts = [text for text in texts if len(functions[text]) >= 3]
    for _ in range(number):
        whole = text = rng.choice(texts)
        tokens = cstar.tokenize(text, dialect=dialect)
        for function in sorted(rng.sample(functions[text], 3), key=lambda f: -f.start):
            inside = [token for token in tokens if function.start <= token.start < function.end]
            while accepted((made := slip(text, inside, rng)).text, dialect):
                pass
            whole = made.text[: function.end + len(made.text) - len(text)] + whole[function.end :]
        yield whole


def cstar_lines(text, dialect):
    found = cstar.check(text, dialect=dialect, syntax_only=True).diagnostics
    return [diagnostic.line for diagnostic in found if diagnostic.severity == "error"]


def score(made, reports):
    """How many were refused; of those, the share with one error, and with the first one near."""
    refused = [(one.line, lines) for one, lines in zip(made, reports, strict=True) if lines]
    single = sum(len(lines) == 1 for _, lines in refused)
    near = sum(abs(lines[0] - line) <= 1 for line, lines in refused)
    return len(refused), single / len(refused), near / len(refused)
