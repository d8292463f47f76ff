"""The rewrites of a function's body: each is the least piece of it that must change."""

from collections.abc import Iterator

from cstar.c.file import within
from cstar.c.rewriting import code as k
from cstar.c.rewriting.code import Item, Line, NoRewriteError, Suite
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.rewriting.hoisting import leading
from cstar.c.rewriting.loops import Loops
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Edit

_STATEMENTS = (
    tree.Block,
    tree.If,
    tree.While,
    tree.Do,
    tree.For,
    tree.Switch,
    tree.Simple,
    tree.Return,
    tree.Jump,
)


class Pieces:
    """A statement whose header can stay is not a piece: those inside it may be."""

    def __init__(self, context: Context, function: tree.Declaration, body: tree.Block) -> None:
        self.context, self.file, self.page = context, context.file, context.page
        self.function, self.body = function, body
        self.statements = Loops(context, function)
        self.found: list[Rewrite] = []
        self._last_moved: tree.Node | None = None

    def rewrites(self) -> list[Rewrite]:
        """All of them or, as long as a variable needs a new name, only that."""
        self._visit(self.body)
        return [*self.statements.hoisting.renamings()] or self.found

    def _visit(self, node: tree.Node) -> None:
        statements = self.statements
        if not statements.needs_change(node):
            return
        statements.root = node
        statements.temporaries.used.clear()
        statements.moved.clear()
        header = None
        if isinstance(node, tree.If | tree.While):
            with statements.attempt(is_trial=True):
                single = statements.single_test(node, node.test)
            header = single[1].text if single and not single[0] else None
            is_forever = isinstance(node, tree.While) and self.context.names.value_of(node.test)
            if (
                is_forever
                and not self.file.is_selfie
                and not tree.is_comparison(tree.bare(node.test))
            ):
                header = self.context.advice[node.test] = "1 == 1"
        is_bare = self.file.is_selfie and isinstance(node.parent, tree.Block)
        can_stay = not is_bare if isinstance(node, tree.Block) else header is not None
        if not (can_stay and node not in statements.jumps) and self._piece(node):
            return
        if isinstance(node, tree.If | tree.While) and header is not None:
            self._header(node, header)
        for part in node.children():
            if isinstance(part, _STATEMENTS) or isinstance(node, tree.Block):
                self._visit(part)

    def _header(self, node: tree.If | tree.While, text: str) -> None:
        test = node.test
        if not within(self.context.dirty, test) or within(self.context.opaque, test):
            return
        lost = self.statements.with_comments(test.first, test.last, [Line(text)])[:-1]
        texts = [
            line.text + "\n" * line.text.startswith("//") for line in lost if isinstance(line, Line)
        ]
        new = self.page.absolute(" ".join([*texts, text]), self.page.margin(node.first))
        start, end = self.file.offsets(test)
        if new != self.page.text[start:end] and not self.context.is_broken(test):
            is_certain = not within(self.context.suspect, test)
            self.found.append(Rewrite(start, end, [self.page.edit(start, end, new)], is_certain))

    def _piece(self, node: tree.Node) -> bool:
        """Rewrite a statement whole, if that can be done."""
        context, statements = self.context, self.statements
        if within(context.fixed, node) or context.is_broken(node):
            return False
        try:
            items = statements.rewritten(node)
            edits = [*self._replacement(node, items), *self._declarations()]
        except NoRewriteError:
            return False
        if max(len(edits), len(items)) > 1 and within(self.file.reshaped, self.function):
            return False
        first = edits[0]
        if len(edits) == 1 and first.text == self.page.text[first.span.start : first.span.end]:
            return False
        own = self._own_parts(node)
        is_certain = not any(within(context.suspect, part) for part in own)
        if isinstance(node, tree.Declaration) and self._joins_last(node):
            self.found[-1] = self.found[-1]._replace(edits=[*self.found[-1].edits, *edits])
        else:
            start, end = self.file.offsets(node)
            self.found.append(Rewrite(start, end, edits, is_certain))
        self._last_moved = node if isinstance(node, tree.Declaration) else None
        return True

    def _joins_last(self, node: tree.Declaration) -> bool:
        """A declaration that is late only once the one before it has become a statement."""
        last = self._last_moved
        is_next = last is not None and last.last + 1 == node.first
        return is_next and not any(
            declarator.value or declarator.signature for declarator in node.declarators
        )

    def _own_parts(self, node: tree.Node) -> list[tree.Node]:
        parts = [part for part in node.children() if not isinstance(part, _STATEMENTS)]
        bodies = [part for part in node.children() if getattr(part, "expression", True) is None]
        is_loop = isinstance(node, tree.LOOPS)
        return [node] if isinstance(node, tree.Simple) else [*parts, *(bodies if is_loop else ())]

    def _replacement(self, node: tree.Node, items: list[Item]) -> Iterator[Edit]:
        page, (start, end) = self.page, self.file.offsets(node)
        block = next(
            above
            for above in node.ancestors()
            if isinstance(above, tree.Block) and above.has_braces
        )
        is_one_line = page.same_line(block.first, block.last)
        stop = page.end_of_line(end) or end
        remarks = page.between(end, stop)
        is_listed = (
            isinstance(node.parent, tree.Block)
            and node.parent.has_braces
            and self.file.tokens[node.first - 1].kind != ":"
        )
        if is_listed and not items:
            moved = self.statements.moved
            if remarks and moved:  # the comment is about the variable, and goes with it
                home, line, whence = moved.pop()
                moved.append(
                    (home, Line(" ".join([line.text, *(r.text for r in remarks)])), whence)
                )
                end = stop
            yield page.removal(start, end)
            return
        printer, margin = page.printer(), page.margin(node.first)
        body = Suite(tuple(items))
        follows_else = self.file.tokens[node.first - 1].kind == sym.ELSE and len(items) == 1
        is_labelled = (
            self.file.tokens[node.first - 1].kind == ":"
            and getattr(node.parent, "has_braces", False)
            and bool(body.statements)
        )
        if (
            is_listed
            or is_labelled
            or (follows_else and isinstance(items[0], k.Branch))
            or self._fits_alone(node, body)
        ):
            printer.items(items, 0)
        elif not items:
            printer.add("{ }", 0)
            if page.text[start - 1] == ")":
                printer.lines[0] = " { }"
        elif isinstance(node.parent, tree.Block):
            printer.items([Suite(body.items, has_braces=True)], 0)
        else:
            start, end = self.file.tokens[node.first - 1].end, stop
            before = [line for line in page.after(node.first - 1) if line.text]
            is_else = self.file.tokens[node.first - 1].kind == sym.ELSE
            assert node.parent is not None
            margin = page.margin(node.first - 1 if is_else else node.parent.first)
            printer.add("$", 0)
            printer.body(Suite((*before, *items, *remarks), has_braces=True), 0)
            printer.lines[0] = printer.lines[0][1:]
            following = self.file.tokens[node.last + 1]
            is_free = page.text[end : following.start].isspace() and not printer.brace_has_own_line
            if following.kind == sym.ELSE and is_free and not is_one_line:
                printer.lines[-1] += " "
                end = following.start
        text = "\n".join(printer.lines)
        if is_one_line and "//" not in text:
            text = " ".join(
                [printer.lines[0], *(line.strip() for line in printer.lines[1:] if line)]
            )
        elif printer.ends_with_comment:
            text += "\n"
        yield page.edit(start, end, page.absolute(text, margin))

    def _fits_alone(self, node: tree.Node, body: Suite) -> bool:
        """Whether some statements can be what a header governs, without braces."""
        if isinstance(node.parent, tree.Block) and not node.parent.has_braces:
            return not k.needs_braces(body, before_else=True)
        is_loop = (
            len(body.items) == 1
            and isinstance(body.items[0], k.Loop)
            and isinstance(node, tree.LOOPS)
        )
        return is_loop or not k.needs_braces(body, before_else=True)

    def _declarations(self) -> Iterator[Edit]:
        """The edits that declare what a piece has moved, and its temporaries."""
        statements, page = self.statements, self.page
        temporaries = [*dict.fromkeys(statements.temporaries.used)]
        lines = [(home, line.text) for home, line, _ in statements.moved]
        lines += [(self.body, statements.temporaries.declaration(name)) for name in temporaries]
        for home, text in dict.fromkeys(lines):
            if isinstance(home, tree.Block):
                kept = leading(self.context, home)
                token = kept[-1].last if kept else home.first
                if within(self.context.opaque, token):
                    raise NoRewriteError
                yield page.addition(token, text, page.inner_margin(home))
            else:
                yield page.above(self.function.first, text)
