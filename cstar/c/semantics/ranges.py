"""The least and the greatest value that an integer expression can have."""

from cstar.c.semantics.evaluation import Evaluation
from cstar.c.syntax import queries, tree

Range = tuple[int, int]


class Ranges:
    """Works out each on demand. Of a variable, no more is known than its type says."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self.known: dict[tree.Expression, Range | None] = {}

    def of(self, node: tree.Expression) -> Range | None:
        """The range of an expression, or None if it is not known to be an integer."""
        if node not in self.known:
            type_, value = self._evaluation.type_of(node), self._evaluation.value_of(node)
            found = self._of_operation(node) if value is None else (value, value)
            if not type_.bits:
                found = None
            elif found is None or found[0] < type_.range[0] or found[1] > type_.range[1]:
                found = type_.range
            self.known[node] = found
        return self.known[node]

    def is_natural(self, node: tree.Expression) -> bool:
        """Whether an expression is an integer that is never negative."""
        found = self.of(node)
        return found is not None and found[0] >= 0

    def _of_operation(self, node: tree.Expression) -> Range | None:
        if queries.is_logical(node) or queries.is_comparison(node):
            return 0, 1
        match node:
            case tree.Parentheses(inner) | tree.Unary("+", inner):
                return self.of(inner)
            case tree.Binary(",", _, inner) | tree.Sequence(_, inner):
                return self.of(inner)
            case tree.Unary("-", operand):
                return _combined("-", (0, 0), self.of(operand))
            case tree.Unary("~", operand):
                return _combined("-", (-1, -1), self.of(operand))
            case tree.Conditional(_, then, otherwise):
                return _combined("?", self.of(then), self.of(otherwise))
            case tree.Binary(op, left, right):
                return _combined(op, self.of(left), self.of(right))
        return None


def _combined(op: str, left: Range | None, right: Range | None) -> Range | None:
    if left is None or right is None:
        return None
    is_natural = left[0] >= 0 and right[0] >= 0
    match op:
        case "?":
            return min(left[0], right[0]), max(left[1], right[1])
        case "+":
            return left[0] + right[0], left[1] + right[1]
        case "-":
            return left[0] - right[1], left[1] - right[0]
        case "*":
            products = [one * other for one in left for other in right]
            return min(products), max(products)
        case "<<" if is_natural and right[1] < 64:
            return 0, left[1] << right[1]
        case "/" | "%" | ">>" | "&" if is_natural:
            return 0, left[1]
    return None
