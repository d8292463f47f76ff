"""What depends on a type and cannot change with it. Each check gives its reason, or None."""

from cstar.c.file import within
from cstar.c.lowering.retyping.plan import ObstacleError, Plan
from cstar.c.semantics import formats, types
from cstar.c.semantics.bindings import Bindings
from cstar.c.semantics.types import CType
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Expression
from cstar.language import tr, tr_later

_TAKE_A_SIZE = ("memset", "memcpy", "memmove", "memcmp", "realloc")
_NOT_A_TRUTH = tr_later("a `bool` is given a value that may be neither 0 nor 1")
_OF_TRUTHS = ("=", "&=", "|=", "^=")  # the assignments that keep a value 0 or 1


def check(plan: Plan) -> None:
    """Raises ObstacleError at the first."""
    for specifiers in plan.specifiers:
        if reason := _declaration(specifiers, plan):
            raise ObstacleError(specifiers, reason)
    for node in plan.expressions:
        for one_check in (_name, _arithmetic_on_void, _pointer, _allocation, _width, _number):
            if reason := one_check(node, plan):
                raise ObstacleError(node, reason)


def _declaration(node: tree.Specifiers, plan: Plan) -> str | None:
    context, holder = plan.context, node.parent
    if not context.pins.can_replace((node.words[0], node.words[-1])):
        return tr("a type comes from a macro")
    if not isinstance(holder, tree.Declaration):
        is_argument = holder is not None and isinstance(holder.parent, tree.Call)
        return tr("a type is given to a macro") if is_argument else None
    if isinstance(holder.parent, tree.Record) and holder.parent.keyword == "union":
        return tr("the members of a union share their bytes")
    for declarator in holder.declarators:
        if declarator.is_bit_field:
            return tr("`{name}` is a bit-field", name=declarator.name)
        if declarator.name in context.included.used_unseen:
            return tr(
                "`{name}` may be used by a header's macro, or by an extension", name=declarator.name
            )
    return None


def _name(node: Expression, plan: Plan) -> str | None:
    if not isinstance(node, tree.Name):
        return None
    call = node.parent if queries.is_callee(node) else None
    binding = plan.before.binding_of(node)
    if binding and binding.kind == "function" and call is None:
        return tr("the function `{name}` is used as a value", name=node.text)
    if call and within(plan.context.pins.foreign_macros, node):
        parts = [part for part in call.walk() if isinstance(part, Expression)]
        if any(plan.is_widened(part) or plan.is_resized(part) for part in parts):
            return tr("`{name}` may be a header's macro", name=node.text)
    return None


def _arithmetic_on_void(node: Expression, plan: Plan) -> str | None:
    old, new = plan.before.type_of(node).pointee, plan.after.type_of(node).pointee
    if old is None or old.kind != "void" or old == new:
        return None
    user, _ = queries.holder(node)
    is_compound = isinstance(user, tree.Assignment) and user.op != "="
    if is_compound or isinstance(user, tree.Step) or queries.is_operation(user, "+", "-"):
        return tr("a sum on a `void*` counts bytes")
    return None


def _pointer(node: Expression, plan: Plan) -> str | None:
    """A pointer and the place that it goes to must agree after, as they did before."""
    old, new = plan.before.type_of(node).pointee, plan.after.type_of(node).pointee
    old_place, new_place = destination(node, plan.before), destination(node, plan.after)
    if old is None or new is None or old_place is None or new_place is None:
        return None
    if old_place == types.UNKNOWN:
        call, _ = queries.holder(node)
        if plan.is_resized(node) and isinstance(call, tree.Call) and not _can_take(call, plan):
            name = plan.context.file.text(call.callee)
            return tr("`{name}` is given a pointer to `{type}`", name=name, type=old.core)
        return None
    if old_place.pointee is None or new_place.pointee is None:
        return None
    if "void" in (old.kind, old_place.pointee.kind):
        return None
    is_resized = plan.is_resized(node), plan.changes_size(old_place.pointee, new_place.pointee)
    is_same = old.core.bits == old_place.core.bits and old.depth == old_place.pointee.depth
    if any(is_resized) and not (all(is_resized) and is_same):
        return tr(
            "a pointer to `{old}` is taken for one to `{other}`", old=old, other=old_place.pointee
        )
    return None


def _can_take(call: tree.Call, plan: Plan) -> bool:
    """Whether a function of the library is told of the new size, or does not need it."""
    name = call.callee.text if isinstance(call.callee, tree.Name) else ""
    byte = call.arguments[1] if name == "memset" and len(call.arguments) == 3 else None
    if byte is not None and plan.before.value_of(byte) not in (0, -1, 0xFF):
        return False  # any other gives a number that depends on the width
    if name in _TAKE_A_SIZE:
        return _has_new_size(call, plan)
    return name == "free" or formats.format_argument(call) is not None


def _has_new_size(call: tree.Call, plan: Plan) -> bool:
    sizes = [part.operand for part in call.walk() if isinstance(part, tree.SizeOf)]
    measured = [plan.after.type_of(operand) for operand in sizes]
    return any(one.core.is_word or one.core.kind == "record" for one in measured) or any(
        one.kind == "pointer" for one in measured
    )


def _allocation(node: Expression, plan: Plan) -> str | None:
    """A block must grow with what it holds, which it does only if its size is a `sizeof`."""
    if not isinstance(node, tree.Call):
        return None
    type_ = plan.before.type_of(node)
    if type_ != types.UNKNOWN and (type_.pointee is None or type_.pointee.kind != "void"):
        return None
    old, new = destination(node, plan.before), destination(node, plan.after)
    if old is None or new is None or old.pointee is None or _has_new_size(node, plan):
        return None
    is_untyped = old.pointee.kind == "void" and plan.resizes_any_pointer  # it may become one
    if not is_untyped and not plan.changes_size(old.pointee, new.pointee):
        return None
    return tr("the size of a block of `{type}` is not given with `sizeof`", type=old.pointee)


def _width(node: Expression, plan: Plan) -> str | None:
    """What plainly counts on the old width: a cast that cuts a value, or a size over a number."""
    if isinstance(node, tree.Cast) and plan.is_widened(node):
        type_, operand = plan.before.type_of(node), plan.before.type_of(node.operand)
        if 1 < type_.bits < min(operand.bits, 32) and not type_.is_signed:
            return tr("a cast to `{type}` cuts a value", type=type_)
    match node:
        case tree.Binary("/", tree.SizeOf(measured), divisor):
            old, new = plan.before.type_of(measured), plan.after.type_of(measured)
            is_size = any(isinstance(part, tree.SizeOf) for part in divisor.walk())
            if plan.changes_size(old, new) and not is_size:
                return tr("a `sizeof` is divided by a number")
    return None


def _number(node: Expression, plan: Plan) -> str | None:
    """A conversion that depends on the old type: to `bool`, or to or from floating point."""
    if isinstance(node, tree.Step) and plan.before.type_of(node).bits == 1:
        return tr(_NOT_A_TRUTH)
    old_place, new_place = destination(node, plan.before), destination(node, plan.after)
    if old_place is None or new_place is None:
        return None
    if old_place.bits == 1 and new_place.is_word:
        bounds = plan.context.ranges.of(node)
        is_compound = isinstance(node.parent, tree.Assignment) and node.parent.op not in _OF_TRUTHS
        if is_compound or bounds is None or bounds[0] < 0 or bounds[1] > 1:
            return tr(_NOT_A_TRUTH)
    user, _ = queries.holder(node)
    is_to_float = old_place.kind == "float" or (
        isinstance(user, tree.Call) and plan.before.type_of(user).kind == "float"
    )
    is_from_float = plan.before.type_of(node).kind == "float" and old_place != new_place
    meets_float = (is_to_float and plan.is_widened(node)) or is_from_float
    if meets_float and plan.signs.may_be_negative(node):
        return tr("a value that may be negative meets a floating-point number")
    return None


def destination(node: Expression, names: Bindings) -> CType | None:
    """The type to which a value is converted, if it is. UNKNOWN for an argument of the library."""
    match node.parent:
        case tree.Assignment(_, target, value) if node is value:
            return names.type_of(target)
        case tree.Declarator() as declarator if declarator in names.declared:
            return names.declared[declarator].type
        case tree.Values(parent=tree.Declarator() as declarator) if declarator in names.declared:
            return names.declared[declarator].type.pointee
        case tree.Return():
            return names.result_of(queries.function_of(node))
        case tree.Cast(type_, operand) if node is operand:
            return names.type_of(type_)
        case tree.Binary(op, left, right) if op != "," and not queries.is_logical(node.parent):
            common = types.common(names.type_of(left), names.type_of(right))
            return common if common.kind == "float" else None
        case tree.Call(callee, arguments) as call if node is not callee:
            function = names.definition_of(call)
            parameters = function.signature.parameters if function and function.signature else []
            rank = queries.rank_in(arguments, node)
            if rank >= len(parameters):
                return types.UNKNOWN
            return names.declared[parameters[rank].declarators[0]].type
    return None
