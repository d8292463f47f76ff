"""Which values of a program may be negative, if no number that it is given is.

A value has *sources*: the variables and the functions that it comes from, with NEGATIVE if it may
fall below zero by itself, and INPUT if it is read. Each assignment lets the sources of its value
flow into its target, wherever it stands. All that pointers can reach is one place, MEMORY.
"""

from collections import defaultdict

from cstar import operators
from cstar.c.semantics import formats, types
from cstar.c.semantics.bindings import Binding, Bindings
from cstar.c.semantics.guards import Guards
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Expression, Node

NEGATIVE, INPUT, MEMORY = "negative", "input", "memory"
Source = Binding | tree.Declarator | str  # a variable, a function's result, or one of the above
Sources = frozenset[Source]

_NONE: Sources = frozenset()
_NEVER_NEGATIVE = (
    "abs labs llabs fabs rand sqrt exp strlen time clock printf putchar puts toupper tolower "
    "isdigit isalpha isalnum isspace isupper islower malloc calloc realloc"
).split()
_AS_THEIR_ARGUMENTS = ("pow", "floor", "ceil", "round")
_READING_NUMBERS = ("atoi", "atol", "atoll", "atof", "strtol", "strtoll")


class Signs:
    """The analysis of one file."""

    def __init__(self, root: tree.File, names: Bindings) -> None:
        self._names, self._guards = names, Guards(names)
        self._sources: dict[Node, Sources] = {}
        self._flows: dict[Source, set[Source]] = defaultdict(set)
        called = set()
        for node in root.walk():
            self._note_flows(node)
            if isinstance(node, tree.Call):
                called.add(names.definition_of(node))
        for function in set(names.definitions.values()) - called:
            for parameter in self._parameters(function):
                self._flows[INPUT].add(parameter)
        self._negative, self._read = self._reached_from(NEGATIVE), self._reached_from(INPUT)

    def may_be_negative(self, node: Expression) -> bool:
        """Whether a value may be below zero, though no input is."""
        return not self._negative.isdisjoint(self.sources_of(node))

    def depends_on_input(self, node: Expression) -> bool:
        """Whether a negative input may make a value negative."""
        return not self._read.isdisjoint(self.sources_of(node))

    def _reached_from(self, start: Source) -> set[Source]:
        reached, pending = {start}, [start]
        while pending:
            new = self._flows[pending.pop()] - reached
            reached |= new
            pending += new
        return reached

    # Where values go

    def _flow(self, sources: Sources, place: Source) -> None:
        for source in sources:
            self._flows[source].add(place)

    def _note_flows(self, node: Node) -> None:
        match node:
            case tree.Declarator(value=Expression() as value) if node in self._names.declared:
                self._flow(self.sources_of(value), self._variable(self._names.declared[node]))
            case tree.Assignment() | tree.Step():
                self._flow(self._new_value(node), self._place(queries.changed_by(node)))
            case tree.Return(Expression() as value) if function := queries.function_of(node):
                self._flow(self.sources_of(value), function.declarators[0])
            case tree.Call():
                self._note_arguments(node)
            case tree.Binary(op, left, right) if op in operators.ORDERINGS:
                # An author who asks whether a value is negative knows that it can be.
                if self._asks_sign(op, right):
                    self._flow(frozenset({NEGATIVE}), self._place(queries.bare(left)))
                if self._asks_sign(operators.MIRRORS[op], left):
                    self._flow(frozenset({NEGATIVE}), self._place(queries.bare(right)))

    def _asks_sign(self, op: str, bound: Expression) -> bool:
        value = self._names.value_of(bound)
        return value is not None and (value < 0 or (value == 0 and op in ("<", ">=")))

    def _note_arguments(self, call: tree.Call) -> None:
        if function := self._names.definition_of(call):
            for parameter, value in zip(self._parameters(function), call.arguments, strict=False):
                self._flow(self.sources_of(value), parameter)
        elif formats.is_scanning(call):
            for address in map(queries.bare, formats.formatted_arguments(call)):
                if isinstance(address, tree.Unary) and address.op == "&":
                    self._flows[INPUT].add(self._place(queries.bare(address.operand)))
                else:
                    self._flows[INPUT].add(MEMORY)
        elif isinstance(call.callee, tree.Name) and call.callee.text == "memset":
            for value in call.arguments[1:2]:
                self._flow(self.sources_of(value), MEMORY)

    def _parameters(self, function: tree.Declarator) -> list[Source]:
        listed = function.signature.parameters if function.signature else []
        return [self._variable(self._names.declared[one.declarators[0]]) for one in listed]

    def _variable(self, binding: Binding) -> Source:
        if binding in self._guards.escaping or binding.type.kind in ("array", "record"):
            return MEMORY
        if isinstance(binding.scope, tree.File):  # which may be declared more than once
            return self._names.globals[binding.declarator.name]
        return binding

    def _place(self, node: Expression) -> Source:
        """Where what is assigned to an expression is kept. For a mere value, nowhere."""
        if binding := self._names.binding_of(node):
            return self._variable(binding)
        is_memory = isinstance(node, tree.Index | tree.Member) or queries.is_prefix(node, "*")
        return MEMORY if is_memory else "nowhere"

    # Where values come from

    def sources_of(self, node: Expression) -> Sources:
        """The sources of the value of an expression."""
        if node not in self._sources:
            value = self._names.value_of(node)
            if value is not None:
                self._sources[node] = frozenset({NEGATIVE}) if value < 0 else _NONE
            elif self._names.type_of(node).pointee and not isinstance(node, tree.Values):
                self._sources[node] = _NONE
            else:
                self._sources[node] = self._of_operation(node)
        return self._sources[node]

    def _of_operation(self, node: Expression) -> Sources:
        if queries.is_comparison(node) or queries.is_logical(node):
            return _NONE
        match node:
            case tree.Name(text) if node not in self._names.used:
                return _NONE if text.endswith("_MAX") else frozenset({NEGATIVE})
            case tree.Name():
                guarded = self._at_least(node, 0)
                return frozenset({self._place(node)}) if guarded is None else guarded
            case tree.Index() | tree.Member() | tree.Unary("*"):
                return frozenset({MEMORY})
            case tree.SizeOf() | tree.TypeName():
                return _NONE
            case tree.Unary("-" | "~"):
                return frozenset({NEGATIVE})
            case tree.Step(_, operand, True):
                return self.sources_of(operand)
            case tree.Assignment() | tree.Step():
                return self._new_value(node)
            case tree.Binary(op, left, right):
                return self._of_binary(op, left, right)
            case tree.Conditional(_, then, otherwise):
                return self.sources_of(then) | self.sources_of(otherwise)
            case tree.Call():
                return self._of_call(node)
        return self._of_all(node.children())

    def _of_all(self, parts: list[Node] | list[Expression]) -> Sources:
        return _NONE.union(*[self.sources_of(p) for p in parts if isinstance(p, Expression)])

    def _of_binary(self, op: str, left: Expression, right: Expression) -> Sources:
        if op == "-":
            return self._of_difference(queries.bare(left), queries.bare(right))
        if op in ("%", *tree.SHIFTS):
            return self.sources_of(left)
        if op == "," or (op == "&" and not self.sources_of(right)):
            return self.sources_of(right)
        variable = self._names.binding_of(left)
        if op == "*" and variable is not None and variable is self._names.binding_of(right):
            return _NONE  # a square
        return self.sources_of(left) | self.sources_of(right)

    def _new_value(self, node: tree.Assignment | tree.Step) -> Sources:
        target = queries.changed_by(node)
        if isinstance(node, tree.Step):
            return self.sources_of(target) if node.op == "++" else self._less_constant(target, 1)
        if node.op == "=":
            return self.sources_of(node.value)
        return self._of_binary(node.op.removesuffix("="), target, node.value)

    def _of_call(self, call: tree.Call) -> Sources:
        if function := self._names.definition_of(call):
            return frozenset({function})
        name = call.callee.text if isinstance(call.callee, tree.Name) else ""
        if name in _AS_THEIR_ARGUMENTS:
            return self._of_all(call.arguments[:1])
        if name in _READING_NUMBERS:
            return frozenset({INPUT})
        is_word = self._names.type_of(call) == types.WORD
        return _NONE if is_word or name in _NEVER_NEGATIVE else frozenset({NEGATIVE})

    def _of_difference(self, left: Expression, right: Expression) -> Sources:
        """A difference may be negative, unless a test on the way to it says otherwise."""
        amount = self._names.value_of(right)
        if amount is not None:
            return self._less_constant(left, amount)
        subtracted = self._names.binding_of(right)
        for fact in self._guards.about(left) if subtracted else ():
            is_same = self._names.binding_of(fact.bound) is subtracted and not fact.is_start
            if is_same and fact.op in (">", ">="):
                return _NONE
        return frozenset({NEGATIVE})

    def _less_constant(self, node: Expression, amount: int) -> Sources:
        if amount <= 0:
            return self.sources_of(node)
        sources = self._at_least(node, amount)
        return frozenset({NEGATIVE}) if sources is None else sources

    def _at_least(self, node: Expression, least: int) -> Sources | None:
        """The sources of `n - least`, if the tests on the way say that `n` is that large.

        After `n > 0`, `n - 1` has no source: it is never negative. After `n > m` it is negative
        only if `m` is, and after `n != 0` only if `n` is. With no such test, this gives None.
        """
        facts = list(self._guards.about(node))
        for fact in facts:
            bound = self._names.value_of(fact.bound)
            if bound is not None and fact.op in (">=", "==") and bound >= least:
                return _NONE
            if bound is not None and fact.op == ">" and bound + 1 >= least:
                return _NONE
        for fact in facts:
            if (least == 0 and fact.is_start) or (least == 1 and fact.op == ">"):
                return self.sources_of(fact.bound)
        excluded = {self._names.value_of(fact.bound) for fact in facts if fact.op == "!="}
        if 0 < least <= len(excluded) and excluded >= set(range(least)):
            return self.sources_of(node)
        return None
