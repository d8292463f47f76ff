"""Is a rule's final `.` or `;` a terminal, or does it only end the rule?"""

from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import OtherReading, Token
from cstar.language import tr


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with terminators if the file has them."""
    file = hypothesis.file
    for mark in ".;":
        endings = _endings(hypothesis, mark)
        if not endings:
            continue
        if ends_every_rule(hypothesis, mark):
            if hypothesis.has_plain_arrow:
                message = tr("the `{mark}` that ends each rule is not read as a symbol", mark=mark)
                file.warn_of_guess(endings[0], message, OtherReading.A_TERMINAL, hypothesis.default)
            return hypothesis.assuming(has_terminators=True)
        if ends_most_rules(hypothesis, mark):
            message = tr("this final `{mark}` is read as a terminal", mark=mark)
            file.warn_of_guess(endings[0], message, OtherReading.A_TERMINATOR, "lecture")
    return hypothesis


def ends_every_rule(hypothesis: Hypothesis, mark: str) -> bool:
    """Guess that a mark is a terminator because it ends every rule, as in `S -> A a . A -> b .`.

    With a plain arrow it takes more: several rules, and no other use of the mark.
    """
    if len(_endings(hypothesis, mark)) < len(hypothesis.rules):
        return False
    if not hypothesis.has_plain_arrow:
        return True
    return len(hypothesis.rules) > 1 and _only_ends_rules(hypothesis, mark)


def ends_most_rules(hypothesis: Hypothesis, mark: str) -> bool:
    """Guess that a mark may be a terminator because most rules end with it, as in `S -> a | b ;`.

    It must end all the rules or more than two thirds of them, and have no other use.
    """
    ended, rules = len(_endings(hypothesis, mark)), len(hypothesis.rules)
    is_most = ended == rules or ended > max(rules * 2 // 3, 1)
    return is_most and _only_ends_rules(hypothesis, mark)


def _endings(hypothesis: Hypothesis, mark: str) -> list[Token]:
    """The last tokens of the rules that end with a mark."""
    lasts = [right[-1] for right in hypothesis.right_sides if right]
    terminals = [last for last in lasts if last.text not in hypothesis.heads]
    return [last for last in terminals if last.text.endswith(mark) and last.text != f".{mark}"]


def _only_ends_rules(hypothesis: Hypothesis, mark: str) -> bool:
    texts = [terminal.text for terminal in hypothesis.bare_terminals]
    uses = [text for text in texts if text.endswith(mark) and text != "..."]
    return len(uses) == len(_endings(hypothesis, mark))
