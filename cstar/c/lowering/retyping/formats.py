"""The formats of `printf` and `scanf` follow their arguments: `%d` becomes `%ld`."""

from collections.abc import Iterator

from cstar.c.lowering.retyping.plan import ObstacleError, Plan
from cstar.c.semantics import formats
from cstar.c.semantics.formats import Conversion
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tree import Expression
from cstar.diagnostics.record import Edit
from cstar.language import tr


def format_edits(plan: Plan) -> list[Edit]:
    """Raises ObstacleError if a format cannot be found, or cannot fit."""
    style = plan.context.style
    lengths: dict[tuple[int, int], bool] = {}  # for the span of each, whether it becomes `l`
    edits: list[Edit] = []
    for call in plan.expressions:
        if not isinstance(call, tree.Call) or plan.before.definition_of(call):
            continue
        arguments = formats.formatted_arguments(call)
        has_changes = any(_changes(argument, call, plan) for argument in arguments)
        for conversions in _conversions(call, plan, must_be_known=has_changes):
            for (conversion, at), argument in zip(conversions, arguments, strict=False):
                changes = _changes(argument, call, plan)
                grows = changes and _grows(conversion, argument, call, plan)
                if lengths.setdefault((at, at + len(conversion.length)), grows) != grows:
                    raise ObstacleError(call, tr("one format serves for values of two types"))
                if changes and formats.is_scanning(call) and not conversion.is_integer:
                    edits += _scanned_character(conversion, argument, plan)
    edits += [Edit(style.span(*span), "l") for span, grows in lengths.items() if grows]
    return list(dict.fromkeys(edits))


def _changes(argument: Expression, call: tree.Call, plan: Plan) -> bool:
    if not formats.is_scanning(call):
        return plan.is_widened(argument) or plan.is_resized(argument)
    argument = queries.bare(argument)
    if isinstance(argument, tree.Unary) and argument.op == "&":
        return plan.is_widened(argument.operand)
    return plan.is_resized(argument)


def _grows(conversion: Conversion, argument: Expression, call: tree.Call, plan: Plan) -> bool:
    """`%x` and `%u` show a negative value in its old width, which they go on doing if they stay."""
    if not conversion.is_integer or conversion.is_long:
        return False
    shows_bits = conversion.letter in "ouxX" and not formats.is_scanning(call)
    is_signed = plan.before.type_of(argument).is_signed
    return not (shows_bits and is_signed and plan.signs.may_be_negative(argument))


def _conversions(
    call: tree.Call, plan: Plan, *, must_be_known: bool
) -> Iterator[list[tuple[Conversion, int]]]:
    """For each string that may be the format, its conversions, with their lengths' offsets."""
    format_, file = formats.format_argument(call), plan.context.file
    literals = _literals(format_, plan) if format_ else None
    if literals is None and must_be_known:
        raise ObstacleError(call, tr("a format is not a string that is written there"))
    for literal in literals or ():
        found = []
        for token in file.tokens[literal.first : literal.last + 1]:
            own = formats.conversions(token.text, is_scanned=formats.is_scanning(call))
            is_own_text = file.source.text[token.start : token.end] == token.text
            if own is None or not is_own_text or token.is_expanded:
                if must_be_known:
                    reason = tr("a format has a macro, or an unknown conversion")
                    raise ObstacleError(literal, reason)
                return
            found += [(conversion, token.start + conversion.at) for conversion in own]
        yield found


def _literals(node: Expression, plan: Plan) -> list[tree.Literal] | None:
    """The strings that an expression may be. `--fix` may have moved them to a variable."""
    node = queries.bare(node)
    if isinstance(node, tree.Literal):
        return [node] if node.kind == sym.STRING else None
    if isinstance(node, tree.Conditional):
        values = [node.then, node.otherwise]
    elif isinstance(node, tree.Name) and plan.before.is_private(node):
        values = _last_assigned(node, plan)
    else:
        return None
    found: list[tree.Literal] = []
    for value in values:
        is_earlier = not isinstance(queries.bare(value), tree.Name) or value.first < node.first
        literals = _literals(value, plan) if is_earlier else None
        if literals is None:
            return None
        found += literals
    return found or None


def _last_assigned(use: tree.Name, plan: Plan) -> list[Expression]:
    """What a variable was given since it was last read, and at the end of a loop that it tests."""
    binding = plan.before.used[use]
    values = [binding.declarator.value] if binding.declarator.value else []
    loop = next((above for above in use.ancestors() if not isinstance(above, Expression)), None)
    for other in binding.uses:
        if other is use:
            break
        values = _after(other, values)
    at_the_end: list[Expression] = []
    for other in binding.uses:
        if isinstance(loop, tree.While) and loop.body.first <= other.first <= loop.last:
            at_the_end = _after(other, at_the_end)
    return [*values, *at_the_end]


def _after(use: tree.Name, values: list[Expression]) -> list[Expression]:
    """An assignment adds its value to those that wait to be read, and a read takes them."""
    if isinstance(use.parent, tree.Assignment) and use.parent.target is use:
        return [*values, use.parent.value]
    return []


def _scanned_character(conversion: Conversion, address: Expression, plan: Plan) -> list[Edit]:
    """`%c` fills the lowest byte of a word, so the others must be 0 and stay so."""
    address = queries.bare(address)
    variable = queries.bare(address.operand) if isinstance(address, tree.Unary) else address
    binding = plan.before.binding_of(variable)
    if conversion.letter != "c" or binding is None or binding.type.bits != 8:
        reason = tr("`%{letter}` fills only a part of a word", letter=conversion.letter)
        raise ObstacleError(address, reason)
    if plan.signs.may_be_negative(variable):
        raise ObstacleError(address, tr("`%c` fills a character that may be negative"))
    declarator = binding.declarator
    if declarator.value is not None or not isinstance(binding.declaration.parent, tree.Block):
        return []
    _, end = plan.context.file.offsets(declarator)
    return [plan.context.style.edit(end, end, " = 0")]
