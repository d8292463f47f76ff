"""Working out a file's notation from what its rules hold.

A sign is a terminal, as in the first notation, unless the file gives a reason to read it otherwise.
Either choice, if the other was likely too, is reported.
"""

import re
from collections.abc import Iterator, Sequence

from cstar.diagnostics.display import quote
from cstar.grammar.formats.notations import NOTATIONS, File, Notation, Piece, Statement
from cstar.grammar.formats.tokenizer import PAIRS, SUFFIXES, Cutter
from cstar.grammar.symbols import ARROWS, EMPTY_WORDS, END, OTHER_EMPTIES, QUOTES, spell

_Rules = list[list[Piece]]


def alternatives(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    """The stretches between the bars of a rule."""
    found: list[Piece] = []
    for piece in pieces:
        if piece.is_sign and piece.text == "|":
            yield found
            found = []
        else:
            found.append(piece)
    yield found


def lone_empties(rules: _Rules, heads: set[str]) -> dict[str, Piece]:
    """The other spellings of the empty word that some rules use, each with its first use."""
    bodies = [body for rule in rules for body in alternatives(rule)]
    used = {piece.text for body in bodies if len(body) > 1 for piece in body} | heads
    alone = (body[0] for body in reversed(bodies) if len(body) == 1)
    return {piece.text: piece for piece in alone if piece.text in OTHER_EMPTIES - used}


class Detector:
    """`base` is `plain` or, for a file that says that it is EBNF, `ebnf`."""

    def __init__(self, file: File, statements: list[Statement], base: str) -> None:
        self.file, self.statements, self.base = file, statements, base
        self.heads = {rule.head.text for rule in statements}
        self.notation = NOTATIONS[base]._replace(has_angles=True)
        # No stored file of the first notation has such an arrow, so nothing is at stake.
        self.is_new = statements[0].arrow not in ARROWS

    def detect(self) -> Notation:
        """The notation. Each guess adds a warning to the file."""
        for step in (self._stops, self._brackets, self._operators, self._glue, self._empties):
            step()
        return self.notation

    def _rules(self, **changes: object) -> _Rules:
        cutter = Cutter(self.notation._replace(**changes), self.heads)  # type: ignore[arg-type]
        return [cutter.pieces(rule) for rule in self.statements]

    def _bare(self, rules: _Rules) -> list[Piece]:
        """The symbols that are neither non-terminals nor in quotes."""
        pieces = (piece for rule in rules for piece in rule if not piece.is_sign)
        return [p for p in pieces if p.text not in self.heads and not p.text.startswith(QUOTES)]

    def _names_its_terminals(self, rules: _Rules) -> bool:
        """Whether terminals are in quotes or have names, so that a bare sign is not one."""
        texts = [piece.text for rule in rules for piece in rule]
        needless = (text[1:-1] for text in texts if text[0] in QUOTES and len(text) > 2)
        is_quoted = any(
            text not in (*self.heads, *ARROWS, *EMPTY_WORDS, END, "|", "#")
            and " " not in text
            and text[0] not in "#'\""
            for text in needless
        )
        bare = "".join(
            re.sub(r"<[^<>]+>|(?<=\w)[-'’′]|\.\.\.", "", piece.text) for piece in self._bare(rules)
        )
        has_signs = re.search(
            r"""[^\w?*+()|\[\]{}'",$]""", re.sub(r"""'[^']+'|"[^"]+" """.strip(), "", bare)
        )
        return (is_quoted or any(text.startswith("SYM_") for text in texts)) and not has_signs

    def _stops(self) -> None:
        rules = self._rules()
        lasts = [rule[-1] for rule in rules if rule and rule[-1].text not in self.heads]
        for stop in ".;":
            ending = [last for last in lasts if last.text.endswith(stop) and last.text[:-1] != "."]
            others = sum(
                piece.text.endswith(stop) and piece.text != "..." for piece in self._bare(rules)
            ) - len(ending)
            is_everywhere = len(ending) == len(rules) and (self.is_new or not others)
            if is_everywhere and (self.is_new or len(rules) > 1):
                self.notation = self.notation._replace(has_stops=True)
                if not self.is_new:
                    self.file.guess(
                        ending[0],
                        f"the `{stop}` that ends each rule is not read as a symbol",
                        self.base,
                        "if it is a terminal",
                    )
            elif is_everywhere or (not others and len(ending) > max(len(rules) * 2 // 3, 1)):
                self.file.guess(
                    ending[0],
                    f"this final `{stop}` is read as a terminal",
                    "lecture",
                    "if it only ends the rule",
                )

    def _brackets(self) -> None:
        if not any(c in line.text for rule in self.statements for line in rule.lines for c in "[{"):
            return
        rules = self._rules(has_brackets=True, operators="strict")
        groups = [group for rule in rules for group in _groups(rule)]
        signs = sum(piece.is_sign and piece.text in "[]{}" for rule in rules for piece in rule)
        if not groups or signs != 2 * len(groups):
            return
        opener, is_named = groups[0][1], self._names_its_terminals(rules)
        has_suffixes = any(
            piece.is_sign and piece.text in SUFFIXES for rule in rules for piece in rule
        )
        has_punctuation = any(not re.search(r"\w", piece.text) for piece in self._bare(rules))
        is_telling = any(_is_telling(before, inside) for before, _, inside in groups)
        is_ebnf = self.base == "ebnf" and not has_suffixes and not has_punctuation
        if is_named or is_telling or is_ebnf:
            operators = "strict" if is_named else self.notation.operators
            self.notation = self.notation._replace(has_brackets=True, operators=operators)
            if not self.is_new:
                self.file.guess(
                    opener,
                    "`[ ]` is read as an option, and `{ }` as a repetition",
                    self.base,
                    "if they are terminals",
                )
        elif not has_punctuation and not has_suffixes:
            self.file.guess(
                opener,
                f"`{opener.text}` is read as a terminal",
                "wirth",
                "if it marks an option or a repetition",
            )

    def _operators(self) -> None:
        if self.notation.operators == "strict":
            self._lone_parentheses()
            return
        strict = self._rules(operators="strict")
        signs = [
            p
            for rule in self._rules(operators="loose")
            for p in rule
            if p.is_sign and p.text in "?*+("
        ]
        is_named = self._names_its_terminals(strict)
        if is_named:
            ends = (body[-1] for rule in strict for body in alternatives(rule) if len(body) > 1)
            signs += [piece for piece in ends if piece.is_sign and piece.text in SUFFIXES]
        words = [piece for piece in self._bare(self._rules()) if re.fullmatch(r"\w+\?", piece.text)]
        only_names = {
            piece.start + len(piece.text) - 1
            for piece in words
            if piece.text[:-1] not in self.heads
        }
        is_defined = any(head.endswith("?") for head in self.heads)
        if (
            signs
            and (is_named or not {sign.start for sign in signs} <= only_names)
            and not (is_defined and all(sign.text == "?" for sign in signs))
        ):
            self.notation = self.notation._replace(operators="strict" if is_named else "loose")
            if not (self.is_new and is_named):
                self.file.guess(
                    signs[0],
                    f"this `{signs[0].text}` is read as an operator of EBNF",
                    self.base,
                    "if it is a terminal",
                )
        elif words and not is_defined:
            self.file.guess(
                words[0],
                f"{quote(words[0].text)} is read as one terminal",
                "lecture",
                "if its `?` marks an option",
            )

    def _lone_parentheses(self) -> None:
        """In EBNF, `( E )` is just `E`, which is seldom what is meant."""
        for rule in self._rules():
            for one, inside, other, after in zip(
                rule, rule[1:], rule[2:], [*rule[3:], None], strict=False
            ):
                is_group = (
                    one.is_sign
                    and (one.text, other.text) == ("(", ")")
                    and inside.text in self.heads
                )
                if is_group and not (after and after.is_sign and after.text in SUFFIXES):
                    self.file.guess(
                        one,
                        "these parentheses only group, and are not terminals",
                        "lecture",
                        "if they are terminals",
                    )
                    return

    def _glue(self) -> None:
        cutter = Cutter(self.notation._replace(glue="symbols"), self.heads)
        chunks = Cutter(self.notation, self.heads)
        bodies = [body for rule in self.statements for body in alternatives(chunks.chunks(rule))]
        is_spaced = any(len(body) > 1 + self.notation.has_stops for body in bodies)
        glued: list[Piece] = []
        doubtful: list[Piece] = []
        has_letters = False
        for chunk, is_alone in ((chunk, len(body) == 1) for body in bodies for chunk in body):
            if (
                cutter.is_whole(chunk)
                or (is_sure := self._is_glued(cutter, chunk, is_alone, is_spaced)) is None
            ):
                continue
            (glued if is_sure else doubtful).append(chunk)
            words = (
                atom
                for atom in cutter.atoms(chunk)
                if atom.text[0].isalnum() and atom.text not in self.heads
            )
            has_letters = has_letters or (
                is_sure and any(self._mixes_letters(cutter, word) for word in words)
            )
        if glued:
            self.notation = self.notation._replace(glue="letters" if has_letters else "symbols")
            symbols = (piece.text for piece in Cutter(self.notation, self.heads).cut(glued[0]))
            reading = f"{quote(glued[0].text)} is read as {quote(' '.join(symbols))}"
            self.file.guess(glued[0], reading, self.base, "if it is one terminal")
        elif doubtful:
            reading = f"{quote(spell([doubtful[0].text]))} is read as one terminal"
            self.file.guess(doubtful[0], reading, "letters", "if each letter is a symbol")

    def _mixes_letters(self, cutter: Cutter, word: Piece) -> bool:
        parts = cutter.letters(word)
        is_word = (
            len(parts) == 1
            and re.fullmatch(r"[A-Z][a-z]+", word.text)
            and word.text[0] in self.heads
        )
        return bool(is_word) or (
            len(parts) > 1
            and any(
                part.text not in self.heads and part.text not in ("id", "nb", "num")
                for part in parts
            )
        )

    def _is_glued(
        self, cutter: Cutter, chunk: Piece, is_alone: bool, is_spaced: bool
    ) -> bool | None:
        """Whether a chunk is surely several symbols; False if it may be; None if it is not."""
        text = chunk.text.removesuffix(".") if self.notation.has_stops else chunk.text
        text = text.removesuffix(";") if self.notation.has_stops else text
        if self.notation.operators == "loose":
            text = text.strip("()?*+")
        atoms = [atom.text for atom in cutter.atoms(chunk._replace(text=text))]
        if len(atoms) > 1:
            is_name = re.fullmatch(r"\w\w+(?:[-.]\w+)+|\w+[?]|<.*>", text)
            has_head = any(len(cutter.letters(Piece(a, 0))) > 1 or a in self.heads for a in atoms)
            return True if ("|" in atoms or has_head) and not is_name else None
        if not atoms or text in self.heads:
            return None
        parts = [part.text for part in cutter.letters(Piece(text, 0))]
        is_word = re.fullmatch(r"[A-Z][a-z]{2,}", text) is not None
        if is_word and text[0] in self.heads and len(text) <= 4:
            letters = set(
                "".join(line.text for rule in self.statements for line in rule.lines).replace(
                    text, ""
                )
            )
            return (
                (is_alone and not is_spaced)
                or (is_alone and set(text) <= letters)
                or (None if len(text) > 3 else False)
            )
        if len(parts) < 2 or not self.heads.intersection(parts):
            return None
        if re.fullmatch(r"[A-Z]+", text) or text in (
            "Id",
            "If",
            "Do",
            "Or",
            "In",
            "Nb",
            "Si",
            "Op",
        ):
            return not is_spaced or (
                is_alone
                and len(text) == 2
                and text.isupper()
                and text not in ("ID", "IF", "OR", "DO")
            )
        return True if len(text) <= 8 else None

    def _empties(self) -> None:
        if found := lone_empties(self._rules(), self.heads):
            self.notation = self.notation._replace(has_other_empties=True)
        for text, piece in sorted(found.items(), key=lambda item: item[1].start):
            otherwise = "if it starts a comment" if text == "#" else "if it is a terminal"
            self.file.guess(piece, f"{quote(text)} is read as the empty word", self.base, otherwise)


def _groups(rule: list[Piece]) -> Iterator[tuple[list[Piece], Piece, list[Piece]]]:
    """For each pair of brackets that holds something: what is before it, its opener, its inside."""
    opened = []
    for index, piece in enumerate(rule):
        if piece.is_sign and piece.text in "[{":
            opened.append(index)
        elif piece.is_sign and opened and piece.text == PAIRS[rule[opened[-1]].text]:
            first = opened.pop()
            inside = rule[first + 1 : min(index, first + 50)]
            if inside and "|" not in (inside[0].text, rule[index - 1].text):
                yield rule[max(first - 1, 0) : first], rule[first], inside


def _is_telling(before: list[Piece], inside: list[Piece]) -> bool:
    """As in `x { , x }` and `[ a | b ]`, which make little sense with brackets as terminals."""
    repeats = bool(before) and len(inside) > 1 and inside[-1].text == before[0].text
    return repeats or any(piece.is_sign and piece.text == "|" for piece in inside)
