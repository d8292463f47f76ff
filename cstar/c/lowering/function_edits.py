"""The fix for an error in a function: the least part of it that must change, lowered.

A part is the test of an `if` or of a loop, if one comparison can take its place. Otherwise it is
a statement, with all those inside it. Each is lowered once, and only when its fix is asked for.
"""

from contextlib import suppress
from functools import cached_property

from cstar.c.file import within
from cstar.c.lowering import nodes, placing
from cstar.c.lowering.context import Context
from cstar.c.lowering.driver import lower, lower_test
from cstar.c.lowering.nodes import CannotLowerError, Pinned
from cstar.c.lowering.prepare import own_parts, prepare
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node
from cstar.language import tr

# A statement is lowered again with each one around it. Past this depth it is left to those.
_MAX_NESTED_PARTS = 6


class LoweredPart:
    """A rewrite, and the tree that it prints."""

    def __init__(self, rewrite: Rewrite, lowered: Node) -> None:
        self.rewrite, self.lowered = rewrite, lowered

    @cached_property
    def _survivors(self) -> set[Node]:
        return {node.original for node in self.lowered.walk()}

    @cached_property
    def _pinned(self) -> set[Node]:
        pinned = (node for node in self.lowered.walk() if isinstance(node, Pinned))
        return {part for node in pinned for part in node.walk()}

    def was_free(self, node: Node) -> bool:
        """Whether the passes were free to change a node."""
        return node not in self._pinned

    def has_removed(self, node: Node) -> bool:
        """Whether the passes have put other constructs in the place of a node."""
        return node not in self._survivors


def statement_of(node: Node) -> Node | None:
    """The least statement whose rewrite takes in a node."""
    if isinstance(node, tree.Jump):
        return queries.target_of(node)
    while isinstance(node, Expression | tree.Declarator) and node.parent is not None:
        node = node.parent
    if isinstance(node, tree.Label):
        return queries.target_of(node)
    if isinstance(node, tree.Declaration) and isinstance(node.parent, tree.For):
        return node.parent
    is_statement = isinstance(node.parent, (Block, tree.If, tree.Switch, *tree.LOOPS))
    return node if is_statement else None


class FunctionEdits:
    """The parts of the functions of one file, each lowered when it is first asked for."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._known: dict[Node, LoweredPart | None] = {}
        self._around: list[Node] = []  # the parts that hold the last one asked for

    def holding(self, node: Node) -> LoweredPart | None:
        """The part that mends a node, if it can be lowered."""
        whole = self._context.whole_of(node) if isinstance(node, Expression) else node
        statement = statement_of(whole)
        if statement is None:
            return None
        if isinstance(whole, Expression) and self._is_test_of_what_stays(whole, statement):
            if whole not in self._known:
                self._known[whole] = self._test(whole, statement)
            if part := self._known[whole]:
                return part
        if statement not in self._known:
            self._known[statement] = self._statement(statement)
        return self._known[statement]

    def _is_test_of_what_stays(self, whole: Expression, statement: Node) -> bool:
        if isinstance(statement, tree.For | tree.Do):
            return statement.test is whole and self._context.has_form(statement)
        return isinstance(statement, tree.If | tree.While)

    def _test(self, test: Expression, statement: Node) -> LoweredPart | None:
        context = self._context
        new = lower_test(test, statement, context)
        if new is None or new is test:
            return None
        edit = placing.replace_expression(test, new, context)
        return LoweredPart(Rewrite([edit], is_certain=not within(context.suspects, test)), new)

    def _statement(self, statement: Node) -> LoweredPart | None:
        self._around = [one for one in self._around if one.first < statement.first <= one.last]
        is_compound = not isinstance(statement, tree.Simple | tree.Return | tree.Declaration)
        if is_compound and len(self._around) >= _MAX_NESTED_PARTS:
            return None
        # If some expression in it has no rewrite, its control flow may still have one.
        for pin_expressions in (False, True):
            with suppress(CannotLowerError, RecursionError):
                part = self._lowered(statement, pin_expressions)
                self._around.append(statement)
                return part
        return None

    def _lowered(self, statement: Node, pin_expressions: bool) -> LoweredPart:
        context = self._context
        if renaming := self._renaming(statement):
            return LoweredPart(renaming, nodes.block())
        root = prepare(statement, context, pin_expressions=pin_expressions)
        lowered = lower(root, context)
        edits = placing.replace_statement(statement, lowered, context)
        for follower in self._made_late_by(statement):
            moved = lower(prepare(follower, context), context)
            edits += placing.replace_statement(follower, moved, context)
        is_one_edit = len(edits) == 1 and len(lowered.items) <= 1
        if not is_one_edit and within(context.file.reshaped, context.function(statement).node):
            raise CannotLowerError  # a repair has guessed at the blocks
        if is_one_edit and edits[0].text == context.file.text(statement):
            raise CannotLowerError
        is_suspect = any(within(context.suspects, part) for part in own_parts(statement))
        return LoweredPart(Rewrite(edits, is_certain=not is_suspect), lowered)

    def _made_late_by(self, statement: Node) -> list[Node]:
        """The declarations that are in their place only until this one becomes a statement."""
        if not isinstance(statement, tree.Declaration) or not isinstance(statement.parent, Block):
            return []
        homes, items = self._context.function(statement).homes, statement.parent.items
        followers = []
        for item in items[queries.rank_in(items, statement) + 1 :]:
            is_plain = nodes.is_plain_declaration(item) and item in homes.block_of
            if not is_plain or self._context.needs_lowering(item.first):
                break
            followers.append(item)
        return followers

    def _renaming(self, statement: Node) -> Rewrite | None:
        """A variable whose declaration cannot move up under its own name first gets another."""
        context, file = self._context, self._context.file
        function = context.function(statement)
        if within(file.patched, function.node):
            return None
        edits, message = [], None
        for binding in function.homes.clashes:
            old, declared_at = binding.declarator.name, binding.declarator.at or 0
            if not statement.first <= declared_at <= statement.last:
                continue
            places = [declared_at, *(use.first for use in binding.uses)]
            if old in context.included.mentioned or any(map(context.pins.is_pinned, places)):
                continue
            new = function.new_name(binding, context)
            edits += [context.style.edit(*file.offsets(place), new) for place in places]
            message = message or tr(
                "call this `{old}` `{new}`, so that its declaration can move up", old=old, new=new
            )
        return Rewrite(edits, message=message) if edits else None
