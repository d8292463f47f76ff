"""Every assignment becomes a plain one, in a statement of its own.

Before:
    a *= 2; *p++ = a; f(a = 1);
After:
    a = a * 2; *p = a; p = p + 1; f(({ a = 1; a; }));

No `++`, `--` or `+=` is left that the dialect lacks, and no assignment as a value.

Needs: no `&&`, `||` or `?:`, so that every operand is evaluated; no `[]`.
"""

from collections import Counter

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import CannotLowerError
from cstar.c.lowering.sums import add
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node

Change = tree.Assignment | tree.Step


def lower_side_effects(root: Block, context: Context) -> Block:
    """The tree with each assignment as a plain statement."""

    def rewrite(node: Node) -> Node:
        match node:
            case tree.Simple(whole) | tree.Return(whole) | tree.If(whole):
                if whole is not None and context.effects.of(whole).assigns:
                    return _Statement(node, whole, context).lowered()
        return node

    return nodes.transform(root, rewrite)


class _Statement:
    """One statement, and the `whole` expression that it holds."""

    def __init__(self, node: Node, whole: Expression, context: Context) -> None:
        self.node, self.whole, self.context = node, whole, context
        self.effects = context.effects
        self.postponed: list[Node] = []  # the updates that follow the statement
        changed = [queries.changed_by(part) for part in whole.walk() if isinstance(part, Change)]
        self.changes = Counter(name.text for name in changed if isinstance(name, tree.Name))

    def lowered(self) -> Node:
        if isinstance(self.node, tree.Simple) and isinstance(self.whole, Change):
            if self.is_the_dialects(self.whole):
                return self.node
            statements, _ = self.change(self.whole, is_read_again=False)
            return nodes.block(*statements, *self.postponed)
        new = self.value(self.whole)
        node = self.node.map_children(lambda child: new if child is self.whole else child)
        return nodes.block(node, *self.postponed)

    def is_the_dialects(self, change: Change) -> bool:
        """Whether this is a `+=` or a `++` that the dialect has, on a word, with no other in it."""
        if isinstance(change, tree.Assignment) and change.op == "=":
            return False
        if not self.context.has_form(change) or not self.context.type_of(change).is_word:
            return False
        return not any(self.effects.of(operand).assigns for operand in change.children())

    def value(self, node: Expression) -> Expression:
        """An operand, with its assignments in sequences."""
        if isinstance(node, tree.Sequence):
            return node.copy(value=self.value(node.value))
        if not self.effects.of(node).assigns:
            return node
        if isinstance(node, tree.Step) and node.is_postfix:
            return self.old_value(node)
        if not isinstance(node, Change):
            return node.map_children(self.value)
        statements, place = self.change(node, is_read_again=True)
        has_other_calls = self.effects.of(self.whole).calls > self.effects.of(node).calls
        if has_other_calls and self.effects.is_in_memory(place):  # which one of them may change
            place = self.hold(place, "value", statements)
        return tree.Sequence(nodes.block(*statements), place)

    def old_value(self, node: tree.Step) -> Expression:
        """`i++` is `i`, with the update after the statement if nothing can tell, else before."""
        target = queries.changed_by(node)
        if self.can_postpone(target):
            if not isinstance(self.node, tree.Return):
                self.postponed.append(nodes.assign(target, _stepped(target, node)))
            return target
        statements: list[Node] = []
        place = self.place(target, statements, is_read_again=False)
        stem = f"old_{target.text}" if isinstance(target, tree.Name) else "old_value"
        old = self.hold(place, stem, statements)
        statements.append(nodes.assign(place, _stepped(place, node)))
        return tree.Sequence(nodes.block(*statements), old)

    def can_postpone(self, target: Expression) -> bool:
        if not isinstance(target, tree.Name) or self.changes[target.text] > 1:
            return False
        if isinstance(self.node, tree.If):
            return False
        if not self.effects.is_in_memory(target):
            return True
        return isinstance(self.node, tree.Simple) and not self.effects.of(self.whole).calls

    def change(self, node: Change, *, is_read_again: bool) -> tuple[list[Node], Expression]:
        """The statements that make a change, and the place that then holds the new value."""
        target = queries.changed_by(node)
        statements: list[Node] = []
        if isinstance(node, tree.Step):
            place = self.place(target, statements, is_read_again=is_read_again)
            return [*statements, nodes.assign(place, _stepped(place, node))], place
        if _is_step_of(node.value, target):
            raise CannotLowerError  # `a = a++` means nothing in C
        value = self.value(node.value)
        if node.op == "=" and not is_read_again:
            place = self.value(target)
            return [nodes.assign(place, value)], place
        if node.op != "=" and self.effects.is_in_memory(target) and self.effects.of(value).calls:
            value = self.hold(value, "result", statements)  # in C, the call comes before the read
        place = self.place(target, statements, is_read_again=is_read_again)
        if node.op == "+=":
            value = add(place, value, self.context)
        elif node.op != "=":
            value = nodes.operation(place, node.op.removesuffix("="), value)
        return [*statements, nodes.assign(place, value)], place

    def place(
        self, target: Expression, statements: list[Node], *, is_read_again: bool
    ) -> Expression:
        """A target that can be written twice: its address is computed once, if that could show."""
        target = self.value(target)
        if isinstance(target, tree.Name | nodes.Temporary):
            return target
        parts = [self.effects.of(part) for part in target.children()]
        if not any(one.changes_anything or (is_read_again and one.reads_memory) for one in parts):
            return target
        if not isinstance(target, tree.Unary):
            raise CannotLowerError
        return tree.Unary("*", self.hold(target.operand, "address", statements))

    def hold(self, value: Expression, stem: str, statements: list[Node]) -> Expression:
        """Add a statement that keeps a value in a temporary, and give the temporary."""
        kept = self.context.temporary(stem, like=value)
        statements.append(nodes.assign(kept, value))
        return kept


def _stepped(place: Expression, step: tree.Step) -> Expression:
    return nodes.operation(place, "+" if step.op == "++" else "-", nodes.number(1))


def _is_step_of(value: Expression, target: Expression) -> bool:
    value = queries.bare(value)
    if not isinstance(value, tree.Step) or not isinstance(target, tree.Name):
        return False
    stepped = queries.changed_by(value)
    return isinstance(stepped, tree.Name) and stepped.text == target.text
