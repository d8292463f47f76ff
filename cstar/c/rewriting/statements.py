"""Whole statements, in the dialect. Those that need no change are copied."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cstar.c.file import within
from cstar.c.rewriting import code as k
from cstar.c.rewriting.actions import Actions
from cstar.c.rewriting.code import Item, Line, NoRewriteError, Suite, Test
from cstar.c.rewriting.context import Context
from cstar.c.rewriting.hoisting import Hoisting, end_of_name, leading
from cstar.c.rewriting.operands import Sink
from cstar.c.rewriting.temporaries import Temporaries
from cstar.c.rules.statements import target_of
from cstar.c.syntax import tree


class Statements:
    """Those of one function, but for loops and `switch`, which a subclass adds."""

    def __init__(self, context: Context, function: tree.Declaration) -> None:
        self.context, self.file, self.page = context, context.file, context.page
        self.temporaries = Temporaries(context, function)
        self.actions = Actions(context, self.temporaries)
        self.hoisting = Hoisting(context, function, self.temporaries.own)
        self.moved: list[
            tuple[tree.Node, Line, tree.Declaration]
        ] = []  # to where, what, and whence
        self.root: tree.Node = function  # the one statement whose suspect parts may be rewritten
        self.jumps: dict[tree.Node, list[tree.Jump]] = {}
        for node in function.walk():
            if isinstance(node, tree.Jump) and node.word != "goto" and (target := target_of(node)):
                self.jumps.setdefault(target, []).append(node)
        self.taken_apart: dict[
            tree.Node, list[int]
        ] = {}  # the loops around, with their jumps' tokens
        jumps = (jump.first for listed in self.jumps.values() for jump in listed)
        self._others = sorted([*jumps, *(node.first for node in self.hoisting.homes)])

    def needs_change(self, node: tree.Node) -> bool:
        """Whether there is anything to rewrite in a node."""
        return within(self.context.dirty, node) or within(self._others, node)

    @contextmanager
    def attempt(self, *, is_trial: bool = False) -> Iterator[None]:
        """If it fails, or is only a trial, what was asked for inside is not declared."""
        marks, has_failed = (len(self.temporaries.used), len(self.moved)), True
        try:
            yield
            has_failed = False
        finally:
            if has_failed or is_trial:
                del self.temporaries.used[marks[0] :], self.moved[marks[1] :]

    def render(self, node: tree.Node) -> list[Item]:
        """A statement rewritten or, if it needs no change or can have none, as it stands."""
        if self.needs_change(node):
            try:
                with self.attempt():
                    return self.rewritten(node)
            except NoRewriteError:
                if any(within(tokens, node) for tokens in self.taken_apart.values()):
                    raise
        text = self.page.relative(*self.file.offsets(node), self.page.margin(node.first))
        if isinstance(node, tree.Return):
            return [Line(text, "return")]
        return [
            Line(
                text,
                "simple"
                if isinstance(node, tree.Simple | tree.Jump | tree.Declaration)
                else "compound",
            )
        ]

    def rewritten(self, node: tree.Node) -> list[Item]:
        """A statement rewritten. Raises NoRewriteError."""
        match node:
            case tree.Block(has_braces=True):
                block = self.block(node)
                is_bare = self.file.is_selfie and not block.declarations
                return list(block.items) if is_bare else [block]
            case tree.If():
                return self.branching(node)
            case tree.Jump(word) if target_of(node) in self.taken_apart and word != "goto":
                return [*self.page.comments(node.first, node.last), k.Leave(word)]
            case tree.Declaration() if node in self.hoisting.homes:
                return self.declaration(node)
            case tree.Simple(None) if node is self.root or not within(self.context.suspect, node):
                return []
            case tree.Simple(expression) if expression is not None:
                return self.simple(node, expression, lambda: self.actions.perform(expression))
            case tree.Return(value) if value is not None:
                lead = self.page.text[
                    self.file.tokens[node.first].end : self.file.offsets(value)[0]
                ]
                sink = Sink("return" + (lead if lead.isspace() else " "), is_return=True)
                return self.simple(node, value, lambda: self.actions.deliver(value, sink))
        raise NoRewriteError

    def is_opaque(self, statement: tree.Node, part: tree.Node) -> bool:
        """Whether a part of a statement must be copied as it is."""
        is_suspect = statement is not self.root and within(self.context.suspect, part)
        return is_suspect or within(self.context.opaque, part)

    def lowered(
        self, statement: tree.Node, part: tree.Expression, work: Callable[[], None]
    ) -> list[Item]:
        """The statements that some work on a full expression gives. Raises NoRewriteError."""
        if self.is_opaque(statement, part):
            raise NoRewriteError
        self.actions.margin = self.page.margin(statement.first)
        self.actions.start(part)
        with self.attempt(), self.actions.gathered() as items:
            work()
        return items

    def simple(
        self,
        node: tree.Node,
        part: tree.Expression,
        work: Callable[[], None],
        place: tree.Node | None = None,
    ) -> list[Item]:
        """A statement that has one expression or, in a `place`, such a part of a statement."""
        place = place or node
        if self.is_opaque(node, place):
            raise NoRewriteError
        leftovers = self.actions.leftovers
        with self.temporaries.scope():
            items = self.lowered(node, part, work)
        if leftovers == self.actions.leftovers and items:
            self.advise(place, items)
        return self.with_comments(place.first, place.last, items)

    def advise(self, node: tree.Node, items: list[Item]) -> None:
        """Keep a rewrite as what to write in a node's place."""
        printer = self.page.printer()
        printer.items(items, 0)
        text = " ".join(line.strip() for line in printer.lines)
        self.context.advice[node] = text.removesuffix(";") if len(printer.lines) == 1 else text

    def with_comments(self, first: int, last: int, items: list[Item]) -> list[Item]:
        """Some items, after those comments among some tokens that they have lost."""
        lost = self.page.comments(first, last)
        for text in k.comments_in(items) if lost else ():
            twin = next((line for line in lost if line.text.split() == text.split()), None)
            if twin:
                lost.remove(twin)
        return [*lost, *items]

    def body(self, node: tree.Node | None) -> Suite:
        """What a header governs, with any comments between the two."""
        if node is None:
            return Suite()
        remarks = [line for line in self.page.after(node.first - 1) if line.text]
        if isinstance(node, tree.Block) and node.has_braces:
            block = self.block(node)
            if not block.declarations:
                return block.with_items((*remarks, *block.items))
            return Suite(block.items, (*remarks, *block.declarations), block.names, has_braces=True)
        return Suite((*remarks, *self.render(node)))

    def block(self, node: tree.Block) -> Suite:
        """Its declarations, those that have moved to it, and its statements."""
        kept, depth = leading(self.context, node), len(self.moved)
        items: list[Item] = [*self.page.after(node.first)]
        split = 0
        for item in node.items:
            items += self.render(item)
            after = self.page.after(item.last)
            if kept and item is kept[-1]:
                split = len(items) + len(k.opening_remark(after))
            items += after
        arrived = [move for move in self.moved[depth:] if move[0] is node]
        self.moved[depth:] = [move for move in self.moved[depth:] if move[0] is not node]
        if arrived and not kept:
            split = len(k.opening_remark(items))
        head = [item for item in items[:split] if isinstance(item, Line)]
        declarations = (*head, *dict.fromkeys(line for _, line, _ in arrived))
        own = [item for item in node.items if isinstance(item, tree.Declaration)]
        names = {d.name for one in (*own, *(move[2] for move in arrived)) for d in one.declarators}
        if names and not declarations:  # those that could not move still need their block
            declarations = (Line("", "comment"),)
        return Suite(tuple(items[split:]), declarations, frozenset(names), has_braces=True)

    def declaration(self, node: tree.Declaration) -> list[Item]:
        """Its names go to their home, and its values are assigned where it stood."""
        items: list[Item] = []
        for declarator in node.declarators:
            if declarator.value is not None:
                items += self.initial_value(node, declarator, declarator.value)
        home = self.hoisting.homes[node]
        self.moved += [(home, Line(text), node) for text in self.bare_declarations(node)]
        return self.with_comments(node.first, node.last, items)

    def initial_value(
        self, node: tree.Declaration, declarator: tree.Declarator, value: tree.Expression
    ) -> list[Item]:
        is_private = self.context.names.declared[declarator].is_private
        sink = Sink(f"{declarator.name} = ", declarator.name if is_private else None)
        leftovers = self.actions.leftovers
        with self.temporaries.scope():
            try:
                items = self.lowered(node, value, lambda: self.actions.deliver(value, sink))
            except NoRewriteError:
                return [sink.line(self.copied(node, value))]
        if leftovers == self.actions.leftovers and len(items) == 1:
            self.advise(declarator, items)
        return items

    def bare_declarations(self, node: tree.Declaration) -> list[str]:
        """A declaration without its values and its comments."""
        file, is_selfie = self.file, self.file.is_selfie

        def plain(first: int, last: int) -> str:
            return " ".join(k.without_comments(file.text((first, last))).split())

        first, *others = node.declarators
        texts = [plain(node.first, end_of_name(first))]
        if first.signature and not is_selfie and not self.context.names.words(node.specifiers):
            texts[0] = f"extern {texts[0]}"
        lead = plain(node.first, node.specifiers.last) + " " if is_selfie else ""
        texts += [lead + plain(other.first, end_of_name(other)) for other in others]
        return [f"{text};" for text in (texts if is_selfie else [", ".join(texts)])]

    def copied(self, statement: tree.Node, part: tree.Node) -> str:
        """A part of a statement as it stands."""
        return self.page.relative(*self.file.offsets(part), self.page.margin(statement.first))

    def decided(
        self,
        node: tree.Node,
        test: tree.Expression,
        then: Suite,
        otherwise: Suite,
        *,
        negated: bool = False,
    ) -> list[Item]:
        """An `if` on the condition of a statement, which is copied if it has no rewrite."""
        with self.temporaries.scope():
            try:
                return self.lowered(
                    node, test, lambda: self.actions.branch(test, then, otherwise, negated=negated)
                )
            except NoRewriteError:
                arms = (otherwise, then) if negated else (then, otherwise)
                return [k.Branch(Test(self.copied(node, test)), *arms)]

    def single_test(self, node: tree.Node, test: tree.Expression) -> tuple[list[Item], Test] | None:
        """A condition as one comparison and the statements before it, if one is enough."""
        found: list[Test | None] = []
        depth, leftovers = len(self.temporaries.used), self.actions.leftovers
        try:
            with self.temporaries.scope():
                before = self.lowered(
                    node, test, lambda: found.append(self.actions.single_test(test))
                )
        except NoRewriteError:
            return [], Test(self.copied(node, test))
        if found[0] is None:
            del self.temporaries.used[depth:]
            return None
        if not before and leftovers == self.actions.leftovers:
            self.context.advice[test] = found[0].text
        return before, found[0]

    def branching(self, node: tree.If) -> list[Item]:
        """An `if`."""
        then, otherwise = self.body(node.then), self.body(node.otherwise)
        if node.otherwise is not None:
            remarks = [line for line in self.page.after(node.then.last) if line.text]
            then = then.with_items((*then.items, *remarks))
        with self.attempt(is_trial=True):
            self.single_test(node, node.test)  # for its advice
        made = self.decided(node, node.test, then, otherwise)
        header = self.decided_alone(node, node.test)
        return [*self.with_comments(node.first, node.test.last + 1, header)[: -len(header)], *made]

    def decided_alone(self, node: tree.Node, test: tree.Expression) -> list[Item]:
        """The same `if` with nothing to govern, to see which comments its condition keeps."""
        if not self.page.comments(node.first, test.last + 1):
            return [Line("")]
        with self.attempt(is_trial=True):
            return self.decided(node, test, k.suite(Line("")), Suite())
