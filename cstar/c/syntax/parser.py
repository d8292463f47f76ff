"""Builds the C tree from tokens that c.ebnf accepts, so it has nothing to say of errors."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from cstar import operators
from cstar.c.syntax import sym, tree
from cstar.limits import MAX_HEIGHT
from cstar.syntax.cursor import Cursor, MismatchError, TooDeepError, nested
from cstar.syntax.tokens import Tokens

T = TypeVar("T")
N = TypeVar("N", bound=tree.Node)

_PREFIXES = (sym.PLUS, sym.MINUS, sym.STAR, "&", sym.NOT)
_LABELS = (sym.LABEL, "case", "default")
_LITERALS = (sym.INTEGER, sym.CHAR, sym.STRING)


def parse_file(stream: Tokens) -> tree.File:
    """The tree of a file, each node knowing its parent. Raises TooDeepError."""
    parser = CParser(stream)
    root = parser.since(0, tree.File(parser.items(sym.EOF)))
    _link(root, stream)
    return root


def parse_expression(stream: Tokens) -> tree.Expression:
    """The tree of one expression. Raises MismatchError or TooDeepError."""
    parser = CParser(stream)
    root = parser.expression()
    if parser.kind != sym.EOF:
        raise MismatchError
    _link(root, stream)
    return root


def _link(root: tree.Node, stream: Tokens) -> None:
    level: Sequence[tree.Node] = [root]
    for _ in range(MAX_HEIGHT):
        below = []
        for node in level:
            node.is_written = True
            for child in node.children():
                child.parent = node
                below.append(child)
        if not below:
            return
        level = below
    raise TooDeepError(stream.starts[level[0].first])


class CParser(Cursor):
    """Recursive descent on C. A method is named after the rule that it reads, or its node."""

    @property
    def last(self) -> int:
        """The last token passed."""
        return self.position - 1

    def since(self, first: int, node: N) -> N:
        """A node whose parts have just been read, spanning from a token to the last one passed."""
        node.first, node.last = first, self.last
        return node

    def items(self, closer: str) -> list[tree.Node]:
        """What a file or a block holds."""
        found: list[tree.Node] = []
        while self.kind != closer:
            if self.kind in sym.DECLARATION_STARTS:
                found.append(self.declaration())
            else:
                found.append(self.label() if self.kind in _LABELS else self.statement())
        return found

    def declaration(self) -> tree.Declaration:
        first, specifiers = self.position, self.specifiers()
        declarators = [] if self.kind == sym.SEMICOLON else [self.initialized()]
        while self.accept(sym.COMMA):
            declarators.append(self.initialized())
        body = None if self.accept(sym.SEMICOLON) else self.statement()
        return self.since(first, tree.Declaration(specifiers, declarators, body))

    def initialized(self) -> tree.Declarator:
        declarator = self.declarator()
        if self.accept(":"):
            self.conditional()
            declarator.is_bit_field = True
        elif self.accept(sym.ASSIGN):
            declarator.value = self.initializer()
        declarator.last = self.last
        return declarator

    def initializer(self) -> tree.Expression:
        return self.values() if self.kind == sym.LBRACE else self.assignment()

    @nested
    def values(self) -> tree.Values:
        first, items, has_designators = self.position, [], False
        self.take()
        while not self.accept(sym.RBRACE):
            while self.kind in ("[", sym.MEMBER):
                has_designators = True
                if self.take() == "[":
                    self.conditional()
                self.take()
            self.accept(sym.ASSIGN)
            items.append(self.initializer())
            self.accept(sym.COMMA)
        return self.since(first, tree.Values(items, has_designators))

    def specifiers(self) -> tree.Specifiers:
        first, record = self.position, None
        qualifiers: list[int] = []
        words: list[int] = []
        while self.kind in sym.DECLARATION_STARTS:
            if self.kind in (sym.RECORD, "enum"):
                record = self.record()
                continue
            if self.kind in sym.TYPES:
                words.append(self.position)
            else:
                qualifiers.append(self.position)
            self.take()
        return self.since(first, tree.Specifiers(tuple(qualifiers), tuple(words), record))

    @nested
    def record(self) -> tree.Record:
        first, keyword = self.position, self.take()
        self.accept(sym.IDENTIFIER)
        members: list[tree.Declaration | tree.Declarator] | None = None
        if self.accept(sym.LBRACE):
            members = []
            while not self.accept(sym.RBRACE):
                if not self.accept(sym.COMMA) and not self.accept(sym.SEMICOLON):
                    members.append(self.initialized() if keyword == "enum" else self.declaration())
        return self.since(first, tree.Record(keyword, members))

    def declarator(self) -> tree.Declarator:
        """With or without a name."""
        first, stars = self.position, []
        while self.kind == sym.STAR:
            star = self.position
            self.take()
            while self.accept(sym.QUALIFIER):
                pass
            stars.append(self.since(star, tree.Pointer()))
        found = tree.Declarator("", None, [])
        if self.kind == sym.IDENTIFIER:
            found.at, found.name = self.position, self.take()
        elif self.kind == sym.LPAREN and self.peek() not in (*sym.DECLARATION_STARTS, sym.RPAREN):
            found = self.grouped()
        while self.kind in ("[", sym.LPAREN):
            found.layers.append(self.array() if self.kind == "[" else self.signature())
        found.layers += reversed(stars)
        found.first, found.last = first, self.last
        return found

    def peek(self) -> str:
        """The kind of the token after the next."""
        return self._kinds[self.position + 1]

    @nested
    def grouped(self) -> tree.Declarator:
        self.take()
        inner = self.declarator()
        self.expect(sym.RPAREN)
        return inner

    @nested
    def array(self) -> tree.Array:
        first = self.position
        self.take()
        while self.accept(sym.QUALIFIER):
            pass
        length = self.optional(self.assignment, "]")
        return self.since(first, tree.Array(length))

    @nested
    def signature(self) -> tree.Signature:
        first, parameters, is_variadic = self.position, [], False
        while self.take() != ")":
            if self.kind in sym.DECLARATION_STARTS:
                named = self.type_name()
                parameters.append(
                    self.since(named.first, tree.Declaration(named.specifiers, [named.declarator]))
                )
            is_variadic = self.accept(sym.ELLIPSIS)
            if self.kind not in (sym.COMMA, sym.RPAREN):
                raise MismatchError
        return self.since(first, tree.Signature(parameters, is_variadic))

    def type_name(self) -> tree.TypeName:
        first, specifiers, declarator = self.position, self.specifiers(), self.declarator()
        return self.since(first, tree.TypeName(specifiers, declarator))

    def optional(self, part: Callable[[], T], closer: str) -> T | None:
        """A part that may be left out, and the token that ends it."""
        found = None if self.kind == closer else part()
        self.expect(closer)
        return found

    def label(self) -> tree.Label:
        first, word = self.position, self.take()
        value = self.optional(self.conditional, ":")
        return self.since(first, tree.Label(word, value))

    def statement(self) -> tree.Node:
        first, kind = self.position, self.kind
        if kind in _LABELS:
            items: list[tree.Node] = []
            while self.kind in _LABELS:
                items.append(self.label())
            items.append(self.statement())
            return self.since(first, tree.Block(items, has_braces=False))
        if kind in (sym.LBRACE, sym.NESTED, sym.IF, sym.WHILE, "do", "for", "switch"):
            return self.compound()
        if kind in (sym.JUMP, "goto"):
            word, label = self.take(), self.optional(self.take, sym.SEMICOLON)
            return self.since(first, tree.Jump(word, label or ""))
        if self.accept(sym.RETURN):
            return self.since(first, tree.Return(self.optional(self.expression, sym.SEMICOLON)))
        return self.since(first, tree.Simple(self.optional(self.expression, sym.SEMICOLON)))

    @nested
    def compound(self) -> tree.Node:
        if self.kind == sym.IF:
            return self.if_statement()
        first, word = self.position, self.take()
        if word == "{":
            items = self.items(sym.RBRACE)
            self.take()
            return self.since(first, tree.Block(items))
        if word == "do":
            body = self.statement()
            self.expect(sym.WHILE)
            test = self.test()
            self.expect(sym.SEMICOLON)
            return self.since(first, tree.Do(body, test))
        if word == "for":
            return self.for_statement(first)
        test, body = self.test(), self.statement()
        if word == "while":
            return self.since(first, tree.While(test, body))
        return self.since(first, tree.Switch(test, body))

    def if_statement(self) -> tree.Node:
        """The arms of an `else if` chain are read in a loop, so they do not count as nesting."""
        arms, otherwise = [], None
        while True:
            first = self.position
            self.expect(sym.IF)
            arms.append((first, self.test(), self.statement()))
            if not self.accept(sym.ELSE):
                break
            if self.kind != sym.IF:
                otherwise = self.statement()
                break
        for first, test, then in reversed(arms):
            otherwise = arm = self.since(first, tree.If(test, then, otherwise))
        return arm

    def for_statement(self, first: int) -> tree.For:
        self.take()
        declares = self.kind in sym.DECLARATION_STARTS
        start = self.declaration() if declares else self.optional(self.expression, sym.SEMICOLON)
        test = self.optional(self.expression, sym.SEMICOLON)
        step, body = self.optional(self.expression, sym.RPAREN), self.statement()
        return self.since(first, tree.For(start, test, step, body))

    def test(self) -> tree.Expression:
        self.expect(sym.LPAREN)
        test = self.expression()
        self.expect(sym.RPAREN)
        return test

    def expression(self) -> tree.Expression:
        left = self.assignment()
        while self.kind == sym.COMMA:
            at, op, right = self.position, self.take(), self.assignment()
            left = self.since(left.first, tree.Binary(op, left, right, at))
        return left

    def assignment(self) -> tree.Expression:
        """This groups to the right. A chain is read in a loop all the same, and so is `?:`."""
        value, links = self.conditional(), []
        while self.kind in (sym.ASSIGN, sym.COMPOUND):
            links.append((value, self.position, self.take()))
            value = self.conditional()
        for target, at, op in reversed(links):
            value = self.since(target.first, tree.Assignment(op, target, value, at))
        return value

    def conditional(self) -> tree.Expression:
        value, links = self.binary(1), []
        while self.kind == "?":
            links.append((value, self.position, self.enclosed(":")))
            value = self.binary(1)
        for test, at, then in reversed(links):
            value = self.since(test.first, tree.Conditional(test, then, value, at))
        return value

    def enclosed(self, closer: str) -> tree.Expression:
        """An expression between the next token and a closing one."""
        inner = self.opened()
        self.expect(closer)
        return inner

    @nested
    def opened(self) -> tree.Expression:
        self.take()
        return self.expression()

    def binary(self, least: int) -> tree.Expression:
        """Operations whose priority is at least this one."""
        left = self.unary()
        while (priority := operators.PRIORITIES.get(self._texts[self.position], 0)) >= least:
            at, op, right = self.position, self.take(), self.binary(priority + 1)
            left = self.since(left.first, tree.Binary(op, left, right, at))
        return left

    def unary(self) -> tree.Expression:
        first, kind = self.position, self.kind
        if kind in (sym.IDENTIFIER, sym.MACRO):
            return self.postfix(self.since(first, tree.Name(self.take())))
        if kind in _LITERALS:
            text = self.take()
            while kind == sym.STRING and self.accept(sym.STRING):
                pass
            return self.postfix(self.since(first, tree.Literal(kind, text)))
        if kind == sym.LPAREN and self.peek() not in sym.DECLARATION_STARTS:
            inner = self.enclosed(sym.RPAREN)
            return self.postfix(self.since(first, tree.Parentheses(inner)))
        return self.prefixed()

    @nested
    def prefixed(self) -> tree.Expression:
        first, kind = self.position, self.kind
        if kind not in (*_PREFIXES, sym.STEP, sym.SIZEOF, sym.LPAREN):
            raise MismatchError
        op = self.take()
        if kind == sym.LPAREN:
            type_ = self.type_name()
            self.expect(sym.RPAREN)
            operand = self.values() if self.kind == sym.LBRACE else self.unary()
            return self.postfix(self.since(first, tree.Cast(type_, operand)))
        if kind == sym.SIZEOF and self.kind == sym.LPAREN and self.peek() in sym.DECLARATION_STARTS:
            self.take()
            type_ = self.type_name()
            self.expect(sym.RPAREN)
            return self.since(first, tree.SizeOf(type_, op))
        operand = self.unary()
        if kind == sym.SIZEOF:
            return self.since(first, tree.SizeOf(operand, op))
        if kind == sym.STEP:
            return self.since(first, tree.Step(op, operand, is_postfix=False))
        return self.since(first, tree.Unary(op, operand))

    def postfix(self, node: tree.Expression) -> tree.Expression:
        while True:
            at, kind = self.position, self.kind
            if kind == sym.LPAREN:
                arguments = self.arguments()
                node = self.since(node.first, tree.Call(node, arguments))
            elif kind == "[":
                index = self.enclosed("]")
                node = self.since(node.first, tree.Index(node, index, at))
            elif kind == sym.MEMBER:
                node = self.since(
                    node.first, tree.Member(node, self.take(), self.expect(sym.IDENTIFIER))
                )
            elif kind == sym.STEP:
                node = self.since(node.first, tree.Step(self.take(), node, is_postfix=True))
            else:
                return node

    @nested
    def arguments(self) -> list[tree.Expression]:
        self.take()
        found: list[tree.Expression] = []
        while not self.accept(sym.RPAREN):
            is_type = self.kind in sym.DECLARATION_STARTS
            found.append(self.type_name() if is_type else self.assignment())
            self.accept(sym.COMMA)
        return found
