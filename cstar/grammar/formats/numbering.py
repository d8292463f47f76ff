"""The number of each rule, in a file that writes numbers in its margin."""

from bisect import bisect
from typing import NamedTuple

from cstar.grammar.formats.grammar_file import GrammarFile, Token
from cstar.language import tr, tr_later

_CODE = "rule-number"
_MAX_WARNINGS = 20
_ADVICE = tr_later("write each alternative on its own line, with a number of its own")


class Label(NamedTuple):
    """A number in the margin, such as `(0)` or `r0 :`."""

    number: int
    token: Token


class RulePlace(NamedTuple):
    """Where a rule's right side starts, and whether it shares the head of the rule before it."""

    token: Token
    is_continuation: bool


def own_numbers(
    file: GrammarFile, labels: list[Label], places: list[RulePlace]
) -> list[int] | None:
    """The file's number for each rule. None if it has none, or if they cannot name the rules."""
    own = _labels_by_rule(labels, places)
    if not own:
        return None
    taken: set[int] = set()
    for number, token in own.values():
        if number in taken:
            _warn_of_renumbering(
                file, token, tr("two rules have the number {number}", number=number)
            )
            return None
        taken.add(number)

    numbers: list[int] = []
    greatest = max(taken)
    for index, place in enumerate(places):
        previous = numbers[-1] if numbers else 0
        if index in own:
            number = own[index].number
        elif previous + 1 not in taken:
            number = previous + 1
        elif place.is_continuation:
            cause = tr("one number stands for several alternatives")
            _warn_of_renumbering(file, place.token, cause)
            return None
        else:
            number = greatest + 1
        numbers.append(number)
        taken.add(number)
        greatest = max(greatest, number)
    unnumbered = [index for index in range(len(places)) if index not in own]
    for index in unnumbered[:_MAX_WARNINGS]:
        message = tr(
            "this rule has no number of its own, and is given {number}", number=numbers[index]
        )
        file.warn(places[index].token, _CODE, message, tr(_ADVICE))
    return numbers


def _labels_by_rule(labels: list[Label], places: list[RulePlace]) -> dict[int, Label]:
    """The labels, by the index of the rule that each names, which is the first after it."""
    starts = [place.token.start for place in places]
    by_rule = {bisect(starts, label.token.start): label for label in labels}
    by_rule.pop(len(places), None)  # a label after the last rule
    return by_rule


def _warn_of_renumbering(file: GrammarFile, token: Token, cause: str) -> None:
    message = tr(
        "{cause}, so the file's numbers are not used: the rules are numbered from 1", cause=cause
    )
    file.warn(token, _CODE, message, tr(_ADVICE))
