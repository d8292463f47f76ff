"""What the grammar of C lets through and C forbids, where a stand-in could not show it."""

from collections.abc import Iterator

from cstar.c.file import CFile, Place, Violation
from cstar.c.recovery.common_errors import NOT_ASSIGNABLE
from cstar.c.rules.declarations import is_void_list
from cstar.c.rules.statements import target_of
from cstar.c.syntax import sym, tree
from cstar.c.syntax.classify import resembles
from cstar.diagnostics.display import quote
from cstar.semantics import headers

_TYPE_WORDS = ("uint64_t", "void", "int", "char", "float", "double", "long")


def _fault(code: str, place: Place, message: str, advice: str | None = None) -> Violation:
    return Violation(code, place, message, advice, "meaning")


def unknown_type(file: CFile, node: tree.Specifiers) -> Iterator[Violation]:
    """`entier n;`, `bool` without its header, or `short long n;`"""
    if not node.words:
        return
    at, place = node.words[0], (node.words[0], node.words[-1])
    word = file.tokens[at].text
    if file.names.base_types[node] is None and not file.is_selfie:
        message = f"{quote(file.text(place))} is not a type"
        yield _fault("unknown-type", place, message, "write `uint64_t`")
    if file.tokens[at].kind != sym.TYPE_NAME or at in file.names.type_names or not word:
        return
    if word in file.standard or word.startswith("__"):
        return
    entry = headers.every_name().get(word)
    meant = (
        None if entry else next((known for known in _TYPE_WORDS if resembles(word, known)), None)
    )
    fix = file.suggest(at, "void" if meant == "void" else "uint64_t")
    if meant and (meant == "uint64_t" or not file.has_own_headers):
        message = f"{quote(word)} looks like a misspelt `{meant}`"
        yield Violation("misspelt-keyword", at, message, fix, "syntax")
    elif not file.has_own_headers:  # else the analyzer looks for it in them
        home = f" without <{entry.header}>, and {file.language} has no such type" if entry else ""
        yield Violation("unknown-type", at, f"{quote(word)} is not a type{home}", fix, "meaning")


def untyped_names(file: CFile, node: tree.Simple) -> list[tree.Name]:
    """The names in `a, *b;`, if none is declared: the slip is then the lack of their type."""
    names, rest = [], node.expression
    while rest is not None:
        is_list = isinstance(rest, tree.Binary) and rest.op == ","
        part, rest = (
            (rest.right, rest.left) if is_list and isinstance(rest, tree.Binary) else (rest, None)
        )
        while isinstance(part, tree.Unary) and part.op == "*":
            part = part.operand
        if not isinstance(part, tree.Name) or part in file.names.used or part.text in file.standard:
            return []
        names.append(part)
    return names if all(name.text for name in names) else []


def missing_type(file: CFile, node: tree.Simple) -> Iterator[Violation]:
    """`a, *b;`, or `brake;`"""
    if not (names := untyped_names(file, node)):
        return
    word = names[-1].text
    meant = next((k for k in ("break", "continue", "return") if resembles(word, k)), None)
    if meant and node.last == node.first + 1:
        message = f"{quote(word)} looks like a misspelt `{meant}`"
        fix = file.suggest(node.first, meant) if meant == "return" else None
        yield Violation("misspelt-keyword", node.first, message, fix, "syntax")
    else:
        message = f"{quote(word)} is not declared, and has no type before it"
        first = file.tokens[node.first].text
        fix = file.suggest(node.first, f"uint64_t {first}", "to declare it, add `uint64_t`")
        yield Violation("missing-type", node.first, message, fix, "syntax")


def variable(file: CFile, node: tree.Declarator) -> Iterator[Violation]:
    """`void x;`, `uint64_t t[];`, or a global whose value is not constant"""
    holder, binding = node.parent, file.names.declared.get(node)
    if not isinstance(holder, tree.Declaration) or binding is None or binding.kind != "variable":
        return
    above, words = holder.parent, file.names.words(holder.specifiers)
    if isinstance(above, tree.Signature) and is_void_list(file, above):
        return
    if binding.type.kind == "void":
        message = "a variable cannot be `void`: only a function's result can"
        fix = file.suggest(holder.specifiers, "uint64_t")
        if node is holder.declarators[0] or holder.declarators[0].layers:
            yield Violation("void-variable", holder.specifiers, message, fix, "meaning")
    match node.layers[:1]:
        case [tree.Array(None)] if isinstance(above, tree.Block) and not node.value and not words:
            advice = "declare a pointer, and get the memory from `malloc`"
            yield _fault("no-array", node.layers[0], "this array has no size", advice)
    if node.value and (isinstance(above, tree.File) or "static" in words):
        yield from _varying(file, node.value, "the first value of a global")


def _varying(file: CFile, node: tree.Expression, what: str) -> Iterator[Violation]:
    """The first part of an expression that is surely not constant."""
    pending = [node]
    while pending:
        part = pending.pop()
        binding = file.names.used.get(part) if isinstance(part, tree.Name) else None
        is_read = binding and binding.kind == "variable" and binding.type.kind != "array"
        is_call = isinstance(part, tree.Call) and part.callee in file.names.used
        if is_call or (binding and is_read and not binding.type.is_const):
            yield _fault("not-constant", part, f"{what} must be a constant")
            return
        if not isinstance(part, tree.SizeOf | tree.Call) and getattr(part, "op", "") != "&":
            pending += [child for child in part.children() if isinstance(child, tree.Expression)]


def unassignable(file: CFile, node: tree.Assignment | tree.Step) -> Iterator[Violation]:
    """`f(a) = 1`, `(a + 1)++`, or the assignment of a constant"""
    is_step = isinstance(node, tree.Step)
    target = tree.bare(node.operand if isinstance(node, tree.Step) else node.target)
    type_, what = (
        file.names.type_of(target),
        f"the {'operand' if is_step else 'left side'} of `{node.op}`",
    )
    binding = file.names.used.get(target) if isinstance(target, tree.Name) else None
    is_place = isinstance(target, tree.Name | tree.Index | tree.Member) or (
        isinstance(target, tree.Unary) and target.op == "*"
    )
    if not is_place or (binding and binding.kind == "constant"):
        yield _fault("not-assignable", target, f"{what} {NOT_ASSIGNABLE}")
    elif type_.kind == "array":
        yield _fault("not-assignable", target, f"{what} is an array", "assign its words one by one")
    elif type_.is_const:
        yield _fault("not-assignable", target, f"{what} is `const`")


def uncallable(file: CFile, node: tree.Call) -> Iterator[Violation]:
    """`(a + b)(a - b)`"""
    if not isinstance(node.callee, tree.Name) and file.names.type_of(node.callee).bits:
        message = "this is a number, not a function"
        yield _fault("not-a-function", node.callee, message, "to multiply, add `*`")


def member(file: CFile, node: tree.Member) -> Iterator[Violation]:
    """`p.next` for `p->next`, or a name that the structure lacks"""
    base = file.names.type_of(node.base)
    owner = base.pointee or base
    if owner.kind in ("integer", "float"):
        message = f"{file.language} has no structures, and so no `{node.op}`"
        yield _fault("no-struct", node.last - 1, message, "the second word after `p` is `*(p + 1)`")
    elif owner.kind == "record" and (node.op == "->") != bool(base.pointee):
        what, meant = ("a pointer", "->") if base.pointee else ("not a pointer", ".")
        message = f"what stands before `{node.op}` is {what}, so C wants `{meant}`"
        yield _fault("no-struct", node.last - 1, message)
    elif node.name not in file.names.members.get(owner.name, (node.name,)) and not file.guesses:
        yield _fault("no-struct", node.last, f"this structure has no member {quote(node.name)}")


def homeless(file: CFile, node: tree.Jump | tree.Label) -> Iterator[Violation]:
    """`break;` outside any loop"""
    homes = {"break": "a loop or a `switch`", "continue": "a loop"}
    if node.word in (*homes, "case", "default") and target_of(node) is None:
        message = f"this `{node.word}` is not inside {homes.get(node.word, 'a `switch`')}"
        yield _fault("no-jump" if node.word in homes else "no-switch", node.first, message)


def labels(file: CFile, node: tree.Declaration) -> Iterator[Violation]:
    """A label or a case that is given twice, and a `goto` that has none"""
    if node.body is None or not isinstance(node.parent, tree.File):
        return
    marks = [part for part in node.body.walk() if isinstance(part, tree.Label | tree.Jump)]
    seen: set[tuple[tree.Node | None, str | int | None]] = set()
    for mark in [part for part in marks if isinstance(part, tree.Label)]:
        owner = target_of(mark) if file.tokens[mark.first].kind != sym.LABEL else None
        key = file.names.value_of(mark.value) if mark.value else mark.word
        if (owner, key) in seen and key is not None:
            message = f"{quote(file.text((mark.first, mark.last - 1)))} is already a label here"
            yield _fault("redeclared", mark, message)
        seen.add((owner, key))
        if mark.value is not None:
            yield from _varying(file, mark.value, "the value of a `case`")
    for jump in marks:
        if isinstance(jump, tree.Jump) and jump.label and (None, jump.label) not in seen:
            message = f"this function has no label {quote(jump.label)}"
            yield _fault("no-jump", jump.first + 1, message)


def counting(file: CFile, node: tree.For) -> Iterator[Violation]:
    """`for (static uint64_t i = 0; ...)`"""
    if isinstance(node.start, tree.Declaration):
        is_stored = file.names.words(node.start.specifiers) & {
            "static",
            sym.SPELLING[sym.EXTERN],
            "typedef",
        }
        if is_stored or any(declarator.signature for declarator in node.start.declarators):
            message = "a `for` can only declare variables of its own"
            yield Violation("unexpected-token", node.start.specifiers, message, category="syntax")
