"""From a file's lines to its rules, each as a head and the text of its right side."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from cstar.diagnostics.display import quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.formats.grammar_file import GUESS, GrammarFile, RawRule, Token
from cstar.grammar.formats.notations import QUOTED
from cstar.grammar.formats.numbering import Label
from cstar.grammar.symbols import ARROWS
from cstar.language import tr, tr_later

PREFER = "%prefer"
PRIORITY_ADVICE = tr_later("give each priority a non-terminal of its own")

_PLAIN_ARROWS = "|".join(ARROWS)
_OTHER_ARROWS = r"-->|—>|–>|=>|⟶|⇒|::|:=|:|="
_NAME = r"<[^<>\r\n]+>|[^\W\d][\w'’′.?-]*?(?:[ \t]\?)?"
_DIGITS = r"\d{1,9}"
_BRACKETED_NUMBER = rf"(?:\([Rr]?{_DIGITS}\)|\[{_DIGITS}\]|[Rr]?{_DIGITS}\))[ \t]*"
_BARE_NUMBER = rf"(?:R?{_DIGITS}[.:]?|r{_DIGITS}\.)[ \t]+|{_DIGITS}\.(?=[^\W\d])"
# `r0 :` is a label only before a plain rule: in `r0 : a = b` it is a head and its arrow.
_NUMBER_AND_COLON = rf"[Rr]?{_DIGITS}[ \t]*:[ \t]*(?=\||(?:(?:{_NAME})\s*)?(?:{_PLAIN_ARROWS}))"
_NUMBER = rf"(?:{_BRACKETED_NUMBER}|{_NUMBER_AND_COLON}|{_BARE_NUMBER})"
_PLAIN_HEAD = rf"\S+\s+(?:{_PLAIN_ARROWS})(?!\S)"
_LINE = re.compile(r"[^\s][^\r\n]*")
_CAPTION = re.compile(r"(?:figure|fig\.|table)\s*\d", re.IGNORECASE)
_PRIORITY = r"Priorit\w+[ \t]+\d+"


class RuleSplitter:
    """Finds the rules of a file. Its arrows are the plain ones, and that of its first rule."""

    def __init__(self, file: GrammarFile) -> None:
        self.file = file
        self.lines = [Token(line[0].rstrip(), line.start()) for line in _LINE.finditer(file.text)]
        self.rules: list[RawRule] = []
        self.preferences: list[RawRule] = []
        self.labels: list[Label] = []
        self.arrow = self._first_arrow()
        arrows = "|".join([_PLAIN_ARROWS, re.escape(self.arrow)])
        self._spaced_head = re.compile(rf"(\S+)\s+({arrows})(?!\S)")
        self._glued_head = re.compile(rf"({_NAME})\s*({arrows})")
        self._leading_arrow = re.compile(rf"(?:{_PRIORITY}\s*)?({arrows})")
        # Quoted terminals are matched too, so that no gap is found inside one.
        self._gap = re.compile(rf"{QUOTED}|(?<=[.;])\s+(?=(?:{_NAME})\s*(?:{arrows}))")
        numbered = re.compile(rf"{_NUMBER}(?:{_NAME})\s*(?:{arrows})|\(\d+\) {_PLAIN_HEAD}")
        self.is_numbered = any(numbered.match(line.text) for line in self.lines)

    def _first_arrow(self) -> str:
        text = " ".join(line.text[:200] for line in self.lines[:20] if line.text[0] != "%")
        if re.match(rf"(?:\(\d+\) )?{_PLAIN_HEAD}", text):
            return ARROWS[0]
        found = re.match(rf"(?:{_NUMBER})?(?:{_NAME})\s*({_PLAIN_ARROWS}|{_OTHER_ARROWS})", text)
        return found[1] if found else ARROWS[0]

    def split(self, *, is_tool: bool = False) -> list[RawRule]:
        """The rules. One that ends with a terminator, as a tool's does, may run over any lines."""
        has_terminators = is_tool or (bool(self.lines) and self.lines[-1].text[-1] in ".;")
        lines = list(self._logical_lines(has_terminators))
        for line, following in zip_longest(lines, lines[1:]):
            if following and self._is_lone_head(line, following):
                self.rules.append(RawRule(_head(line), self.arrow, []))
            else:
                self._read_line(line, has_terminators)
        if not self.rules:
            advice = tr("write one as `S -> a S | b`")
            raise self.file.refuse(Token("", 0), tr("the grammar has no rule"), advice)
        return self.rules

    def _logical_lines(self, has_terminators: bool) -> Iterator[Token]:
        """The lines without their numbers, cut where a rule starts after another's terminator."""
        for text, start, _ in self.lines:
            done = 0
            if self.is_numbered and (label := re.match(_NUMBER, text + " ")):
                number = int(re.sub(r"\D", "", label[0]))
                self.labels.append(Label(number, Token(label[0].rstrip(), start)))
                done = label.end()
            if has_terminators:
                for gap in self._gap.finditer(text, done):
                    if gap[0].isspace():
                        yield Token(text[done : gap.start()], start + done)
                        done = gap.end()
            if text[done:]:
                yield Token(text[done:], start + done)

    def _is_lone_head(self, line: Token, following: Token) -> bool:
        """Whether a head is alone on its line with its arrow on the next, as yacc has it."""
        is_before_arrow = self.arrow not in ARROWS and following.text.startswith(self.arrow)
        return is_before_arrow and re.fullmatch(_NAME, line.text) is not None

    def _read_line(self, line: Token, has_terminators: bool) -> None:
        text = line.text
        first_word, *arguments = text.split(maxsplit=2)
        if first_word == PREFER and arguments:
            rule = text.removeprefix(PREFER).lstrip()
            self.preferences.append(self._rule(Token(rule, line.end - len(rule))))
        elif first_word == "%start" and len(arguments) == 1:
            self.file.start = Token(arguments[0], line.end - len(arguments[0]))
        elif arrow := self._leading_arrow.match(text):
            self._add_alternative(line, arrow.end())
        elif text.startswith("|") and not self._bar_starts_a_head(text):
            self._add_alternative(line, 1)
        elif self._spaced_head.match(text) or self._glued_head.match(text) or not self.rules:
            self.rules.append(self._rule(line))
        elif self.is_numbered and _CAPTION.match(text):
            pass
        elif has_terminators or self._last_rule_is_unfinished():
            self.rules[-1].lines.append(line)
        elif self._is_indented(line):
            message = tr("this line is read as the rest of the one above")
            advice = tr("if it is another alternative, start it with `|`")
            self.file.warn(Token(first_word, line.start), GUESS, message, advice)
            self.rules[-1].lines.append(line)
        else:
            raise self._missing_arrow(line)

    def _bar_starts_a_head(self, text: str) -> bool:
        """Whether a line's leading `|` is part of a name, as in `|x| -> a`."""
        found = self._spaced_head.match(text)
        return found is not None and found[1] != "|"

    def _last_rule_is_unfinished(self) -> bool:
        """Whether the last rule so far stops at an arrow or at a bar."""
        lines = self.rules[-1].lines
        return not lines or lines[-1].text.rstrip()[-1:] in ("", "|")

    def _is_indented(self, line: Token) -> bool:
        _, column = self.file.source.position(line.start)
        return column > 1

    def _add_alternative(self, line: Token, lead: int) -> None:
        """Continue the last rule with a line whose first `lead` characters are a bar or arrow."""
        if not self.rules:
            first = Token(line.text[:lead], line.start)
            message = tr("{sign} has no rule to continue", sign=quote(first.text))
            raise self.file.refuse(first, message)
        if line.text.startswith("Priorit"):
            label = Token(re.split("→|->", line.text)[0].rstrip(), line.start)
            message = tr("a priority in words is not part of the grammar")
            self.file.warn(label, "grammar-erratum", message, tr(PRIORITY_ADVICE))
        lines = self.rules[-1].lines
        if lines:
            lines.append(Token("|", line.start, is_meta=True))
        lines.append(Token(line.text[lead:], line.start + lead))

    def _rule(self, line: Token) -> RawRule:
        spaced, glued = self._spaced_head.match(line.text), self._glued_head.match(line.text)
        found = (spaced or glued) if self.arrow in ARROWS else (glued or spaced)
        if found is None:
            raise self._missing_arrow(line)
        right = Token(line.text[found.end() :], line.start + found.end())
        return RawRule(_head(Token(found[1], line.start)), found[2], [right])

    def _missing_arrow(self, line: Token) -> CStarError:
        words = re.finditer(r"\S+", line.text[:400])
        head, *rest = (Token(word[0], line.start + word.start()) for word in words)
        message = tr("expected `{arrow}` after {head}", arrow=self.arrow, head=quote(head.text))
        advice = tr("a rule is written `A -> b C | d`")
        return self.file.refuse(rest[0] if rest else head, message, advice)


def _head(written: Token) -> Token:
    return written._replace(text=joined_name(written.text))


def joined_name(text: str) -> str:
    """A name without its spaces, which no symbol has: `else ?` is `else?`, `<a b>` is `<a_b>`."""
    if text.startswith("<") and text.endswith(">"):
        return f"<{'_'.join(text[1:-1].split())}>"
    return "".join(text.split())
