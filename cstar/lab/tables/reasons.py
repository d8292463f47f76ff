"""Why a cell is wrong: with the rule that shows it or, as a hint, with what to read again."""

import re
from collections import defaultdict
from collections.abc import Iterator

from cstar.diagnostics.display import all_of, one_of, quote
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, spell
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.marking import Mark
from cstar.lab.tables.sheet import Cell
from cstar.lab.tables.titles import TABLE
from cstar.language import tr, tr_later, tr_plural

_MAX_WORDS = 3
_HINTS = {
    "NULL": tr_later("reread section 3 of the handout, with the rules of {head}"),
    "FIRST": tr_later("reread section 4, with the rules of {head}; mind the symbols that are NULL"),
    "FOLLOW": tr_later("reread section 5, with every rule that has {head} on its right"),
    TABLE: tr_later(
        "reread section 6.1, with FIRST of each right side of {head}, and FOLLOW({head})"
    ),
}


def _cite(rule: Rule) -> str:
    """A rule as a message gives it after the word `rule`."""
    return f"{rule.number} ({rule})"


def reasons(key: AnswerKey, mark: Mark, *, hints: bool) -> list[str]:
    """What to tell the student of one cell."""
    figure, head, _ = mark.cell
    if mark.status in ("right", "not done"):
        return []
    if mark.status == "not read":
        return [mark.doubt or _unread_reason(mark)]
    said = [_misplaced_reason(figure, quote(word)) for word in mark.misplaced[:_MAX_WORDS]]
    if mark.status == "consequence":
        said.append(tr("it follows rightly from an earlier mistake: mend that first"))
    if hints:
        return said or [tr(_HINTS[figure], head=head)]
    if figure == TABLE:
        said += [*_missing_rule_reasons(key, mark), *_extra_rule_reasons(key, mark)]
    elif figure != "NULL":
        said += _set_reasons(key, mark)
    else:
        said.append(_null_reason(key, head))
    return said


def _unread_reason(mark: Mark) -> str:
    if re.match(r"=\S*[\w.]|#[A-Z/0]+[!?A]$|Err:\d", mark.typed):
        return tr("{text} is a formula with no value", text=quote(mark.typed))
    words = one_of([quote(word) for word in dict.fromkeys(mark.unknown)][:_MAX_WORDS])
    if mark.cell.figure == "NULL":
        return tr("cannot read {words}: write yes or no", words=words)
    if mark.cell.figure == TABLE:
        return tr("cannot read {words}: write a rule of this grammar, or its number", words=words)
    return tr("cannot read {words}: write the terminals themselves", words=words)


def _misplaced_reason(figure: str, text: str) -> str:
    if figure == TABLE:
        return tr("{text} is not a rule of this grammar", text=text)
    return tr("{text} is a non-terminal, and {figure} holds terminals", text=text, figure=figure)


def _null_reason(key: AnswerKey, head: str) -> str:
    sets = key.verdict.sets
    if head in sets.nullable:
        _, rule = sets.null_additions[head]
        return tr("it is NULL, by rule {rule}", rule=_cite(rule))
    blockers = []
    for rule in key.grammar.alternatives[head]:
        blocker = spell([next(symbol for symbol in rule.body if symbol not in sets.nullable)])
        blockers.append(tr("rule {number} has {symbol}", number=rule.number, symbol=blocker))
    return tr_plural(
        "it is not NULL: {blockers}, which cannot vanish",
        "it is not NULL: {blockers}, which cannot vanish",
        len(blockers),
        blockers=all_of(blockers),
    )


def _set_reasons(key: AnswerKey, mark: Mark) -> Iterator[str]:
    """Why a cell of FIRST or FOLLOW should have each missing member, and no extra one."""
    figure, head, _ = mark.cell
    grammar, sets = key.grammar, key.verdict.sets
    additions = sets.first_additions if figure == "FIRST" else sets.follow_additions
    # One rule may add members in several rounds.
    by_origin: dict[tuple[Rule | None, str | None], set[str]] = defaultdict(set)
    for added in additions:
        if added.symbol == head and (missing := mark.missing & added.members):
            by_origin[added.rule, added.source] |= missing
    for (rule, source), members in by_origin.items():
        yield _missing_members_reason(figure, rule, source, spell(grammar.in_order(members)))
    if extra := mark.extra - {EMPTY}:
        yield _extra_members_reason(grammar, mark.cell, spell(grammar.in_order(extra)))
    if EMPTY in mark.extra and figure == "FIRST":
        yield tr("too much: ε, as {reason}", reason=_null_reason(key, head))
    elif EMPTY in mark.extra:
        yield tr("too much: ε, as FOLLOW holds terminals only")


def _missing_members_reason(
    figure: str, rule: Rule | None, source: str | None, members: str
) -> str:
    if rule is None:
        return tr("missing {members}, as it is the start symbol", members=members)
    if source is None:
        return tr("missing {members}, by rule {rule}", members=members, rule=_cite(rule))
    return tr(
        "missing {members}, from {source}, by rule {rule}",
        members=members,
        source=Cell(figure, source),
        rule=_cite(rule),
    )


def _extra_members_reason(grammar: Grammar, cell: Cell, members: str) -> str:
    figure, head, _ = cell
    if figure == "FIRST":
        numbers = [str(rule.number) for rule in grammar.rules if rule.head == head]
        return tr_plural(
            "too much: {members}, never put at its start by rule {numbers}",
            "too much: {members}, never put at its start by rule {numbers}",
            len(numbers),
            members=members,
            numbers=one_of(numbers),
        )
    numbers = [str(rule.number) for rule in grammar.rules if head in rule.body]
    if not numbers:
        return tr(
            "too much: {members}, never put after {head} by any rule", members=members, head=head
        )
    return tr_plural(
        "too much: {members}, never put after {head} by rule {numbers}",
        "too much: {members}, never put after {head} by rule {numbers}",
        len(numbers),
        members=members,
        head=head,
        numbers=one_of(numbers),
    )


def _missing_rule_reasons(key: AnswerKey, mark: Mark) -> Iterator[str]:
    """Why a cell of the table should have each rule that it lacks."""
    _, head, terminal = mark.cell
    assert terminal is not None
    for rule, from_follow in key.verdict.cells[head].get(terminal, ()):
        if str(rule.number) not in mark.missing:
            continue
        if from_follow:
            yield tr(
                "missing rule {rule}: it can vanish, and {terminal} is in FOLLOW({head})",
                rule=_cite(rule),
                terminal=spell([terminal]),
                head=head,
            )
        else:
            yield tr(
                "missing rule {rule}: it can start with {terminal}",
                rule=_cite(rule),
                terminal=spell([terminal]),
            )


def _extra_rule_reasons(key: AnswerKey, mark: Mark) -> Iterator[str]:
    """Why a cell of the table should not have each rule that is too much."""
    _, head, terminal = mark.cell
    assert terminal is not None
    alternatives = {str(rule.number): rule for rule in key.grammar.alternatives[head]}
    all_numbers = {str(rule.number) for rule in key.grammar.rules}
    for number in sorted(mark.extra):
        rule = alternatives.get(number)
        if number not in all_numbers:
            yield tr("too much: there is no rule {number}", number=number)
        elif rule is None:
            yield tr("too much: rule {number} is not a rule of {head}", number=number, head=head)
        elif key.verdict.sets.is_nullable(rule.body):
            yield tr(
                "too much: rule {rule} cannot start with {terminal}, "
                "which is not in FOLLOW({head}) either",
                rule=_cite(rule),
                terminal=spell([terminal]),
                head=head,
            )
        else:
            yield tr(
                "too much: rule {rule} cannot start with {terminal}",
                rule=_cite(rule),
                terminal=spell([terminal]),
            )
