"""Cutting a rule's right side into symbols and metasymbols, as a notation says.

White space cuts a line into *chunks*. Where symbols may be glued, a chunk such as `aB+c` is cut
into *atoms*, which are its words and its signs, and a word such as `aB` is cut into letters.
"""

import re
from collections.abc import Collection, Iterator

from cstar.grammar.formats.grammar_file import RawRule, Token
from cstar.grammar.formats.notations import QUOTED, QUOTED_WITH_ESCAPES, SUFFIXES, Notation
from cstar.grammar.formats.rule_splitter import joined_name
from cstar.grammar.symbols import ARROWS, EMPTY_WORDS, QUOTES

CAPITALISED_WORD = re.compile(r"[A-Z][a-z]{2,}")

_PRIMES = str.maketrans({"’": "'", "′": "'", "″": "''", "´": "'"})
_ANGLED = r"<(?:\w[^<>|]{0,80}|[^\s<>|]{1,80})>(?:_(?:opt|list1?|group))*(?:'+\d*)?"
_WORD = r"[^\W_][\w]*['’′″´]*|_\w*"
_OPERATOR = r"<=|>=|==|!=|:=|&&|\|\||\*\*|\+\+|--|->|\.\.\.?"
_ATOM = re.compile(rf"{QUOTED}|{_WORD}|{_OPERATOR}|\S")
# A capital with its index and its primes, or the empty word, or what lies between those.
_PART_OF_WORD = re.compile(r"[A-Z]_?\d*['’′″´]*|ε|[^A-Zε]+")
# Short words that the courses use as one terminal, even among single letters.
KNOWN_WORDS = frozenset(
    "id nb num int if then else do while not and or true false si alors sinon var const".split()
)


class Tokenizer:
    """A tokenizer for one notation. It needs the non-terminals, `heads`, to cut glued symbols."""

    def __init__(
        self, notation: Notation, heads: Collection[str], *, is_tool: bool = False
    ) -> None:
        self.notation = notation
        self.heads = heads
        self._has_angles = notation.has_angles and any(re.fullmatch("<.+>", head) for head in heads)
        self._by_plain_primes = {head.translate(_PRIMES): head for head in heads}
        self._longest_head = max(map(len, heads))
        separators = ""  # the metasymbols that need no space around them
        if notation.operators == "strict":
            separators += "|?*+()"
        if notation.has_brackets:
            separators += "[]{}"
        if is_tool:
            separators += "|;"
        self.metasymbols = frozenset(separators + "|")
        self._chunk = self._chunk_pattern(re.escape(separators), is_tool)

    def _chunk_pattern(self, separators: str, is_tool: bool) -> re.Pattern[str]:
        """The pattern of one chunk. Of its forms, the first that fits is taken."""
        may_follow_quote = separators
        if self._has_angles:
            may_follow_quote += "<"
        if self.notation.has_terminators:
            may_follow_quote += ".;,"
        forms = [QUOTED_WITH_ESCAPES] if is_tool else []
        forms.append(rf'(?:"""|{QUOTED})(?![^\s{may_follow_quote}])')
        if separators:
            forms.append(f"[{separators}]")
        if self._has_angles:
            forms += [_ANGLED, rf"(?:(?!{_ANGLED})[^\s{separators}])+"]
        else:
            forms.append(rf"[^\s{separators}]+")
        return re.compile("|".join(forms))

    def tokens(self, rule: RawRule) -> list[Token]:
        """The symbols and the metasymbols of a rule's right side."""
        tokens = self.chunks(rule)
        if self.notation.has_terminators and tokens and self._has_terminator(tokens[-1]):
            last = tokens.pop()
            if len(last.text) > 1:
                tokens.append(last._replace(text=last.text[:-1]))
        if self.notation.glue != "none" or self.notation.operators == "loose":
            tokens = [token for chunk in tokens for token in self.cut(chunk)]
        if self.notation.operators == "loose":
            tokens = _with_loose_operators(tokens, rule.head.text)
        return tokens

    def _has_terminator(self, chunk: Token) -> bool:
        is_symbol = chunk.text in self.heads or chunk.text in ("..", "...")
        return chunk.text.endswith((".", ";")) and not is_symbol

    def chunks(self, rule: RawRule) -> list[Token]:
        """A right side, cut at white space and at the metasymbols that need none."""
        chunks: list[Token] = []
        for line in rule.lines:
            if line.is_meta:
                chunks.append(line)
                continue
            for match in self._chunk.finditer(line.text):
                text = joined_name(match[0]) if match[0].startswith("<") else match[0]
                if text == "?" and chunks and chunks[-1].text + "?" in self.heads:
                    chunks[-1] = chunks[-1]._replace(text=chunks[-1].text + "?")
                    continue
                if text not in self.heads:
                    text = self._head_spelt(text) or text
                chunks.append(Token(text, line.start + match.start(), text in self.metasymbols))
        return chunks

    def _head_spelt(self, text: str) -> str | None:
        """The non-terminal that a text names, with any kind of prime."""
        return self._by_plain_primes.get(text.translate(_PRIMES))

    def is_whole(self, chunk: Token) -> bool:
        """Whether a chunk is one token in any notation."""
        text = chunk.text
        if chunk.is_meta or text in self.heads or text in (*EMPTY_WORDS, *ARROWS, "#include"):
            return True
        if text.startswith(QUOTES):
            return text.count(text[0]) == 2 and text.endswith(text[0])
        return self._has_angles and re.fullmatch(_ANGLED, text) is not None

    def cut(self, chunk: Token) -> Iterator[Token]:
        """The symbols that are glued together in a chunk."""
        if self.is_whole(chunk):
            yield chunk
            return
        for atom in self.atoms(chunk):
            is_symbol = atom.text in self.heads or atom.text in EMPTY_WORDS
            if is_symbol or not atom.text[0].isalnum() or self.notation.glue == "none":
                yield atom
            else:
                yield from self.letters(atom)

    def atoms(self, chunk: Token) -> Iterator[Token]:
        """The words and the signs of a chunk. A non-terminal's name may have signs in it."""
        text, at = chunk.text, 0
        while atom := _ATOM.search(text, at):
            name, at = atom[0], atom.end()
            furthest = min(atom.start() + self._longest_head, len(text))
            for end in range(furthest, atom.end() - 1, -1):
                head = self._head_spelt(text[atom.start() : end])
                if head and (end == atom.end() or not text[end : end + 1].isalnum()):
                    name, at = head, end
                    break
            yield Token(name, chunk.start + atom.start(), is_meta=name == "|")

    def letters(self, word: Token) -> list[Token]:
        """A word cut around its one-letter non-terminals and, in `letters`, into letters."""
        cuts_letters = self.notation.glue == "letters"
        if not cuts_letters and CAPITALISED_WORD.fullmatch(word.text):
            return [word]
        symbols = []
        for match in _PART_OF_WORD.finditer(word.text):
            part = Token(match[0], word.start + match.start())
            if part.text[0].isupper():
                head_and_digits = self._head_and_digits(part)
                if not head_and_digits:
                    return [word]
                symbols += head_and_digits
            elif cuts_letters and part.text.isalnum() and part.text not in KNOWN_WORDS:
                symbols += _characters(part)
            else:
                symbols.append(part)
        is_known = all(part.text in self.heads or part.text in KNOWN_WORDS for part in symbols)
        return [word] if self.notation.glue == "words" and not is_known else symbols

    def _head_and_digits(self, part: Token) -> list[Token]:
        """A non-terminal and the digits after it, as in `S1`. Empty for any other text."""
        for size in range(len(part.text), 0, -1):
            if head := self._head_spelt(part.text[:size]):
                rest = Token(part.text[size:], part.start + size)
                if rest.text and not rest.text.isdigit():
                    return []
                return [Token(head, part.start), *_characters(rest)]
        return []


def _characters(token: Token) -> list[Token]:
    return [Token(character, start) for start, character in enumerate(token.text, token.start)]


def _with_loose_operators(tokens: list[Token], head: str) -> list[Token]:
    """The tokens, with those of `? * + ( )` that look like operators marked as metasymbols.

    Parentheses are a group if a suffix follows them, as in `( + T ) *`, or if a bar parts them.
    """
    operators: set[int] = set()
    opened: list[int] = []
    with_bar: set[int] = set()
    for index, token in enumerate(tokens):
        if token.text == "(":
            opened.append(index)
        elif token.text == "|" and opened:
            with_bar.add(opened[-1])
        elif token.text == ")" and opened:
            first = opened.pop()
            edges = (tokens[first + 1].text, tokens[index - 1].text)
            is_choice = first in with_bar and "|" not in edges
            if index > first + 1 and (is_choice or _is_suffix(tokens, index + 1, head)):
                operators |= {first, index}
        elif _is_suffix(tokens, index, head):
            closes_no_group = tokens[index - 1].text == ")" and index - 1 not in operators
            if not closes_no_group:
                operators.add(index)
    marked = list(tokens)
    for index in operators:
        marked[index] = tokens[index]._replace(is_meta=True)
    return marked


def _is_suffix(tokens: list[Token], index: int, head: str) -> bool:
    """Whether `?`, `*` or `+` repeats what it follows, and does not join it to what comes next."""
    if not 0 < index < len(tokens) or tokens[index].text not in SUFFIXES:
        return False
    before, sign = tokens[index - 1], tokens[index]
    follows_group = before.text == ")"
    follows_symbol = before.text[-1].isalnum() or before.text[-1] in "'\">"
    touches_before = before.end == sign.start
    if index + 1 == len(tokens) or tokens[index + 1].text in ("|", ")"):
        return follows_group or (follows_symbol and touches_before)
    if index == 1 and before.text == head and not follows_group:
        return False  # `E -> E+ T` is a sum that is badly spaced
    touches_after = sign.end == tokens[index + 1].start
    return (follows_group or follows_symbol) and touches_before and not touches_after
