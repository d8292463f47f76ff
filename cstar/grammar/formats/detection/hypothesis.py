"""What every guess looks at: a file's rules, as one notation would cut them."""

from functools import cached_property
from typing import Any

from cstar.grammar.formats.grammar_file import GrammarFile, RawRule, Token
from cstar.grammar.formats.notations import NOTATIONS, Notation
from cstar.grammar.formats.tokenizer import Tokenizer
from cstar.grammar.symbols import ARROWS, QUOTES


class Hypothesis:
    """A file's rules under a notation, which at first is the `default` one."""

    def __init__(
        self,
        file: GrammarFile,
        rules: list[RawRule],
        default: str,
        notation: Notation | None = None,
    ) -> None:
        self.file, self.rules, self.default = file, rules, default
        self.notation = notation or NOTATIONS[default]._replace(has_angles=True)
        self.heads = {rule.head.text for rule in rules}
        self.tokenizer = Tokenizer(self.notation, self.heads)
        # A file with an arrow such as `:` or `=` is not in the plain notation, so a guess cannot
        # change what a plain file means. It can be bolder, and often needs no warning.
        self.has_plain_arrow = rules[0].arrow in ARROWS

    def assuming(self, **changes: Any) -> "Hypothesis":
        """The same rules, with some fields of the notation changed."""
        return Hypothesis(self.file, self.rules, self.default, self.notation._replace(**changes))

    @cached_property
    def right_sides(self) -> list[list[Token]]:
        """The tokens of each rule."""
        return [self.tokenizer.tokens(rule) for rule in self.rules]

    @cached_property
    def tokens(self) -> list[Token]:
        """The tokens of all the right sides, in the file's order."""
        return [token for right in self.right_sides for token in right]

    @cached_property
    def bare_terminals(self) -> list[Token]:
        """The uses of the terminals that are not in quotes."""
        return [
            token
            for token in self.tokens
            if not (token.is_meta or token.text in self.heads or token.text.startswith(QUOTES))
        ]

    @cached_property
    def text(self) -> str:
        """The text of all the right sides."""
        return "".join(line.text for rule in self.rules for line in rule.lines)
