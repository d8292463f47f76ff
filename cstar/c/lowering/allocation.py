"""A variable that becomes a pointer to words from `malloc`, which are never freed."""

from cstar.c.constructs import Construct
from cstar.c.lowering.context import Context
from cstar.c.lowering.start_up import StartUp
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import queries, tree
from cstar.c.syntax.comments import comments_in
from cstar.diagnostics.record import Edit
from cstar.semantics.meanings import MEANINGS


def allocate(
    binding: Binding, count: str, values: list[str], context: Context, start_up: StartUp
) -> list[Edit] | None:
    """The edits that declare a variable as a pointer to `count` words, the first with `values`.

    The words are zeroed where C zeroes them: in a global, and after the values of an array.
    """
    declarator, holder = binding.declarator, binding.declaration.parent
    if not _can_be_allocated(binding, context):
        return None
    is_zeroed = isinstance(holder, tree.File) or declarator.value is not None
    memory = _memory(count, context, is_zeroed=is_zeroed and count != str(len(values)))
    assignments = [f"{declarator.name}[{index}] = {value};" for index, value in enumerate(values)]
    if isinstance(holder, tree.File):
        setting = start_up.add(declarator, [f"{declarator.name} = {memory};", *assignments])
        edits = [_as_pointer(binding, "", context), setting] if setting else None
    elif isinstance(holder, tree.Signature):
        edits = _for_parameter(binding, memory, context)
    else:
        edits = _for_local(binding, memory, assignments, context)
    declared = _declare_allocator(memory.partition("(")[0], context)
    if edits is None or declared is None:
        return None
    written = "".join(context.style.text[edit.span.start : edit.span.end] for edit in edits)
    if not set(comments_in(written)) <= set(comments_in("".join(edit.text for edit in edits))):
        return None
    return [*declared, *edits]


def _as_pointer(binding: Binding, value: str, context: Context) -> Edit:
    declarator, style = binding.declarator, context.style
    start, end = context.file.offsets(declarator)
    if declarator.value is not None:
        _, end = style.extent(declarator.value)
    if len(binding.declaration.declarators) > 1:
        return style.edit(start, end, f"*{declarator.name}{value}")
    start = context.file.tokens[declarator.first - 1].end
    return style.edit(start, end, style.pointer(declarator.name) + value)


def _for_local(
    binding: Binding, memory: str, assignments: list[str], context: Context
) -> list[Edit] | None:
    declaration, style = binding.declaration, context.style
    if assignments and binding.declarator is not declaration.declarators[-1]:
        return None  # the next declarator might read it before its values are assigned
    margin = style.margin(declaration.first)
    added = [style.line_under(declaration.last, line, margin) for line in assignments]
    return [_as_pointer(binding, f" = {memory}", context), *added]


def _for_parameter(binding: Binding, memory: str, context: Context) -> list[Edit] | None:
    """The parameter gets another name, and its value is copied to the word."""
    body, style, name = binding.scope, context.style, binding.declarator.name
    if not isinstance(body, tree.Block) or not body.items or context.pins.is_pinned(body.first):
        return None
    given = next(context.fresh_names(f"given_{name}", context.function(body).words))
    lines = [f"uint64_t{style.pointer(name)} = {memory};", f"*{name} = {given};"]
    added = [style.line_under(body.first, line, style.inner_margin(body)) for line in lines]
    return [style.edit(*context.file.offsets(binding.declarator), given), *added]


def _can_be_allocated(binding: Binding, context: Context) -> bool:
    declaration, name = binding.declaration, binding.declarator.name
    if context.file.text(declaration.specifiers) != "uint64_t":
        return False
    if context.pins.is_pinned(declaration) or name in context.included.mentioned:
        return False
    match declaration.parent:
        case tree.File(items):
            declarations = (item for item in items if isinstance(item, tree.Declaration))
            same = [one for item in declarations for one in item.declarators if one.name == name]
            is_shared = len(same) > 1 or name in context.included.declared
            return not is_shared and not any(map(_is_in_a_global, binding.uses))
        case tree.Block(items):  # in which a jump may go past the allocation
            has_case = any(isinstance(item, tree.Label) for item in items)
            return not has_case and "goto" not in context.function(declaration).words
    return isinstance(declaration.parent, tree.Signature)


def _is_in_a_global(use: tree.Name) -> bool:
    return queries.function_of(use) is None


def _memory(count: str, context: Context, *, is_zeroed: bool) -> str:
    size = "8" if count == "1" else f"{count} * 8"
    if not is_zeroed:
        return f"malloc({size})"
    has_zalloc = "zalloc" in MEANINGS[context.file.dialect.name].functions
    return f"zalloc({size})" if has_zalloc else f"calloc({count}, 8)"


def _declare_allocator(name: str, context: Context) -> list[Edit] | None:
    """<stdlib.h> or, if the file has one of that header's names for its own, a prototype."""
    if any(one.declarator.name == name for one in context.names.declared.values()):
        own = context.names.globals.get(name)
        return [] if own and own.kind == "function" else None
    included = context.including("stdlib.h", name)
    if included is not None or not context.has(Construct.EXTERN):
        return included
    parameters = "uint64_t size" if name == "malloc" else "uint64_t count, uint64_t size"
    prototype = f"extern uint64_t{context.style.pointer(name)}({parameters});"
    return [context.style.line_above(0, prototype)]
