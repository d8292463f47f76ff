"""What the grammar of C lets through and C forbids, where a stand-in could not show it."""

from collections.abc import Iterator

from cstar.c.constructs import Construct
from cstar.c.file import CFile
from cstar.c.recovery.common_errors import NOT_ASSIGNABLE
from cstar.c.rules.rule import (
    Doubt,
    Problem,
    constraint,
)
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.classify import resembles
from cstar.diagnostics.display import quote
from cstar.language import tr, tr_later
from cstar.semantics import headers

_TYPE_WORDS = ("uint64_t", "void", "int", "char", "float", "double", "long")
# Why something cannot be changed: by an assignment, and by `++` or `--`.
_BAD_LEFT_SIDE = {
    "value": NOT_ASSIGNABLE,
    "array": tr_later("the left side of `{op}` is an array"),
    "const": tr_later("the left side of `{op}` is `const`"),
}
_BAD_OPERAND = {
    "value": tr_later("the operand of `{op}` must be a variable, or what a pointer leads to"),
    "array": tr_later("the operand of `{op}` is an array"),
    "const": tr_later("the operand of `{op}` is `const`"),
}


@constraint("unknown-type", on=tree.Specifiers)
def impossible_type(file: CFile, node: tree.Specifiers) -> Iterator[Problem]:
    """`short long n;`"""
    is_impossible = node.words and file.names.base_types[node] is None
    if is_impossible and not file.has(Construct.REPEATED_TYPE_WORD):
        place = (node.words[0], node.words[-1])
        message = tr("{word} is not a type", word=quote(file.text(place)))
        yield Problem(place, message, tr("write `uint64_t`"))


def _undeclared_type(file: CFile, node: tree.Specifiers) -> str:
    """The word that stands as a type, if neither the file nor a standard header declares it."""
    token = file.tokens[node.words[0]] if node.words else None
    if token is None or token.kind != sym.TYPE_NAME or node.words[0] in file.names.type_names:
        return ""
    return "" if token.text in file.standard or token.text.startswith("__") else token.text


def _type_meant(file: CFile, word: str) -> str | None:
    """The type that a word is a misspelling of. A header of the user's may declare any other."""
    if word in headers.every_name():
        return None
    meant = next((known for known in _TYPE_WORDS if resembles(word, known)), None)
    return meant if meant == "uint64_t" or not file.has_own_headers else None


@constraint("misspelt-keyword", on=tree.Specifiers, category="syntax")
def misspelt_type(file: CFile, node: tree.Specifiers) -> Iterator[Problem]:
    """`itn n;`"""
    if (word := _undeclared_type(file, node)) and (meant := _type_meant(file, word)):
        fix = file.suggest(node.words[0], "void" if meant == "void" else "uint64_t")
        message = tr("{word} looks like a misspelt `{meant}`", word=quote(word), meant=meant)
        yield Problem(node.words[0], message, fix)


@constraint("unknown-type", on=tree.Specifiers)
def unknown_type(file: CFile, node: tree.Specifiers) -> Iterator[Problem]:
    """`entier n;`, or `bool` without its header. The analyzer looks in the user's headers."""
    word = _undeclared_type(file, node)
    if word and not file.has_own_headers and not _type_meant(file, word):
        message = tr("{word} is not a type", word=quote(word))
        if entry := headers.every_name().get(word):
            message = tr(
                "{word} is not a type without <{header}>, and {dialect} has no such type",
                word=quote(word),
                header=entry.header,
                dialect=file.dialect_title,
            )
        yield Problem(node.words[0], message, file.suggest(node.words[0], "uint64_t"))


def untyped_names(file: CFile, node: tree.Simple) -> list[tree.Name]:
    """The names in `a, *b;`, if none is declared: the slip is then the lack of their type."""
    parts, rest = [], node.expression
    while isinstance(rest, tree.Binary) and rest.op == ",":
        parts.append(rest.right)
        rest = rest.left
    names = []
    for part in (rest, *reversed(parts)):
        while isinstance(part, tree.Unary) and part.op == "*":
            part = part.operand
        if not isinstance(part, tree.Name) or not part.text:
            return []
        if part in file.names.used or part.text in file.standard:
            return []
        names.append(part)
    return names


def _statement_meant(node: tree.Simple, word: str) -> str | None:
    keywords = ("break", "continue", "return") if node.last == node.first + 1 else ()
    return next((keyword for keyword in keywords if resembles(word, keyword)), None)


@constraint("misspelt-keyword", on=tree.Simple, category="syntax")
def misspelt_statement(file: CFile, node: tree.Simple) -> Iterator[Problem]:
    """`brake;`"""
    for name in untyped_names(file, node)[:1]:
        if meant := _statement_meant(node, name.text):
            message = tr(
                "{word} looks like a misspelt `{meant}`", word=quote(name.text), meant=meant
            )
            fix = file.suggest(node.first, meant) if meant == "return" else None
            yield Problem(node.first, message, fix, covers=True)


@constraint("missing-type", on=tree.Simple, category="syntax", doubt=Doubt.BESIDE_A_REPAIR)
def missing_type(file: CFile, node: tree.Simple) -> Iterator[Problem]:
    """`a, *b;`"""
    for name in untyped_names(file, node)[:1]:
        if not _statement_meant(node, name.text):
            message = tr("{word} is not declared, and has no type before it", word=quote(name.text))
            typed = f"uint64_t {file.tokens[node.first].text}"
            fix = file.suggest(node.first, typed, tr("to declare it, add `uint64_t`"))
            yield Problem(node.first, message, fix, covers=True)


def _variable(file: CFile, node: tree.Declarator) -> Binding | None:
    """The variable or the parameter that a declarator declares, if it does."""
    binding = file.names.declared.get(node)
    if binding is None or binding.kind != "variable":
        return None
    above = binding.declaration.parent
    return None if isinstance(above, tree.Signature) and file.is_void_list(above) else binding


@constraint("void-variable", on=tree.Declarator)
def void_variable(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`void x;`"""
    if (variable := _variable(file, node)) and variable.type.kind == "void":
        specifiers, first = variable.declaration.specifiers, variable.declaration.declarators[0]
        if node is first or first.layers:
            message = tr("a variable cannot be `void`: only a function's result can")
            yield Problem(specifiers, message, file.suggest(specifiers, "uint64_t"))


@constraint("no-array", on=tree.Declarator)
def array_without_size(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t t[];`"""
    match node.layers[:1]:
        case [tree.Array(None) as array] if not node.value and (variable := _variable(file, node)):
            declaration = variable.declaration
            if isinstance(declaration.parent, tree.Block) and not declaration.specifiers.qualifiers:
                advice = tr("declare a pointer, and get the memory from `malloc`")
                yield Problem(array, tr("this array has no size"), advice)


@constraint("not-constant", on=tree.Declarator)
def varying_global(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t a = b;`, outside any function"""
    if node.value and (variable := _variable(file, node)):
        is_static = "static" in file.names.words(variable.declaration.specifiers)
        if is_static or isinstance(variable.declaration.parent, tree.File):
            message = tr("the first value of a global must be a constant")
            yield from _varying(file, node.value, message)


@constraint("not-constant", on=tree.Label)
def varying_case(file: CFile, node: tree.Label) -> Iterator[Problem]:
    """`case n:`"""
    if node.value is not None:
        yield from _varying(file, node.value, tr("the value of a `case` must be a constant"))


def _varying(file: CFile, node: tree.Expression, message: str) -> Iterator[Problem]:
    """A part of an expression that is surely not constant."""
    pending = [node]
    while pending:
        part = pending.pop()
        named = file.names.binding_of(part)
        is_read = named and named.kind == "variable" and named.type.kind != "array"
        is_call = isinstance(part, tree.Call) and part.callee in file.names.used
        if is_call or (named and is_read and not named.type.is_const):
            yield Problem(part, message)
            return
        if not isinstance(part, tree.SizeOf | tree.Call) and not queries.is_prefix(part, "&"):
            pending += [child for child in part.children() if isinstance(child, tree.Expression)]


@constraint("not-assignable", on=(tree.Assignment, tree.Step))
def not_assignable(file: CFile, node: tree.Assignment | tree.Step) -> Iterator[Problem]:
    """`f(a) = 1`, `(a + 1)++`, or the assignment of a constant"""
    target = queries.changed_by(node)
    type_, named = file.names.type_of(target), file.names.binding_of(target)
    messages = _BAD_OPERAND if isinstance(node, tree.Step) else _BAD_LEFT_SIDE
    is_place = isinstance(target, tree.Name | tree.Index | tree.Member) or queries.is_prefix(
        target, "*"
    )
    if not is_place or (named and named.kind == "constant"):
        yield Problem(target, tr(messages["value"], op=node.op), covers=True)
    elif type_.kind == "array":
        advice = tr("assign its words one by one")
        yield Problem(target, tr(messages["array"], op=node.op), advice, covers=True)
    elif type_.is_const:
        yield Problem(target, tr(messages["const"], op=node.op), covers=True)


@constraint("not-a-function", on=tree.Call)
def not_a_function(file: CFile, node: tree.Call) -> Iterator[Problem]:
    """`(a + b)(a - b)`"""
    if not isinstance(node.callee, tree.Name) and file.names.type_of(node.callee).bits:
        message = tr("this is a number, not a function")
        yield Problem(node.callee, message, tr("to multiply, add `*`"))


@constraint("no-struct", on=tree.Member)
def wrong_member(file: CFile, node: tree.Member) -> Iterator[Problem]:
    """`p.next` for `p->next`, or a name that the structure lacks"""
    base = file.names.type_of(node.base)
    owner = base.pointee or base
    members = file.names.members.get(owner.name)
    if owner.kind in ("integer", "float"):
        message = tr(
            "{dialect} has no structures, and so no `{op}`", dialect=file.dialect_title, op=node.op
        )
        yield Problem(node.last - 1, message, tr("the second word after `p` is `*(p + 1)`"))
    elif owner.kind == "record" and (node.op == "->") != bool(base.pointee):
        if base.pointee:
            message = tr("what stands before `.` is a pointer, so C wants `->`")
        else:
            message = tr("what stands before `->` is not a pointer, so C wants `.`")
        yield Problem(node.last - 1, message)
    elif members is not None and node.name not in members and not file.guesses:
        yield Problem(node.last, tr("this structure has no member {name}", name=quote(node.name)))


@constraint("no-jump", on=tree.Jump, doubt=Doubt.AFTER_ANY_GUESS)
def jump_outside_a_loop(file: CFile, node: tree.Jump) -> Iterator[Problem]:
    """`break;` outside any loop"""
    if node.word == "break" and queries.target_of(node) is None:
        yield Problem(node.first, tr("this `break` is not inside a loop or a `switch`"))
    elif node.word == "continue" and queries.target_of(node) is None:
        yield Problem(node.first, tr("this `continue` is not inside a loop"))


@constraint("no-switch", on=tree.Label, doubt=Doubt.AFTER_ANY_GUESS)
def case_outside_a_switch(file: CFile, node: tree.Label) -> Iterator[Problem]:
    """`case 1:` outside any `switch`"""
    if node.word in ("case", "default") and queries.target_of(node) is None:
        yield Problem(node.first, tr("this `{word}` is not inside a `switch`", word=node.word))


def _parts_of_function(file: CFile, node: tree.Declaration, kind: str) -> Iterator[tree.Node]:
    """The nodes of a function's body, if it has a token of some kind."""
    if node.body is None or not isinstance(node.parent, tree.File):
        return
    if kind in file.parsed.stream.kinds[node.body.first : node.last]:
        yield from node.body.walk()


@constraint("redeclared", on=tree.Declaration)
def repeated_label(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """A label or a case that is given twice"""
    seen: set[tuple[tree.Node | None, str | int | None]] = set()
    for label in _parts_of_function(file, node, ":"):
        if isinstance(label, tree.Label):
            key = file.names.value_of(label.value) if label.value else label.word
            if key is not None and (queries.target_of(label), key) in seen:
                name = file.text((label.first, label.last - 1))
                yield Problem(label, tr("{name} is already a label here", name=quote(name)))
            seen.add((queries.target_of(label), key))


@constraint("no-jump", on=tree.Declaration, doubt=Doubt.AFTER_ANY_GUESS)
def missing_label(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`goto end;` with no `end:`"""
    parts = list(_parts_of_function(file, node, "goto"))
    labels = {part.word for part in parts if isinstance(part, tree.Label)}
    for jump in parts:
        if isinstance(jump, tree.Jump) and jump.label and jump.label not in labels:
            message = tr("this function has no label {name}", name=quote(jump.label))
            yield Problem(jump.first + 1, message)


@constraint("unexpected-token", on=tree.For, category="syntax")
def declaration_in_for(file: CFile, node: tree.For) -> Iterator[Problem]:
    """`for (static uint64_t i = 0; ...)`"""
    if isinstance(node.start, tree.Declaration):
        is_stored = file.names.words(node.start.specifiers) & {"static", "extern", "typedef"}
        if is_stored or node.start.declares_function:
            message = tr("a `for` can only declare variables of its own")
            yield Problem(node.start.specifiers, message)
