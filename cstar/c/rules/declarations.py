"""Declarations that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import Departure, Study
from cstar.c.rules.statements import counts_as_statement
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.diagnostics.display import quote
from cstar.syntax import tokens as t

_RECORDS = "keep the fields in consecutive words: `*(p + 1)` is the second"


def is_type_definition(study: Study, node: w.Node | None) -> bool:
    """Whether this is a `typedef`, or declares a structure and nothing else."""
    if not isinstance(node, w.Declaration):
        return False
    is_bare = node.specifiers.record is not None and not node.declarators
    return is_bare or "typedef" in study.names.words(node.specifiers)


def type_definition(study: Study, node: w.Declaration) -> Departure:
    """`typedef struct { ... } Pair;`, of which nothing more is said."""
    if node.specifiers.record is not None:
        return _record(study, node.specifiers.record)
    at = next(row for row in node.specifiers.qualifiers if study.rows[row].text == "typedef")
    return Departure("no-struct", at, f"{study.language} has no `typedef`", "write the type itself")


def _record(study: Study, node: w.Record) -> Departure:
    advice = "use numbers, or global variables" if node.keyword == "enum" else _RECORDS
    return Departure("no-struct", node.first, f"{study.language} has no `{node.keyword}`", advice)


def other_type(study: Study, node: w.Specifiers) -> Iterator[Departure]:
    """`unsigned int n;`"""
    if node.record is not None:
        yield _record(study, node.record)
        return
    words = [study.rows[row].text for row in node.words]
    own = ("uint64_t", "int", "char", "unsigned", "const") if study.is_selfie else ("uint64_t",)
    if words == ["void"] or all(word in own for word in words):
        return
    type_ = study.names.base_types[node]
    advice = "write `uint64_t`"
    if type_ and type_.kind == "float":
        advice = "write `uint64_t`, and count in a smaller unit, with whole numbers"
    elif type_ and (type_.pointee or type_).kind == "record":
        advice = f"write `uint64_t*`, and {_RECORDS}"
    elif type_ and type_.name == "char":
        advice = "write `uint64_t`; a string is a `uint64_t*`, with eight characters in a word"
    elif type_ and type_.is_signed:
        advice = "write `uint64_t`, but it is unsigned: no value is below 0"
    message = f"{study.language} has no type {quote(' '.join(words))}"
    yield Departure("unknown-type", (node.words[0], node.words[-1]), message, advice)


def qualifier(study: Study, node: w.Specifiers | w.Pointer | w.Array) -> Iterator[Departure]:
    """`static uint64_t n;`"""
    rows = node.qualifiers if isinstance(node, w.Specifiers) else range(node.first, node.last + 1)
    declaration = node.parent if isinstance(node.parent, w.Declaration) else None
    is_global = declaration is not None and isinstance(declaration.parent, w.File)
    for row in rows:
        word, advice = study.rows[row].text, "leave it out"
        if study.rows[row].kind not in (c.QUALIFIER, t.EXTERN):
            continue
        message = f"{study.language} has no {quote(word)}"
        if word == "extern" and not study.is_selfie:
            if (is_global and row == node.first) or _declares_function(declaration) > is_global:
                continue
            message = "`extern` can only start a declaration that is outside any function"
            advice = "write it first" if is_global else "move this declaration out of the function"
        elif word == "static" and not is_global:
            advice = "to keep its value from one call to the next, make it a global variable"
        yield Departure("no-qualifier", row, message, advice)


def _declares_function(node: w.Declaration | None) -> bool:
    return node is not None and any(declarator.signature for declarator in node.declarators)


def function(study: Study, node: w.Declaration) -> Iterator[Departure]:
    """`void g();`, `extern void g() { }`, or either inside a function"""
    if not _declares_function(node) or isinstance(node.parent, w.Signature):
        return
    head = (node.first, node.declarators[-1].last)
    words = study.names.words(node.specifiers)
    if not isinstance(node.parent, w.File):
        advice = "move it out" if node.body else "move it out; to call it, leave out the types"
        message = "a function cannot be declared inside another"
        yield Departure("nested-function", head, message, advice)
    elif len(node.declarators) > 1:
        message, advice = "a prototype shares its declaration", "give it a declaration of its own"
        yield Departure("several-names", node.declarators[1], message, advice)
    elif study.is_selfie:
        if node.body and not isinstance(node.body, w.Block):
            message = "expected `{` before the body of the function"
            yield Departure("missing-token", node.body.first, message, category="syntax")
    elif node.body is None and "extern" not in words:
        advice = (
            f"write `extern` {'in the place of `static`' if 'static' in words else 'before it'}"
        )
        yield Departure("missing-extern", head, "a prototype needs `extern`", advice)
    elif node.body and study.rows[node.first].kind == t.EXTERN:
        message = "a function with a body cannot be `extern`"
        yield Departure("extern-with-body", node.first, message, "remove `extern`")


def variables(study: Study, node: w.Declaration) -> Iterator[Departure]:
    """`uint64_t;`, and `uint64_t a, b;` in selfie"""
    if not node.declarators:
        message = "expected a name: this declares nothing"
        yield Departure("missing-token", node.last, message, category="syntax")
    elif study.is_selfie and len(node.declarators) > 1 and not _declares_function(node):
        message = f"a declaration of {study.language} has one name"
        advice = "give each variable its own declaration"
        yield Departure("several-names", node.declarators[1].first - 1, message, advice)


def late_declarations(study: Study, node: w.Block) -> Iterator[Departure]:
    """A declaration after a statement"""
    place = "function" if study.is_selfie else "block"
    message = f"declarations come before the statements of a {place}"
    is_late = study.is_selfie and not isinstance(node.parent, w.Declaration)
    for item in node.items:
        if not isinstance(item, w.Declaration):
            is_late = is_late or counts_as_statement(study, item)
        elif is_late and _could_move_up(study, item):
            advice = f"move it up, to just after the {place}'s `{{`"
            named = next((one.at for one in item.declarators if one.at), item.first)
            yield Departure("late-declaration", (item.first, named), message, advice)


def _could_move_up(study: Study, node: w.Declaration) -> bool:
    """Whether a declaration has no worse fault than its place."""
    bindings = [study.names.declared[declarator] for declarator in node.declarators]
    is_wrong = (b.is_repeat or b.kind != "variable" or b.type.kind == "void" for b in bindings)
    return bool(bindings) and not any(is_wrong)


def initializer(study: Study, node: w.Declarator) -> Iterator[Departure]:
    """`uint64_t n = 1;`. That of an array, a structure or a `for` is part of their error."""
    above = node.parent and node.parent.parent
    if node.value is None or isinstance(above, w.For):
        return
    if study.names.declared[node].type.kind in ("array", "record"):
        return
    is_global, message = isinstance(above, w.File), "a declaration cannot give a value"
    if study.is_selfie and is_global:
        if _is_selfies_constant(node.value):
            return
        message = "a global variable can only start as a number or a character"
    where = "at the start of `main`" if is_global else "after the declarations"
    advice = f"assign {quote(node.name)} {where}"
    yield Departure("no-initializer", node.value.first - 1, message, advice)


def _is_selfies_constant(node: w.Expression) -> bool:
    node = node.operand if isinstance(node, w.Cast) else node
    node = node.operand if isinstance(node, w.Unary) and node.op == "-" else node
    return isinstance(node, w.Literal) and node.kind != t.STRING


def layers(study: Study, node: w.Declarator) -> Iterator[Departure]:
    """`uint64_t t[3]`, `uint64_t **p`, `void (*g)()`, or `uint64_t (n)`"""
    is_parameter = node.parent is not None and isinstance(node.parent.parent, w.Signature)
    is_function = node.signature and not is_parameter and isinstance(node.parent, w.Declaration)
    own = node.layers[bool(is_function) :]
    arrays = [layer for layer in own if isinstance(layer, w.Array)]
    if any(isinstance(layer, w.Signature) for layer in own):
        message = f"{study.language} has no pointers to functions"
        advice = "pass a number, and choose the function with `if`"
        yield Departure("no-function-pointer", node, message, advice)
    elif arrays:
        name = node.name if 0 < len(node.name) < 20 else "p"
        advice = f"declare `uint64_t* {name}`, and get the memory from `malloc`"
        if is_parameter:
            advice = f"write `uint64_t* {name}`: the function gets a pointer either way"
        place = (min(a.first for a in arrays), max(a.last for a in arrays))
        yield Departure("no-array", place, f"{study.language} has no arrays", advice)
    elif len(own) > 1 and not study.is_selfie:
        advice = "use `uint64_t*`, and cast the pointers that you store in it"
        message = f"{study.language} has only one level of pointer"
        yield Departure("pointer-depth", own[-2].first, message, advice)
    else:
        name_at = node.at if node.at is not None else node.last
        opener = (row for row in range(node.first, name_at) if study.rows[row].kind == t.LPAREN)
        if (at := next(opener, None)) is not None:
            message = "what is declared cannot stand in parentheses"
            yield Departure("needless-parentheses", at, message, "remove them")


def void(study: Study, node: w.Declarator) -> Iterator[Departure]:
    """`void *p`, or `(void) a`"""
    holder = node.parent
    if not isinstance(holder, w.Declaration | w.TypeName) or not holder.specifiers.words:
        return
    at = holder.specifiers.words[0]
    if study.rows[at].kind != t.VOID:
        return
    if node.layers and isinstance(node.layers[-1], w.Pointer):
        if not (study.is_selfie and node.signature and len(node.layers) == 2):
            message = f"{study.language} has no pointer to `void` here"
            yield Departure("void-pointer", at, message, "write `uint64_t*`")
    elif not node.layers and isinstance(holder, w.TypeName):
        yield Departure(
            "void-cast", at, f"{study.language} has no cast to `void`", "remove the cast"
        )


def is_void_list(study: Study, node: w.Signature) -> bool:
    """Whether the parameters are `(void)`."""
    return node.last == node.first + 2 and study.rows[node.first + 1].kind == t.VOID


def parameters(study: Study, node: w.Signature) -> Iterator[Departure]:
    """`g(void)`, `g(uint64_t)`, or `g(uint64_t n, ...)`"""
    if is_void_list(study, node):
        message = "an empty list of parameters is written without `void`"
        yield Departure("void-parameter", node.first + 1, message, "write `()`")
        return
    for parameter in node.parameters:
        if parameter.declarators[0].at is None:
            message = "a parameter needs a name, even in a prototype"
            yield Departure("incomplete-parameter", parameter, message, "add one after its type")
    if node.is_variadic and not study.is_selfie:
        message = f"a function of {study.language} has a fixed number of parameters"
        advice = "for `printf`, write `#include <stdio.h>`"
        yield Departure("no-variadic", node.last - 1, message, advice)
