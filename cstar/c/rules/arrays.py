"""Arrays and addresses, for which the dialect has only pointers to memory from `malloc`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.file import CFile
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Problem,
    Violation,
    removed_by_passes,
    rule,
)
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import queries, tree
from cstar.diagnostics.record import Edit, Stage
from cstar.language import tr

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer


def _is_parameter(node: tree.Declarator) -> bool:
    return node.parent is not None and isinstance(node.parent.parent, tree.Signature)


def _no_arrays(file: CFile, node: tree.Declarator, advice: str) -> Iterator[Problem]:
    """The problem of a declarator that has `[]`."""
    layers = node.layers_of_value
    arrays = [layer for layer in layers if isinstance(layer, tree.Array)]
    if any(isinstance(layer, tree.Signature) for layer in layers):
        return
    if arrays and not file.has_form(node):
        place = (min(array.first for array in arrays), max(array.last for array in arrays))
        if file.has_token(place[0]):
            message = tr("{dialect} has no arrays of this form", dialect=file.dialect_title)
        else:
            message = tr("{dialect} has no arrays", dialect=file.dialect_title)
        yield Problem(place, message, advice)


def _name_in_advice(node: tree.Declarator) -> str:
    return node.name if 0 < len(node.name) < 20 else "p"


def _as_pointer(fixer: Fixer, violation: Violation) -> Rewrite | None:
    node, style = violation.subject, fixer.style
    if len(node.layers) != 1 or queries.has_effect(node) or fixer.pins.is_pinned(node.parent):
        return None
    start, end = fixer.file.tokens[node.first - 1].end, fixer.file.tokens[node.last].end
    comments = [comment.text for comment in style.comments(node.first - 1, node.last)]
    if any(text.startswith("//") for text in comments):
        return None
    return Rewrite(
        [style.edit(start, end, " ".join([style.pointer(node.name).rstrip(), *comments]))]
    )


@rule("no-array", on=tree.Declarator, fix=_as_pointer)
def array_parameter(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`void f(uint64_t t[])`"""
    if not node.layers or not _is_parameter(node):
        return
    pointer = f"uint64_t* {_name_in_advice(node)}"
    if len(node.layers) > 1:
        advice = tr(
            "write `{pointer}`, and find a cell at `row * columns + column`", pointer=pointer
        )
    else:
        advice = tr("write `{pointer}`: the function gets a pointer either way", pointer=pointer)
    yield from _no_arrays(file, node, advice)


def _allocate_array(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """`uint64_t t[2] = {5};` is `uint64_t* t = calloc(2, 8); t[0] = 5;`."""
    node = violation.subject
    binding = fixer.names.declared.get(node)
    if binding is None or not all(isinstance(layer, tree.Array) for layer in node.layers):
        return None
    for use in binding.uses:
        user, _ = queries.holder(use)
        if isinstance(user, tree.SizeOf) or queries.is_prefix(user, "&"):
            return None
    values = _values(fixer, node.value, binding)
    if values is None or len(node.layers) > 2 or any(map(queries.has_effect, node.layers)):
        return None
    lengths = [_factor(fixer, layer.length) for layer in node.layers if layer.length]
    if len(lengths) < len(node.layers):  # the values say how many there are
        if len(node.layers) > 1 or not values:
            return None
        lengths = [str(len(values))]
    elif values == ["0"]:
        values = []
    flattened = _flattened(fixer, binding) if len(node.layers) == 2 else []
    allocated = fixer.allocated(binding, " * ".join(lengths), values)
    if flattened is None or allocated is None:
        return None
    return Rewrite([*allocated, *flattened], is_certain=False)


def _values(fixer: Fixer, node: tree.Expression | None, array: Binding) -> list[str] | None:
    """The first values of an array, row after row."""
    if node is None:
        return []
    if not isinstance(node, tree.Values) or node.has_designators:
        return None
    width = array.type.target.length if array.type.target else None
    found: list[str] = []
    for item in node.items:
        if not isinstance(item, tree.Values):
            found.append(fixer.style.text_of(item))
        elif width and not item.has_designators and len(found) % width == 0:
            if any(isinstance(inner, tree.Values) for inner in item.items):
                return None
            found += map(fixer.style.text_of, item.items)
            if item is not node.items[-1]:
                found += ["0"] * (width - len(item.items))
        else:
            return None
    return found


def _factor(fixer: Fixer, node: tree.Expression) -> str:
    text = fixer.style.text_of(node)
    return f"({text})" if _has_operator(node) else text


def _has_operator(node: tree.Expression) -> bool:
    return isinstance(node, tree.Binary | tree.Conditional | tree.Assignment)


def _flattened(fixer: Fixer, array: Binding) -> list[Edit] | None:
    """In an array of rows of 3, `t[i][j]` is `t[i * 3 + j]`."""
    found = _columns(fixer, array)
    if found is None:
        return None
    (columns, edits), style = found, fixer.style
    for use in array.uses:
        match use.parent:
            case tree.Index(base, row, parent=tree.Index(inner, column) as cell) if base is use:
                brackets = (inner.last, cell.at)
            case _:
                return None
        if inner is not use.parent or fixer.pins.is_pinned(cell) or style.comments(*brackets):
            return None
        for index in filter(_has_operator, (row, column)):
            start, end = style.extent(index)
            edits += [style.edit(start, start, "("), style.edit(end, end, ")")]
        edits.append(style.edit(*fixer.file.offsets(brackets), f" * {columns} + "))
    return edits


def _columns(fixer: Fixer, array: Binding) -> tuple[str, list[Edit]] | None:
    """The length of a row: a constant, or a new variable and the edit that declares it."""
    layer, declaration, style = array.declarator.layers[1], array.declaration, fixer.style
    assert isinstance(layer, tree.Array) and layer.length is not None
    if not any(part in fixer.names.used for part in layer.walk()):
        return _factor(fixer, layer.length), []
    named = [fixer.names.binding_of(part) for part in layer.walk()]
    if any(one and one.declarator in declaration.declarators for one in named):
        return None
    if not isinstance(declaration.parent, tree.Block):
        return None
    words = fixer.function(declaration).words
    name = next(fixer.fresh_names(f"{array.declarator.name}_columns", words))
    line = f"uint64_t {name} = {style.text_of(layer.length)};\n"
    start, _ = fixer.file.offsets(declaration)
    return name, [
        style.edit(start, start, style.with_margin(line, style.margin(declaration.first)))
    ]


@rule("no-array", on=tree.Declarator, fix=_allocate_array, stage=Stage.MEMORY)
def array(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t t[3];`"""
    if node.layers and not _is_parameter(node):
        pointer = f"uint64_t* {_name_in_advice(node)}"
        advice = tr("declare `{pointer}`, and get the memory from `malloc`", pointer=pointer)
        yield from _no_arrays(file, node, advice)


@rule("no-array", on=tree.Index, fix=removed_by_passes)
def index(file: CFile, node: tree.Index) -> Iterator[Problem]:
    """`p[i]`, or `p[i][j]`"""
    if isinstance(node.parent, tree.Index) and node.parent.base is node:
        return
    if file.has_form(node):
        return
    first = node
    while isinstance(first.base, tree.Index):
        first = first.base
    message = tr("{dialect} has no arrays, and so no `[]`", dialect=file.dialect_title)
    yield Problem((first.at, node.last), message, tr("the word at index `i` is `*(p + i)`"))


def _no_address(file: CFile, node: tree.Unary) -> Iterator[Problem]:
    if not file.has_form(node):
        message = tr("{dialect} cannot take the address of a variable", dialect=file.dialect_title)
        advice = tr("keep the value in memory from `malloc`, and pass that pointer")
        yield Problem(node.first, message, advice)


@rule("no-address-of", on=tree.Unary, fix=removed_by_passes)
def address_in_memory(file: CFile, node: tree.Unary) -> Iterator[Problem]:
    """`&p[i]`"""
    if node.op == "&" and not isinstance(queries.bare(node.operand), tree.Name):
        yield from _no_address(file, node)


def _allocate_variable(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """`n` becomes a pointer to one word: `&n` is then `n`, and any other `n` is `*n`."""
    binding = fixer.names.binding_of(queries.bare(violation.subject.operand))
    if binding is None or binding.kind != "variable" or binding.declarator.layers:
        return None
    value = binding.declarator.value
    if isinstance(value, tree.Values) or (value and _uses(value, binding)):
        return None
    edits = fixer.allocated(binding, "1", [fixer.style.text_of(value)] if value else [])
    if edits is None or not all(fixer.pins.can_replace(use) for use in binding.uses):
        return None
    for use in binding.uses:
        user, _ = queries.holder(use)
        if user is not None and queries.is_prefix(user, "&"):
            if not fixer.pins.can_replace(user):
                return None
            edits.append(fixer.style.edit(*fixer.file.offsets(user.first), ""))
        else:
            is_postfix = isinstance(use.parent, tree.Step) and use.parent.is_postfix
            text = f"(*{use.text})" if is_postfix else f"*{use.text}"
            edits.append(fixer.style.edit(*fixer.file.offsets(use), text))
    return Rewrite(edits, is_certain=False)


def _uses(node: tree.Expression, variable: Binding) -> bool:
    return any(node.first <= use.first <= node.last for use in variable.uses)


@rule("no-address-of", on=tree.Unary, fix=_allocate_variable, stage=Stage.MEMORY)
def address_of_variable(file: CFile, node: tree.Unary) -> Iterator[Problem]:
    """`&n`"""
    if node.op == "&" and isinstance(queries.bare(node.operand), tree.Name):
        yield from _no_address(file, node)
