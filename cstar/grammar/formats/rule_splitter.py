"""From a file's lines to its rules, each as a head and the text of its right side."""

import re
from collections.abc import Iterator

from cstar.diagnostics.display import quote
from cstar.grammar.formats.notations import File, Piece, Statement
from cstar.grammar.symbols import ARROWS

QUOTED = r"""'[^'\r\n]+'|"[^"\r\n]+" """.strip()
PREFER = "%prefer"

_FIRST_ARROWS = "|".join(ARROWS)
_OTHER_ARROWS = r"-->|—>|–>|=>|⟶|⇒|::|:=|:|="
_NUMBER = r"(?:\(R?\d+\)|\[\d+\]|R?\d+[.):]?)[ \t]+"
_NAME = r"<[^<>\r\n]+>|[^\W\d][\w'’′.?-]*?(?:[ \t]\?)?"
_LINE = re.compile(r"[^\s][^\r\n]*")
_CAPTION = re.compile(r"(?:figure|fig\.|table)\s*\d", re.IGNORECASE)
_PRIORITY = r"Priorit\w+[ \t]+\d+"


class Splitter:
    """The first rule's arrow is the file's. Those of the first notation are always arrows."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.lines = [Piece(m[0].rstrip(), m.start()) for m in _LINE.finditer(file.text)]
        self.rules: list[Statement] = []
        self.preferences: list[Statement] = []
        self.arrow = self._first_arrow()
        arrows = "|".join([_FIRST_ARROWS, re.escape(self.arrow)])
        self._spaced = re.compile(rf"(\S+)\s+({arrows})(?!\S)")
        self._glued = re.compile(rf"({_NAME})\s*({arrows})")
        self._arrow = re.compile(rf"(?:{_PRIORITY}\s*)?({arrows})")
        self._after_stop = re.compile(rf"{QUOTED}|(?<=[.;])\s+(?=(?:{_NAME})\s*(?:{arrows}))")
        numbered = re.compile(rf"{_NUMBER}(?:{_NAME})\s*(?:{arrows})")
        self.is_numbered = any(numbered.match(line.text) for line in self.lines)

    def _first_arrow(self) -> str:
        text = " ".join(line.text[:200] for line in self.lines[:20] if line.text[0] != "%")
        if re.match(rf"\S+\s+(?:{_FIRST_ARROWS})(?!\S)", text):
            return ARROWS[0]
        found = re.match(rf"(?:{_NUMBER})?(?:{_NAME})\s*({_FIRST_ARROWS}|{_OTHER_ARROWS})", text)
        return found[1] if found else ARROWS[0]

    def split(self, *, is_tool: bool = False) -> list[Statement]:
        """The rules. A tool's may run on over any lines."""
        has_stops = is_tool or (bool(self.lines) and self.lines[-1].text[-1] in ".;")
        lines = [*self._lines(has_stops)]
        for line, following in zip(lines, [*lines[1:], None], strict=False):
            if following and self.arrow not in ARROWS and following.text.startswith(self.arrow):
                # A head alone on its line, as yacc has it, is completed by the arrow on the next.
                line = line._replace(is_sign=bool(re.fullmatch(_NAME, line.text)))
            self._line(line, runs_on=has_stops)
        if not self.rules:
            raise self.file.refuse(
                Piece("", 0), "the grammar has no rule", "write one as `S -> a S | b`"
            )
        return self.rules

    def _lines(self, has_stops: bool) -> Iterator[Piece]:
        """After a rule's final `.` or `;`, another may start on the same line."""
        for text, start, _ in self.lines:
            number = re.match(_NUMBER, text + " ") if self.is_numbered else None
            done = number.end() if number else 0
            for cut in self._after_stop.finditer(text, done) if has_stops else ():
                if cut[0].isspace():
                    yield Piece(text[done : cut.start()], start + done)
                    done = cut.end()
            if text[done:]:
                yield Piece(text[done:], start + done)

    def _line(self, line: Piece, *, runs_on: bool) -> None:
        text, start, is_lone_head = line
        word, *_ = text.split(None, 1)
        if word == PREFER and text != word:
            rest = text[len(word) :].lstrip()
            self.preferences.append(self._rule(Piece(rest, start + len(text) - len(rest))))
        elif word == "%start" and len(text.split()) == 2:
            self.file.start = Piece(text.split()[1], start + len(text) - len(text.split()[1]))
        elif is_lone_head:
            self.rules.append(Statement(_name(Piece(text, start)), self.arrow, []))
        elif (arrow := self._arrow.match(text)) or (text[0] == "|" and not self._is_head(text)):
            self._go_on(line, arrow.end() if arrow else 1)
        elif self._spaced.match(text) or self._glued.match(text) or not self.rules:
            self.rules.append(self._rule(line))
        elif self.is_numbered and _CAPTION.match(text):
            pass
        elif runs_on or self._is_open() or self.file.source.position(start)[1] > 1:
            if not (runs_on or self._is_open()):
                advice = "if it is another alternative, start it with `|`"
                self.file.warn(
                    Piece(word, start),
                    "notation-guess",
                    "this line is read as the rest of the one above",
                    advice,
                )
            self.rules[-1].lines.append(Piece(text, start))
        else:
            self._rule(line)  # which says what it lacks

    def _is_head(self, text: str) -> bool:
        found = self._spaced.match(text)
        return found is not None and found[1] != "|"

    def _is_open(self) -> bool:
        """Whether the last line ends where a rule cannot be meant to."""
        lines = self.rules[-1].lines
        return not lines or lines[-1].text.rstrip()[-1:] in ("", "|")

    def _go_on(self, line: Piece, width: int) -> None:
        if not self.rules:
            first = Piece(line.text[:width], line.start)
            raise self.file.refuse(first, f"{quote(first.text)} has no rule to continue")
        if line.text.startswith("Priorit"):
            label = Piece(line.text.split("→")[0].split("->")[0].rstrip(), line.start)
            advice = "give each priority a non-terminal of its own"
            self.file.warn(
                label, "grammar-erratum", "a priority in words is not part of the grammar", advice
            )
        lines = self.rules[-1].lines
        lines += [Piece("|", line.start, is_sign=True)] * bool(lines)
        lines.append(Piece(line.text[width:], line.start + width))

    def _rule(self, line: Piece) -> Statement:
        text, start, _ = line
        spaced, glued = self._spaced.match(text), self._glued.match(text)
        found = spaced if spaced and (self.arrow in ARROWS or not glued) else glued
        if found is None:
            head, *rest = (Piece(m[0], start + m.start()) for m in re.finditer(r"\S+", text[:400]))
            message = f"expected `{self.arrow}` after {quote(head.text)}"
            raise self.file.refuse(
                rest[0] if rest else head, message, "a rule is written `A -> b C | d`"
            )
        right = Piece(text[found.end() :], start + found.end())
        return Statement(_name(Piece(found[1], start)), found[2], [right])


def _name(head: Piece) -> Piece:
    """A symbol has no space in it: `else ?` is `else?`, and `<a b>` is `<a_b>`."""
    return head._replace(text=joined_name(head.text))


def joined_name(text: str) -> str:
    """A name that was written with spaces."""
    if text.startswith("<") and text.endswith(">"):
        return f"<{'_'.join(text[1:-1].split())}>"
    return "".join(text.split())
