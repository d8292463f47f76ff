"""The type that C gives each expression of the wide tree, and its value if it is constant."""

from cstar.c.semantics import constants as values
from cstar.c.semantics import types
from cstar.c.semantics.types import INT, UNKNOWN, WORD, CType, common, pointer_to, promoted
from cstar.c.syntax import tree as w
from cstar.syntax import tokens as t


class Evaluation:
    """Works out each on demand, and only once. Those of names are put in by the bindings."""

    def __init__(self) -> None:
        self.types: dict[w.Node, CType] = {}
        self.values: dict[w.Node, int | None] = {}
        self.members: dict[str, dict[str, CType]] = {}  # of each structure

    def type_of(self, node: w.Expression) -> CType:
        """The type of an expression."""
        if node not in self.types:
            self.types[node] = self._type(node)
        return self.types[node]

    def value_of(self, node: w.Expression) -> int | None:
        """The value of a constant expression, within its type."""
        if node not in self.values:
            value = self._value(node)
            type_ = UNKNOWN if value is None else self.type_of(node)
            self.values[node] = type_.wrap(value) if value is not None and type_.bits else None
        return self.values[node]

    def _type(self, node: w.Expression) -> CType:
        match node:
            case w.Name("NULL"):
                return pointer_to(types.VOID)
            case w.Name(text) if text in types.LIBRARY_VALUES:
                return INT
            case w.Literal(t.STRING):
                return pointer_to(types.CHAR)
            case w.Literal(t.CHAR) | w.Unary("!") | w.Binary("&&" | "||"):
                return INT
            case w.Literal(_, text):
                value = values.of_literal(node)
                return types.DOUBLE if value is None else types.of_number(text, value)
            case w.Parentheses(inner) | w.Step(_, inner) | w.Assignment(_, inner) | w.Cast(inner):
                return self.type_of(inner)
            case w.SizeOf():
                return WORD
            case w.Unary("*", operand):
                return self.type_of(operand).pointee or UNKNOWN
            case w.Unary("&", operand):
                return pointer_to(self.type_of(operand))
            case w.Unary(_, operand):
                return promoted(self.type_of(operand))
            case w.Index(base, index):
                return self.type_of(base).pointee or self.type_of(index).pointee or UNKNOWN
            case w.Member(base, _, name):
                owner = self.type_of(base)
                return self.members.get((owner.pointee or owner).name, {}).get(name, UNKNOWN)
            case w.Call(w.Name(text) as callee) if self.type_of(callee) == UNKNOWN:
                return types.LIBRARY_RESULTS.get(text, UNKNOWN)
            case w.Call(callee):
                function = self.type_of(callee).pointee or self.type_of(callee)
                return (function.kind == "function" and function.target) or UNKNOWN
            case w.Conditional(_, then, otherwise):
                return self._either(promoted(self.type_of(then)), promoted(self.type_of(otherwise)))
            case w.Binary():
                return INT if node.op in w.COMPARISONS else self._operation(node)
        return UNKNOWN

    def _either(self, one: CType, other: CType) -> CType:
        pointers = [type_ for type_ in (one, other) if type_.pointee]
        if pointers and UNKNOWN not in (one, other):
            return min(pointers, key=lambda type_: type_.pointee == types.VOID)
        return one if one == other else common(one, other)

    def _operation(self, node: w.Binary) -> CType:
        left, right = promoted(self.type_of(node.left)), promoted(self.type_of(node.right))
        if node.op in (",", "<<", ">>"):
            return right if node.op == "," else left
        if left.pointee and right.pointee:
            return types.LONG
        if node.op in ("+", "-") and (left.pointee or right.pointee):
            is_sure = node.op == "+" or right.bits
            return (left if left.pointee else right) if is_sure else UNKNOWN
        return common(left, right)

    def _value(self, node: w.Expression) -> int | None:
        match node:
            case w.Name(text):
                return types.LIBRARY_VALUES.get(text)
            case w.Literal():
                return values.of_literal(node)
            case w.Parentheses(inner) | w.Cast(_, inner):
                return self.value_of(inner)
            case w.Unary(op, operand):
                return values.unary(op, self.value_of(operand))
            case w.Conditional(test, then, otherwise):
                truth = self.value_of(test)
                return None if truth is None else self.value_of(then if truth else otherwise)
            case w.SizeOf(operand):
                return (
                    _size(self.type_of(operand))
                    if not isinstance(w.bare(operand), w.Literal)
                    else None
                )
            case w.Binary(op, left, right):
                first = self.value_of(left)
                second = None if first is None else self.value_of(right)
                if first is None or second is None:
                    return None
                if op not in ("<<", ">>"):
                    type_ = common(self.type_of(left), self.type_of(right))
                    first, second = type_.wrap(first), type_.wrap(second)
                return values.binary(op, first, second)
        return None


def _size(type_: CType) -> int | None:
    """Only of words and pointers: the size of an `int` changes if it becomes a `uint64_t`."""
    count = 1
    while type_.kind == "array" and type_.target and type_.length is not None:
        count, type_ = count * type_.length, type_.target
    return 8 * count if type_.is_word or type_.kind == "pointer" else None
