"""Telling a sheet for another grammar from a weak sheet for this one.

A weak student's mistakes are scattered. Another grammar shows in the names of the rows and the
columns, or in a table that keeps to other rules.
"""

from collections import Counter, defaultdict

from cstar.diagnostics.display import all_of, quote
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.marking import Marking
from cstar.lab.tables.sheet import FilledSheet
from cstar.lab.tables.titles import TABLE, is_remarks
from cstar.language import tr

_MAX_EXAMPLES = 3
_MIN_SURPLUS = 2  # rows or columns that no misspelling accounts for
_MIN_ROWS = 3  # that keep to other names, numbers or rules
_MIN_CELLS = 10  # that are wrong only by their numbers, if ours are assumed


def sign_in_symbols(sheet: FilledSheet, grammar: Grammar, *, is_assumed: bool) -> str | None:
    """A sentence on how a sheet's rows or columns show another grammar, if they plainly do.

    Less is enough if the grammar `is_assumed`: nothing said that it is the student's.
    """
    in_rows = _sign_in_rows(sheet, grammar, is_assumed=is_assumed)
    return in_rows or _sign_in_columns(sheet, grammar, is_assumed=is_assumed)


def _sign_in_rows(sheet: FilledSheet, grammar: Grammar, *, is_assumed: bool) -> str | None:
    labels = {label for label in sheet.doubts.unknown_labels if _may_be_symbol(label)}
    lacking_rows = set(grammar.nonterminals[1:]) - sheet.heads  # the start symbol may be left out
    surplus = len(labels & sheet.doubts.answered_labels) - len(lacking_rows)
    is_many = len(labels) >= max(_MIN_ROWS, len(sheet.heads) / 4)
    if (is_assumed and (surplus >= _MIN_SURPLUS or is_many)) or len(labels) > len(sheet.heads):
        return tr("it has rows for other non-terminals, such as {names}", names=_examples(labels))
    # A grammar takes a symbol that has no rule for a terminal.
    terminals = _terminals_of(sheet)
    if terminals and (undefined := labels & (set(grammar.terminals) - terminals)):
        names = _examples(undefined)
        return tr("it has rows for symbols that have no rule, such as {names}", names=names)
    return None


def _sign_in_columns(sheet: FilledSheet, grammar: Grammar, *, is_assumed: bool) -> str | None:
    titles = {title for title in sheet.doubts.unknown_terminals if _may_be_symbol(title)}
    terminals = _terminals_of(sheet)
    lacking_columns = set(grammar.terminals) - terminals
    surplus = len(titles) - len(lacking_columns)
    if (is_assumed and surplus >= _MIN_SURPLUS) or len(titles) > max(len(terminals - {END}), 1):
        return tr("it has columns for other terminals, such as {names}", names=_examples(titles))
    return None


def _terminals_of(sheet: FilledSheet) -> set[str]:
    return {column.terminal for column in sheet.columns if column.terminal is not None}


def _may_be_symbol(text: str) -> bool:
    return len(text.removesuffix("?").split()) == 1 and not is_remarks(text)


def _examples(texts: set[str]) -> str:
    return all_of([quote(text) for text in sorted(texts)[:_MAX_EXAMPLES]])


def sign_in_table(marking: Marking, key: AnswerKey, *, is_assumed: bool) -> str | None:
    """A sentence on how a sheet's table shows other rules or other numbers, if it plainly does."""
    filled = {
        cell: answer
        for cell, answer in marking.answers.items()
        if cell.figure == TABLE and (answer.members or answer.misplaced)
    }
    rows = {cell.nonterminal for cell in filled}
    enough_rows = min(_MIN_ROWS, max(len(rows), 2))
    wrong = [mark for mark in marking.marks if mark.status == "wrong" and mark.cell in filled]

    spelt_out = [mark for mark in wrong if mark.misplaced]
    is_most = 2 * len(spelt_out) > len(wrong)
    if is_most and len({mark.cell.nonterminal for mark in spelt_out}) >= enough_rows:
        example = quote(spelt_out[0].misplaced[0])
        return tr("its table holds other rules, such as {rule}", rule=example)

    renumbered = _renumbered_rules(marking, key)
    heads = {rule.head for rule in renumbered}
    others = {(rule.head, number) for rule, number in renumbered.items()}
    explained = [
        mark
        for mark in wrong
        if any((mark.cell.nonterminal, number) in others for number in mark.extra)
    ]
    # One rule with a wrong number is a slip, however many cells it has.
    is_costly = is_assumed and len(renumbered) > 1 and len(explained) >= _MIN_CELLS
    if (len(heads) >= enough_rows or is_costly) and 2 * len(explained) > len(wrong):
        names = _examples(heads)
        return tr("its table numbers the rules otherwise, as in the rows {names}", names=names)
    return None


def weaker_signs(marking: Marking, key: AnswerKey, *, is_assumed: bool) -> list[str]:
    """Warnings for a sheet that is marked, although its grammar may be another."""
    if heads := {rule.head for rule in _renumbered_rules(marking, key)}:
        return [tr("its table may number the rules of {names} otherwise", names=_examples(heads))]
    if is_assumed and any(mark.status == "wrong" for mark in marking.marks):
        name = key.grammar.name
        return [tr("it names no grammar: the marks hold only if its own is {name}", name=name)]
    return []


def _renumbered_rules(marking: Marking, key: AnswerKey) -> dict[Rule, str]:
    """The rules for which the table steadily has another number, each with that number."""
    written: dict[Rule, Counter[str]] = defaultdict(Counter)
    rows_with: dict[str, set[str]] = defaultdict(set)
    for cell, answer in marking.answers.items():
        if cell.figure == TABLE and len(answer.members) == 1:
            (number,) = answer.members
            rows_with[number].add(cell.nonterminal)
            if len(key.right[cell]) == 1:
                (right,) = key.right[cell]
                written[key.grammar.by_number[int(right)]][number] += 1
    usual = {}
    for rule, numbers in written.items():
        ((number, times),) = numbers.most_common(1)
        if 2 * times > numbers.total():
            usual[rule] = number
    changed = {rule: number for rule, number in usual.items() if number != str(rule.number)}
    # A numbering gives each rule a number of its own, unless it starts again in each row.
    is_by_row = len(rows_with["1"]) > max(len({rule.head for rule in written}) / 2, 1)
    labels = {rule: (rule.head if is_by_row else "", number) for rule, number in usual.items()}
    uses = Counter(labels.values())
    return {rule: number for rule, number in changed.items() if uses[labels[rule]] == 1}
