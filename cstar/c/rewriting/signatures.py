"""The certain rewrites of declarations that stay where they are."""

from collections.abc import Iterator

from cstar.c.file import Violation, bounds, within
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.rewriting.hoisting import end_of_name, leading
from cstar.c.rules.statements import has_effect
from cstar.c.syntax import tree
from cstar.diagnostics.record import Edit, Span


def rewrite(context: Context, violation: Violation) -> Rewrite | None:
    """The rewrite for a departure, if it is one of these."""
    node = violation.node
    if node is None or violation.code not in _EDITS:
        return None
    holder = next(
        (
            n
            for n in (node, *node.ancestors())
            if isinstance(n, tree.Declaration | tree.Simple | tree.Label)
        ),
        node,
    )
    head = (
        (holder.first, holder.body.first - 1)
        if isinstance(holder, tree.Declaration) and holder.body
        else holder
    )
    if within(context.opaque, head):
        return None
    edits = [*_EDITS[violation.code](context, node, bounds(violation.place))]
    start, end = context.file.offsets(violation.place)
    return Rewrite(start, end, edits, code=violation.code) if edits else None


def _missing_extern(context: Context, node: tree.Node, _: tuple[int, int]) -> Iterator[Edit]:
    assert isinstance(node, tree.Declaration)
    if context.names.words(node.specifiers) <= {"const"}:
        start = context.tokens[node.first].start
        yield context.page.edit(start, start, "extern ")


def _removed(context: Context, node: tree.Node, place: tuple[int, int]) -> Iterator[Edit]:
    if isinstance(node, tree.Declaration) and "inline" in context.names.words(node.specifiers):
        return
    if isinstance(node, tree.Simple):
        if not isinstance(node.parent, tree.File):
            return
        while context.tokens[place[1] + 1].text == ";" and not context.page.comments(
            place[0], place[1] + 1
        ):
            place = place[0], place[1] + 1
    yield context.page.removal(*context.file.offsets(place))


def _unused_label(context: Context, node: tree.Node, place: tuple[int, int]) -> Iterator[Edit]:
    if (
        isinstance(node, tree.Label)
        and node.word not in context.aimed_at
        and not context.page.comments(*place)
    ):
        yield context.page.removal(*context.file.offsets(place))


def _array_parameter(context: Context, node: tree.Node, place: tuple[int, int]) -> Iterator[Edit]:
    """`uint64_t s[]` is `uint64_t* s`."""
    if not isinstance(node, tree.Declarator) or node.parent is None or len(node.layers) != 1:
        return
    (array,) = node.layers
    if (
        isinstance(node.parent.parent, tree.Signature)
        and not has_effect(array)
        and not context.page.comments(node.first - 1, node.last)
    ):
        start = context.tokens[node.first - 1].end
        yield context.page.edit(
            start, context.tokens[node.last].end, context.page.pointer(node.name).rstrip()
        )


def _parameter_name(context: Context, node: tree.Node, place: tuple[int, int]) -> Iterator[Edit]:
    """The name that the definition gives it, or else `arg` and its rank."""
    assert isinstance(node, tree.Signature) and isinstance(node.parent, tree.Declarator)
    rank = next(i for i, parameter in enumerate(node.parameters) if parameter.first == place[0])
    declarator = node.parameters[rank].declarators[0]
    function = node.parent.parent
    if function is None or not all(isinstance(layer, tree.Pointer) for layer in declarator.layers):
        return
    own = {token.text for token in context.tokens[function.first : function.last + 1]}
    last = context.names.globals.get(node.parent.name)
    others = last.declarator.signature.parameters if last and last.declarator.signature else []
    name = others[rank].declarators[0].name if rank < len(others) else ""
    if not name or name in own or context.is_taken(name):
        name = next(iter(context.fresh_names(f"arg{rank + 1}", own)))
    end = context.tokens[place[1]].end
    hugs = context.tokens[place[1]].text == "*" and context.page.text[end - 2] == " "
    yield context.page.edit(end, end, name if hugs else f" {name}")


def at_start_of_main(
    context: Context, declarator: tree.Declarator, lines: list[str]
) -> Edit | None:
    """Add statements that set a global before any other can see it, if there is such a place."""
    binding = context.names.globals.get("main")
    main = binding.declarator.parent if binding else None
    if (
        not isinstance(main, tree.Declaration)
        or not isinstance(main.body, tree.Block)
        or main.first < declarator.first
    ):
        return None
    if (
        context.main_is_called
        or declarator.name in context.locals_of_main
        or within(context.fixed, (main.first, main.body.first))
    ):
        return None
    kept = leading(context, main.body)
    token = kept[-1].last if kept else main.body.first
    page = context.page
    is_one_line = page.end_of_line(context.tokens[token].end) is None
    start = context.tokens[token + 1].start
    if is_one_line:
        return Edit(Span.of(page.source, start, start), " ".join([*lines, ""]))
    margin = page.inner_margin(main.body)
    at = page.source.line_starts[
        page.source.position(page.end_of_line(context.tokens[token].end) or 0)[0]
    ]
    while page.text.startswith(page.line_end, at):
        at += len(page.line_end)
    return Edit(
        Span.of(page.source, at, at), "".join(margin + line + page.line_end for line in lines)
    )


def _global_value(context: Context, node: tree.Node, _: tuple[int, int]) -> Iterator[Edit]:
    """A global starts as 0 anyway, and any other value is assigned first thing in `main`."""
    assert (
        isinstance(node, tree.Declarator)
        and isinstance(node.parent, tree.Declaration)
        and node.value
    )
    file, type_ = context.file, context.names.declared[node].type
    if (
        not isinstance(node.parent.parent, tree.File)
        or type_.is_const
        or isinstance(node.value, tree.Values)
    ):
        return
    if "extern" in context.names.words(node.parent.specifiers) or context.page.comments(
        node.first, node.last
    ):
        return
    removal = context.page.edit(file.offsets(end_of_name(node))[1], file.offsets(node)[1], "")
    if context.names.value_of(node.value) == 0 or file.text(node.value) == "NULL":
        yield removal
    elif not any(part in context.names.used for part in node.value.walk()):
        line = f"{node.name} = {' '.join(file.text(node.value).splitlines())};"
        if assignment := at_start_of_main(context, node, [line]):
            yield from (removal, assignment)


def _split(context: Context, node: tree.Node, _: tuple[int, int]) -> Iterator[Edit]:
    """`uint64_t a, f();` at the top of the file is two declarations."""
    assert isinstance(node, tree.Declaration)
    if (
        isinstance(node.parent, tree.File)
        and node.specifiers.record is None
        and not context.page.comments(node.first, node.last)
    ):
        lead = context.file.text(node.specifiers)
        for before, declarator in zip(node.declarators, node.declarators[1:], strict=False):
            text = context.page.absolute(f";\n{lead} ", context.page.margin(node.first))
            yield context.page.edit(
                context.tokens[before.last].end, context.tokens[declarator.first].start, text
            )


_EDITS = {
    "missing-extern": _missing_extern,
    "extern-with-body": _removed,
    "void-parameter": _removed,
    "stray-semicolon": _removed,
    "no-jump": _unused_label,
    "no-array": _array_parameter,
    "incomplete-parameter": _parameter_name,
    "no-initializer": _global_value,
    "several-names": _split,
}
