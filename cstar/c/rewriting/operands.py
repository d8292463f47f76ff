"""The value of an expression, as text. What cannot stay inside it goes into statements before it.

The order of evaluation is C's and, where C leaves it open, operands go from left to right and
arguments from right to left, as gcc has them on x86-64.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from cstar.c.rewriting import arithmetic as a
from cstar.c.rewriting.arithmetic import CALLS, PINNED, READS, WRITES, Arithmetic, Code
from cstar.c.rewriting.code import Item, Line, NoRewriteError
from cstar.c.rewriting.context import Context
from cstar.c.rewriting.page import joined
from cstar.c.rewriting.temporaries import Temporaries
from cstar.c.rules.statements import is_logical
from cstar.c.semantics import types
from cstar.c.syntax import sym, tree


class Sink(NamedTuple):
    """Where a value goes: the text before it, and the variable if nothing else can see that."""

    lead: str
    variable: str | None = None
    effects: int = 0
    is_return: bool = False

    def line(self, value: str) -> Line:
        """The statement that sends a value there."""
        return Line(joined(self.lead, value, ";"), "return" if self.is_return else "simple")


class Operands(ABC):
    """`before` gathers the statements that must run first, and `spent` what they may do."""

    def __init__(self, context: Context, temporaries: Temporaries) -> None:
        self.context, self.temporaries = context, temporaries
        self.names, self.type_of = context.names, context.names.type_of
        self.is_selfie = context.file.is_selfie
        self.numbers = Arithmetic(context.names, has_hex=not self.is_selfie)
        self.before: list[Item] = []
        self.spent = 0
        self.margin = ""  # that of the statement being rewritten
        self.leftovers = 0  # how many times something has been copied that is not of the dialect

    @abstractmethod
    def deliver(self, node: tree.Expression, sink: Sink) -> None:
        """Add the statements that send a value somewhere."""

    @abstractmethod
    def perform(self, node: tree.Expression) -> None:
        """Add the statements that do what an expression does."""

    @abstractmethod
    def changed(self, node: tree.Assignment | tree.Step) -> Code:
        """The value of an assignment, a `++` or a `--`."""

    def value(self, node: tree.Expression) -> Code:
        """An expression of the dialect with the same value, once `before` has run."""
        mark = len(self.before), self.leftovers
        code = self._value(node)
        if mark == (len(self.before), self.leftovers) and not isinstance(node, tree.Step):
            self.context.advice[node] = code.text
        return code._replace(level=a.LOOSE) if self.is_open(node) else code

    def _value(self, node: tree.Expression) -> Code:
        match node:
            case tree.Name():
                return self._name(node)
            case tree.Literal():
                return self._literal(node)
            case tree.Parentheses(inner):
                code = self.value(inner)
                if code.level > a.PRODUCT and code.text != self.written(inner):
                    return code
                return self.spliced(node, [(inner, code, a.LOOSE)], a.NAME)
            case tree.Assignment() | tree.Step():
                return self.changed(node)
            case tree.Binary(",", left, right):
                self.perform(left)
                return self.value(right)
            case tree.Conditional():
                return self._decided(node, "choice")
            case _ if is_logical(node) or (tree.is_comparison(node) and not self.is_selfie):
                return self._decided(node, "truth")
            case tree.Binary(_, left, right):
                return self.operation(node, *self.operands([left, right]))
            case tree.Unary() | tree.Cast():
                return self._prefixed(node)
            case tree.Index():
                return self.through(self.address(node))
            case tree.Call():
                return self._call(node)
            case tree.SizeOf() if not (self.is_selfie and isinstance(node.operand, tree.TypeName)):
                size = self.names.value_of(node)
                return self.copy(node) if size is None else self._word(node, size)
            case tree.Member(base):
                self.leftovers += 1
                return self.spliced(node, [(base, self.value(base), a.ATOM)], a.ATOM, READS)
        return self.copy(node)

    def text(self, start: int, end: int) -> str:
        """A piece of the statement."""
        return self.context.page.relative(start, end, self.margin)

    def written(self, node: tree.Node) -> str:
        """A node as it stands."""
        return self.text(*self.context.file.offsets(node))

    def copy(self, node: tree.Expression) -> Code:
        """Something for which there is no rewrite."""
        self.leftovers += 1
        effects = 0 if isinstance(node, tree.Literal | tree.SizeOf) else CALLS | READS
        return Code(
            self.written(node), a.ATOM if isinstance(node, tree.Literal) else a.CAST, effects
        )

    def spliced(
        self,
        node: tree.Expression,
        parts: Sequence[tuple[tree.Node, Code, int]],
        level: int,
        effects: int = 0,
    ) -> Code:
        """A node's own text, with code in the place of each child, at the level that it needs."""
        done, end = self.context.file.offsets(node)
        pieces = []
        for child, code, least in parts:
            start, stop = self.context.file.offsets(child)
            is_open = isinstance(child, tree.Expression) and self.is_open(child)
            pieces += [self.text(done, start), code.text if is_open else code.at(least)]
            done, effects = stop, effects | code.effects
        is_widened = any(code.is_widened for _, code, _ in parts)
        return Code(joined(*pieces, self.text(done, end)), level, effects, is_widened)

    def is_open(self, node: tree.Expression) -> bool:
        """Whether a macro may make this group otherwise than it seems to."""
        return node in self.context.open_nodes

    def require_closed(self, *nodes: tree.Expression) -> None:
        """An operator is about to be taken apart, so its operands must be what they seem."""
        if any(map(self.is_open, nodes)):
            raise NoRewriteError

    def emit(self, line: Line, effects: int) -> None:
        """Add a statement."""
        self.before.append(line)
        self.spent |= effects

    def variable_for(self, node: tree.Expression, stem: str) -> Code:
        """A new variable that can hold the value of an expression."""
        type_ = types.promoted(self.type_of(node))
        is_pointer = type_.pointee is not None
        if type_.pointee:
            fits = type_.pointee.is_word or type_.pointee.kind == "void" or self._is_passed(node)
        else:
            is_harmless = not self.context.has_floats or self.numbers.is_natural(node)
            fits = type_.is_word or (type_.is_signed and is_harmless)
        if not fits:
            raise NoRewriteError
        return Code(self.temporaries.new(stem, is_pointer=is_pointer), is_widened=type_.is_signed)

    def hold(self, node: tree.Expression, code: Code, stem: str) -> Code:
        """Compute a value now, and keep it."""
        variable = self.variable_for(node, stem)
        self.emit(Line(f"{variable.text} = {code.text};"), code.effects)
        return variable

    def _decided(self, node: tree.Expression, stem: str) -> Code:
        variable = self.variable_for(node, stem)
        self.deliver(node, Sink(f"{variable.text} = ", variable.text))
        return variable

    def operands(self, nodes: Sequence[tree.Expression]) -> list[Code]:
        """Their values, in this order. One is kept if a later one's statements could upset it."""
        outer, spent, parts = self.before, self.spent, []
        for node in nodes:
            self.before, self.spent = [], 0
            parts.append((node, self.value(node), self.before, self.spent))
        self.before, self.spent = outer, spent
        callers = sum(bool((code.effects | own) & CALLS) for _, code, _, own in parts)
        later = [0]
        for *_, own in reversed(parts):
            later.append(later[-1] | own)
        codes = []
        for (node, code, statements, own), after in zip(parts, later[-2::-1], strict=True):
            self.before += statements
            self.spent |= own
            upsets = (
                after if code.effects & CALLS else code.effects & READS and after & (CALLS | WRITES)
            )
            is_pinned = code.effects & PINNED and callers > bool((code.effects | own) & CALLS)
            codes.append(self.hold(node, code, "value") if upsets or is_pinned else code)
        return codes

    def _name(self, node: tree.Name) -> Code:
        binding = self.names.used.get(node)
        if binding is None and node.text in ("true", "false", "NULL") and not self._is_passed(node):
            is_own = (
                node.text in self.context.unread.names or node.text in self.context.from_headers
            )
            if not is_own and node.text in self.context.unread.standard and not self.is_selfie:
                return Code(str(int(node.text == "true")), a.ATOM)
        is_steady = binding.is_private or binding.kind != "variable" if binding else False
        return Code(node.text, a.NAME, 0 if is_steady else READS)

    def _is_passed(self, node: tree.Expression) -> bool:
        """Whether a pointer is only handed on, so that what it points to does not matter here."""
        above, child = tree.holder(node)
        while isinstance(above, tree.Conditional) and child is not above.test:
            above, child = tree.holder(above)
        is_argument = isinstance(above, tree.Call) and child is not above.callee
        return self.type_of(node).kind == "pointer" and (
            is_argument or isinstance(above, tree.Return)
        )

    def string(self, node: tree.Literal) -> str:
        """One string, or several in a token as one."""
        texts = [token.text for token in self.context.tokens[node.first : node.last + 1]]
        if any(re.search(r"\\(?:[0-7]{1,2}|x[0-9A-Fa-f]*)\"$", text) for text in texts[:-1]):
            raise NoRewriteError  # the escape would go on into the next
        return '"' + "".join(text[1:-1] for text in texts) + '"'

    def _literal(self, node: tree.Literal) -> Code:
        value, is_faulty = self.names.value_of(node), self.context.tokens[node.first].is_faulty
        if node.kind == sym.STRING and not is_faulty:
            if self.is_selfie:
                return Code(self.string(node), a.ATOM)
            if self._is_passed(node):
                callee = getattr(tree.holder(node)[0], "callee", None)
                is_format = isinstance(callee, tree.Name) and callee.text.endswith(
                    ("printf", "scanf")
                )
                stem = "format" if is_format and self._is_format(node) else "text"
                return self.hold(node, Code(self.string(node)), stem)
        elif value is not None and node.kind == sym.CHAR and (is_faulty or not self.is_selfie):
            return self.numbers.number(value)
        elif not is_faulty:
            return Code(node.text, a.ATOM)
        elif value is not None and self.type_of(node).is_word:
            return self._word(node, value)
        return self.copy(node)

    def _is_format(self, node: tree.Literal) -> bool:
        call, child = tree.holder(node)
        assert isinstance(call, tree.Call)
        return child is next(
            x
            for x in call.arguments
            if isinstance(tree.bare(x), tree.Literal) and self.type_of(x).pointee
        )

    def _word(self, node: tree.Expression, value: int) -> Code:
        """A constant of type `uint64_t`. It does without a cast where an `int` is as good."""
        above, child = tree.holder(node)
        while isinstance(above, tree.Binary) and above.op in "+*/" and value < 2**31:
            whole = self.names.value_of(above)
            if whole is None or whole >= 2**31:
                break
            above, child = tree.holder(above)
        if isinstance(above, tree.Binary) and above.op == ",":
            is_plain = False  # its other operand has no say in the type
        elif isinstance(above, tree.Binary):
            other = above.left if child is above.right else above.right
            is_plain = self.names.value_of(other) is None and self.type_of(other).is_word
            is_plain = is_plain and not (above.op in ("<<", ">>") and child is above.left)
        elif isinstance(above, tree.Call):
            is_plain = not self.written(above.callee).endswith("printf")
        elif isinstance(above, tree.Assignment):
            is_plain = above.op == "=" or self.type_of(above).is_word
        else:
            is_plain = not isinstance(above, tree.Unary | tree.Conditional | tree.Switch)
        return self.numbers.number(value) if is_plain else self.numbers.constant(node, value)

    def _call(self, node: tree.Call) -> Code:
        depth = len(self.before)
        callee = self.value(node.callee)
        codes = self.operands(node.arguments[::-1])[::-1]
        parts = [(child, code, a.LOOSE) for child, code in zip(node.arguments, codes, strict=True)]
        call = self.spliced(
            node, [(node.callee, callee._replace(effects=0), a.ATOM), *parts], a.ATOM, CALLS
        )
        if isinstance(node.callee, tree.Name) and self.context.may_be_macro(node.callee):
            is_same = call.text == self.written(node) and len(self.before) == depth
            if not is_same and (
                self.is_open(node)
                or len(self.before) > depth
                or any(isinstance(n, tree.Step) for n in node.walk())
            ):
                raise NoRewriteError  # it may use its arguments twice, or not at all
        return call._replace(effects=call.effects & ~PINNED, is_widened=False)

    def _prefixed(self, node: tree.Unary | tree.Cast) -> Code:
        op = node.op if isinstance(node, tree.Unary) else "cast"
        if op == "~" and (value := self.names.value_of(node)) is not None:
            return self.numbers.constant(node, value)
        if op == "&":
            self.leftovers += 1
            return self.spliced(node, [(node.operand, self.value(node.operand), a.CAST)], a.CAST)
        code = self.value(node.operand)
        if op in ("+", "~"):
            self.require_closed(node.operand)
            return code if op == "+" else self._inverted(node.operand, code)
        if op == "*":
            least = a.ATOM if self.is_selfie else a.NAME
            return self.spliced(node, [(node.operand, code, least)], a.STAR, READS)._replace(
                is_widened=False
            )
        if op == "-":
            self._check_sign(node, code)
            least = a.STAR if self.is_selfie else a.CAST
            return self.spliced(node, [(node.operand, code, least)], a.MINUS)
        type_ = self.type_of(node)
        self.leftovers += (type_.pointee or type_).name != "uint64_t"
        least = a.MINUS if self.is_selfie else a.CAST
        return self.spliced(node, [(node.operand, code, least)], a.CAST)._replace(is_widened=False)

    def _inverted(self, operand: tree.Expression, code: Code) -> Code:
        """`-n - 1` would overflow for the least `int`, and `-1 - n` never does."""
        self._check_sign(None, code)
        if not self.type_of(operand).is_word:
            return self.numbers.number(-1).then("-", code)
        negated = code._replace(text=joined("-", code.at(a.STAR)), level=a.MINUS)
        return negated.then("-", self.numbers.number(1))

    def _check_sign(self, node: tree.Expression | None, code: Code) -> None:
        """A widened value below zero would become a huge floating-point number."""
        is_at_risk = code.is_widened and self.context.has_floats
        if is_at_risk and not (node and self.numbers.is_natural(node)):
            raise NoRewriteError

    def address(self, node: tree.Index) -> Code:
        """That of `p[i]`."""
        self.require_closed(node.base)
        base, index = self.operands([node.base, node.index])
        if self.names.value_of(node.index) == 0 and self.type_of(node.base).pointee:
            return base
        return base.then("+", self.loosened(node.base, node.index, index))._replace(
            is_widened=False
        )

    def loosened(self, left: tree.Expression, right: tree.Expression, code: Code) -> Code:
        """A sum added to a word or a pointer needs no parentheses, if no term is narrower."""
        type_, term = self.type_of(left), right
        if code.level != a.SUM or not (type_.is_word or type_.pointee):
            return code
        terms = []
        while isinstance(term, tree.Binary) and term.op in ("+", "-"):
            terms.append(term.right)
            term = term.left
        kinds = [types.promoted(self.type_of(one)) for one in (*terms, term)]
        is_flat = bool(terms) and all(kind.is_word or kind.is_signed for kind in kinds)
        return code._replace(level=a.PRODUCT) if is_flat else code

    def through(self, address: Code) -> Code:
        """What an address leads to."""
        return Code("*" + address.at(a.NAME), a.STAR, address.effects | READS)

    def operation(self, node: tree.Binary, left: Code, right: Code) -> Code:
        """One on two values. A node that is not in the text stands for that of `a += b`."""
        if node.op in ("<<", ">>", "&", "|", "^") and (code := self._bits(node, left, right)):
            return code
        if node.op not in (*"+-*/%", *tree.COMPARISONS):
            self.leftovers += 1
        left, right, is_widened = self._exact(node, left, right)
        level = tree.PRIORITIES[node.op]
        if node.parent is None:
            right = self.loosened(node.left, node.right, right) if node.op == "+" else right
            code = left.then(node.op, right)
        else:
            least = a.SUM if node.op in tree.COMPARISONS else level
            parts = [(node.left, left, least), (node.right, right, max(least, level + 1))]
            code = self.spliced(node, parts, level)
        code = code._replace(is_widened=is_widened)
        self._check_sign(node, code)
        return code

    def _exact(self, node: tree.Binary, left: Code, right: Code) -> tuple[Code, Code, bool]:
        """Operands that give C's result though one is widened, and whether that is widened."""
        one, other = self.type_of(node.left), self.type_of(node.right)
        type_ = types.promoted(one) if node.op in ("<<", ">>") else types.common(one, other)
        if (
            not (left.is_widened or right.is_widened)
            or type_.is_word
            or one.pointee
            or other.pointee
        ):
            return left, right, False
        if type_.kind == "float" or (node.op in ("<<", ">>") and not left.is_widened):
            return left, right, False  # a widened value is never negative where there are floats
        if not type_.is_signed:
            raise NoRewriteError
        if node.op in ("<", "<=", ">", ">=") and (bias := self.numbers.bias(node)):
            left, right = (side.then("+", self.numbers.number(bias)) for side in (left, right))
        if node.op in ("/", "%", ">>") and not all(
            map(self.numbers.is_natural, (node.left, node.right))
        ):
            raise NoRewriteError
        return left, right, node.op not in tree.COMPARISONS

    def _bits(self, node: tree.Binary, left: Code, right: Code) -> Code | None:
        """None if there is no rewrite: the operator then stays."""
        if self.is_open(node.left) or (self.is_open(node.right) and node.parent):
            return None
        sides = [(node.left, left, node.right), (node.right, right, node.left)]
        try:
            if (value := self.names.value_of(node)) is not None:
                is_defined = (
                    node.op not in ("<<", ">>")
                    or (self.names.value_of(node.right) or 0) < self.type_of(node).bits
                )
                is_word = self.type_of(node).is_word
                return (
                    None
                    if not is_defined
                    else self._word(node, value)
                    if is_word
                    else self.numbers.constant(node, value)
                )
            for operand, code, other in sides[: 1 if node.op in ("<<", ">>") else 2]:
                if (constant := self.names.value_of(other)) is None:
                    continue
                if node.op in ("<<", ">>"):
                    return self.numbers.shift(node, code, constant)
                runs = self.numbers.runs(node, operand, constant)
                if (len(runs) > 1 or node.op != "&") and (
                    code.effects & CALLS or code.level < a.STAR
                ):
                    code = self.hold(operand, code, "bits")
                return self.numbers.mask(node, code, runs)
        except NoRewriteError:
            pass
        return None
