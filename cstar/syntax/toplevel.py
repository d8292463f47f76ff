"""A file as its top-level declarations: an error or an edit costs only those that it touches."""

from typing import NamedTuple

from cstar.ast import Declaration, Function
from cstar.syntax.cursor import MismatchError
from cstar.syntax.incremental import IncrementalParser
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import EOF, EXTERN, LBRACE, RBRACE, UINT64, VOID, Tokens

_DECLARATION_STARTS = (UINT64, VOID, EXTERN)
_MAX_FAILURES = 50  # after which the rest of the file is one failure


class Parsed(NamedTuple):
    """The declarations that the parser made of the tokens from `first` up to `stop`."""

    first: int
    stop: int
    nodes: list[Declaration]


class Failure(NamedTuple):
    """The tokens from `first` up to `stop`, of which the parser made nothing."""

    first: int
    stop: int
    parsed_before: int  # how many of `TopLevel.parsed` come before it


class TopLevel:
    """What the parser has taken of a file and, after `resume`, what it has not. Both in order."""

    def __init__(self, tokens: Tokens, incremental: IncrementalParser | None = None) -> None:
        self.tokens = tokens
        self.incremental = incremental
        self.parsed: list[Parsed] = []
        self.failures: list[Failure] = []
        self._tried = 0  # the first token of the last declaration that was tried

    def declaration(self, parser: Parser) -> list[Declaration]:
        """Parse the next declaration, and keep it."""
        first = self._tried = parser.position
        nodes = self.incremental.declaration(parser) if self.incremental else parser.declaration()
        self.parsed.append(Parsed(first, parser.position, nodes))
        return nodes

    def resume(self, parser: Parser) -> None:
        """After the parser's first failure, go on from each line that starts a declaration."""
        kinds, index = self.tokens.kinds, self._tried
        start = self.parsed[0].first if self.parsed else index
        failed_at: int | None = index  # None once the parser is back at the top level
        open_braces = failures = 0
        while kinds[index] != EOF and failures < _MAX_FAILURES:
            if failed_at is None or (index > failed_at and self._may_start_declaration(index)):
                parser.go_to(index)
                try:
                    node = self.declaration(parser)[0]
                except MismatchError:
                    failed_at = index
                    failures += 1
                else:
                    is_definition = isinstance(node, Function) and node.body is not None
                    if open_braces <= 0 or is_definition:
                        index, failed_at, open_braces = parser.position, None, 0
                        continue
                    self.parsed.pop()  # it may be a local variable
            if kinds[index] == LBRACE:
                open_braces += 1
            elif kinds[index] == RBRACE:
                open_braces -= 1
            index += 1
        self._list_failures(start)

    def _may_start_declaration(self, index: int) -> bool:
        """Whether a token is a type or `extern`, at the very start of its line."""
        if self.tokens.kinds[index] not in _DECLARATION_STARTS:
            return False
        return self.tokens.source.text[self.tokens.start_of(index) - 1] in "\r\n"

    def _list_failures(self, start: int) -> None:
        end_of_file = len(self.tokens) - 1
        for count, parsed in enumerate([*self.parsed, Parsed(end_of_file, end_of_file, [])]):
            if start < parsed.first:
                self.failures.append(Failure(start, parsed.first, count))
            start = parsed.stop
