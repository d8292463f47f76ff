"""Declarations that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import CFile, Violation
from cstar.c.rules.statements import counts_as_statement
from cstar.c.syntax import sym, tree
from cstar.diagnostics.display import quote

_RECORDS = "keep the fields in consecutive words: `*(p + 1)` is the second"


def is_type_definition(file: CFile, node: tree.Node | None) -> bool:
    """Whether this is a `typedef`, or declares a structure and nothing else."""
    if not isinstance(node, tree.Declaration):
        return False
    is_bare = node.specifiers.record is not None and not node.declarators
    return is_bare or "typedef" in file.names.words(node.specifiers)


def type_definition(file: CFile, node: tree.Declaration) -> Violation:
    """`typedef struct { ... } Pair;`, of which nothing more is said."""
    if node.specifiers.record is not None:
        return _record(file, node.specifiers.record)
    at = next(token for token in node.specifiers.qualifiers if file.tokens[token].text == "typedef")
    return Violation("no-struct", at, f"{file.language} has no `typedef`", "write the type itself")


def _record(file: CFile, node: tree.Record) -> Violation:
    advice = "use numbers, or global variables" if node.keyword == "enum" else _RECORDS
    return Violation("no-struct", node.first, f"{file.language} has no `{node.keyword}`", advice)


def other_type(file: CFile, node: tree.Specifiers) -> Iterator[Violation]:
    """`unsigned int n;`"""
    if node.record is not None:
        yield _record(file, node.record)
        return
    words = [file.tokens[token].text for token in node.words]
    own = ("uint64_t", "int", "char", "unsigned", "const") if file.is_selfie else ("uint64_t",)
    if words == ["void"] or all(word in own for word in words):
        return
    type_ = file.names.base_types[node]
    advice = "write `uint64_t`"
    if type_ and type_.kind == "float":
        advice = "write `uint64_t`, and count in a smaller unit, with whole numbers"
    elif type_ and (type_.pointee or type_).kind == "record":
        advice = f"write `uint64_t*`, and {_RECORDS}"
    elif type_ and type_.name == "char":
        advice = "write `uint64_t`; a string is a `uint64_t*`, with eight characters in a word"
    elif type_ and type_.is_signed:
        advice = "write `uint64_t`, but it is unsigned: no value is below 0"
    message = f"{file.language} has no type {quote(' '.join(words))}"
    yield Violation("unknown-type", (node.words[0], node.words[-1]), message, advice)


def qualifier(
    file: CFile, node: tree.Specifiers | tree.Pointer | tree.Array
) -> Iterator[Violation]:
    """`static uint64_t n;`"""
    tokens = (
        node.qualifiers if isinstance(node, tree.Specifiers) else range(node.first, node.last + 1)
    )
    declaration = node.parent if isinstance(node.parent, tree.Declaration) else None
    is_global = declaration is not None and isinstance(declaration.parent, tree.File)
    for token in tokens:
        word, advice = file.tokens[token].text, "leave it out"
        if file.tokens[token].kind not in (sym.QUALIFIER, sym.EXTERN):
            continue
        message = f"{file.language} has no {quote(word)}"
        if word == "extern" and not file.is_selfie:
            if (is_global and token == node.first) or _declares_function(declaration) > is_global:
                continue
            message = "`extern` can only start a declaration that is outside any function"
            advice = "write it first" if is_global else "move this declaration out of the function"
        elif word == "static" and not is_global:
            advice = "to keep its value from one call to the next, make it a global variable"
        yield Violation("no-qualifier", token, message, advice)


def _declares_function(node: tree.Declaration | None) -> bool:
    return node is not None and any(declarator.signature for declarator in node.declarators)


def function(file: CFile, node: tree.Declaration) -> Iterator[Violation]:
    """`void g();`, `extern void g() { }`, or either inside a function"""
    if not _declares_function(node) or isinstance(node.parent, tree.Signature):
        return
    head = (node.first, node.declarators[-1].last)
    words = file.names.words(node.specifiers)
    if not isinstance(node.parent, tree.File):
        advice = "move it out" if node.body else "move it out; to call it, leave out the types"
        message = "a function cannot be declared inside another"
        yield Violation("nested-function", head, message, advice)
    elif len(node.declarators) > 1:
        message, advice = "a prototype shares its declaration", "give it a declaration of its own"
        yield Violation("several-names", node.declarators[1], message, advice)
    elif file.is_selfie:
        if node.body and not isinstance(node.body, tree.Block):
            message = "expected `{` before the body of the function"
            yield Violation("missing-token", node.body.first, message, category="syntax")
    elif node.body is None and "extern" not in words:
        advice = (
            f"write `extern` {'in the place of `static`' if 'static' in words else 'before it'}"
        )
        yield Violation("missing-extern", head, "a prototype needs `extern`", advice)
    elif node.body and file.tokens[node.first].kind == sym.EXTERN:
        message = "a function with a body cannot be `extern`"
        yield Violation("extern-with-body", node.first, message, "remove `extern`")


def variables(file: CFile, node: tree.Declaration) -> Iterator[Violation]:
    """`uint64_t;`, and `uint64_t a, b;` in selfie"""
    if not node.declarators:
        message = "expected a name: this declares nothing"
        yield Violation("missing-token", node.last, message, category="syntax")
    elif file.is_selfie and len(node.declarators) > 1 and not _declares_function(node):
        message = f"a declaration of {file.language} has one name"
        advice = "give each variable its own declaration"
        yield Violation("several-names", node.declarators[1].first - 1, message, advice)


def late_declarations(file: CFile, node: tree.Block) -> Iterator[Violation]:
    """A declaration after a statement"""
    place = "function" if file.is_selfie else "block"
    message = f"declarations come before the statements of a {place}"
    is_late = file.is_selfie and not isinstance(node.parent, tree.Declaration)
    for item in node.items:
        if not isinstance(item, tree.Declaration):
            is_late = is_late or counts_as_statement(file, item)
        elif is_late and _could_move_up(file, item):
            advice = f"move it up, to just after the {place}'s `{{`"
            named = next((one.at for one in item.declarators if one.at), item.first)
            yield Violation("late-declaration", (item.first, named), message, advice)


def _could_move_up(file: CFile, node: tree.Declaration) -> bool:
    """Whether a declaration has no worse fault than its place."""
    bindings = [file.names.declared[declarator] for declarator in node.declarators]
    is_wrong = (b.is_repeat or b.kind != "variable" or b.type.kind == "void" for b in bindings)
    return bool(bindings) and not any(is_wrong)


def initializer(file: CFile, node: tree.Declarator) -> Iterator[Violation]:
    """`uint64_t n = 1;`. That of an array, a structure or a `for` is part of their error."""
    above = node.parent and node.parent.parent
    if node.value is None or isinstance(above, tree.For):
        return
    if file.names.declared[node].type.kind in ("array", "record"):
        return
    is_global, message = isinstance(above, tree.File), "a declaration cannot give a value"
    if file.is_selfie and is_global:
        if _is_selfies_constant(node.value):
            return
        message = "a global variable can only start as a number or a character"
    where = "at the start of `main`" if is_global else "after the declarations"
    advice = f"assign {quote(node.name)} {where}"
    yield Violation("no-initializer", node.value.first - 1, message, advice)


def _is_selfies_constant(node: tree.Expression) -> bool:
    node = node.operand if isinstance(node, tree.Cast) else node
    node = node.operand if isinstance(node, tree.Unary) and node.op == "-" else node
    return isinstance(node, tree.Literal) and node.kind != sym.STRING


def layers(file: CFile, node: tree.Declarator) -> Iterator[Violation]:
    """`uint64_t t[3]`, `uint64_t **p`, `void (*g)()`, or `uint64_t (n)`"""
    is_parameter = node.parent is not None and isinstance(node.parent.parent, tree.Signature)
    is_function = node.signature and not is_parameter and isinstance(node.parent, tree.Declaration)
    own = node.layers[bool(is_function) :]
    arrays = [layer for layer in own if isinstance(layer, tree.Array)]
    if any(isinstance(layer, tree.Signature) for layer in own):
        message = f"{file.language} has no pointers to functions"
        advice = "pass a number, and choose the function with `if`"
        yield Violation("no-function-pointer", node, message, advice)
    elif arrays:
        name = node.name if 0 < len(node.name) < 20 else "p"
        advice = f"declare `uint64_t* {name}`, and get the memory from `malloc`"
        if is_parameter:
            advice = f"write `uint64_t* {name}`: the function gets a pointer either way"
        place = (min(a.first for a in arrays), max(a.last for a in arrays))
        yield Violation("no-array", place, f"{file.language} has no arrays", advice)
    elif len(own) > 1 and not file.is_selfie:
        advice = "use `uint64_t*`, and cast the pointers that you store in it"
        message = f"{file.language} has only one level of pointer"
        yield Violation("pointer-depth", own[-2].first, message, advice)
    else:
        name_at = node.at if node.at is not None else node.last
        opener = (
            token for token in range(node.first, name_at) if file.tokens[token].kind == sym.LPAREN
        )
        if (at := next(opener, None)) is not None:
            message = "what is declared cannot stand in parentheses"
            yield Violation("needless-parentheses", at, message, "remove them")


def void(file: CFile, node: tree.Declarator) -> Iterator[Violation]:
    """`void *p`, or `(void) a`"""
    holder = node.parent
    if not isinstance(holder, tree.Declaration | tree.TypeName) or not holder.specifiers.words:
        return
    at = holder.specifiers.words[0]
    if file.tokens[at].kind != sym.VOID:
        return
    if node.layers and isinstance(node.layers[-1], tree.Pointer):
        if not (file.is_selfie and node.signature and len(node.layers) == 2):
            message = f"{file.language} has no pointer to `void` here"
            yield Violation("void-pointer", at, message, "write `uint64_t*`")
    elif not node.layers and isinstance(holder, tree.TypeName):
        yield Violation(
            "void-cast", at, f"{file.language} has no cast to `void`", "remove the cast"
        )


def is_void_list(file: CFile, node: tree.Signature) -> bool:
    """Whether the parameters are `(void)`."""
    return node.last == node.first + 2 and file.tokens[node.first + 1].kind == sym.VOID


def parameters(file: CFile, node: tree.Signature) -> Iterator[Violation]:
    """`g(void)`, `g(uint64_t)`, or `g(uint64_t n, ...)`"""
    if is_void_list(file, node):
        message = "an empty list of parameters is written without `void`"
        yield Violation("void-parameter", node.first + 1, message, "write `()`")
        return
    for parameter in node.parameters:
        if parameter.declarators[0].at is None:
            message = "a parameter needs a name, even in a prototype"
            yield Violation("incomplete-parameter", parameter, message, "add one after its type")
    if node.is_variadic and not file.is_selfie:
        message = f"a function of {file.language} has a fixed number of parameters"
        advice = "for `printf`, write `#include <stdio.h>`"
        yield Violation("no-variadic", node.last - 1, message, advice)
