"""Builds the wide tree from tokens that c.ebnf accepts, so it has nothing to say of errors."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.limits import MAX_HEIGHT
from cstar.syntax import tokens as t
from cstar.syntax.cursor import Cursor, MismatchError, TooDeepError, nested
from cstar.syntax.tokens import Tokens

T = TypeVar("T")
N = TypeVar("N", bound=w.Node)

_PREFIXES = (t.PLUS, t.MINUS, t.STAR, "&", c.NOT)
_LABELS = (c.LABEL, "case", "default")
_LITERALS = (t.INTEGER, t.CHAR, t.STRING)


def build(tokens: Tokens) -> w.File:
    """The tree of a file, each node knowing its parent. Raises TooDeepError."""
    builder = Builder(tokens)
    root = builder.since(0, w.File(builder.items(t.EOF)))
    _link(root, tokens)
    return root


def build_expression(tokens: Tokens) -> w.Expression:
    """The tree of one expression. Raises MismatchError or TooDeepError."""
    builder = Builder(tokens)
    root = builder.expression()
    if builder.kind != t.EOF:
        raise MismatchError
    _link(root, tokens)
    return root


def _link(root: w.Node, tokens: Tokens) -> None:
    level: Sequence[w.Node] = [root]
    for _ in range(MAX_HEIGHT):
        below = []
        for node in level:
            for child in node.children():
                child.parent = node
                below.append(child)
        if not (level := below):
            return
    raise TooDeepError(tokens.starts[level[0].first])


class Builder(Cursor):
    """Recursive descent on C. A method is named after the rule that it reads, or its node."""

    @property
    def last(self) -> int:
        """The last row passed."""
        return self.position - 1

    def since(self, first: int, node: N) -> N:
        """A node whose parts have just been read, spanning from a row to the last one passed."""
        node.first, node.last = first, self.last
        return node

    def items(self, closer: str) -> list[w.Node]:
        """What a file or a block holds."""
        found: list[w.Node] = []
        while self.kind != closer:
            if self.kind in c.DECLARATION_STARTS:
                found.append(self.declaration())
            else:
                found.append(self.label() if self.kind in _LABELS else self.statement())
        return found

    def declaration(self) -> w.Declaration:
        first, specifiers = self.position, self.specifiers()
        declarators = [] if self.kind == t.SEMICOLON else [self.initialized()]
        while self.accept(t.COMMA):
            declarators.append(self.initialized())
        body = None if self.accept(t.SEMICOLON) else self.statement()
        return self.since(first, w.Declaration(specifiers, declarators, body))

    def initialized(self) -> w.Declarator:
        declarator = self.declarator()
        if self.accept(":"):  # the width of a bit-field
            self.conditional()
        elif self.accept(t.ASSIGN):
            declarator.value = self.initializer()
        declarator.last = self.last
        return declarator

    def initializer(self) -> w.Expression:
        return self.values() if self.kind == t.LBRACE else self.assignment()

    @nested
    def values(self) -> w.Values:
        first, items, has_designators = self.position, [], False
        self.take()
        while not self.accept(t.RBRACE):
            while self.kind in ("[", c.MEMBER):
                has_designators = True
                if self.take() == "[":
                    self.conditional()
                self.take()
            self.accept(t.ASSIGN)
            items.append(self.initializer())
            self.accept(t.COMMA)
        return self.since(first, w.Values(items, has_designators))

    def specifiers(self) -> w.Specifiers:
        first, record = self.position, None
        qualifiers: list[int] = []
        words: list[int] = []
        while self.kind in c.DECLARATION_STARTS:
            if self.kind in (c.RECORD, "enum"):
                record = self.record()
                continue
            (words if self.kind in c.TYPES else qualifiers).append(self.position)
            self.take()
        return self.since(first, w.Specifiers(tuple(qualifiers), tuple(words), record))

    @nested
    def record(self) -> w.Record:
        first, keyword = self.position, self.take()
        self.accept(t.IDENTIFIER)
        members: list[w.Declaration | w.Declarator] | None = None
        if self.accept(t.LBRACE):
            members = []
            while not self.accept(t.RBRACE):
                if not self.accept(t.COMMA) and not self.accept(t.SEMICOLON):
                    members.append(self.initialized() if keyword == "enum" else self.declaration())
        return self.since(first, w.Record(keyword, members))

    def declarator(self) -> w.Declarator:
        """With or without a name."""
        first, stars = self.position, []
        while self.kind == t.STAR:
            star = self.position
            self.take()
            while self.accept(c.QUALIFIER):
                pass
            stars.append(self.since(star, w.Pointer()))
        found = w.Declarator("", None, [])
        if self.kind == t.IDENTIFIER:
            found.at, found.name = self.position, self.take()
        elif self.kind == t.LPAREN and self.peek() not in (*c.DECLARATION_STARTS, t.RPAREN):
            found = self.grouped()
        while self.kind in ("[", t.LPAREN):
            found.layers.append(self.array() if self.kind == "[" else self.signature())
        found.layers += reversed(stars)
        found.first, found.last = first, self.last
        return found

    def peek(self) -> str:
        """The kind of the token after the next."""
        return self._kinds[self.position + 1]

    @nested
    def grouped(self) -> w.Declarator:
        self.take()
        inner = self.declarator()
        self.expect(t.RPAREN)
        return inner

    @nested
    def array(self) -> w.Array:
        first = self.position
        self.take()
        while self.accept(c.QUALIFIER):
            pass
        length = self.optional(self.assignment, "]")
        return self.since(first, w.Array(length))

    @nested
    def signature(self) -> w.Signature:
        first, parameters, is_variadic = self.position, [], False
        while self.take() != ")":
            if self.kind in c.DECLARATION_STARTS:
                named = self.type_name()
                parameters.append(
                    self.since(named.first, w.Declaration(named.specifiers, [named.declarator]))
                )
            is_variadic = self.accept(t.ELLIPSIS)
            if self.kind not in (t.COMMA, t.RPAREN):
                raise MismatchError
        return self.since(first, w.Signature(parameters, is_variadic))

    def type_name(self) -> w.TypeName:
        first, specifiers, declarator = self.position, self.specifiers(), self.declarator()
        return self.since(first, w.TypeName(specifiers, declarator))

    def optional(self, part: Callable[[], T], closer: str) -> T | None:
        """A part that may be left out, and the token that ends it."""
        found = None if self.kind == closer else part()
        self.expect(closer)
        return found

    def label(self) -> w.Label:
        first, word = self.position, self.take()
        value = self.optional(self.conditional, ":")
        return self.since(first, w.Label(word, value))

    def statement(self) -> w.Node:
        first, kind = self.position, self.kind
        if kind in _LABELS:
            items: list[w.Node] = []
            while self.kind in _LABELS:
                items.append(self.label())
            items.append(self.statement())
            return self.since(first, w.Block(items, has_braces=False))
        if kind in (t.LBRACE, c.NESTED, t.IF, t.WHILE, "do", "for", "switch"):
            return self.compound()
        if kind in (c.JUMP, "goto"):
            word, label = self.take(), self.optional(self.take, t.SEMICOLON)
            return self.since(first, w.Jump(word, label or ""))
        is_return = self.accept(t.RETURN)
        value = self.optional(self.expression, t.SEMICOLON)
        return self.since(first, (w.Return if is_return else w.Simple)(value))

    @nested
    def compound(self) -> w.Node:
        if self.kind == t.IF:
            return self.branching()
        first, word = self.position, self.take()
        if word == "{":
            items = self.items(t.RBRACE)
            self.take()
            return self.since(first, w.Block(items))
        if word == "do":
            body, _, test, _ = self.statement(), self.take(), self.test(), self.take()
            return self.since(first, w.Do(body, test))
        if word == "for":
            return self.counting(first)
        test, body = self.test(), self.statement()
        return self.since(first, (w.While if word == "while" else w.Switch)(test, body))

    def branching(self) -> w.Node:
        """The arms of an `else if` chain are read in a loop, so they do not count as nesting."""
        arms, otherwise = [], None
        while True:
            arms.append((self.position, self.take(), self.test(), self.statement()))
            if not self.accept(t.ELSE):
                break
            if self.kind != t.IF:
                otherwise = self.statement()
                break
        for first, _, test, then in reversed(arms):
            otherwise = arm = self.since(first, w.If(test, then, otherwise))
        return arm

    def counting(self, first: int) -> w.For:
        self.take()
        declares = self.kind in c.DECLARATION_STARTS
        start = self.declaration() if declares else self.optional(self.expression, t.SEMICOLON)
        test = self.optional(self.expression, t.SEMICOLON)
        step, body = self.optional(self.expression, t.RPAREN), self.statement()
        return self.since(first, w.For(start, test, step, body))

    def test(self) -> w.Expression:
        _, test, _ = self.take(), self.expression(), self.take()
        return test

    def expression(self) -> w.Expression:
        left = self.assignment()
        while self.kind == t.COMMA:
            at, op, right = self.position, self.take(), self.assignment()
            left = self.since(left.first, w.Binary(op, left, right, at))
        return left

    def assignment(self) -> w.Expression:
        """This groups to the right. A chain is read in a loop all the same, and so is `?:`."""
        value, links = self.conditional(), []
        while self.kind in (t.ASSIGN, c.COMPOUND):
            links.append((value, self.position, self.take()))
            value = self.conditional()
        for target, at, op in reversed(links):
            value = self.since(target.first, w.Assignment(op, target, value, at))
        return value

    def conditional(self) -> w.Expression:
        value, links = self.binary(1), []
        while self.kind == "?":
            links.append((value, self.position, self.enclosed(":")))
            value = self.binary(1)
        for test, at, then in reversed(links):
            value = self.since(test.first, w.Conditional(test, then, value, at))
        return value

    def enclosed(self, closer: str) -> w.Expression:
        """An expression between the next token and a closing one."""
        inner = self.opened()
        self.expect(closer)
        return inner

    @nested
    def opened(self) -> w.Expression:
        self.take()
        return self.expression()

    def binary(self, least: int) -> w.Expression:
        """Operations whose priority is at least this one."""
        left = self.unary()
        while (priority := w.PRIORITIES.get(self._texts[self.position], 0)) >= least:
            at, op, right = self.position, self.take(), self.binary(priority + 1)
            left = self.since(left.first, w.Binary(op, left, right, at))
        return left

    def unary(self) -> w.Expression:
        first, kind = self.position, self.kind
        if kind in (t.IDENTIFIER, c.MACRO):
            return self.postfix(self.since(first, w.Name(self.take())))
        if kind in _LITERALS:
            text = self.take()
            while kind == t.STRING and self.accept(t.STRING):
                pass
            return self.postfix(self.since(first, w.Literal(kind, text)))
        if kind == t.LPAREN and self.peek() not in c.DECLARATION_STARTS:
            inner = self.enclosed(t.RPAREN)
            return self.postfix(self.since(first, w.Parentheses(inner)))
        return self.prefixed()

    @nested
    def prefixed(self) -> w.Expression:
        first, kind = self.position, self.kind
        if kind not in (*_PREFIXES, c.STEP, t.SIZEOF, t.LPAREN):
            raise MismatchError
        op = self.take()
        if kind == t.LPAREN:
            type_, _ = self.type_name(), self.expect(t.RPAREN)
            operand = self.values() if self.kind == t.LBRACE else self.unary()
            return self.postfix(self.since(first, w.Cast(type_, operand)))
        if kind == t.SIZEOF and self.kind == t.LPAREN and self.peek() in c.DECLARATION_STARTS:
            _, type_, _ = self.take(), self.type_name(), self.expect(t.RPAREN)
            return self.since(first, w.SizeOf(type_))
        operand = self.unary()
        if kind == t.SIZEOF:
            return self.since(first, w.SizeOf(operand))
        if kind == c.STEP:
            return self.since(first, w.Step(op, operand, is_postfix=False))
        return self.since(first, w.Unary(op, operand))

    def postfix(self, node: w.Expression) -> w.Expression:
        while True:
            at, kind = self.position, self.kind
            if kind == t.LPAREN:
                arguments = self.arguments()
                node = self.since(node.first, w.Call(node, arguments))
            elif kind == "[":
                index = self.enclosed("]")
                node = self.since(node.first, w.Index(node, index, at))
            elif kind == c.MEMBER:
                node = self.since(
                    node.first, w.Member(node, self.take(), self.expect(t.IDENTIFIER))
                )
            elif kind == c.STEP:
                node = self.since(node.first, w.Step(self.take(), node, is_postfix=True))
            else:
                return node

    @nested
    def arguments(self) -> list[w.Expression]:
        self.take()
        found: list[w.Expression] = []
        while not self.accept(t.RPAREN):
            is_type = self.kind in c.DECLARATION_STARTS
            found.append(self.type_name() if is_type else self.assignment())
            self.accept(t.COMMA)
        return found
