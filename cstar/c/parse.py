"""A text that the parser has refused, read as C: its slips, and the tree of what it then says."""

from collections.abc import Iterable
from typing import NamedTuple

from cstar.c.recovery import messages
from cstar.c.recovery.automaton import Automaton
from cstar.c.recovery.error_point import ErrorPoint
from cstar.c.recovery.search import Slip, find_slips
from cstar.c.syntax import classify, extensions, lexical_errors, sym, tree
from cstar.c.syntax.parser import parse_file
from cstar.c.syntax.preprocessor import Directives
from cstar.c.syntax.tokens import Token, as_stream, made_text
from cstar.diagnostics.record import Diagnostic
from cstar.semantics import headers
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens


class Patch(NamedTuple):
    """A repair, which put in the tokens from `start` up to `stop`, and dropped others."""

    start: int
    stop: int
    dropped: list[Token]
    is_guess: bool  # whether the text may have meant something else
    is_certain: bool = False  # whether `--fix` makes the same repair


class ParsedC(NamedTuple):
    """What could be made of a refused text. The tree's tokens are those after the repairs."""

    tree: tree.File
    tokens: list[Token]
    stream: Tokens
    patches: list[Patch]
    directives: Directives
    errors: list[Diagnostic]


def read(stream: Tokens, dialect: Dialect, limit: int | None) -> ParsedC:
    """The search for slips stops at one more than the limit. Raises TooDeepError."""
    source, directives = stream.source, Directives(stream, dialect)
    tokens, token_errors = lexical_errors.clean(stream, directives.kept, dialect, limit)
    tokens = classify.with_kinds(directives.macros.expand(tokens), dialect.name)
    tokens, extension_errors = extensions.remove(tokens, source, dialect)
    classify.mark_names(tokens, source, headers.declared_by(i.path for i in directives.includes))
    found = find_slips(tokens, source, dialect, limit)
    tokens, patches = _repaired(tokens, found)
    repaired = as_stream(source, tokens)
    errors = [*directives.errors, *token_errors, *extension_errors]
    errors += [slip.error for slip in found if slip.error]
    return ParsedC(parse_file(repaired), tokens, repaired, patches, directives, errors)


def _repaired(tokens: list[Token], found: Iterable[Slip]) -> tuple[list[Token], list[Patch]]:
    done: list[Token] = []
    patches, copied = [], 0
    for (start, stop, kinds), error, is_guess in found:
        done += tokens[copied:start]
        at, copied = done[-1].end if done else 0, stop
        if kinds == (sym.NESTED,):
            done.append(Token(sym.NESTED, "{", tokens[start].start, tokens[start].end))
            continue
        is_certain = error is not None and any(fix.certain for fix in error.fixes)
        patches.append(
            Patch(len(done), len(done) + len(kinds), tokens[start:stop], is_guess, is_certain)
        )
        span = (tokens[start].start, tokens[stop - 1].end) if stop > start else (at, at)
        done += [Token(kind, made_text(kind), *span, is_made=True) for kind in kinds]
    done += tokens[copied:]
    patches += [Patch(i, i + 1, [], True) for i, token in enumerate(done) if token.is_unsure]
    return done, sorted(patches, key=lambda patch: patch.start)


def errors_in_tokens(stream: Tokens, dialect: Dialect, limit: int | None) -> list[Diagnostic]:
    """Those of every token, whatever the directives say."""
    return lexical_errors.clean(stream, range(len(stream)), dialect, limit)[1]


def first_refusal(stream: Tokens, dialect: Dialect, goal: tuple[str, ...] = ()) -> Diagnostic:
    """Where the dialect's own grammar stops, on a text that it refuses."""
    if errors := errors_in_tokens(stream, dialect, 0):
        return errors[0]
    point = ErrorPoint(stream, dialect, Automaton(dialect.name, goal).start)
    while point.kind() != sym.EOF and (following := point.state[point.kind()]):
        point.index += 1
        point.states[point.index] = following
    return messages.refusal(point, point.index, point.state)
