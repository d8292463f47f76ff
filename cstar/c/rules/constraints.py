"""What the grammar of C lets through and C forbids, where a stand-in could not show it."""

from collections.abc import Iterator

from cstar.c.file import Departure, Place, Study
from cstar.c.recovery.common_errors import NOT_ASSIGNABLE
from cstar.c.rules.declarations import is_void_list
from cstar.c.rules.statements import target_of
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.c.syntax.classify import resembles
from cstar.diagnostics.display import quote
from cstar.semantics import headers
from cstar.syntax import tokens as t

_TYPE_WORDS = ("uint64_t", "void", "int", "char", "float", "double", "long")


def _fault(code: str, place: Place, message: str, advice: str | None = None) -> Departure:
    return Departure(code, place, message, advice, "meaning")


def unknown_type(study: Study, node: w.Specifiers) -> Iterator[Departure]:
    """`entier n;`, `bool` without its header, or `short long n;`"""
    if not node.words:
        return
    at, place = node.words[0], (node.words[0], node.words[-1])
    word = study.rows[at].text
    if study.names.base_types[node] is None and not study.is_selfie:
        message = f"{quote(study.text(place))} is not a type"
        yield _fault("unknown-type", place, message, "write `uint64_t`")
    if study.rows[at].kind != c.TYPE_NAME or at in study.names.type_names or not word:
        return
    if word in study.standard or word.startswith("__"):
        return
    entry = headers.every_name().get(word)
    meant = (
        None if entry else next((known for known in _TYPE_WORDS if resembles(word, known)), None)
    )
    fix = study.suggest(at, "void" if meant == "void" else "uint64_t")
    if meant and (meant == "uint64_t" or not study.has_own_headers):
        message = f"{quote(word)} looks like a misspelt `{meant}`"
        yield Departure("misspelt-keyword", at, message, fix, "syntax")
    elif not study.has_own_headers:  # else the analyzer looks for it in them
        home = f" without <{entry.header}>, and {study.language} has no such type" if entry else ""
        yield Departure("unknown-type", at, f"{quote(word)} is not a type{home}", fix, "meaning")


def untyped_names(study: Study, node: w.Simple) -> list[w.Name]:
    """The names in `a, *b;`, if none is declared: the slip is then the lack of their type."""
    names, rest = [], node.expression
    while rest is not None:
        is_list = isinstance(rest, w.Binary) and rest.op == ","
        part, rest = (
            (rest.right, rest.left) if is_list and isinstance(rest, w.Binary) else (rest, None)
        )
        while isinstance(part, w.Unary) and part.op == "*":
            part = part.operand
        if not isinstance(part, w.Name) or part in study.names.used or part.text in study.standard:
            return []
        names.append(part)
    return names if all(name.text for name in names) else []


def missing_type(study: Study, node: w.Simple) -> Iterator[Departure]:
    """`a, *b;`, or `brake;`"""
    if not (names := untyped_names(study, node)):
        return
    word = names[-1].text
    meant = next((k for k in ("break", "continue", "return") if resembles(word, k)), None)
    if meant and node.last == node.first + 1:
        message = f"{quote(word)} looks like a misspelt `{meant}`"
        fix = study.suggest(node.first, meant) if meant == "return" else None
        yield Departure("misspelt-keyword", node.first, message, fix, "syntax")
    else:
        message = f"{quote(word)} is not declared, and has no type before it"
        first = study.rows[node.first].text
        fix = study.suggest(node.first, f"uint64_t {first}", "to declare it, add `uint64_t`")
        yield Departure("missing-type", node.first, message, fix, "syntax")


def variable(study: Study, node: w.Declarator) -> Iterator[Departure]:
    """`void x;`, `uint64_t t[];`, or a global whose value is not constant"""
    holder, binding = node.parent, study.names.declared.get(node)
    if not isinstance(holder, w.Declaration) or binding is None or binding.kind != "variable":
        return
    above, words = holder.parent, study.names.words(holder.specifiers)
    if isinstance(above, w.Signature) and is_void_list(study, above):
        return
    if binding.type.kind == "void":
        message = "a variable cannot be `void`: only a function's result can"
        fix = study.suggest(holder.specifiers, "uint64_t")
        if node is holder.declarators[0] or holder.declarators[0].layers:
            yield Departure("void-variable", holder.specifiers, message, fix, "meaning")
    match node.layers[:1]:
        case [w.Array(None)] if isinstance(above, w.Block) and not node.value and not words:
            advice = "declare a pointer, and get the memory from `malloc`"
            yield _fault("no-array", node.layers[0], "this array has no size", advice)
    if node.value and (isinstance(above, w.File) or "static" in words):
        yield from _varying(study, node.value, "the first value of a global")


def _varying(study: Study, node: w.Expression, what: str) -> Iterator[Departure]:
    """The first part of an expression that is surely not constant."""
    pending = [node]
    while pending:
        part = pending.pop()
        binding = study.names.used.get(part) if isinstance(part, w.Name) else None
        is_read = binding and binding.kind == "variable" and binding.type.kind != "array"
        is_call = isinstance(part, w.Call) and part.callee in study.names.used
        if is_call or (binding and is_read and not binding.type.is_const):
            yield _fault("not-constant", part, f"{what} must be a constant")
            return
        if not isinstance(part, w.SizeOf | w.Call) and getattr(part, "op", "") != "&":
            pending += [child for child in part.children() if isinstance(child, w.Expression)]


def unassignable(study: Study, node: w.Assignment | w.Step) -> Iterator[Departure]:
    """`f(a) = 1`, `(a + 1)++`, or the assignment of a constant"""
    is_step = isinstance(node, w.Step)
    target = w.bare(node.operand if isinstance(node, w.Step) else node.target)
    type_, what = (
        study.names.type_of(target),
        f"the {'operand' if is_step else 'left side'} of `{node.op}`",
    )
    binding = study.names.used.get(target) if isinstance(target, w.Name) else None
    is_place = isinstance(target, w.Name | w.Index | w.Member) or (
        isinstance(target, w.Unary) and target.op == "*"
    )
    if not is_place or (binding and binding.kind == "constant"):
        yield _fault("not-assignable", target, f"{what} {NOT_ASSIGNABLE}")
    elif type_.kind == "array":
        yield _fault("not-assignable", target, f"{what} is an array", "assign its words one by one")
    elif type_.is_const:
        yield _fault("not-assignable", target, f"{what} is `const`")


def uncallable(study: Study, node: w.Call) -> Iterator[Departure]:
    """`(a + b)(a - b)`"""
    if not isinstance(node.callee, w.Name) and study.names.type_of(node.callee).bits:
        message = "this is a number, not a function"
        yield _fault("not-a-function", node.callee, message, "to multiply, add `*`")


def member(study: Study, node: w.Member) -> Iterator[Departure]:
    """`p.next` for `p->next`, or a name that the structure lacks"""
    base = study.names.type_of(node.base)
    owner = base.pointee or base
    if owner.kind in ("integer", "float"):
        message = f"{study.language} has no structures, and so no `{node.op}`"
        yield _fault("no-struct", node.last - 1, message, "the second word after `p` is `*(p + 1)`")
    elif owner.kind == "record" and (node.op == "->") != bool(base.pointee):
        what, meant = ("a pointer", "->") if base.pointee else ("not a pointer", ".")
        message = f"what stands before `{node.op}` is {what}, so C wants `{meant}`"
        yield _fault("no-struct", node.last - 1, message)
    elif node.name not in study.names.members.get(owner.name, (node.name,)) and not study.guesses:
        yield _fault("no-struct", node.last, f"this structure has no member {quote(node.name)}")


def homeless(study: Study, node: w.Jump | w.Label) -> Iterator[Departure]:
    """`break;` outside any loop"""
    homes = {"break": "a loop or a `switch`", "continue": "a loop"}
    if node.word in (*homes, "case", "default") and target_of(node) is None:
        message = f"this `{node.word}` is not inside {homes.get(node.word, 'a `switch`')}"
        yield _fault("no-jump" if node.word in homes else "no-switch", node.first, message)


def labels(study: Study, node: w.Declaration) -> Iterator[Departure]:
    """A label or a case that is given twice, and a `goto` that has none"""
    if node.body is None or not isinstance(node.parent, w.File):
        return
    marks = [part for part in node.body.walk() if isinstance(part, w.Label | w.Jump)]
    seen: set[tuple[w.Node | None, str | int | None]] = set()
    for mark in [part for part in marks if isinstance(part, w.Label)]:
        owner = target_of(mark) if study.rows[mark.first].kind != c.LABEL else None
        key = study.names.value_of(mark.value) if mark.value else mark.word
        if (owner, key) in seen and key is not None:
            message = f"{quote(study.text((mark.first, mark.last - 1)))} is already a label here"
            yield _fault("redeclared", mark, message)
        seen.add((owner, key))
        if mark.value is not None:
            yield from _varying(study, mark.value, "the value of a `case`")
    for jump in marks:
        if isinstance(jump, w.Jump) and jump.label and (None, jump.label) not in seen:
            message = f"this function has no label {quote(jump.label)}"
            yield _fault("no-jump", jump.first + 1, message)


def counting(study: Study, node: w.For) -> Iterator[Departure]:
    """`for (static uint64_t i = 0; ...)`"""
    if isinstance(node.start, w.Declaration):
        is_stored = study.names.words(node.start.specifiers) & {
            "static",
            t.SPELLING[t.EXTERN],
            "typedef",
        }
        if is_stored or any(declarator.signature for declarator in node.start.declarators):
            message = "a `for` can only declare variables of its own"
            yield Departure("unexpected-token", node.start.specifiers, message, category="syntax")
