"""The type that C gives each expression of the C tree, and its value if it is constant."""

from cstar import operators
from cstar.c.semantics import constants, types
from cstar.c.semantics.types import INT, UNKNOWN, WORD, CType, common, pointer_to, promoted
from cstar.c.syntax import queries, sym, tree


class Evaluation:
    """Works out each on demand, and only once. Those of names are put in by the bindings."""

    def __init__(self) -> None:
        self.types: dict[tree.Node, CType] = {}
        self.values: dict[tree.Node, int | None] = {}
        self.members: dict[str, dict[str, CType]] = {}  # of each structure

    def type_of(self, node: tree.Expression) -> CType:
        """The type of an expression."""
        if node not in self.types:
            self.types[node] = self._type(node)
        return self.types[node]

    def value_of(self, node: tree.Expression) -> int | None:
        """The value of a constant expression, within its type."""
        if node not in self.values:
            value = self._value(node)
            type_ = UNKNOWN if value is None else self.type_of(node)
            self.values[node] = type_.wrap(value) if value is not None and type_.bits else None
        return self.values[node]

    def _type(self, node: tree.Expression) -> CType:
        match node:
            case tree.Name(text):
                return types.LIBRARY_CONSTANTS.get(text, UNKNOWN)
            case tree.Literal(sym.STRING):
                return pointer_to(types.CHAR)
            case tree.Literal(sym.CHAR) | tree.Unary("!") | tree.Binary("&&" | "||"):
                return INT
            case tree.Literal(_, text):
                value = constants.of_literal(node)
                return types.DOUBLE if value is None else types.of_number(text, value)
            case (
                tree.Parentheses(inner)
                | tree.Step(_, inner)
                | tree.Assignment(_, inner)
                | tree.Cast(inner)
            ):
                return self.type_of(inner)
            case tree.Sequence(_, inner):
                return self.type_of(inner)
            case tree.SizeOf():
                return WORD
            case tree.Unary("*", operand):
                return self.type_of(operand).pointee or UNKNOWN
            case tree.Unary("&", operand):
                return pointer_to(self.type_of(operand))
            case tree.Unary(_, operand):
                return promoted(self.type_of(operand))
            case tree.Index(base, index):
                return self.type_of(base).pointee or self.type_of(index).pointee or UNKNOWN
            case tree.Member(base, _, name):
                owner = self.type_of(base)
                return self.members.get((owner.pointee or owner).name, {}).get(name, UNKNOWN)
            case tree.Call(tree.Name(text) as callee) if self.type_of(callee) == UNKNOWN:
                return types.LIBRARY_RESULTS.get(text, UNKNOWN)
            case tree.Call(callee):
                function = self.type_of(callee).pointee or self.type_of(callee)
                return (function.kind == "function" and function.target) or UNKNOWN
            case tree.Conditional(_, then, otherwise):
                return self._either(promoted(self.type_of(then)), promoted(self.type_of(otherwise)))
            case tree.Binary():
                return INT if node.op in operators.COMPARISONS else self._operation(node)
        return UNKNOWN

    def _either(self, one: CType, other: CType) -> CType:
        pointers = [type_ for type_ in (one, other) if type_.pointee]
        if pointers and UNKNOWN not in (one, other):
            return min(pointers, key=lambda type_: type_.pointee == types.VOID)
        return one if one == other else common(one, other)

    def _operation(self, node: tree.Binary) -> CType:
        left, right = promoted(self.type_of(node.left)), promoted(self.type_of(node.right))
        if node.op in (",", "<<", ">>"):
            return right if node.op == "," else left
        if left.pointee and right.pointee:
            return types.LONG
        if node.op in ("+", "-") and (left.pointee or right.pointee):
            if node.op == "-" and not right.bits:
                return UNKNOWN
            return left if left.pointee else right
        return common(left, right)

    def _value(self, node: tree.Expression) -> int | None:
        match node:
            case tree.Name(text):
                return types.LIBRARY_VALUES.get(text)
            case tree.Literal():
                return constants.of_literal(node)
            case tree.Parentheses(inner) | tree.Cast(_, inner):
                return self.value_of(inner)
            case tree.Unary(op, operand):
                return constants.unary(op, self.value_of(operand))
            case tree.Conditional(test, then, otherwise):
                truth = self.value_of(test)
                if truth is not None:
                    return self.value_of(then if truth else otherwise)
            case tree.SizeOf(operand, "sizeof"):
                is_literal = isinstance(queries.bare(operand), tree.Literal)  # a string is an array
                return None if is_literal else _size(self.type_of(operand))
            case tree.Binary(op) if op != ",":
                return self._value_of_operation(node)
        return None

    def _value_of_operation(self, node: tree.Binary) -> int | None:
        left = self.value_of(node.left)
        right = None if left is None else self.value_of(node.right)
        if left is None or right is None:
            return None
        if node.op not in tree.SHIFTS:
            type_ = common(self.type_of(node.left), self.type_of(node.right))
            left, right = type_.wrap(left), type_.wrap(right)
        return operators.compute(node.op, left, right)


class _InDirective(Evaluation):
    """In the test of an `#if`, every number has 64 bits, and a name that is no macro is 0."""

    def _type(self, node: tree.Expression) -> CType:
        if isinstance(node, tree.Literal) and node.kind == sym.INTEGER:
            is_large = (constants.of_literal(node) or 0) > types.LONG.range[1]
            return WORD if is_large or "u" in node.text.lower() else types.LONG
        return WORD if super()._type(node).is_word else types.LONG

    def _value(self, node: tree.Expression) -> int | None:
        match node:
            case tree.Name():
                return 0
            case tree.Binary("&&", left) if self.value_of(left) == 0:
                return 0
            case tree.Binary("||", left) if self.value_of(left):
                return 1
            case tree.Cast() | tree.SizeOf():  # the preprocessor knows no type
                return None
        return super()._value(node)


def holds_in_directive(test: tree.Expression) -> bool:
    """Whether the test of an `#if` is true. One that has no value is not."""
    return bool(_InDirective().value_of(test))


def _size(type_: CType) -> int | None:
    """Only of words and pointers: the size of an `int` changes if it becomes a `uint64_t`."""
    count = 1
    while type_.kind == "array" and type_.target and type_.length is not None:
        count, type_ = count * type_.length, type_.target
    return 8 * count if type_.is_word or type_.kind == "pointer" else None
