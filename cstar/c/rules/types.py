"""Types and qualifiers that are right in C, but not in the dialect."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.constructs import Construct, accepts, has_type_word
from cstar.c.file import CFile
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Problem,
    Violation,
    removed_by_passes,
    rule,
    token_fix,
)
from cstar.c.semantics.types import CType
from cstar.c.syntax import sym, tree
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Stage
from cstar.language import tr

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer


def _retype(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """Every type of the file changes at once. See lowering/retyping/."""
    changed, rewrite = fixer.retyped
    return rewrite if violation.subject in changed else None


@rule("unknown-type", on=tree.Specifiers, fix=_retype, stage=Stage.TYPES)
def other_type(file: CFile, node: tree.Specifiers) -> Iterator[Problem]:
    """`unsigned int n;`"""
    words = [file.tokens[index].text for index in node.words]
    if words == ["void"] or all(has_type_word(file.dialect, word) for word in words):
        return
    name = quote(" ".join(words))
    message = tr("{dialect} has no type {name}", dialect=file.dialect_title, name=name)
    advice = _in_the_place_of(file.names.base_types[node])
    yield Problem((node.words[0], node.words[-1]), message, advice)


def _in_the_place_of(type_: CType | None) -> str:
    """The advice for a type that the dialect lacks."""
    if type_ and type_.kind == "float":
        return tr("write `uint64_t`, and count in a smaller unit, with whole numbers")
    if type_ and (type_.pointee or type_).kind == "record":
        return tr(
            "write `uint64_t*`, and keep the fields in consecutive words: `*(p + 1)` is the second"
        )
    if type_ and type_.name == "char":
        return tr("write `uint64_t`; a string is a `uint64_t*`, with eight characters in a word")
    if type_ and type_.is_signed:
        return tr("write `uint64_t`, but it is unsigned: no value is below 0")
    return tr("write `uint64_t`")


@token_fix("invalid-number", stage=Stage.TYPES)
def number_of_another_type(fixer: Fixer, error: Diagnostic) -> Rewrite | None:
    """`1UL` changes with the types. `0b11` is the number that the lexer suggests."""
    literal = fixer.file.node_at(error.start)
    if not isinstance(literal, tree.Literal) or not error.fixes:
        return None
    suggested = error.fixes[0]
    if literal.text[-1] not in "uUlL":
        return Rewrite(suggested.edits, is_certain=False, message=suggested.message)
    changed, rewrite = fixer.retyped
    if literal not in changed or not rewrite.edits:
        return None
    return rewrite._replace(message=suggested.message)


@token_fix("missing-type", stage=Stage.DIRECTIVES)
def implicit_int(fixer: Fixer, error: Diagnostic) -> Rewrite:
    """`main() { }` is written out as `int main() { }`, whose type then changes with the others."""
    edit = fixer.style.edit(error.start, error.start, "int ")
    message = tr("or let `--unsafe-fixes` add `int`, as C does, then change that type")
    return Rewrite([edit], is_certain=False, message=message)


def _void_in(file: CFile, node: tree.Declarator) -> tree.Specifiers | None:
    """The specifiers of a declarator, if they say `void`."""
    holder = node.parent
    if not isinstance(holder, tree.Declaration | tree.TypeName) or not holder.specifiers.words:
        return None
    return holder.specifiers if file.tokens[holder.specifiers.words[0]].kind == sym.VOID else None


@rule("void-pointer", on=tree.Declarator, fix=_retype, stage=Stage.TYPES)
def void_pointer(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`void *p;`"""
    if not (node.layers and isinstance(node.layers[-1], tree.Pointer)):
        return
    if node.signature and len(node.layers) == 2 and file.has(Construct.VOID_POINTER_RESULT):
        return
    if void := _void_in(file, node):
        message = tr("{dialect} has no pointer to `void` here", dialect=file.dialect_title)
        yield Problem(void.words[0], message, tr("write `uint64_t*`"), subject=void)


@rule("void-cast", on=tree.Cast, fix=removed_by_passes)
def void_cast(file: CFile, node: tree.Cast) -> Iterator[Problem]:
    """`(void) f();`"""
    declarator = node.type.declarator
    if not declarator.layers and (void := _void_in(file, declarator)):
        message = tr("{dialect} has no cast to `void`", dialect=file.dialect_title)
        yield Problem(void.words[0], message, tr("remove the cast"))


def _leave_out(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """Without its `static`, a local variable would lose its value between calls."""
    index, holder = violation.problem.place, violation.node.parent
    assert isinstance(index, int)
    word = fixer.file.tokens[index].text
    is_global = holder is not None and isinstance(holder.parent, tree.File)
    if word in ("static", "extern") and not is_global:
        return None
    if word in ("_Thread_local", "__thread", "_Atomic") or "volatile" in word:
        return None
    declarators = holder.declarators if isinstance(holder, tree.Declaration) else []
    if word == "extern" and not all(declarator.signature for declarator in declarators):
        return None
    if not fixer.pins.can_replace(index) or _is_in_a_header_too(fixer, violation.node):
        return None
    start, end = fixer.file.offsets(index)
    if fixer.style.text.startswith(" ", end):
        end += 1
    return Rewrite([fixer.style.edit(start, end, "")], is_certain=False)


def _is_in_a_header_too(fixer: Fixer, node: tree.Node) -> bool:
    """Whether a node is part of a declaration that a header repeats, and must go on matching."""
    for above in node.ancestors():
        if isinstance(above, tree.Block):
            return False
        if isinstance(above, tree.Declaration) and isinstance(above.parent, tree.File):
            names = [declarator.name for declarator in above.declarators]
            return any(n in fixer.included.declared or n in fixer.included.standard for n in names)
    return False


@rule("no-qualifier", on=(tree.Specifiers, tree.Pointer), fix=_leave_out, stage=Stage.QUALIFIERS)
def qualifier(file: CFile, node: tree.Specifiers | tree.Pointer) -> Iterator[Problem]:
    """`static uint64_t n;`"""
    after_the_star = range(node.first + 1, node.last + 1)
    indices = after_the_star if isinstance(node, tree.Pointer) else node.qualifiers
    declaration = node.parent if isinstance(node.parent, tree.Declaration) else None
    is_global = declaration is not None and isinstance(declaration.parent, tree.File)
    for index in indices:
        word = file.tokens[index].text
        if word != "extern" and accepts(file.dialect, f"{word} uint64_t a;"):
            continue
        message, advice = file.lacks(word), tr("leave it out")
        if word == "extern" and file.has(Construct.EXTERN):
            is_inner_function = not is_global and declaration and declaration.declares_function
            if is_inner_function or (is_global and index == node.first):
                continue
            message = tr("`extern` can only start a declaration that is outside any function")
            if is_global:
                advice = tr("write it first")
            else:
                advice = tr("move this declaration out of the function")
        elif word == "static" and not is_global:
            advice = tr("to keep its value from one call to the next, make it a global variable")
        yield Problem(index, message, advice)


@rule("no-struct", on=tree.Declaration)
def type_definition(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`typedef struct { ... } Pair;`, of which nothing more is said"""
    if not file.is_type_definition(node):
        return
    if node.specifiers.record is not None:
        yield from record(file, node.specifiers)
        return
    at = next(i for i in node.specifiers.qualifiers if file.tokens[i].text == "typedef")
    yield Problem(at, file.lacks("typedef"), tr("write the type itself"), covers=True)


@rule("no-struct", on=tree.Specifiers)
def record(file: CFile, node: tree.Specifiers) -> Iterator[Problem]:
    """`struct pair p;`"""
    if node.record is None:
        return
    keyword = node.record.keyword
    if keyword != "struct" or not file.has(Construct.STRUCTURE):
        if keyword == "enum":
            advice = tr("use numbers, or global variables")
        else:
            advice = tr("keep the fields in consecutive words: `*(p + 1)` is the second")
        yield Problem(node.record.first, file.lacks(keyword), advice, covers=True)


@rule("no-struct", on=tree.Member)
def member(file: CFile, node: tree.Member) -> Iterator[Problem]:
    """`p->next`"""
    if not isinstance(node.base, tree.Member) and not file.has_form(node):
        message = tr(
            "{dialect} has no structures, and so no `{op}`", dialect=file.dialect_title, op=node.op
        )
        yield Problem(node.last - 1, message, tr("the second word after `p` is `*(p + 1)`"))


@rule("no-function-pointer", on=tree.Declarator)
def function_pointer(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`void (*g)();`"""
    if any(isinstance(layer, tree.Signature) for layer in node.layers_of_value):
        message = tr("{dialect} has no pointers to functions", dialect=file.dialect_title)
        advice = tr("pass a number, and choose the function with `if`")
        yield Problem(node, message, advice, covers=True)


@rule("pointer-depth", on=tree.Declarator)
def pointer_depth(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t **p;`"""
    stars = node.layers_of_value
    is_deep = len(stars) > 1 and all(isinstance(layer, tree.Pointer) for layer in stars)
    if is_deep and not file.has(Construct.POINTER_TO_POINTER):
        message = tr("{dialect} has only one level of pointer", dialect=file.dialect_title)
        advice = tr("use `uint64_t*`, and cast the pointers that you store in it")
        yield Problem(stars[-2].first, message, advice)
