"""What the page asks of cstar. Each answer is plain data, with offsets in JavaScript's units."""

import json
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any

import cstar
from cstar import ast, grammar

FILE = "program.c"
_SIGNS = "uint64_t void if else while return ( ) { } , ; = + - * / % == != < <= > >="
SHOWN = {token.kind: token.text for token in cstar.tokenize(f"extern {_SIGNS}")} | {
    "SYM_INCLUDE": "#include",
    "SYM_IDENTIFIER": "name",
    "SYM_INTEGER": "number",
    "SYM_CHAR": "char",
    "SYM_STRING": "string",
    "SYM_SIZEOF": "sizeof",
    "SYM_ELLIPSIS": "...",
    "SYM_EOF": "EOF",
}

Data = dict[str, Any]
Spanner = Callable[[Any], Data]


def _spanner(text: str) -> Spanner:
    """JavaScript counts two units for a character such as an emoji."""
    sizes = (2 if ord(character) > 0xFFFF else 1 for character in text)
    units = range(len(text) + 1) if text.isascii() else [0, *accumulate(sizes)]
    return lambda thing: {"from": units[thing.start], "to": units[thing.end]}


def _problem(found: cstar.Diagnostic, span: Spanner) -> Data:
    fixes = [
        {
            "title": f"{fix.message} (it may change the meaning)" if fix.unsafe else fix.message,
            "changes": [{**span(edit.span), "insert": edit.text} for edit in fix.edits],
        }
        for fix in found.fixes
    ]
    notes = [text + (f" (line {place.line})" if place else "") for text, place in found.notes]
    own = {name: getattr(found, name) for name in ("severity", "code", "message", "line")}
    return {**own, **span(found), "notes": notes, "fixes": fixes}


def problems(state: Data) -> list[Data]:
    text, span = state["text"], _spanner(state["text"])
    try:
        if state["view"] == "grammar":
            found = grammar.parse(text).warnings
        else:
            found = cstar.check(text, dialect=state["dialect"], filename=FILE).diagnostics
    except cstar.CStarError as error:
        found = error.diagnostics
    return [_problem(one, span) for one in found]


def _row(label: str, detail: str, place: Data, depth: int = 0) -> Data:
    return {"label": label, "detail": detail, "depth": depth, **place}


def tokens(state: Data) -> list[Data]:
    span = _spanner(state["text"])
    found = cstar.tokenize(state["text"], dialect=state["dialect"], filename=FILE)
    return [_row(token.kind, token.text, span(token)) for token in found]


def tree(state: Data) -> Iterator[Data]:
    """After an error, it has the declarations that parsed."""
    result, span = cstar.check(state["text"], dialect=state["dialect"]), _spanner(state["text"])
    pending: list[tuple[ast.Node, int]] = [(result.program, 0)]
    while pending:
        node, depth = pending.pop()
        said = (
            getattr(node, name) for name in ("op", "name", "text", "path") if hasattr(node, name)
        )
        detail = "".join(said) + "*" * getattr(node, "pointers", 0)
        yield _row(node.kind, detail, span(node), depth)
        pending += [(child, depth + 1) for child in reversed(ast.children(node))]


def dump(state: Data) -> str:
    program = cstar.parse(state["text"], dialect=state["dialect"], filename=FILE)
    return cstar.to_json(program, indent=True)


def symbols(state: Data) -> Iterator[Data]:
    analysis = cstar.check(state["text"], dialect=state["dialect"], filename=FILE).analysis
    span = _spanner(state["text"])
    for top in analysis.symbols if analysis else ():
        if top.kind in ("function", "global") and top.file == FILE:
            for one in (top, *top.parameters, *top.locals):
                yield _row(one.name, f"{one.kind}, {one.type}", span(one.node), one is not top)


def _shown(symbol: str) -> str:
    return SHOWN.get(symbol, symbol)


def _rule(rule: grammar.Rule) -> str:
    return f"{rule.head} → {' '.join(map(_shown, rule.body)) or 'ε'}"


def _why(head: str, token: str, cell: list[Any], is_cast: bool) -> str:
    seen = f"“{_shown(token)}”"
    if len(cell) > 1:
        return (
            f"This cell holds two rules: {seen} can start {head}, and can also follow it. The "
            "grammar prefers the first, so an else belongs to the nearest if."
        )
    if is_cast:
        return (
            "A cast and a parenthesis both start with “(”, so the choice was left to this token. "
            f"No expression starts with {seen}: this is a cast."
        )
    if cell[0].from_follow:
        return f"This rule can vanish, and {seen} is in FOLLOW({head})."
    return f"{seen} is in FIRST of this rule's right side."


def _is_cast(kinds: list[str], at: int) -> bool:
    """Whether a token is a type after a `(` that opens no parameters."""
    is_after = at > 1 and kinds[at - 1 : at + 1] == ["SYM_LPARENTHESIS", "SYM_UINT64"]
    return is_after and kinds[at - 2] not in ("SYM_IDENTIFIER", "SYM_SIZEOF")


def steps(state: Data) -> Data:
    """Each step deals with one node. A node is on the stack from `made` up to its own step."""
    rules, span = grammar.builtin(state["dialect"]), _spanner(state["text"])
    cells, by_text = grammar.table(rules).cells, {str(rule): rule for rule in rules.rules}
    words = cstar.tokenize(state["text"], dialect=state["dialect"], filename=FILE)
    kinds, position, done = [word.kind for word in words], 0, list[Data]()
    stack: list[Data] = [{"symbol": rules.start, "depth": 0, "made": 0}]
    nodes: list[Data] = []
    for _, _, action in grammar.trace(rules, words).steps:
        if not stack:
            done.append({"at": position - 1, "action": "Accept", "why": _verdict(state)})
            break
        nodes.append(node := stack.pop())
        head, kind = node["symbol"], kinds[position]
        step: Data = {"at": position, "cell": [head, kind] if head in cells else None}
        if rule := by_text.get(action):
            is_cast = _is_cast(kinds, position) and done[-1]["at"] < position
            step["action"] = f"Rule {rule.number}: {_rule(rule)}"
            step["why"] = _why(head, kind, cells[head][kind], is_cast)
            step["landmark"] = "cast" if is_cast else ""
            if len(cells[head][kind]) > 1:
                step["landmark"] = "else"
            below = {"depth": node["depth"] + 1, "made": len(done) + 1}
            stack += [{"symbol": symbol, **below} for symbol in reversed(rule.body)]
            node["detail"] = "" if rule.body else "ε"
        elif head == kind:
            step["action"], step["why"] = (
                f"Match {_shown(kind)}",
                "The top of the stack is the next token.",
            )
            node["detail"] = words[position].text if words[position].text != _shown(kind) else ""
            position += 1
        else:
            wanted = ", ".join(
                f"“{_shown(one)}”" for one in rules.in_order(cells.get(head, [head]))
            )
            cause = "This cell is empty" if head in cells else "The stack's top is another terminal"
            step["action"], step["why"] = "Error", f"{cause}. The parser expects {wanted}."
        done.append(step)
    return {
        "steps": done,
        "nodes": [{**node, "label": _shown(node["symbol"])} for node in (*nodes, *stack[::-1])],
        "tokens": [{"text": word.text or "EOF", **span(word)} for word in words],
        "columns": {kind: _shown(kind) for kind in rules.terminals},
        "table": {head: {k: _cell(cell) for k, cell in row.items()} for head, row in cells.items()},
    }


def _cell(entries: list[Any]) -> list[str]:
    numbers = (f"({e.rule.number})" if e.from_follow else str(e.rule.number) for e in entries)
    return ["/".join(numbers), "\n".join(_rule(entry.rule) for entry in entries)]


def _verdict(state: Data) -> str:
    try:
        cstar.parse(state["text"], dialect=state["dialect"])
    except cstar.CStarError as error:
        return f"The table accepts it, but cannot see this: {error.diagnostics[0].message}."
    return "The stack is empty, and all the input is read."


def _grammar(state: Data) -> grammar.Grammar:
    return grammar.parse(state["text"], filename="mine.grammar")


def report(state: Data) -> str:
    return grammar.report(_grammar(state))


def rewriting(state: Data) -> str:
    return grammar.rewrite(_grammar(state)).render()


def comparison(state: Data) -> str:
    return grammar.compare(_grammar(state)).render()


def sentence(state: Data) -> str:
    rules, text = _grammar(state), state["sentence"]
    is_program = "SYM_EOF" in rules.terminals and not text.startswith("SYM_")
    words = cstar.tokenize(text, filename="your sentence") if is_program else text
    if grammar.check(rules).ok:
        return grammar.trace(rules, words).render()
    return "The grammar is not LL(1), so this lists its trees.\n\n" + str(
        grammar.trees(rules, words)
    )


QUESTIONS = [problems, tokens, tree, dump, symbols, steps, report, rewriting, comparison, sentence]


def answer(question: str, state: str) -> str:
    """The one entry point: JSON in, and JSON out."""
    try:
        found = {one.__name__: one for one in QUESTIONS}[question](json.loads(state))
        return json.dumps({"value": [*found] if isinstance(found, Iterator) else found})
    except cstar.CStarError as error:
        return json.dumps({"error": str(error)})
