"""What the passes and the fixes ask about one file."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count

from cstar.c.constructs import Construct
from cstar.c.file import CFile, Place, within
from cstar.c.lowering.effects import Effects
from cstar.c.lowering.homes import Homes
from cstar.c.lowering.included import Included
from cstar.c.lowering.nodes import CannotLowerError, Pinned, Temporary, WordConstant
from cstar.c.lowering.pins import Pins
from cstar.c.lowering.style import SourceStyle
from cstar.c.semantics import types
from cstar.c.semantics.bindings import Binding
from cstar.c.semantics.ranges import Ranges
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tokens import FLOAT_SHAPE
from cstar.diagnostics.record import Diagnostic, Edit
from cstar.semantics import headers


class Function:
    """What the rewrites in one function share."""

    def __init__(self, node: tree.Declaration, context: "Context") -> None:
        assert node.body is not None
        self.node, self.body = node, node.body
        self.words = {token.text for token in context.file.tokens[node.first : node.last + 1]}
        self.homes = Homes(node, context.file, context.pins, context.included)
        self.temporaries: dict[str, str] = {}  # each name that was given out, and its declaration
        self._new_names: dict[Binding, str] = {}

    def new_name(self, variable: Binding, context: "Context") -> str:
        """Another name for a variable, which no fix of this function uses for anything else."""
        if variable not in self._new_names:
            taken = self.words | self.temporaries.keys()
            self._new_names[variable] = next(context.fresh_names(variable.declarator.name, taken))
            self.words.add(self._new_names[variable])
        return self._new_names[variable]


class Context:
    """The file, its `names`, its `style`, its `pins`, and the `effects` and `ranges` of its code.

    `suspects` has the tokens of what is right in C, but more often a slip than meant.
    """

    def __init__(
        self, file: CFile, included: Included, errors: Sequence[Diagnostic], suspects: list[int]
    ) -> None:
        self.file, self.names, self.included = file, file.names, included
        self.has, self.has_form = file.has, file.has_form
        self.type_of = file.names.type_of
        self.style = SourceStyle(file)
        self.pins = Pins(file, included, errors)
        self.effects = Effects(file.names)
        self.ranges = Ranges(file.names)
        self.suspects = suspects
        jumps = (index for index, token in enumerate(file.tokens) if token.kind == sym.JUMP)
        refused = (file.token_at(error.start) for error in errors if error.category == "subset")
        self._errors = sorted(refused)
        self._errors_and_jumps = sorted({*self._errors, *jumps})
        self._wholes: dict[tree.Expression, tree.Expression] = {}
        self._functions: dict[tree.Declaration, Function] = {}
        self.word_type = tree.TypeName(tree.Specifiers((), (), None), tree.Declarator("", None, []))
        self.names.types[self.word_type] = types.WORD
        file.names.declare_outside(included.type_of)

    def has_error(self, place: Place) -> bool:
        """Whether a place holds anything that the dialect lacks."""
        return within(self._errors, place)

    def needs_lowering(self, place: Place) -> bool:
        """Whether a place holds that, or a jump, which must change with the loop that it leaves."""
        return within(self._errors_and_jumps, place)

    def whole_of(self, node: tree.Expression) -> tree.Expression:
        """The outermost expression around a written one. A long chain is climbed only once."""
        path = [node]
        while path[-1] not in self._wholes and isinstance(path[-1].parent, tree.Expression):
            path.append(path[-1].parent)
        whole = self._wholes.get(path[-1], path[-1])
        self._wholes.update(dict.fromkeys(path, whole))
        return whole

    def function(self, node: tree.Node) -> Function:
        """The function that holds a node. Raises CannotLowerError if its body is no block."""
        items = self.file.parsed.tree.items
        declaration = items[bisect_right(items, node.first, key=lambda item: item.first) - 1]
        if not isinstance(declaration, tree.Declaration) or not isinstance(
            declaration.body, tree.Block
        ):
            raise CannotLowerError
        if declaration not in self._functions:
            self._functions[declaration] = Function(declaration, self)
        return self._functions[declaration]

    def constant(self, node: tree.Expression) -> int | None:
        """The value of a constant, unless a macro has a part in it: its name would be lost."""
        value = self.names.value_of(node)
        if value is None:
            return None
        uses_macro = any(p.is_written and within(self.file.expanded, p) for p in node.walk())
        return None if uses_macro else value

    def temporary(self, stem: str, like: tree.Expression) -> Temporary:
        """A new variable of the type that C gives an expression. Raises CannotLowerError."""
        type_ = types.promoted(self.type_of(like))
        is_plain = type_.core.kind in ("integer", "float", "void") and "[" not in type_.spelling
        if not is_plain or type_.kind == "void":
            raise CannotLowerError
        made = self.variable(stem, type_)
        self.ranges.known[made] = self.ranges.of(like)
        return made

    def variable(self, stem: str, type_: types.CType = types.WORD) -> Temporary:
        """A new variable of a given type."""
        made = Temporary(stem)
        self.names.types[made] = type_
        return made

    def pinned(self, node: tree.Expression) -> Pinned:
        """An expression that the passes may move whole, but not change."""
        made = Pinned(node)
        self.names.types[made] = self.type_of(node)
        return made

    def word_constant(self, value: int, label: str = "") -> WordConstant:
        """A number of type `uint64_t`."""
        made = WordConstant(value, label)
        self.names.types[made], self.names.values[made] = types.WORD, value
        return made

    def digits(self, value: int) -> str:
        """A number as text. In C, a decimal one of 2⁶³ or more would not be a `uint64_t`."""
        return f"0x{value:X}" if value >= 2**63 and self.has(Construct.HEXADECIMAL) else str(value)

    @cached_property
    def may_have_floats(self) -> bool:
        """Whether any value of the file may be a floating-point number."""
        words = {token.text for token in self.file.tokens}
        if words & {"float", "double", "atof", "strtod", "difftime"}:
            return True
        has_math_header = "sqrt" in self.included.standard
        if has_math_header or not self.included.is_in_dialect:
            return True
        return any(re.fullmatch(FLOAT_SHAPE, word) for word in words)

    def is_taken(self, name: str) -> bool:
        """Whether a name means anything outside the functions."""
        included = self.included
        return (
            name in sym.KINDS
            or name in self.names.globals
            or name in included.declared
            or name in included.standard
            or name in included.possible_macros
            or name in included.mentioned
            or self.file.parsed.directives.macros.is_ever_defined(name)
        )

    def fresh_names(self, stem: str, words: set[str]) -> Iterator[str]:
        """`stem`, `stem2` and so on, but for the file's names and some more words."""
        separator = "_" if stem[-1].isdigit() else ""
        for rank in count(1):
            name = stem if rank == 1 else f"{stem}{separator}{rank}"
            if name not in words and not self.is_taken(name):
                yield name

    def including(self, header: str, name: str) -> list[Edit] | None:
        """The edits that declare a standard name. None if its header would clash with the file."""
        known = self.included.standard, self.names.globals, self.included.declared
        if not self.has(Construct.INCLUDE) or any(name in names for names in known):
            return []
        if any(declared in self.names.globals for declared in headers.names_of(header)):
            return None
        return [self.style.line_at_the_top(f"#include <{header}>")]
