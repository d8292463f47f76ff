"""Expressions as statements: what they do, where their value goes, and how they branch."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from cstar.c.rewriting import arithmetic as a
from cstar.c.rewriting import code as k
from cstar.c.rewriting.arithmetic import CALLS, PINNED, READS, WRITES, Code
from cstar.c.rewriting.code import Item, Line, NoRewriteError, Suite, Test
from cstar.c.rewriting.context import Context
from cstar.c.rewriting.operands import Operands, Sink
from cstar.c.rewriting.temporaries import Temporaries
from cstar.c.rules.statements import has_effect, is_logical
from cstar.c.semantics import types
from cstar.c.syntax import sym, tree

_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}

# What may become of the update in `i++`: it follows the statement, is not needed, or comes first.
Deferral = Literal["after", "never", "before"]


class Actions(Operands):
    """Every public method adds statements to `before`; `gathered` takes them out."""

    def __init__(self, context: Context, temporaries: Temporaries) -> None:
        super().__init__(context, temporaries)
        self._after: list[Line] = []
        self._deferral: Deferral = "before"
        self._writes: Counter[str] = Counter()
        self._has_calls = False

    def start(self, root: tree.Expression) -> None:
        """A full expression begins."""
        parts = list(root.walk())
        targets = (
            part.children()[0] for part in parts if isinstance(part, tree.Assignment | tree.Step)
        )
        inner = [tree.bare(target) for target in targets if isinstance(target, tree.Expression)]
        self._writes = Counter(target.text for target in inner if isinstance(target, tree.Name))
        self._has_calls = any(isinstance(part, tree.Call) for part in parts)

    @contextmanager
    def gathered(self) -> Iterator[list[Item]]:
        """The statements that are added inside, apart from the others."""
        outer, self.before = self.before, []
        try:
            yield self.before
        finally:
            self.before = outer

    @contextmanager
    def _deferring(self, deferral: Deferral) -> Iterator[None]:
        outer = self._after, self._deferral
        self._after, self._deferral = [], deferral
        try:
            yield
            self.before += self._after
        finally:
            self._after, self._deferral = outer

    def perform(self, node: tree.Expression) -> None:
        node = tree.bare(node)
        match node:
            case tree.Assignment("=", target):
                with self._deferring("after"):
                    self._assign(node, self._place(target, avoiding=0))
            case tree.Assignment() | tree.Step():
                with self._deferring("after"):
                    self._update(node, self._place(_target(node), avoiding=CALLS))
            case tree.Call():
                with self._deferring("after"):
                    call = self.value(node)
                    self.emit(Line(f"{call.text};"), call.effects)
            case tree.Binary("&&" | "||" as op, left, right) if has_effect(right):
                self.require_closed(node)
                self.branch(left, self._performed(right), Suite(), negated=op == "||")
            case tree.Conditional(test, then, otherwise) if has_effect(then) or has_effect(
                otherwise
            ):
                self.require_closed(node)
                self.branch(test, self._performed(then), self._performed(otherwise))
            case tree.SizeOf() | tree.TypeName():
                pass
            case _:
                self.require_closed(node)
                for part in node.children():
                    if isinstance(part, tree.Expression):
                        self.perform(part)

    def _performed(self, node: tree.Expression) -> Suite:
        with self.gathered() as items:
            self.perform(node)
        return Suite(tuple(items))

    def _place(self, target: tree.Expression, *, avoiding: int) -> Code:
        """Something to assign, with its address kept aside if working it out has these effects."""
        inner = tree.bare(target)
        self.require_closed(inner)
        if isinstance(inner, tree.Index):
            address = self.address(inner)
        elif isinstance(inner, tree.Unary):
            address = self.value(inner.operand)
            if not address.effects & avoiding:
                return self.spliced(inner, [(inner.operand, address, a.NAME)], a.STAR, READS)
        else:
            place = self.value(inner)
            if not isinstance(inner, tree.Name) and avoiding and has_effect(inner):
                raise NoRewriteError
            return place
        if address.effects & avoiding:
            if not self.type_of(inner).is_word:
                raise NoRewriteError
            name = self.temporaries.new("address", is_pointer=True)
            self.emit(Line(f"{name} = {address.text};"), address.effects)
            address = Code(name)
        return self.through(address)

    def _assign(self, node: tree.Assignment, place: Code) -> None:
        file = self.context.file
        between = self.text(file.offsets(node.target)[1], file.offsets(node.value)[0])
        between = between if between.strip() == "=" or _is_direct(node.value) else " = "
        is_private = not place.effects and place.level == a.NAME
        effects = place.effects and place.effects | WRITES
        self.deliver(
            node.value, Sink(place.text + between, place.text if is_private else None, effects)
        )

    def _updated(self, node: tree.Assignment | tree.Step, place: Code) -> Code:
        if isinstance(node, tree.Step):
            return place.then(node.op[0], Code("1"))
        value = self.value(node.value)
        if place.effects and value.effects & CALLS:  # in C, the call comes before the read
            value = self.hold(node.value, value, "result")
        return self.operation(
            tree.Binary(node.op[:-1], node.target, node.value, node.at), place, value
        )

    def _update(self, node: tree.Assignment | tree.Step, place: Code) -> None:
        new = self._updated(node, place)
        self.emit(Line(f"{place.text} = {new.text};"), new.effects | (place.effects and WRITES))

    def changed(self, node: tree.Assignment | tree.Step) -> Code:
        target = _target(node)
        is_postfix = isinstance(node, tree.Step) and node.is_postfix
        with self._deferring("before"):
            is_name = isinstance(tree.bare(target), tree.Name)
            place = self._place(
                target, avoiding=0 if is_name else CALLS if is_postfix else CALLS | READS
            )
        if isinstance(node, tree.Step) and is_postfix:
            return self._old_value(node, place, is_name)
        with self._deferring("after"):
            if isinstance(node, tree.Assignment) and node.op == "=":
                self._assign(node, place)
            else:
                self._update(node, place)
        return place._replace(effects=place.effects and place.effects | PINNED)

    def _old_value(self, node: tree.Step, place: Code, is_name: bool) -> Code:
        above, _ = tree.holder(node)
        if isinstance(above, tree.Assignment) and self.written(above.target) == place.text:
            raise NoRewriteError  # `a = a++` means nothing in C
        if is_name and self._writes[place.text] == 1 and self._deferral != "before":
            if not place.effects and self._deferral == "never":
                return place
            if self._deferral == "after" and not (place.effects and self._has_calls):
                self._after.append(Line(f"{place.text} = {self._updated(node, place).text};"))
                return place
        old = self.hold(node, place, f"old_{place.text}" if is_name else "old_value")
        self._update(node, place)
        return old

    def deliver(self, node: tree.Expression, sink: Sink) -> None:
        inner = tree.bare(node)
        if isinstance(inner, tree.Conditional):
            self._choose(inner, sink)
        elif isinstance(inner, tree.Binary) and inner.op == ",":
            self.perform(inner.left)
            self.deliver(inner.right, sink)
        elif is_logical(inner) or (tree.is_comparison(inner) and not self.is_selfie):
            self._decide(inner, sink)
        elif isinstance(inner, tree.Literal) and self._is_whole(inner) and not sink.is_return:
            text = self.string(inner) if inner.kind == sym.STRING else inner.text
            self.emit(sink.line(text), sink.effects)
        else:
            with self._deferring("never" if sink.is_return else "after"):
                code = self.value(node)
                self.emit(sink.line(code.text), code.effects | sink.effects)

    def _is_whole(self, node: tree.Literal) -> bool:
        return node.kind != sym.INTEGER and not self.context.tokens[node.first].is_faulty

    def _delivered(self, node: tree.Expression, sink: Sink) -> Suite:
        with self.gathered() as items:
            self.deliver(node, sink)
        return Suite(tuple(items))

    def _choose(self, node: tree.Conditional, sink: Sink) -> None:
        """C first converts each side to the type of the whole, which must then change nothing."""
        self.require_closed(node)
        whole = self.type_of(node)
        for side in (node.then, node.otherwise):
            own = types.promoted(self.type_of(side))
            is_same = (
                own == whole != types.UNKNOWN or whole.pointee or self.numbers.is_natural(side)
            )
            if not is_same and (self.context.has_floats or whole == types.UNSIGNED):
                raise NoRewriteError
        self.branch(
            node.test, self._delivered(node.then, sink), self._delivered(node.otherwise, sink)
        )

    def _decide(self, node: tree.Expression, sink: Sink) -> None:
        self.require_closed(node)
        yes, no = sink.line("1"), sink.line("0")
        self.spent |= sink.effects
        mentions = (part.text for part in node.walk() if isinstance(part, tree.Name))
        if _is_chain(node) and sink.is_return:
            self.branch(node, k.suite(yes), Suite())
            self.before.append(no)
        elif _is_chain(node) and sink.variable and sink.variable not in mentions:
            self.before.append(no)
            self.branch(node, k.suite(yes), Suite())
        else:
            self.branch(node, k.suite(yes), k.suite(no))

    def branch(
        self, test: tree.Expression, then: Suite, otherwise: Suite, *, negated: bool = False
    ) -> None:
        """Go one way or the other, with C's short circuit."""
        node = tree.bare(test)
        if is_logical(node):
            self.require_closed(node)
        match node:
            case tree.Unary("!", operand):
                self.branch(operand, then, otherwise, negated=not negated)
            case tree.Binary(",", left, right):
                self.perform(left)
                self.branch(right, then, otherwise, negated=negated)
            case tree.Binary("&&" | "||" as op, left, right):
                needs_both = (op == "&&") != negated
                if not (otherwise if needs_both else then).is_small:
                    self._branch_on_flag(node, then, otherwise, negated)
                    return
                with self.gathered() as second:
                    self.branch(right, then, otherwise, negated=negated)
                rest = Suite(tuple(second))
                arms = (rest, otherwise) if needs_both else (then, rest)
                self.branch(left, arms[0], arms[1], negated=negated)
            case _:
                made = self.test(node)
                if negated and made.opposite:
                    made, negated = Test(made.opposite, made.text), False
                self.before.append(
                    k.branch(made, *((otherwise, then) if negated else (then, otherwise)))
                )

    def _branch_on_flag(
        self, node: tree.Expression, then: Suite, otherwise: Suite, negated: bool
    ) -> None:
        flag = self.temporaries.new("holds")
        self.before.append(Line(f"{flag} = 0;"))
        self.branch(node, k.suite(Line(f"{flag} = 1;")), Suite())
        tests = [f"{flag} != 0", f"{flag} == 0"]
        self.before.append(k.branch(Test(*(tests[::-1] if negated else tests)), then, otherwise))

    def test(self, node: tree.Expression) -> Test:
        """A single comparison with the same truth as an expression."""
        with self._deferring("before"):
            if not (isinstance(node, tree.Binary) and tree.is_comparison(node)):
                code = self.value(node)
                self.spent |= code.effects
                text = code.text if self.is_selfie else f"{code.at(a.SUM)} != 0"
                return Test(text, f"{code.at(a.SUM)} == 0")
            sides = self.operands([node.left, node.right])
            code = self.operation(node, *sides)
            self.spent |= code.effects
            # With a NaN, `a < b` and `a >= b` are both false.
            kinds = {self.type_of(side).kind for side in (node.left, node.right)}
            may_be_nan = (
                self.context.has_floats
                and kinds & {"float", "unknown"}
                and "=" not in node.op[0] + "=" * (node.op == "!=")
            )
            if may_be_nan or self.is_open(node):
                return Test(code.text)
            opposite = tree.Binary(_OPPOSITES[node.op], node.left, node.right, node.at)
            return Test(code.text, self.operation(opposite, *sides).text)

    def single_test(self, test: tree.Expression) -> Test | None:
        """The same for a condition that needs no second `if`. None for one that does."""
        node, negated = tree.bare(test), False
        while isinstance(node, tree.Unary) and node.op == "!":
            self.require_closed(node)
            node, negated = tree.bare(node.operand), not negated
        if is_logical(node):
            return None
        if isinstance(node, tree.Binary) and node.op == "," and not negated:
            self.perform(node.left)
            return self.single_test(node.right)
        made = self.test(node)
        if negated:
            return Test(made.opposite, made.text) if made.opposite else None
        return made


def _target(node: tree.Assignment | tree.Step) -> tree.Expression:
    return node.target if isinstance(node, tree.Assignment) else node.operand


def _is_chain(node: tree.Expression) -> bool:
    """Whether this is `&&` or `||`, perhaps negated."""
    while isinstance(node, tree.Unary) and node.op == "!":
        node = tree.bare(node.operand)
    return is_logical(node)


def _is_direct(node: tree.Expression) -> bool:
    """Whether a value is assigned by one statement, so that a comment before it is not repeated."""
    inner = tree.bare(node)
    return not (
        is_logical(inner)
        or tree.is_comparison(inner)
        or (isinstance(inner, tree.Conditional | tree.Binary) and getattr(inner, "op", ",") == ",")
    )
