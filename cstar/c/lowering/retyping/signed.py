"""An ordering or a division of what may be negative is kept right, though its operands are words.

Before:
    i < n - 1      d < 0                          d / 2
After:
    i + 1 < n      as_signed(d) < as_signed(0)    signed_divide(d, 2)

The functions are added to the file. Every other operation gives the same bits with either sign.
"""

import re
from collections.abc import Iterator

from cstar import operators
from cstar.c.lowering.retyping.plan import ObstacleError, Plan
from cstar.c.lowering.sums import terms_of
from cstar.c.semantics import types
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Expression
from cstar.diagnostics.record import Edit
from cstar.language import tr

HELPERS = {
    "as_signed": """\
// For comparing: puts the negative numbers before the others.
uint64_t {as_signed}(uint64_t number) {{
  return number + {half};
}}
""",
    "signed_divide": """\
// Divides numbers that may be negative, rounding toward 0.
uint64_t {signed_divide}(uint64_t left, uint64_t right) {{
  uint64_t sign;
  sign = 1;
  if (left >= {half}) {{
    left = -left;
    sign = -sign;
  }}
  if (right >= {half}) {{
    right = -right;
    sign = -sign;
  }}
  return sign * (left / right);
}}
""",
    "signed_remainder": """\
// The remainder has the sign of the left operand.
uint64_t {signed_remainder}(uint64_t left, uint64_t right) {{
  return left - {signed_divide}(left, right) * right;
}}
""",
}
_FOR_OPERATOR = {"/": "signed_divide", "%": "signed_remainder"}


def signed_edits(plan: Plan) -> list[Edit]:
    """Raises ObstacleError if an operation cannot be kept right."""
    keeper = _SignKeeper(plan)
    edits = [edit for node in plan.expressions for edit in keeper.edits(node)]
    return [*edits, *keeper.definitions()]


class _SignKeeper:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.context = plan, plan.context
        self.file, self.style = plan.context.file, plan.context.style
        self.needed: set[str] = set()
        words = {token.text for token in self.file.tokens}
        self.names = {stem: next(self.context.fresh_names(stem, words)) for stem in HELPERS}

    def edits(self, node: Expression) -> Iterator[Edit]:
        match node:
            case tree.Binary(op, left, right) | tree.Assignment(op, left, right):
                op = op if isinstance(node, tree.Binary) else op.removesuffix("=")
            case _:
                return
        if op not in (*operators.ORDERINGS, "/", "%", ">>") or not self.goes_wrong(op, left, right):
            return
        if op == ">>":
            raise ObstacleError(node, tr("a value that may be negative is shifted"))
        pins = self.context.pins
        if not pins.can_replace(node.at) or pins.shares_a_macro(left) or pins.shares_a_macro(right):
            reason = tr("a macro compares or divides a value that may be negative")
            raise ObstacleError(node, reason)
        if isinstance(node, tree.Assignment):
            yield from self.compound(node, _FOR_OPERATOR[op])
        elif op in _FOR_OPERATOR:
            yield from self.division(left, right, self.helper(_FOR_OPERATOR[op]) + "(")
        elif without_minus := self.without_subtraction(node):
            yield without_minus
        else:
            for side in (left, right):
                yield from self.wrapped(side, self.helper("as_signed") + "(")

    def goes_wrong(self, op: str, left: Expression, right: Expression) -> bool:
        plan = self.plan
        operands = [left] if op == ">>" else [left, right]
        old = types.common(plan.before.type_of(left), plan.before.type_of(operands[-1]))
        new = types.common(plan.after.type_of(left), plan.after.type_of(operands[-1]))
        if old.kind == "unknown":  # such as an enumeration
            is_changed = any(map(plan.is_widened, operands))
        else:
            is_changed = old.is_signed and new.is_word
        return is_changed and any(map(plan.signs.may_be_negative, operands))

    def helper(self, stem: str) -> str:
        self.needed.add(stem)
        if stem == "signed_remainder":
            self.needed.add("signed_divide")
        return self.names[stem]

    def insertion(self, at: int, text: str) -> Edit:
        return self.style.edit(at, at, text)

    def wrapped(self, node: Expression, opening: str) -> Iterator[Edit]:
        start, end = self.style.extent(node)
        yield self.insertion(start, opening)
        yield self.insertion(end, ")")

    def division(self, left: Expression, right: Expression, opening: str) -> Iterator[Edit]:
        """The operator becomes the comma between two arguments."""
        if self.style.comments(left.last, right.first) and not self.has_only_a_label(left, right):
            raise ObstacleError(left, tr("a comment stands beside a division"))
        (start, stop), (resume, end) = self.style.extent(left), self.style.extent(right)
        yield self.insertion(start, opening)
        yield self.style.edit(stop, resume, ", ")
        yield self.insertion(end, ")")

    def has_only_a_label(self, left: Expression, right: Expression) -> bool:
        _, end = self.style.extent(left)
        return all(one.start < end for one in self.style.comments(left.last, right.first))

    def compound(self, node: tree.Assignment, stem: str) -> Iterator[Edit]:
        """`d /= 2` is `d = signed_divide(d, 2)`."""
        target = self.style.text_of(node.target)
        is_plain = not any(any(self.edits(part)) for part in _operands_in(node.target))
        if queries.has_effect(node.target) or not is_plain or "\n" in target:
            reason = tr("`{op}` has a target that cannot be written twice", op=node.op)
            raise ObstacleError(node, reason)
        start, end = self.style.extent(node.value)
        yield self.style.edit(*self.file.offsets(node.at), "=")
        yield self.insertion(start, f"{self.helper(stem)}({target}, ")
        yield self.insertion(end, ")")

    def without_subtraction(self, node: Expression) -> Edit | None:
        """What is subtracted on one side is added to the other, if no term can be negative."""
        assert isinstance(node, tree.Binary)
        if self.context.pins.is_pinned(node) or queries.has_effect(node):
            return None
        sides: list[list[str]] = [[], []]
        moved: list[list[str]] = [[], []]
        for own, side in enumerate((node.left, node.right)):
            for sign, term in terms_of(queries.bare(side)):
                if not self.is_plain_term(term):
                    return None
                if self.file.text(term) != "0":
                    (sides[own] if sign == "+" else moved[1 - own]).append(self.style.text_of(term))
        left, right = (
            " + ".join([*kept, *more]) or "0" for kept, more in zip(sides, moved, strict=True)
        )
        start, end = self.style.extent(node)
        text = f"{left} {node.op} {right}"
        is_whole = text.count("/") == self.style.text[start:end].count("/")  # no comment is lost
        return self.style.edit(start, end, text) if is_whole else None

    def is_plain_term(self, term: Expression) -> bool:
        """Whether a term is never negative, and no other edit is made inside it."""
        if self.plan.signs.may_be_negative(term) or not self.plan.before.type_of(term).bits:
            return False
        for part in _operands_in(term):
            if isinstance(part, tree.TypeName) or part in self.plan.suffixed:
                return False
            if any(self.edits(part)):
                return False
        return True

    def definitions(self) -> Iterator[Edit]:
        """The functions that are needed, above the first of the file's own."""
        if not self.needed:
            return
        items = self.file.parsed.tree.items
        first = next((i for i in items if isinstance(i, tree.Declaration) and i.body), items[0])
        half = self.context.digits(2**63)
        texts = [HELPERS[stem] for stem in HELPERS if stem in self.needed]
        text = "\n".join(texts).format(half=half, **self.names)
        macros = self.file.parsed.directives.macros
        for word in ("number", "left", "right", "sign"):
            if macros.is_ever_defined(word) or word in self.context.included.macros:
                reason = tr("a function for signs would meet the macro `{word}`", word=word)
                raise ObstacleError(first, reason)
        text = re.sub(r"(?m)^(?:  )+", lambda m: self.style.indent * (len(m[0]) // 2), text)
        edit = self.style.line_above(first.first, text)
        before = self.style.text[: edit.span.start]
        is_apart = not before or before.endswith(self.style.line_end * 2)
        yield edit if is_apart else edit._replace(text=self.style.line_end + edit.text)


def _operands_in(node: Expression) -> list[Expression]:
    return [part for part in node.walk() if isinstance(part, Expression)]
