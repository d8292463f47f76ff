"""The wide tree as ordinary nodes, for the one analyzer. semantics/unread.py has the liberties."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from cstar import ast
from cstar.c.file import Place, Study, within
from cstar.c.rules.constraints import untyped_names
from cstar.c.rules.declarations import is_void_list
from cstar.c.semantics import types
from cstar.c.semantics.types import CType
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.semantics.unread import Gaps
from cstar.syntax import tokens as t

N = TypeVar("N", bound=ast.Node)


def make(
    study: Study, parsed: Mapping[w.Node, list[ast.Declaration]]
) -> tuple[list[ast.Declaration], Gaps]:
    """The file's declarations, with those that the parser took as they are, and what is lost."""
    maker, declarations = _Maker(study), []
    for item in study.wide.tree.items:
        if item in parsed:
            declarations += parsed[item]
        elif isinstance(item, w.Declaration):
            declarations += maker.item(item)
    return declarations, maker.gaps()


class _Maker:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.names = study.names
        self.unsure: dict[int, frozenset[str]] = {}
        self.jumpy: set[int] = set()
        self.bodies: list[int] = []  # the first and the last row of each function's body, in turn
        self.has_jumps = False
        self.doubtful: set[str] = set()

    def node(self, cls: type[N], place: Place, /, **fields: Any) -> N:
        start, end = self.study.offsets(place)
        line, column = self.study.source.position(start)
        node = object.__new__(cls)
        vars(node).update(kind=cls.__name__, line=line, column=column, start=start, end=end)
        vars(node).update(fields)
        return node

    def gaps(self) -> Gaps:
        study = self.study
        doubts: list[int] = []
        skipped: set[str] = set()
        for (first, last), patch in study.guesses:
            if first <= last:
                start, end = study.offsets((first, last))
                if doubts and start <= doubts[-1]:
                    start, end = doubts[-2], max(end, doubts.pop())
                    doubts.pop()
                doubts += [start, end]
            if not self.is_in_a_body(patch.start) or len(patch.dropped) > 100:
                skipped |= _words([*patch.dropped, *study.rows[first : last + 1]])
        gaps = study.gaps()
        return gaps._replace(
            names=gaps.names | skipped,
            doubts=doubts,
            unsure=self.unsure,
            jumpy=frozenset(self.jumpy),
        )

    def is_in_a_body(self, row: int) -> bool:
        return bisect_left(self.bodies, row) % 2 == 1

    def item(self, node: w.Declaration) -> list[Any]:
        """A declaration at the top of the file."""
        study, self.has_jumps, self.doubtful = self.study, False, set()
        made = self.declaration(node)
        if node.body is not None:
            self.bodies += [node.body.first, node.body.last]
            start = study.offsets(node)[0]
            if within(study.reshaped, node):
                self.doubtful |= {d.name for d in node.walk() if isinstance(d, w.Declarator)}
            is_guess = within(study.guessed, node) or within(study.reshaped, node)
            for patch in study.patches_in(node):
                first, last = study.around(patch)
                around = study.rows[first : last + 1] if patch.is_guess else []
                declares = any(row.kind in c.DECLARATION_STARTS for row in around)
                self.doubtful |= _words([*patch.dropped, *(around if declares else ())])
            if is_guess or self.doubtful:
                self.unsure[start] = frozenset(self.doubtful)
            if is_guess or self.has_jumps:
                self.jumpy.add(start)
        return made

    def type(self, type_: CType, place: Place) -> ast.Type:
        """What C★ can say of a type: an integer, a pointer to integers, `void`, or nothing."""
        core, pointers = type_, 0
        while core.pointee and (self.study.is_selfie or not pointers):
            core, pointers = core.pointee, pointers + 1
        if core.bits > 1 or (core.kind == "void" and not pointers):
            base = "uint64_t" if core.bits else "void"
            return self.node(ast.Type, place, base=base, pointers=pointers, text=core.name)
        return self.node(ast.Type, place, base="unknown", pointers=0, text=str(type_))

    def declaration(self, node: w.Declaration) -> list[Any]:
        made: list[Any] = [
            self.variable(constant, types.INT, self.unknown(constant), is_extern=False)
            for record in node.specifiers.walk()
            if isinstance(record, w.Record) and record.keyword == "enum"
            for constant in record.members or ()
            if isinstance(constant, w.Declarator)
        ]
        is_extern = "extern" in self.names.words(node.specifiers)
        for declarator in node.declarators:
            binding = self.names.declared[declarator]
            if binding.kind == "function":
                made.append(self.function(node, declarator, binding.type))
            elif binding.kind == "type":
                made.append(
                    self.variable(declarator, CType("unknown", "typedef"), None, is_extern=True)
                )
            else:
                value = self.initial_value(declarator)
                made.append(self.variable(declarator, binding.type, value, is_extern=is_extern))
        return made

    def initial_value(self, node: w.Declarator) -> Any:
        """An array, a structure or a static needs no assignment before it is used."""
        binding = self.names.declared[node]
        lengths = [a.length for a in node.layers if isinstance(a, w.Array) and a.length]
        is_scalar = binding.type.kind in ("integer", "float", "pointer")
        if node.value is not None and is_scalar:
            return self.expression(node.value)
        is_set = not (is_scalar and binding.is_private) and not isinstance(binding.scope, w.File)
        return self.unknown(node, *lengths, node.value) if is_set or node.value else None

    def variable(
        self, node: w.Declarator, type_: CType, value: ast.Expression | None, *, is_extern: bool
    ) -> ast.VarDecl:
        is_vague = type_.kind == "void" or within(self.study.guessed, node)
        own = self.named_type(types.UNKNOWN if is_vague else type_, node)
        place = node if node.at is None else node.at
        return self.node(ast.VarDecl, place, type=own, name=node.name, extern=is_extern, init=value)

    def named_type(self, type_: CType, node: w.Declarator) -> ast.Type:
        """A type that ends where the name starts, since that is how the analyzer finds the name."""
        made = self.type(type_, node)
        vars(made)["end"] = self.study.rows[node.first if node.at is None else node.at].start
        return made

    def function(self, node: w.Declaration, declarator: w.Declarator, type_: CType) -> ast.Function:
        signature = declarator.signature
        is_void = signature is not None and is_void_list(self.study, signature)
        listed = [] if signature is None or is_void else signature.parameters
        params = tuple([self.parameter(parameter.declarators[0]) for parameter in listed])
        is_open = not params and not is_void and node.body is None
        body = self.statement(node.body) if node.body else None
        if body is not None and not isinstance(node.parent, w.File):
            self.has_jumps = True
            self.doubtful |= {part.text for part in node.walk() if isinstance(part, w.Name)}
        return self.node(
            ast.Function,
            node,
            return_type=self.named_type(type_.target or types.UNKNOWN, declarator),
            name=declarator.name,
            params=params,
            variadic=is_open or (signature is not None and signature.is_variadic),
            extern=False,
            body=body,
        )

    def parameter(self, node: w.Declarator) -> ast.Param:
        made = self.variable(node, self.names.declared[node].type, None, is_extern=False)
        if node.at is None:  # its name is left out, not lost
            return self.node(ast.Param, node, type=made.type, name=f"#{node.first}")
        return self.node(ast.Param, node.at, type=made.type, name=made.name)

    def block(self, node: w.Node, parts: Iterable[w.Node | ast.Node | None]) -> ast.Block:
        items: list[ast.Node] = []
        for part in parts:
            if isinstance(part, w.Declaration):
                items += self.declaration(part)
            elif isinstance(part, w.Node):
                items.append(self.statement(part))
            elif part is not None:
                items.append(part)
        return self.node(ast.Block, node, declarations=(), statements=tuple(items))

    def statement(self, node: w.Node) -> ast.Statement:
        match node:
            case w.Block(items):
                return self.block(node, [i for i in items if getattr(i, "expression", True)])
            case w.If(test, then, otherwise):
                condition, first = self.expression(test), self.statement(then)
                second = self.statement(otherwise) if otherwise else None
                return self.node(ast.If, node, condition=condition, then=first, otherwise=second)
            case w.While(test, body):
                condition, inner = self.expression(test), self.statement(body)
                return self.node(ast.While, node, condition=condition, body=inner)
            case w.For(start, test, step, body):
                forever = self.node(ast.Integer, node.first, value=1, text="1")
                condition = self.expression(test) if test else forever
                turn = self.block(body, [body, step])
                loop = self.node(ast.While, node, condition=condition, body=turn)
                return self.block(node, [start, loop])
            case w.Return(value):
                return self.node(ast.Return, node, value=self.expression(value) if value else None)
            case w.Simple(expression) if expression is not None:
                if names := untyped_names(self.study, node):
                    self.doubtful |= {name.text for name in names}
                return self.statement(expression)
            case w.Expression():
                return self.node(ast.CallStatement, node, call=self.expression(node))
        self.has_jumps = self.has_jumps or not isinstance(node, w.Simple)
        return self.block(node, node.children())

    def unknown(self, place: Place, *operands: w.Expression | ast.Node | None) -> ast.Call:
        """An operation that C★ lacks, which reads these operands."""
        return self.reading(place, operands)

    def reading(self, place: Place, operands: Iterable[w.Expression | ast.Node | None]) -> ast.Call:
        """The same from a list: a call with `*` takes C stack, which a long chain would use up."""
        args = [self.expression(o) if isinstance(o, w.Expression) else o for o in operands if o]
        return self.node(ast.Call, place, name="", args=tuple(args))

    def changed(self, node: w.Expression, *values: w.Expression | None) -> ast.Call:
        """A place that may get a value that is not known."""
        inner = w.bare(node)
        binding = self.names.used.get(inner) if isinstance(inner, w.Name) else None
        if not isinstance(inner, w.Name) or (binding and binding.kind == "function"):
            return self.reading(node, [inner, *values])
        value = self.reading(node, values)
        return self.unknown(
            node, self.node(ast.Assign, node, target=self.expression(inner), value=value)
        )

    def expression(self, node: w.Expression) -> Any:
        match node:
            case w.Name(text) if text:
                return self.node(ast.Name, node, name=text)
            case w.Literal(t.STRING, text):
                return self.node(ast.String, node, value="", text=text)
            case w.Literal(_, text) if (value := self.names.value_of(node)) is not None:
                return self.node(
                    ast.Integer, node, value=value, text=text if text.isdigit() else "0"
                )
            case w.Parentheses(inner) | w.Unary("+", inner):
                return self.expression(inner)
            case w.Unary("-" | "*" as op, operand):
                cls = ast.Negate if op == "-" else ast.Deref
                return self.node(cls, node, operand=self.expression(operand))
            case w.Binary(op, left, right) if op in (*"+-*/%", *w.COMPARISONS):
                first, second = self.expression(left), self.expression(right)
                operation = ast.Compare if op in w.COMPARISONS else ast.Binary
                return self.node(operation, node, op=op, left=first, right=second)
            case w.Index(base, index):
                first, second = self.expression(base), self.expression(index)
                address = self.node(ast.Binary, node, op="+", left=first, right=second)
                return self.node(ast.Deref, node, operand=address)
            case w.Assignment("=", target, given):
                first, second = self.expression(target), self.expression(given)
                return self.node(ast.Assign, node, target=first, value=second)
            case w.Call(w.Name(text) as callee, arguments) if text:
                if self.study.rows[callee.first].kind == c.MACRO:
                    return self.unknown(node, arguments[0])
                args = tuple([self.expression(argument) for argument in arguments])
                return self.node(ast.Call, node, name=text, args=args)
            case w.Cast(type_, operand) if self.names.type_of(node).kind != "void":
                own = self.type(self.names.type_of(node), type_)
                return self.node(ast.Cast, node, type=own, operand=self.expression(operand))
        return self.foreign(node)

    def foreign(self, node: w.Expression) -> ast.Call:
        """An operation that no ordinary node is like."""
        match node:
            case w.Unary("&", operand):
                return self.changed(operand)
            case w.Step(_, target) | w.Assignment(_, target):
                is_read = target if isinstance(w.bare(target), w.Name) else None
                return self.changed(target, is_read, getattr(node, "value", None))
            case w.SizeOf(operand):
                names = [part for part in operand.walk() if isinstance(part, w.Name)]
                variables = [n for n in names if getattr(n.parent, "callee", None) is not n]
                return self.unknown(node, *[self.changed(name) for name in variables])
            case w.Conditional(test, then, otherwise):
                return self.unknown(node, test, self.statement(then), self.statement(otherwise))
            case w.Binary(",", left, right):
                return self.unknown(node, self.statement(left), self.statement(right))
            case w.Cast(_, operand):
                return self.unknown(node, self.statement(operand))
        parts = [part for part in node.children() if isinstance(part, w.Expression)]
        return self.reading(node, parts)


def _words(rows: Iterable[c.Row]) -> set[str]:
    return {row.text for row in rows if row.text.isidentifier()}
