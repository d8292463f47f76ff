"""Why a cell is wrong: with the rule that shows it or, as a hint, with what to read again."""

import re
from collections.abc import Iterator

from cstar.diagnostics.display import one_of, quote
from cstar.grammar.model import Rule
from cstar.grammar.symbols import EMPTY, spell
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.marking import Mark
from cstar.lab.tables.titles import TABLE

_MAX_WORDS = 3
_WANTED = {"NULL": "yes or no", TABLE: "a rule of this grammar, or its number"}
_HINTS = {
    "NULL": "reread section 3 of the handout, with the rules of {}",
    "FIRST": "reread section 4, with the rules of {}; mind the symbols that are NULL",
    "FOLLOW": "reread section 5, with every rule that has {} on its right",
    TABLE: "reread section 6.1, with FIRST of each right side of {0}, and FOLLOW({0})",
}


def _cite(rule: Rule) -> str:
    return f"rule {rule.number} ({rule})"


def reasons(key: AnswerKey, mark: Mark, *, hints: bool) -> list[str]:
    """What to tell the student of one cell."""
    figure, head, _ = mark.cell
    if mark.status in ("right", "not done"):
        return []
    if mark.status == "not read":
        return [mark.doubt or _unread_reason(mark)]
    if figure == TABLE:
        fault = "is not a rule of this grammar"
    else:
        fault = f"is a non-terminal, and {figure} holds terminals"
    said = [f"{quote(word)} {fault}" for word in mark.misplaced[:_MAX_WORDS]]
    if mark.status == "consequence":
        said.append("it follows rightly from an earlier mistake: mend that first")
    if hints:
        return said or [_HINTS[figure].format(head)]
    if figure == TABLE:
        said += _table_reasons(key, mark)
    elif figure != "NULL":
        said += _set_reasons(key, mark)
    else:
        said.append(_null_reason(key, head))
    return said


def _unread_reason(mark: Mark) -> str:
    if re.match(r"=\S*[\w.]|#[A-Z/0]+[!?A]$|Err:\d", mark.typed):
        return f"{quote(mark.typed)} is a formula with no value"
    words = [quote(word) for word in dict.fromkeys(mark.unknown)][:_MAX_WORDS]
    wanted = _WANTED.get(mark.cell.figure, "the terminals themselves")
    return f"cannot read {one_of(words)}: write {wanted}"


def _null_reason(key: AnswerKey, head: str) -> str:
    sets = key.verdict.sets
    if head in sets.nullable:
        _, rule = sets.null_additions[head]
        return f"it is NULL, by {_cite(rule)}"
    blockers = []
    for rule in key.grammar.alternatives[head]:
        blocker = next(symbol for symbol in rule.body if symbol not in sets.nullable)
        blockers.append(f"rule {rule.number} has {spell([blocker])}")
    return f"it is not NULL: {one_of(blockers, 'and')}, which cannot vanish"


def _set_reasons(key: AnswerKey, mark: Mark) -> Iterator[str]:
    """Why a cell of FIRST or FOLLOW should have each missing member, and no extra one."""
    figure, head, _ = mark.cell
    grammar, sets = key.grammar, key.verdict.sets
    additions = sets.first_additions if figure == "FIRST" else sets.follow_additions
    for added in additions:
        if added.symbol == head and (missing := mark.missing & added.members):
            source = f"from {figure}({added.source}), " if added.source else ""
            why = f"{source}by {_cite(added.rule)}" if added.rule else "as it is the start symbol"
            yield f"missing {spell(grammar.in_order(missing))}, {why}"
    if extra := mark.extra - {EMPTY}:
        if figure == "FIRST":
            where, rules = "at its start", [rule for rule in grammar.rules if rule.head == head]
        else:
            where, rules = f"after {head}", [rule for rule in grammar.rules if head in rule.body]
        numbers = [str(rule.number) for rule in rules]
        cited = f"rule {one_of(numbers)}" if numbers else "any rule"
        yield f"too much: {spell(grammar.in_order(extra))}, never put {where} by {cited}"
    if EMPTY in mark.extra:
        why = _null_reason(key, head) if figure == "FIRST" else "FOLLOW holds terminals only"
        yield f"too much: {EMPTY}, as {why}"


def _table_reasons(key: AnswerKey, mark: Mark) -> Iterator[str]:
    """Why a cell of the table should have each missing rule, and no extra one."""
    _, head, terminal = mark.cell
    assert terminal is not None
    shown = spell([terminal])
    for rule, from_follow in key.verdict.cells[head].get(terminal, ()):
        if str(rule.number) not in mark.missing:
            continue
        if from_follow:
            yield f"missing {_cite(rule)}: it can vanish, and {shown} is in FOLLOW({head})"
        else:
            yield f"missing {_cite(rule)}: it can start with {shown}"
    alternatives = {str(rule.number): rule for rule in key.grammar.alternatives[head]}
    for number in sorted(mark.extra):
        if number not in alternatives:
            yield f"too much: rule {number} is not a rule of {head}"
            continue
        reason = f"too much: {_cite(alternatives[number])} cannot start with {shown}"
        if key.verdict.sets.is_nullable(alternatives[number].body):
            reason += f", which is not in FOLLOW({head}) either"
        yield reason
