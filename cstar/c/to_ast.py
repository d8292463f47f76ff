"""The C tree as ordinary nodes, for the analyzer. stand_in/ has the liberties."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from cstar import ast
from cstar.c.constructs import Construct
from cstar.c.file import CFile, Place, within
from cstar.c.rules.constraints import untyped_names
from cstar.c.semantics import types
from cstar.c.semantics.types import CType
from cstar.c.stand_in import Gaps
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tokens import Token
from cstar.operators import BINARY_OPERATORS, COMPARISONS

N = TypeVar("N", bound=ast.Node)

_LONG_SKIP = 100  # tokens: a repair that drops more may have dropped the end of its function


def make(
    file: CFile, parsed: Mapping[tree.Node, list[ast.Declaration]]
) -> tuple[list[ast.Declaration], Gaps]:
    """The file's declarations, with those that the parser took as they are, and what is lost."""
    maker, declarations = _Maker(file), []
    for item in file.parsed.tree.items:
        if item in parsed:
            declarations += parsed[item]
        elif isinstance(item, tree.Declaration):
            declarations += maker.item(item)
    return declarations, maker.gaps()


class _Maker:
    def __init__(self, file: CFile) -> None:
        self.file = file
        self.names = file.names
        self.unsure: dict[int, frozenset[str]] = {}
        self.flow_unknown: set[int] = set()
        self.bodies: list[int] = []  # the first and the last token of each function's body, in turn
        self.has_jumps = False
        self.doubtful: set[str] = set()

    def node(self, cls: type[N], place: Place, /, **fields: Any) -> N:
        start, end = self.file.offsets(place)
        line, column = self.file.source.position(start)
        node = object.__new__(cls)
        vars(node).update(kind=cls.__name__, line=line, column=column, start=start, end=end)
        vars(node).update(fields)
        return node

    def gaps(self) -> Gaps:
        file = self.file
        doubts: list[int] = []
        skipped: set[str] = set()
        for (first, last), patch in file.guesses:
            if first <= last:
                start, end = file.offsets((first, last))
                if doubts and start <= doubts[-1]:  # it overlaps the last stretch
                    doubts[-1] = max(doubts[-1], end)
                else:
                    doubts += [start, end]
            if not self.is_in_a_body(patch.start) or len(patch.dropped) > _LONG_SKIP:
                skipped |= _words([*patch.dropped, *file.tokens[first : last + 1]])
        gaps = file.gaps()
        return gaps._replace(
            names=gaps.names | skipped,
            doubts=doubts,
            unsure=self.unsure,
            flow_unknown=frozenset(self.flow_unknown),
        )

    def is_in_a_body(self, token: int) -> bool:
        return bisect_left(self.bodies, token) % 2 == 1

    def item(self, node: tree.Declaration) -> list[Any]:
        """A declaration at the top of the file."""
        file, self.has_jumps, self.doubtful = self.file, False, set()
        made = self.declaration(node)
        if node.body is not None:
            self.bodies += [node.body.first, node.body.last]
            start = file.offsets(node)[0]
            if within(file.reshaped, node):
                self.doubtful |= {d.name for d in node.walk() if isinstance(d, tree.Declarator)}
            is_guess = within(file.guessed, node) or within(file.reshaped, node)
            for patch in file.patches_in(node):
                first, last = file.around(patch)
                around = file.tokens[first : last + 1] if patch.is_guess else []
                declares = any(token.kind in sym.DECLARATION_STARTS for token in around)
                self.doubtful |= _words([*patch.dropped, *(around if declares else ())])
            if is_guess or self.doubtful:
                self.unsure[start] = frozenset(self.doubtful)
            if is_guess or self.has_jumps:
                self.flow_unknown.add(start)
        return made

    def type(self, type_: CType, place: Place) -> ast.Type:
        """What C★ can say of a type: an integer, a pointer to integers, `void`, or nothing."""
        core, pointers = type_, 0
        while core.pointee and (self.file.has(Construct.POINTER_TO_POINTER) or not pointers):
            core, pointers = core.pointee, pointers + 1
        if core.bits > 1 or (core.kind == "void" and not pointers):
            base = "uint64_t" if core.bits else "void"
            return self.node(ast.Type, place, base=base, pointers=pointers, text=core.name)
        return self.node(ast.Type, place, base="unknown", pointers=0, text=str(type_))

    def declaration(self, node: tree.Declaration) -> list[Any]:
        made: list[Any] = [
            self.variable(constant, types.INT, self.unknown(constant), is_extern=False)
            for record in node.specifiers.walk()
            if isinstance(record, tree.Record) and record.keyword == "enum"
            for constant in record.members or ()
            if isinstance(constant, tree.Declarator)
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

    def initial_value(self, node: tree.Declarator) -> Any:
        """An array, a structure or a static needs no assignment before it is used."""
        binding = self.names.declared[node]
        lengths = [a.length for a in node.layers if isinstance(a, tree.Array) and a.length]
        is_scalar = binding.type.kind in ("integer", "float", "pointer")
        if node.value is not None and is_scalar:
            return self.expression(node.value)
        is_set = not (is_scalar and binding.is_private) and not isinstance(binding.scope, tree.File)
        return self.unknown(node, *lengths, node.value) if is_set or node.value else None

    def variable(
        self, node: tree.Declarator, type_: CType, value: ast.Expression | None, *, is_extern: bool
    ) -> ast.VarDecl:
        is_vague = type_.kind == "void" or within(self.file.guessed, node)
        own = self.named_type(types.UNKNOWN if is_vague else type_, node)
        place = node if node.at is None else node.at
        return self.node(ast.VarDecl, place, type=own, name=node.name, extern=is_extern, init=value)

    def named_type(self, type_: CType, node: tree.Declarator) -> ast.Type:
        """A type that ends where the name starts, since that is how the analyzer finds the name."""
        made = self.type(type_, node)
        vars(made)["end"] = self.file.tokens[node.first if node.at is None else node.at].start
        return made

    def function(
        self, node: tree.Declaration, declarator: tree.Declarator, type_: CType
    ) -> ast.Function:
        signature = declarator.signature
        is_void = signature is not None and self.file.is_void_list(signature)
        listed = [] if signature is None or is_void else signature.parameters
        params = tuple([self.parameter(parameter.declarators[0]) for parameter in listed])
        is_open = not params and not is_void and node.body is None
        body = self.statement(node.body) if node.body else None
        if body is not None and not isinstance(node.parent, tree.File):
            self.has_jumps = True
            self.doubtful |= {part.text for part in node.walk() if isinstance(part, tree.Name)}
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

    def parameter(self, node: tree.Declarator) -> ast.Param:
        made = self.variable(node, self.names.declared[node].type, None, is_extern=False)
        if node.at is None:  # its name is left out, not lost
            return self.node(ast.Param, node, type=made.type, name=f"#{node.first}")
        return self.node(ast.Param, node.at, type=made.type, name=made.name)

    def block(self, node: tree.Node, parts: Iterable[tree.Node | ast.Node | None]) -> ast.Block:
        items: list[ast.Node] = []
        for part in parts:
            if isinstance(part, tree.Declaration):
                items += self.declaration(part)
            elif isinstance(part, tree.Node):
                items.append(self.statement(part))
            elif part is not None:
                items.append(part)
        return self.node(ast.Block, node, declarations=(), statements=tuple(items))

    def statement(self, node: tree.Node) -> ast.Statement:
        match node:
            case tree.Block(items):
                return self.block(node, [i for i in items if getattr(i, "expression", True)])
            case tree.If(test, then, otherwise):
                condition, first = self.expression(test), self.statement(then)
                second = self.statement(otherwise) if otherwise else None
                return self.node(ast.If, node, condition=condition, then=first, otherwise=second)
            case tree.While(test, body):
                condition, inner = self.expression(test), self.statement(body)
                return self.node(ast.While, node, condition=condition, body=inner)
            case tree.For(start, test, step, body):
                forever = self.node(ast.Integer, node.first, value=1, text="1")
                condition = self.expression(test) if test else forever
                turn = self.block(body, [body, step])
                loop = self.node(ast.While, node, condition=condition, body=turn)
                return self.block(node, [start, loop])
            case tree.Return(value):
                return self.node(ast.Return, node, value=self.expression(value) if value else None)
            case tree.Simple(expression) if expression is not None:
                if names := untyped_names(self.file, node):
                    self.doubtful |= {name.text for name in names}
                return self.statement(expression)
            case tree.Expression():
                return self.node(ast.CallStatement, node, call=self.expression(node))
        self.has_jumps = self.has_jumps or not isinstance(node, tree.Simple)
        return self.block(node, node.children())

    def unknown(self, place: Place, *operands: tree.Expression | ast.Node | None) -> ast.Call:
        """An operation that C★ lacks, which reads these operands."""
        return self.reading(place, operands)

    def reading(
        self, place: Place, operands: Iterable[tree.Expression | ast.Node | None]
    ) -> ast.Call:
        """`unknown`, from a list: a call with `*` takes C stack, which a long chain uses up."""
        args = [self.expression(o) if isinstance(o, tree.Expression) else o for o in operands if o]
        return self.node(ast.Call, place, name="", args=tuple(args))

    def changed(self, node: tree.Expression, *values: tree.Expression | None) -> ast.Call:
        """A place that may get a value that is not known."""
        inner = queries.bare(node)
        binding = self.names.used.get(inner) if isinstance(inner, tree.Name) else None
        if not isinstance(inner, tree.Name) or (binding and binding.kind == "function"):
            return self.reading(node, [inner, *values])
        value = self.reading(node, values)
        return self.unknown(
            node, self.node(ast.Assign, node, target=self.expression(inner), value=value)
        )

    def expression(self, node: tree.Expression) -> Any:
        match node:
            case tree.Name(text) if text:
                return self.node(ast.Name, node, name=text)
            case tree.Literal(sym.STRING, text):
                return self.node(ast.String, node, value="", text=text)
            case tree.Literal(_, text) if (value := self.names.value_of(node)) is not None:
                return self.node(
                    ast.Integer, node, value=value, text=text if text.isdigit() else "0"
                )
            case tree.Parentheses(inner) | tree.Unary("+", inner):
                return self.expression(inner)
            case tree.Unary("-" | "*" as op, operand):
                cls = ast.Negate if op == "-" else ast.Deref
                return self.node(cls, node, operand=self.expression(operand))
            case tree.Binary(op, left, right) if op in (*BINARY_OPERATORS, *COMPARISONS):
                first, second = self.expression(left), self.expression(right)
                operation = ast.Compare if op in COMPARISONS else ast.Binary
                return self.node(operation, node, op=op, left=first, right=second)
            case tree.Index(base, index):
                first, second = self.expression(base), self.expression(index)
                address = self.node(ast.Binary, node, op="+", left=first, right=second)
                return self.node(ast.Deref, node, operand=address)
            case tree.Assignment("=", target, given):
                first, second = self.expression(target), self.expression(given)
                return self.node(ast.Assign, node, target=first, value=second)
            case tree.Call(tree.Name(text) as callee, arguments) if text:
                if self.file.tokens[callee.first].kind == sym.MACRO:
                    return self.unknown(node, arguments[0])
                args = tuple([self.expression(argument) for argument in arguments])
                return self.node(ast.Call, node, name=text, args=args)
            case tree.Cast(type_, operand) if self.names.type_of(node).kind != "void":
                own = self.type(self.names.type_of(node), type_)
                return self.node(ast.Cast, node, type=own, operand=self.expression(operand))
        return self.foreign(node)

    def foreign(self, node: tree.Expression) -> ast.Call:
        """An operation that no ordinary node is like."""
        match node:
            case tree.Unary("&", operand):
                return self.changed(operand)
            case tree.Step(_, target) | tree.Assignment(_, target):
                is_read = target if isinstance(queries.bare(target), tree.Name) else None
                return self.changed(target, is_read, getattr(node, "value", None))
            case tree.SizeOf(operand):
                names = [part for part in operand.walk() if isinstance(part, tree.Name)]
                variables = [n for n in names if getattr(n.parent, "callee", None) is not n]
                return self.unknown(node, *[self.changed(name) for name in variables])
            case tree.Conditional(test, then, otherwise):
                return self.unknown(node, test, self.statement(then), self.statement(otherwise))
            case tree.Binary(",", left, right):
                return self.unknown(node, self.statement(left), self.statement(right))
            case tree.Cast(_, operand):
                return self.unknown(node, self.statement(operand))
        parts = [part for part in node.children() if isinstance(part, tree.Expression)]
        return self.reading(node, parts)


def _words(tokens: Iterable[Token]) -> set[str]:
    return {token.text for token in tokens if token.text.isidentifier()}
