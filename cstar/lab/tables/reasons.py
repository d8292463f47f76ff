"""Why a cell is wrong: with the rule that shows it or, as a hint, with what to read again."""

from collections.abc import Iterator

from cstar.diagnostics.display import one_of, quote
from cstar.grammar.model import Rule
from cstar.grammar.symbols import EMPTY, spell
from cstar.lab.tables.marking import Key, Mark
from cstar.lab.tables.sheet import TABLE

_WANTED = {"NULL": "yes or no", TABLE: "a rule of this grammar"}
_HINTS = {
    "NULL": "reread section 3 of the handout, with the rules of {}",
    "FIRST": "reread section 4, with the rules of {}; mind the symbols that are NULL",
    "FOLLOW": "reread section 5, with every rule that has {} on its right",
    TABLE: "reread section 6.1, with FIRST of the right side of each rule of {}",
}


def _cite(rule: Rule) -> str:
    return f"rule {rule.number} ({rule})"


def reasons(key: Key, mark: Mark, *, hints: bool) -> list[str]:
    """What to tell the student of one cell."""
    figure, head, _ = mark.place
    if mark.status in ("right", "not done"):
        return []
    said = [f"{quote(w)} is not {_WANTED.get(figure, 'a terminal')}" for w in mark.unknown[:3]]
    if mark.status == "consequence":
        said.append("it follows rightly from an earlier mistake: mend that first")
    if hints:
        return said or [_HINTS[figure].format(head)]
    if figure == "NULL":
        return said if mark.unknown else [*said, _null(key, head)]
    return [*said, *(_cell(key, mark) if figure == TABLE else _set(key, mark))]


def _null(key: Key, head: str) -> str:
    sets = key.verdict.sets
    if head in sets.nullable:
        return f"it is NULL, by {_cite(sets.null_additions[head][1])}"
    blockers = (
        f"rule {number} has {spell([next(s for s in body if s not in sets.nullable)])}"
        for number, _, body in key.grammar.alternatives[head]
    )
    return f"it is not NULL: {one_of([*blockers], 'and')}, which cannot vanish"


def _set(key: Key, mark: Mark) -> Iterator[str]:
    (figure, head, _), sets = mark.place, key.verdict.sets
    for added in sets.first_additions if figure == "FIRST" else sets.follow_additions:
        if added.symbol == head and (missing := mark.missing & added.members):
            source = f"from {figure}({added.source}), " if added.source else ""
            why = f"{source}by {_cite(added.rule)}" if added.rule else "as it is the start symbol"
            yield f"missing {spell(key.grammar.in_order(missing))}, {why}"
    if extra := mark.extra - {EMPTY}:
        rules = [
            str(rule.number)
            for rule in key.grammar.rules
            if (rule.head == head if figure == "FIRST" else head in rule.body)
        ]
        where = "at its start" if figure == "FIRST" else f"after {head}"
        cited = f"rule {one_of(rules)}" if rules else "any rule"
        yield f"too much: {spell(key.grammar.in_order(extra))}, never put {where} by {cited}"
    if EMPTY in mark.extra:
        why = _null(key, head) if figure == "FIRST" else "FOLLOW holds terminals only"
        yield f"too much: {EMPTY}, as {why}"


def _cell(key: Key, mark: Mark) -> Iterator[str]:
    _, head, terminal = mark.place
    shown, sets = spell([terminal or ""]), key.verdict.sets
    for rule, from_follow in key.verdict.cells[head].get(terminal or "", ()):
        if str(rule.number) in mark.missing:
            why = f"can vanish, and {shown} is in FOLLOW({head})"
            yield f"missing {_cite(rule)}: it {why if from_follow else f'can start with {shown}'}"
    own = {str(rule.number): rule for rule in key.grammar.alternatives[head]}
    for number in sorted(mark.extra):
        if number not in own:
            yield f"too much: rule {number} is not a rule of {head}"
            continue
        more = f", which is not in FOLLOW({head}) either" * sets.is_nullable(own[number].body)
        yield f"too much: {_cite(own[number])} cannot start with {shown}{more}"
