"""A text that the parser has refused, read as C: its slips, and the tree of what it then says."""

from collections.abc import Iterable
from typing import NamedTuple

from cstar.c.recovery import macro_slips, messages
from cstar.c.recovery.automaton import Automaton
from cstar.c.recovery.error_point import ErrorPoint
from cstar.c.recovery.search import Slip, find_slips
from cstar.c.semantics.evaluation import holds_in_directive
from cstar.c.syntax import classify, extensions, lexical_errors, sym, tree
from cstar.c.syntax.macros import ExpansionError
from cstar.c.syntax.parser import parse_file
from cstar.c.syntax.preprocessor import Directives
from cstar.c.syntax.tokens import Token, as_stream, made_text
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_C_TOKENS, ExpansionBudget
from cstar.semantics import headers
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens


class Patch(NamedTuple):
    """A repair, which put in the tokens from `start` up to `stop`, and dropped others."""

    start: int
    stop: int
    dropped: list[Token]
    is_guess: bool  # whether the text may have meant something else


class ParsedC(NamedTuple):
    """What could be made of a refused text. The tree's tokens are those after the repairs."""

    tree: tree.File
    tokens: list[Token]
    stream: Tokens
    patches: list[Patch]
    directives: Directives
    errors: list[Diagnostic]
    unread_words: set[str]  # the names inside the extensions, which the tree does not hold


def read(stream: Tokens, dialect: Dialect, limit: int | None, budget: ExpansionBudget) -> ParsedC:
    """The search for slips stops at one more than the limit.

    Raises TooDeepError or ExpansionError.
    """
    source, directives = stream.source, Directives(stream, dialect, budget, holds_in_directive)
    macros, standard = directives.macros, headers.declared_by(directives.header_names)
    tokens, errors = lexical_errors.clean(stream, directives.kept, dialect, limit)
    errors += macro_slips.mend_definitions(macros, tokens, source)
    tokens = macros.expand(tokens)
    if len(tokens) > max(MAX_C_TOKENS, len(stream)):
        raise ExpansionError(tokens[MAX_C_TOKENS].start)
    tokens = classify.with_kinds(tokens, dialect, standard)
    tokens, extension_errors, unread_words = extensions.remove(tokens, source, dialect)
    classify.mark_names(tokens, source, standard)
    slips = find_slips(tokens, source, dialect, limit)
    errors = [*directives.errors, *errors, *extension_errors]
    errors += macro_slips.errors_of(slips, tokens, macros, source)
    tokens, patches = _repaired(tokens, slips)
    repaired = as_stream(source, tokens)
    root = parse_file(repaired)
    return ParsedC(root, tokens, repaired, patches, directives, errors, unread_words)


def _repaired(tokens: list[Token], found: Iterable[Slip]) -> tuple[list[Token], list[Patch]]:
    done: list[Token] = []
    patches, copied = [], 0
    for (start, stop, kinds), _, is_guess in found:
        done += tokens[copied:start]
        at, copied = done[-1].end if done else 0, stop
        if kinds == (sym.NESTED,):
            done.append(Token(sym.NESTED, "{", tokens[start].start, tokens[start].end))
            continue
        patches.append(Patch(len(done), len(done) + len(kinds), tokens[start:stop], is_guess))
        span = (tokens[start].start, tokens[stop - 1].end) if stop > start else (at, at)
        done += [Token(kind, made_text(kind), *span, is_made=True) for kind in kinds]
    done += tokens[copied:]
    patches += [Patch(i, i + 1, [], True) for i, token in enumerate(done) if token.is_unsure]
    return done, sorted(patches, key=lambda patch: patch.start)


def errors_in_tokens(stream: Tokens, dialect: Dialect, limit: int | None) -> list[Diagnostic]:
    """The lexical errors of every token, whatever the directives say."""
    return lexical_errors.clean(stream, range(len(stream)), dialect, limit)[1]


def first_refusal(stream: Tokens, dialect: Dialect, goal: tuple[str, ...] = ()) -> Diagnostic:
    """Where the dialect's own grammar stops, on a text that it refuses."""
    if sym.INVALID in stream.kinds:
        _, errors = lexical_errors.clean(stream, [stream.kinds.index(sym.INVALID)], dialect, 0)
        return errors[0]
    point = ErrorPoint(stream, dialect, Automaton(dialect.name, goal).start)
    while point.kind() != sym.EOF and (following := point.state[point.kind()]):
        point.index += 1
        point.states[point.index] = following
    return messages.refusal(point, point.index, point.state)
