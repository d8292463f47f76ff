"""Cutting a rule's right side into symbols and signs, as a notation says."""

import re
from collections.abc import Collection, Iterator

from cstar.grammar.formats.notations import Notation, Piece, Statement
from cstar.grammar.formats.rule_splitter import QUOTED, joined_name
from cstar.grammar.symbols import ARROWS, EMPTY_WORDS, QUOTES

SUFFIXES = ("?", "*", "+")
PAIRS = {"(": ")", "[": "]", "{": "}"}
_PRIMES = str.maketrans({"’": "'", "′": "'", "″": "''", "´": "'"})

_ESCAPED = r"""'(?:[^'\\\r\n]|\\.)+'|"(?:[^"\\\r\n]|\\.)+" """.strip()
_ANGLED = r"<(?:\w[^<>|]{0,80}|[^\s<>|]{1,80})>(?:_(?:opt|list1?|group))*(?:'+\d*)?"
_WORD = r"[^\W_][\w]*['’′″´]*|_\w*"
_OPERATOR = r"<=|>=|==|!=|:=|&&|\|\||\*\*|\+\+|--|->|\.\.\.?"
_ATOM = re.compile(rf"""{QUOTED}|{_WORD}|{_OPERATOR}|\S""")
# Short words that the courses use as one terminal, even among single letters.
_KNOWN_WORDS = frozenset(
    "id nb num int if then else do while not and or true false si alors sinon var const".split()
)


class Cutter:
    """`heads` are the non-terminals, by which a run of text is cut."""

    def __init__(
        self, notation: Notation, heads: Collection[str], *, is_tool: bool = False
    ) -> None:
        self.notation = notation
        self.heads = heads
        self.has_angles = notation.has_angles and any(re.fullmatch(r"<.+>", head) for head in heads)
        self._primed = {head.translate(_PRIMES): head for head in heads}
        self._longest = max(map(len, heads))
        signs = "|?*+()" if notation.operators == "strict" else ""
        signs += "[]{}" * notation.has_brackets + "|;" * is_tool
        self.signs = frozenset(signs + "|")
        own = re.escape(signs)
        enders = own + "<" * self.has_angles + ".;," * notation.has_stops
        forms = [_ESCAPED] * is_tool + [rf'(?:"""|{QUOTED})(?![^\s{enders}])']
        forms += [_ANGLED] * self.has_angles + [f"[{own}]"] * bool(signs)
        forms.append(rf"(?:(?!{_ANGLED})[^\s{own}])+" if self.has_angles else rf"[^\s{own}]+")
        self._chunk = re.compile("|".join(forms))

    def chunks(self, rule: Statement) -> list[Piece]:
        """What white space, and the signs that are always signs, part."""
        found: list[Piece] = []
        for line in rule.lines:
            for match in () if line.is_sign else self._chunk.finditer(line.text):
                text = joined_name(match[0]) if match[0][0] == "<" else match[0]
                if text == "?" and found and found[-1].text + "?" in self.heads:
                    found[-1] = found[-1]._replace(text=found[-1].text + "?")
                else:
                    text = (
                        text
                        if text in self.heads
                        else self._primed.get(text.translate(_PRIMES), text)
                    )
                    found.append(Piece(text, line.start + match.start(), text in self.signs))
            found += [line] * line.is_sign
        return found

    def pieces(self, rule: Statement) -> list[Piece]:
        """The symbols and the signs of a rule."""
        found = self.chunks(rule)
        if (self.notation.has_stops and found and not found[-1].is_sign) or (
            found[-1:] and found[-1].text == ";"
        ):
            found[-1:] = self._without_stop(found[-1])
        if self.notation.glue != "none" or self.notation.operators == "loose":
            found = [piece for chunk in found for piece in self.cut(chunk)]
        return (
            _with_loose_operators(found, rule.head.text)
            if self.notation.operators == "loose"
            else found
        )

    def _without_stop(self, last: Piece) -> list[Piece]:
        if (
            not self.notation.has_stops
            or last.text[-1] not in ".;"
            or last.text in (*self.heads, "..", "...")
        ):
            return [last]
        return [last._replace(text=last.text[:-1])] * (len(last.text) > 1)

    def is_whole(self, chunk: Piece) -> bool:
        """Whether a chunk is one symbol in any notation."""
        text = chunk.text
        is_quoted = (
            text.startswith(QUOTES)
            and len(text) > 1
            and text[0] == text[-1]
            and text[0] not in text[1:-1]
        )
        is_angled = self.has_angles and re.fullmatch(_ANGLED, text)
        return bool(
            chunk.is_sign
            or is_quoted
            or is_angled
            or text in self.heads
            or text in (*EMPTY_WORDS, *ARROWS, "#include")
        )

    def cut(self, chunk: Piece) -> Iterator[Piece]:
        """The symbols that are run together in a chunk."""
        if self.is_whole(chunk):
            yield chunk
            return
        for atom in self.atoms(chunk):
            if (
                atom.text in self.heads
                or atom.text in EMPTY_WORDS
                or not atom.text[0].isalnum()
                or self.notation.glue == "none"
            ):
                yield atom
            else:
                yield from self.letters(atom)

    def atoms(self, chunk: Piece) -> Iterator[Piece]:
        """Its words and its signs. A non-terminal's name may have signs in it."""
        text, at = chunk.text, 0
        while found := _ATOM.search(text, at):
            at, name = found.end(), found[0]
            for end in range(min(found.start() + self._longest, len(text)), found.end() - 1, -1):
                head = self._primed.get(text[found.start() : end].translate(_PRIMES))
                if head and (end == found.end() or not text[end : end + 1].isalnum()):
                    at, name = end, head
                    break
            yield Piece(name, chunk.start + found.start(), name == "|")

    def letters(self, word: Piece) -> list[Piece]:
        """A word cut around its one-letter non-terminals and, in `letters`, into letters."""
        found = []
        for part in re.finditer(r"[A-Z]_?\d*['’′″´]*|ε|[^A-Zε]+", word.text):
            text, start = part[0], word.start + part.start()
            if not text[0].isupper():
                is_kept = (
                    self.notation.glue != "letters" or text in _KNOWN_WORDS or not text.isalnum()
                )
                found += (
                    [Piece(text, start)]
                    if is_kept
                    else [Piece(c, start + i) for i, c in enumerate(text)]
                )
                continue
            size = next(
                (n for n in range(len(text), 0, -1) if text[:n].translate(_PRIMES) in self._primed),
                0,
            )
            if not size or not (text[size:].isdigit() or size == len(text)):
                return [word]
            found.append(Piece(self._primed[text[:size].translate(_PRIMES)], start))
            found += [Piece(c, start + i) for i, c in enumerate(text) if i >= size]
        is_word = re.fullmatch(r"[A-Z][a-z]{2,}", word.text) and self.notation.glue != "letters"
        return [word] if is_word else found


def touches(left: Piece, right: Piece) -> bool:
    """Whether there is no space between two pieces."""
    return left.start + len(left.text) == right.start


def _with_loose_operators(pieces: list[Piece], head: str) -> list[Piece]:
    """Parentheses are a group if a suffix follows them or a bar parts them, as in `( + T ) *`."""
    found, opened = list(pieces), []
    bars: set[int] = set()
    for index, piece in enumerate(pieces):
        if piece.text == "(":
            opened.append(index)
        elif piece.text == "|" and opened:
            bars.add(opened[-1])
        elif piece.text == ")" and opened:
            first = opened.pop()
            has_bar = first in bars and "|" not in (pieces[first + 1].text, pieces[index - 1].text)
            if index > first + 1 and (has_bar or _is_suffix(pieces, index + 1, head)):
                for at in first, index:
                    found[at] = pieces[at]._replace(is_sign=True)
        elif _is_suffix(pieces, index, head) and (
            pieces[index - 1].text != ")" or found[index - 1].is_sign
        ):
            found[index] = piece._replace(is_sign=True)
    return found


def _is_suffix(pieces: list[Piece], index: int, head: str) -> bool:
    """Whether `?`, `*` or `+` repeats what it follows, and does not join it to what comes next."""
    if not 0 < index < len(pieces) or pieces[index].text not in SUFFIXES:
        return False
    before, own, after = pieces[index - 1], pieces[index], pieces[index + 1 : index + 2]
    is_last = not after or after[0].text in ("|", ")")
    if before.text == ")":
        return is_last or (touches(before, own) and not touches(own, after[0]))
    is_operand = before.text[-1].isalnum() or before.text[-1] in "'\">"
    if (
        not is_operand
        or not touches(before, own)
        or (before.text == head and index == 1 and not is_last)
    ):
        return False
    return is_last or not touches(own, after[0])
