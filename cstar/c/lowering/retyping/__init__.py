"""The unsafe fix of types: each integer becomes a `uint64_t`, with all that depends on it.

Before:
    int n; scanf("%d", &n); while (n >= 0) printf("%d", n--);
After:
    uint64_t n; scanf("%ld", &n); while (as_signed(n) >= as_signed(0)) printf("%ld", n--);

It is one rewrite for the whole file, or none. The result may differ where a value overflowed its
old width, and where a number that the program is given is negative.
"""

from collections.abc import Iterator

from cstar.c.lowering.context import Context
from cstar.c.lowering.passes.word_constants import takes_an_int
from cstar.c.lowering.retyping import obstacles
from cstar.c.lowering.retyping.formats import format_edits
from cstar.c.lowering.retyping.plan import ObstacleError, Plan
from cstar.c.lowering.retyping.signed import signed_edits
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.syntax import queries, tree
from cstar.diagnostics.record import Edit
from cstar.language import tr


def retype(context: Context) -> tuple[set[tree.Node], Rewrite]:
    """The specifiers and the numbers that change, and their rewrite."""
    plan = Plan(context)
    changed: set[tree.Node] = {*plan.specifiers, *plan.suffixed}
    if not changed or context.file.guessed:
        return set(), Rewrite([])
    try:
        obstacles.check(plan)
        formats = format_edits(plan)
        edits = [*_types(plan), *_numbers(plan), *_main(plan), *formats, *signed_edits(plan)]
    except ObstacleError as obstacle:
        line = context.file.span(obstacle.node).line
        reason = tr(
            "no fix changes the types, because of line {line}: {reason}",
            line=line,
            reason=obstacle.reason,
        )
        return changed, Rewrite([], message=reason)
    return changed, Rewrite(edits, is_certain=False)


def _types(plan: Plan) -> Iterator[Edit]:
    file, style = plan.context.file, plan.context.style
    for specifiers in plan.specifiers:
        holder = specifiers.parent
        if plan.is_unused_parameter_of_main(specifiers):
            continue
        if isinstance(holder, tree.Declaration) and _is_plain_typedef(holder, plan):
            yield style.removal(*file.offsets(holder))  # each of its uses becomes `uint64_t`
            continue
        first, last = specifiers.words[0], specifiers.words[-1]
        if last - first >= len(specifiers.words) or style.comments(first, last):
            raise ObstacleError(specifiers, tr("the words of a type are not side by side"))
        yield style.edit(*file.offsets((first, last)), "uint64_t")


def _is_plain_typedef(node: tree.Declaration, plan: Plan) -> bool:
    """Whether this only gives an integer type another name, for which no use will be left."""
    names, included = plan.before, plan.context.included
    if "typedef" not in names.words(node.specifiers) or len(node.declarators) != 1:
        return False
    (declarator,) = node.declarators
    if declarator.layers or declarator.name in included.mentioned:
        return False
    converted = {specifiers.words[0] for specifiers in plan.specifiers}
    uses = [at for at, binding in names.type_names.items() if binding.declarator is declarator]
    return converted.issuperset(uses) and not plan.context.style.comments(node.first, node.last)


def _numbers(plan: Plan) -> Iterator[Edit]:
    """`1L` is `1` beside a word, and `(uint64_t) 1` where it sets the type of an operation."""
    context = plan.context
    for literal in plan.suffixed:
        value = plan.before.value_of(literal) or 0
        digits = literal.text.rstrip("uUlL")
        user, operand = queries.holder(literal)
        assert user is not None
        if isinstance(user, tree.Binary) and user.op not in tree.SHIFTS:
            other = user.left if operand is user.right else user.right
            is_plain = plan.after.type_of(other).is_word and other not in plan.suffixed
        else:
            is_plain = not isinstance(user, tree.Conditional)
            is_plain = is_plain and takes_an_int(user, operand, context, may_be_int=False)
        if value >= 2**63 or digits[1:2] in ("b", "B"):
            digits = context.digits(value)
        text = digits if is_plain or value >= 2**63 else f"(uint64_t) {digits}"
        yield context.style.edit(*context.file.offsets(literal), text)


def _main(plan: Plan) -> Iterator[Edit]:
    """Only a `main` of type `int` returns 0 by itself. Parameters that it does not use go."""
    main = plan.before.definitions.get("main")
    function = main.parent if main else None
    if not isinstance(function, tree.Declaration) or not isinstance(function.body, tree.Block):
        return
    file, style, body = plan.context.file, plan.context.style, function.body
    if signature := plan.unused_parameters_of_main:
        yield style.edit(*file.offsets(signature), "()")
    if function.specifiers in plan.specifiers and _can_reach_its_end(body, plan):
        if not plan.context.pins.can_replace(body.last):
            raise ObstacleError(body, tr("`main` ends in a macro"))
        yield style.line_under(body.last - 1, "return 0;", style.inner_margin(body))


def _can_reach_its_end(body: tree.Block, plan: Plan) -> bool:
    last = body.items[-1] if body.items else None
    if isinstance(last, tree.LOOPS) and (last.test is None or plan.before.value_of(last.test)):
        jumps = (part for part in last.walk() if isinstance(part, tree.Jump))
        return any(jump.word == "break" and queries.target_of(jump) is last for jump in jumps)
    return not queries.leaves(body)
