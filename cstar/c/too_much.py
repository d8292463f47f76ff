"""Past the limits on reading as C, a file gets its first error, and the reason why no more."""

from cstar.c import parse
from cstar.c.failures import PartialParse
from cstar.c.file import CFile
from cstar.c.rules import review
from cstar.c.syntax import sym
from cstar.diagnostics.record import Diagnostic, Span
from cstar.language import tr
from cstar.limits import MAX_C_TOKENS, MAX_EXPANSION, ExpansionBudget
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens

_WINDOW = 20_000  # tokens that are read for the first error


def too_long(partial: PartialParse, dialect: Dialect, budget: ExpansionBudget) -> list[Diagnostic]:
    """For a file of too many tokens. Raises TooDeepError or ExpansionError."""
    window = _from_first_failure(partial)
    file = CFile(parse.read(window, dialect, 1, budget), dialect)
    violations = review.review(file, file.parsed.tree.items)
    errors = [*file.parsed.errors, *(review.as_diagnostic(file, one) for one in violations)]
    is_cut = window.ends[-1] < partial.tokens.ends[-1]
    found = [one for one in errors if not is_cut or one.end < window.ends[len(window) * 9 // 10]]
    first = min(found, key=lambda error: error.start) if found else _first_refusal(partial, dialect)
    message = tr(
        "no more errors are looked for: a file with errors is read to its end only if it has "
        "at most {limit:,} tokens, and this one has {size:,}",
        limit=MAX_C_TOKENS,
        size=len(partial.tokens),
    )
    return [first, Diagnostic.at(first.span, "too-much-c", message)]


def too_expanded(partial: PartialParse, dialect: Dialect, offset: int) -> list[Diagnostic]:
    """For a file whose macros grow too large, at the use that goes past the limit."""
    first = parse.first_refusal(_from_first_failure(partial), dialect)
    message = tr(
        "no more errors are looked for: here the macros have grown past their limit, "
        "which is {limit:,} tokens and ten for each one that is written",
        limit=MAX_EXPANSION,
    )
    at = max(offset, first.start)
    return [first, Diagnostic.at(Span.of(partial.tokens.source, at, at), "too-much-c", message)]


def _first_refusal(partial: PartialParse, dialect: Dialect) -> Diagnostic:
    """The error lies deep in a very long declaration: the dialect's own grammar finds it."""
    return parse.first_refusal(_from_first_failure(partial, len(partial.tokens)), dialect)


def _from_first_failure(partial: PartialParse, length: int = _WINDOW) -> Tokens:
    """Some tokens, from the first declaration that the parser refused."""
    whole = partial.tokens
    start = 0  # so that the `#include`s are read too, if the first declaration fails
    if partial.failures and partial.failures[0].parsed_before > 0:
        start = partial.failures[0].first
    stop = min(start + length, len(whole) - 1)
    end = whole.ends[stop if stop == len(whole) - 1 else stop - 1]
    kinds, texts = [*whole.kinds[start:stop], sym.EOF], [*whole.texts[start:stop], ""]
    window = Tokens(whole.source, kinds, texts, [*whole.ends[start:stop], end])
    window.starts = [*whole.starts[start:stop], end]
    return window
