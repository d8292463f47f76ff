"""From a written statement to the tree that the passes work on.

A statement that needs lowering is copied, which opens it to the passes. Its bodies become blocks,
its comments become items beside it, and each expression that may not change is wrapped as Pinned.
"""

from cstar.c.file import within
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import CannotLowerError
from cstar.c.semantics import types
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node


def prepare(root: Node, context: Context, *, pin_expressions: bool = False) -> Block:
    """The tree for a statement. Raises CannotLowerError if it must stay as it is."""
    opener = _Opener(root, context, pin_expressions)
    if context.pins.is_immovable(root) or not opener.can_open(root):
        raise CannotLowerError
    return nodes.block(*opener.opened(root)).copy(parent=root.parent, first=root.first)


def own_parts(node: Node) -> list[Node]:
    """A statement without those inside it. An empty body counts as part of its loop."""
    if isinstance(node, tree.Simple | tree.Return | tree.Declaration):
        return [node]
    parts: list[Node] = [part for part in node.children() if isinstance(part, Expression)]
    if isinstance(node, tree.For) and isinstance(node.start, tree.Declaration):
        parts.append(node.start)
    if isinstance(node, tree.LOOPS) and queries.is_empty(node.body):
        parts.append(node.body)
    return parts


class _Opener:
    def __init__(self, root: Node, context: Context, pin_expressions: bool) -> None:
        self.root, self.context, self.style = root, context, context.style
        self.pin_expressions = pin_expressions
        self.homes = context.function(root).homes.block_of
        self.taken_apart: set[Node] = set()  # the loops and the `switch`es that have been opened

    def items(self, node: Node) -> list[Node]:
        """A statement inside the root: opened if it needs to be and can be, else as it is."""
        needs_opening = self.context.needs_lowering(node) or node in self.homes
        if needs_opening and not self.is_the_dialects(node) and self.can_open(node):
            return self.opened(node)
        for part in node.walk() if needs_opening else ():
            target = queries.target_of(part) if isinstance(part, tree.Jump | tree.Label) else None
            if target in self.taken_apart:
                raise CannotLowerError
        return [node]

    def is_the_dialects(self, node: Node) -> bool:
        """Whether a loop or a `switch` can stay as it is. An error in it gets its own fix."""
        if isinstance(node, tree.While):
            return not self.context.has_error(node)
        return isinstance(node, tree.For | tree.Do | tree.Switch) and self.context.has_form(node)

    def can_open(self, node: Node) -> bool:
        match node:
            case tree.Declaration():
                return node in self.homes
            case tree.Jump():
                return queries.target_of(node) in self.taken_apart
            case tree.Simple(None):
                return not self.is_suspect(node, node)
            case tree.Switch():
                return self.can_open_switch(node)
            case tree.For(tree.Declaration() as start) if start not in self.homes:
                return False
            case tree.While(body=body) | tree.Do(body=body) | tree.For(body=body):
                return not (queries.is_empty(body) and self.is_suspect(body, node))
            case tree.Block(has_braces=False) | tree.Label():
                return False
        return True

    def can_open_switch(self, node: tree.Switch) -> bool:
        """The labels must stand in its own block, and `==` must compare as `case` does."""
        type_of = self.context.type_of
        subject = types.promoted(type_of(node.value))
        if not subject.bits:
            return False
        for part in node.body.walk():
            if isinstance(part, tree.Label) and queries.target_of(part) is node:
                if part.parent is not node.body or not isinstance(node.body, Block):
                    return False
                if part.value is not None and not self.is_comparable(subject, part.value):
                    return False
        declarations = (one for one in node.body.children() if isinstance(one, tree.Declaration))
        return all(declaration in self.homes for declaration in declarations)

    def is_comparable(self, subject: types.CType, case: Expression) -> bool:
        value = self.context.names.value_of(case)
        if subject.is_word or types.common(subject, self.context.type_of(case)) == subject:
            return True
        return value is not None and subject.wrap(value) == value

    def is_suspect(self, part: Node, statement: Node) -> bool:
        """What is more often a slip is rewritten only by the unsafe fix of its own statement."""
        return statement is not self.root and within(self.context.suspects, part)

    def opened(self, node: Node) -> list[Node]:
        if isinstance(node, (*tree.LOOPS, tree.Switch)):
            self.taken_apart.add(node)
        match node:
            case tree.Block():
                return [self.block(node)]
            case tree.If():
                return [*self.spare_comments(node.first, node.then.first - 1), self.branching(node)]
            case tree.While() | tree.Do() | tree.For() | tree.Switch():
                body = node.body
                new = node.map_children(lambda c: self.body(c) if c is body else self.part(c, node))
                before = self.spare_comments(node.first, body.first - 1)
                return [*before, *self.spare_comments(body.last, node.last), new]
        return [*self.spare_comments(node.first, node.last), self.part(node, node)]

    def branching(self, node: tree.If) -> tree.If:
        then, otherwise = self.body(node.then), nodes.block()
        if node.otherwise is not None:
            before_else = [comment for comment in self.style.after(node.then.last) if comment.text]
            then = then.copy(items=[*then.items, *before_else])
            otherwise = self.body(node.otherwise)
        return node.copy(test=self.expression(node.test, node), then=then, otherwise=otherwise)

    def part(self, node: Node, statement: Node) -> Node:
        """A part of a statement that has no statement inside it."""
        if isinstance(node, Expression):
            return self.expression(node, statement)
        if isinstance(node, tree.Declaration):
            return node.copy(declarators=[self.part(one, statement) for one in node.declarators])
        if isinstance(node, tree.Declarator):
            return node.copy(value=node.value and self.expression(node.value, statement))
        return node.map_children(lambda child: self.expression(child, statement)).copy()

    def expression(self, node: Expression, statement: Node) -> Expression:
        pins = self.context.pins
        if pins.shares_a_macro(node):
            raise CannotLowerError
        if self.pin_expressions or pins.is_pinned(node) or self.is_suspect(node, statement):
            return self.context.pinned(node)
        return node

    def body(self, node: Node) -> Block:
        """What a header governs, with any comments between the two."""
        remarks = [comment for comment in self.style.after(node.first - 1) if comment.text]
        if isinstance(node, Block) and (node.has_braces or isinstance(node.parent, tree.Switch)):
            inside = self.block(node)
            return inside.copy(items=[*remarks, *inside.items])
        return nodes.block(*remarks, *self.items(node))

    def block(self, node: Block) -> Block:
        items: list[Node] = [*self.style.after(node.first)] if node.has_braces else []
        for item in node.items:
            if isinstance(item, tree.Label) and queries.target_of(item) in self.taken_apart:
                if item.parent is not node or not isinstance(node.parent, tree.Switch):
                    raise CannotLowerError
                items += self.opened(item)
            elif isinstance(item, tree.Label):  # that of a `switch` around the root
                raise CannotLowerError
            else:
                items += self.items(item)
            if item.last < node.last:
                items += self.style.after(item.last)
        return node.copy(items=items)

    def spare_comments(self, first: int, last: int) -> list[Comment]:
        return [comment.copy(is_spare=True) for comment in self.style.comments(first, last)]
