"""Which top-level declarations of a refused file the parser fails on, and which it takes."""

from typing import NamedTuple

from cstar.ast import Declaration, Function
from cstar.syntax.cursor import MismatchError
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import EOF, EXTERN, LBRACE, RBRACE, UINT64, VOID, Tokens
from cstar.syntax.toplevel import Parsed, TopLevel

_DECLARATION_STARTS = (UINT64, VOID, EXTERN)
_MAX_FAILURES = 50  # after which the rest of the file is one failure


class Failure(NamedTuple):
    """The tokens from `first` up to `stop`, of which the parser made nothing."""

    first: int
    stop: int
    parsed_before: int  # how many parsed declarations come before it


class PartialParse(NamedTuple):
    """What the parser takes of a file, and what it does not, both in order."""

    tokens: Tokens
    parsed: list[Parsed]
    failures: list[Failure]
    is_for_editor: bool


def parse_the_rest(top: TopLevel, parser: Parser) -> PartialParse:
    """After the parser's first failure, go on from each line that starts a declaration."""
    kinds, index = top.tokens.kinds, top.last_tried
    start = top.parsed[0].first if top.parsed else index
    is_skipping = True  # over a declaration that has failed
    open_braces = failure_count = 0
    while kinds[index] != EOF and failure_count < _MAX_FAILURES:
        if not is_skipping or (
            index > top.last_tried and _may_start_declaration(top.tokens, index)
        ):
            node = _declaration_at(index, top, parser)
            if node is None:
                is_skipping = True
                failure_count += 1
            elif open_braces <= 0 or (isinstance(node, Function) and node.body is not None):
                index, is_skipping, open_braces = parser.position, False, 0
                continue
            else:
                top.parsed.pop()  # it may be a local variable of the function that failed
        if kinds[index] == LBRACE:
            open_braces += 1
        elif kinds[index] == RBRACE:
            open_braces -= 1
        index += 1
    return PartialParse(top.tokens, top.parsed, _failures(top, start), top.incremental is not None)


def _may_start_declaration(tokens: Tokens, index: int) -> bool:
    """Whether a token is a type or `extern`, at the very start of its line."""
    if tokens.kinds[index] not in _DECLARATION_STARTS:
        return False
    return tokens.source.text[tokens.start_of(index) - 1] in "\r\n"


def _declaration_at(index: int, top: TopLevel, parser: Parser) -> Declaration | None:
    parser.go_to(index)
    try:
        return top.declaration(parser)[0]
    except MismatchError:
        return None


def _failures(top: TopLevel, start: int) -> list[Failure]:
    """The stretches between the declarations that parsed."""
    end_of_file = len(top.tokens) - 1
    failures = []
    for count, parsed in enumerate([*top.parsed, Parsed(end_of_file, end_of_file, [])]):
        if start < parsed.first:
            failures.append(Failure(start, parsed.first, count))
        start = parsed.stop
    return failures
