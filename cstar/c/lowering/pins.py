"""What a fix may not touch, since it cannot see through it. Every fix asks here.

- To move a statement, or to rewrite one around it, ask `is_immovable`. That looks for a repair, a
  label, a directive, an extension, and a macro that may be more than an expression.
- To change the text of some tokens where they stand, ask `can_replace`. That looks for the same but
  labels, and also for a mistake, for any macro of the file that is more than a number, and for the
  arguments of a header's macro.
- To take an expression apart, ask `is_pinned`. That looks for all of those, and also for a volatile
  variable, and for a form that is not evaluated as a call is. It may still be moved whole.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from cstar.ast.literals import SPLICE
from cstar.c.file import CFile, Place, bounds, within
from cstar.c.lowering.included import Included
from cstar.c.syntax import queries, sym, tree
from cstar.diagnostics.record import Diagnostic
from cstar.semantics import headers

_OF_STATEMENTS = {
    *sym.STATEMENT_ENDS,
    *(sym.IF, sym.ELSE, sym.WHILE, sym.RETURN, sym.JUMP),
    *("for", "do", "switch", "case", "default", "goto"),
}
_VOLATILE = {"volatile", "__volatile", "__volatile__", "_Atomic"}
_PLAIN_BUILT_INS = ("__func__", "__LINE__", "__FILE__")


class Pins:
    """Each list holds the indices of tokens, in order."""

    def __init__(self, file: CFile, included: Included, errors: Iterable[Diagnostic]) -> None:
        self._file, self._included = file, included
        self.foreign_macros = sorted(self._foreign_macros())
        unreadable = {
            *file.patched,
            *file.guessed,
            *self._macros_with_statements(),
            *self.foreign_macros,
            *self._governed_by_macros(),
            *self._governed_by_extensions(),
            *self._inner_functions(),
        }
        labels = (i for i, token in enumerate(file.tokens) if token.kind == sym.LABEL)
        mistakes = (file.token_at(error.start) for error in errors if error.category != "subset")
        self._immovable = sorted({*unreadable, *labels})
        macros = {*self._macros_but_numbers(), *self._arguments_of_foreign_macros()}
        self._unwritable = sorted({*unreadable, *mistakes, *macros})
        self._pinned = sorted({*self._unwritable, *self._special_forms(), *self._volatile_uses()})
        splices = (found.start() for found in SPLICE.finditer(file.source.text))
        self._line_breaks = sorted([*file.parsed.directives.lines, *splices])  # as offsets

    def is_pinned(self, place: Place) -> bool:
        """Whether a place must keep its text."""
        return within(self._pinned, place) or self._is_cut(place)

    def is_immovable(self, place: Place) -> bool:
        """Whether a place must also stay where it is, in the statements that it has around it."""
        return within(self._immovable, place) or self._is_cut(place)

    def can_replace(self, place: Place) -> bool:
        """Whether an edit of the text of a place changes just its tokens."""
        return not within(self._unwritable, place) and not self._is_cut(place)

    def shares_a_macro(self, place: Place) -> bool:
        """Whether one use of a macro gives tokens both inside a place and outside it."""
        tokens = self._file.tokens
        first, last = bounds(place)
        return any(
            tokens[index].is_expanded and tokens[index].start == tokens[index + 1].start
            for index in (first - 1, last)
        )

    def follows_foreign_macro(self, index: int) -> bool:
        """Whether a header's macro stands before a token in its statement, and so may take it."""
        if not self.foreign_macros:
            return False
        tokens = self._file.tokens
        first = index
        while first > 0 and tokens[first - 1].kind not in sym.STATEMENT_ENDS:
            first -= 1
        return within(self.foreign_macros, (first, index))

    def _is_cut(self, place: Place) -> bool:
        return within(self._line_breaks, self._file.offsets(place))

    def _uses_of_macros(self) -> Iterator[list[int]]:
        """The tokens that each use of one of the file's own macros gives."""
        tokens = self._file.tokens
        for _, indices in groupby(self._file.expanded, key=lambda index: tokens[index].start):
            yield list(indices)

    def _macros_but_numbers(self) -> Iterator[int]:
        """A macro that is one number is an operand like any other, and prints as its name."""
        for use in self._uses_of_macros():
            token = self._file.tokens[use[0]]
            if len(use) > 1 or token.kind != sym.INTEGER or token.is_faulty:
                yield from use

    def _macros_with_statements(self) -> Iterator[int]:
        macros = self._file.parsed.directives.macros
        for use in self._uses_of_macros():
            kinds = [self._file.tokens[index].kind for index in use]
            is_balanced = kinds.count(sym.LPAREN) == kinds.count(sym.RPAREN)
            macro = macros.defined_at(self._file.tokens[use[0]].defined_at)
            has_slip = macro is not None and macro.is_mended
            if has_slip or not is_balanced or not _OF_STATEMENTS.isdisjoint(kinds):
                yield from use

    def _foreign_macros(self) -> Iterator[int]:
        """A header's macros are not expanded, so one may be any text, unless it is a constant."""
        included = self._included
        if opaque := included.macros - included.constants:
            yield from (i for i, token in enumerate(self._file.tokens) if token.text in opaque)
        for name in self._file.names.undeclared:
            if self._may_be_a_macro(name.text):
                yield name.first

    def _arguments_of_foreign_macros(self) -> Iterator[int]:
        """A macro may make a string of an argument, or paste it, so its very spelling counts."""
        macros = set(self.foreign_macros)
        depth = 0  # of the parentheses that are open since such a macro
        for index, token in enumerate(self._file.tokens):
            if token.kind == sym.LPAREN and (depth > 0 or index - 1 in macros):
                depth += 1
            elif token.kind == sym.RPAREN and depth > 0:
                depth -= 1
            if depth > 0:
                yield index

    def _may_be_a_macro(self, name: str) -> bool:
        included = self._included
        if name in included.constants or name in included.declared or name in included.standard:
            return False
        if name in included.possible_macros:
            return True
        is_known = name in self._file.names.definitions or name in headers.every_name()
        return included.has_unknown_header and not is_known

    def _governed_by_macros(self) -> Iterator[int]:
        """In `REPEAT(3) n++;` a repair supplies a `;`, but the macro may be the head of a loop."""
        for patch in self._file.parsed.patches:
            if self.follows_foreign_macro(patch.start):
                yield patch.stop

    def _governed_by_extensions(self) -> Iterator[int]:
        """The token after an attribute, an `asm` or a `#pragma`, to which that may apply."""
        file = self._file
        yield from (index for index, token in enumerate(file.tokens) if token.follows_extension)
        for offset in file.parsed.directives.pragmas:
            index = file.token_at(offset)
            if file.tokens[index].kind in ("for", "do", sym.WHILE):
                yield index

    def _inner_functions(self) -> Iterator[int]:
        for declarator in self._file.names.definitions.values():
            function = declarator.parent
            if function is not None and not isinstance(function.parent, tree.File):
                yield from range(function.first, function.last + 1)

    def _special_forms(self) -> Iterator[int]:
        """`assert`, `va_arg` and gcc's built-ins may use an argument twice, or only its text."""
        for name in self._file.names.undeclared:
            entry = self._included.standard.get(name.text)
            is_built_in = name.text.startswith("__") and name.text not in _PLAIN_BUILT_INS
            is_macro = entry is not None and (entry.kind == "calls" or name.text.isupper())
            if is_built_in or (queries.is_callee(name) and is_macro):
                yield name.first

    def _volatile_uses(self) -> Iterator[int]:
        """Each read and each write of these counts, and `n++` may be one step."""
        names = self._file.names
        for binding in names.declared.values():
            if binding.kind != "variable":
                continue
            if names.words(binding.declaration.specifiers) & _VOLATILE:
                yield from (use.first for use in binding.uses)
