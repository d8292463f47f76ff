"""The dialects: each is a lexer and a parser, and has the built-in grammar of its name."""

from dataclasses import dataclass

from cstar.language import tr_later
from cstar.limits import deep_recursion, paused_collector
from cstar.source import Source
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.lexer import Lexer
from cstar.syntax.lexicon import Lexicon, SelfieLexicon
from cstar.syntax.parser import Parser
from cstar.syntax.selfie import SelfieParser


@dataclass(frozen=True, eq=False)
class Dialect:
    """A language that cstar reads. `title` is how messages name it."""

    name: str
    title: str
    lexer: Lexer
    parser: type[Parser]

    def refusal(self, text: str) -> int | None:
        """The offset at which the parser stops in a text. None if it takes it all."""
        with deep_recursion, paused_collector:
            tokens = self.lexer.scan(Source(text))
            parser = self.parser(tokens)
            try:
                parser.file()
            except (MismatchError, TooDeepError):
                return tokens.start_of(parser.position)
        return None


DIALECTS = {
    "tp": Dialect("tp", "C★", Lexer(Lexicon()), Parser),
    "selfie": Dialect("selfie", tr_later("selfie's C*"), Lexer(SelfieLexicon()), SelfieParser),
}


def dialect_named(name: str) -> Dialect:
    """The dialect of this name. Raises ValueError if there is none."""
    if name not in DIALECTS:
        raise ValueError(f"unknown dialect {name!r}: choose from {', '.join(DIALECTS)}")
    return DIALECTS[name]
