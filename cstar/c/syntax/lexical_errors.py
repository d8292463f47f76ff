"""Lexical errors. Each is reported, and replaced by what was most likely meant."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cstar.ast import literals
from cstar.c.syntax import preprocessor, sym
from cstar.c.syntax.tokens import FLOAT_SHAPE, INTEGER_SHAPE, Token, indentation
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Category, Diagnostic, Edit, Fix, Note, Span
from cstar.limits import MAX_NUMBER_LENGTH
from cstar.syntax.dialects import Dialect
from cstar.syntax.lexicon import Lexicon, is_closed
from cstar.syntax.tokens import Tokens

# What word processors and PDF files put in the place of C's signs.
_LOOK_ALIKES = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("∗×÷∕⁄≤≥≠\u037e", ("*", "*", "/", "/", "/", "<=", ">=", "!=", ";"), strict=True)),
}
_LEXICON_OF_C = Lexicon()
_DIRECTIVES = {
    "define": "write the value where it is used, or make it a global variable or a function",
    **dict.fromkeys(("if", "ifdef", "ifndef"), "keep the lines that apply, and remove the others"),
}


class _Verdict(NamedTuple):
    error: Diagnostic
    kinds: Sequence[str]
    unsure: bool = False


def clean(
    stream: Tokens, indices: Iterable[int], dialect: Dialect, limit: int | None
) -> tuple[list[Token], list[Diagnostic]]:
    """Some tokens without their lexical errors. They stop at one slip more than the limit."""
    tokens: list[Token] = []
    errors, bad_names = [], set()
    slips, stop, is_unsure = 0, 0, False
    seam = -1  # where a word goes on after an invisible character
    for index in indices:
        kind, text, start = stream.kinds[index], stream.texts[index], stream.starts[index]
        if (
            start == seam
            and kind in (sym.IDENTIFIER, sym.INTEGER)
            and tokens[-1].kind == sym.IDENTIFIER
        ):
            whole = tokens[-1].text + text
            kind = dialect.lexer.lexicon.fixed.get(whole, sym.IDENTIFIER)
            tokens[-1] = Token(kind, whole, tokens[-1].start, stream.ends[index], is_faulty=True)
            is_unsure = False
        elif kind != sym.INVALID:
            tokens.append(Token(kind, text, start, stream.ends[index], False, is_unsure))
            is_unsure = False
        elif limit is not None and slips > limit:
            tokens.append(Token(sym.EOF, "", start, start, is_unsure=True))
            break
        elif index >= stop:
            stop = _end_of_run(stream, index)
            error, kinds, unsure = _Judge(stream, index, stop, dialect).verdict()
            if text not in bad_names:
                errors.append(error)
                if error.category != "subset":
                    slips += 1
            if error.code == "invalid-name":
                bad_names.add(text)
            end, is_unsure = stream.ends[stop - 1], unsure or (is_unsure and not kinds)
            if len(text) == 1 and _plain_form(text) == "" and tokens and tokens[-1].end == start:
                seam = end
            tokens += [Token(k, sym.SHARED.get(k, text), start, end, True, unsure) for k in kinds]
    return tokens, errors


def _is_stray(stream: Tokens, index: int) -> bool:
    text = stream.texts[index]
    single = stream.kinds[index] == sym.INVALID and len(text) == 1
    return single and not text.isalnum() and text not in "\"'#_"


def _end_of_run(stream: Tokens, index: int) -> int:
    """A stray character that is repeated, as no-break spaces are in a margin, is one error."""
    stop = index + 1
    if _is_stray(stream, index) and _plain_form(stream.texts[index]) in (None, "", " "):
        while (
            stream.texts[stop] == stream.texts[index]
            and stream.starts[stop] == stream.ends[stop - 1]
        ):
            stop += 1
    return stop


def _plain_form(character: str) -> str | None:
    """The ASCII text that a pasted character stands for."""
    category = unicodedata.category(character)
    if category == "Zs":
        return " "
    if category == "Cf":
        return ""
    plain = _LOOK_ALIKES.get(character) or unicodedata.normalize("NFKC", character)
    return plain if plain != character and plain in sym.SHARED.values() else None


def _character_name(character: str) -> str:
    name = unicodedata.name(character, "control character").lower()
    return f"{name} (U+{ord(character):04X})"


class _Judge:
    """Says what is wrong with one invalid lexeme."""

    def __init__(self, stream: Tokens, index: int, stop: int, dialect: Dialect) -> None:
        self.source = stream.source
        self.text = stream.texts[index]
        self.span = stream.span(index, stop)
        self.starts_line = indentation(stream, index) is not None
        self.lexicon = dialect.lexer.lexicon
        self.language = dialect.title

    def error(self, code: str, message: str, *extras: Note | Fix | str | None) -> Diagnostic:
        return Diagnostic.slip(self.span, code, message, *extras)

    def lacking(self, code: str, message: str, *extras: Note | Fix | str | None) -> Diagnostic:
        """An error on a token that is right in C."""
        return Diagnostic.at(self.span, code, message, *extras, category="subset")

    def part(self, start: int, end: int) -> Span:
        return Span.of(self.source, self.span.start + start, self.span.start + end)

    def rewrite(self, text: str, *, certain: bool, message: str | None = None) -> Fix:
        return Fix(message or f"write {quote(text)}", (Edit(self.span, text),), certain)

    def verdict(self) -> _Verdict:
        first = self.text[0]
        if self.text.startswith("/*"):
            message, advice = "this comment is never closed", "end it with `*/`"
            error = Diagnostic.slip(self.part(0, 2), "unterminated-comment", message, advice)
            return _Verdict(error, (), unsure=True)
        if first in "\"'":
            return self.quoted() if is_closed(self.text) else self.left_open()
        if first == "#":
            return _Verdict(self.directive(), (), unsure=not self.starts_line)
        if first in "0123456789.":
            return _Verdict(self.number(), [sym.INTEGER], len(self.text) > MAX_NUMBER_LENGTH)
        if first in "“”„«‘’" and len(self.text) > 1:
            return self.typographic()
        if first.isalnum() or first == "_":
            return _Verdict(self.name(), [sym.IDENTIFIER], unsure=len(self.text) == 1)
        return self.stray()

    def left_open(self) -> _Verdict:
        mark = self.text[0]
        what, kind = ("string", sym.STRING) if mark == '"' else ("character", sym.CHAR)
        # The literal has swallowed the signs that end its line, which the parser still needs.
        body = self.text.rstrip(" \t);{}")
        fix = Fix(f"close it with `{mark}`", (Edit(self.part(len(body), len(body)), mark),), False)
        error = self.error("unterminated-literal", f"this {what} is not closed on its line", fix)
        signs = [self.lexicon.fixed[sign] for sign in self.text[len(body) :] if sign.strip()]
        return _Verdict(error, [kind, *signs[:20]], unsure=True)

    def quoted(self) -> _Verdict:
        kind, body = sym.STRING if self.text[0] == '"' else sym.CHAR, self.text[1:-1]
        if escape := self.lexicon.bad_escape(self.text):
            message = f"{quote(escape[0])} is not an escape of {self.language}"
            advice = "a backslash itself is written `\\\\`"
            # gcc only warns of any other escape.
            is_c = escape[0][1:2] not in "xuU" or not _LEXICON_OF_C.bad_escape(self.text)
            category: Category = "subset" if is_c else "syntax"
            span = self.part(*escape.span())
            error = Diagnostic.at(span, "invalid-escape", message, advice, category=category)
        elif not body:
            advice = "a space is `' '`, and the null character is 0"
            error = self.error("invalid-char", "there is no character between these quotes", advice)
        elif literals.ESCAPE.fullmatch(body):
            message = f"a character of {self.language} cannot be written with this escape"
            error = self.lacking("invalid-char", message, "write its code as a number")
        elif len(body) == 1:
            message = f"{self.text} is not an ASCII character"
            error = self.lacking("invalid-char", message, "only a string can hold it")
        else:
            message = "single quotes hold one character"
            error = self.lacking("invalid-char", message, "a string takes double quotes")
        return _Verdict(error, [kind])

    def directive(self) -> Diagnostic:
        word = "".join(re.findall(r"^#\s*(\w+)", self.text))
        is_c = word in preprocessor.OF_C and self.starts_line
        advice = _DIRECTIVES.get(word, "remove this line" if is_c else "a comment starts with `//`")
        if word not in preprocessor.OF_C and word.lower().startswith("def"):
            advice = "did you mean `#define`?"
        if word.lower().startswith(("inc", "inl", "imp")) and self.lexicon.has_includes:
            advice = 'write `#include "file.h"` or `#include <file.h>`'
        message = f"{self.language} has no directives"
        if self.lexicon.has_includes:
            message = (
                f"{self.language} has no {quote('#' + word)}: its only directive is `#include`"
            )
        return (self.lacking if is_c else self.error)("no-directive", message, advice)

    def number(self) -> Diagnostic:
        text = self.text
        if len(text) > MAX_NUMBER_LENGTH:
            message = f"this number has more than {MAX_NUMBER_LENGTH:,} characters"
            return self.error("number-too-long", message)
        if re.fullmatch(self.lexicon.integer_shape, text):
            advice = f"the largest value is {literals.MAX_INTEGER}"
            return self.error("integer-too-large", "this number does not fit in 64 bits", advice)
        if re.fullmatch(FLOAT_SHAPE, text):
            message = f"{self.language} has no floating-point numbers"
            return self.lacking("no-float", message, "count in a smaller unit, with whole numbers")
        reason, fix = "a name cannot start with a digit", None
        if re.fullmatch(r"0[0-7]+|0[xX][0-9A-Fa-f]+", text):
            reason = f"{self.language} has only decimal numbers, without a leading zero"
            fix = self.rewrite(str(literals.integer_value(text)), certain=False)
        elif re.fullmatch(r"0[0-9]+", text):
            reason = "a leading 0 means octal, which has no 8 or 9"
            fix = self.rewrite(text.lstrip("0"), certain=False)
        elif re.fullmatch(r"0[bB][01]{1,64}", text):
            reason = f"{self.language} has no binary numbers"
            fix = self.rewrite(str(int(text, 2)), certain=False)
        elif re.fullmatch(r"([0-9]+|0[xX][0-9A-Fa-f]+)[uUlL]+", text):
            reason = f"{self.language} has no suffixes"
            fix = self.rewrite(text.rstrip("uUlL"), certain=False)
        elif sign := re.search(r"(?<=[eE])[+-]", text):
            reason = f"C reads a `{sign[0]}` after an `e` as part of the number"
            fix = self.rewrite(text.replace(sign[0], f" {sign[0]} "), certain=False)
        report = self.lacking if INTEGER_SHAPE.fullmatch(text) else self.error
        return report("invalid-number", f"{quote(text)} is not a number: {reason}", fix)

    def typographic(self) -> _Verdict:
        mark, kind = ("'", sym.CHAR) if self.text[0] in "‘’" else ('"', sym.STRING)
        if self.text[-1] not in "“”»\"‘’'":
            return self.stray()
        plain = mark + self.text[1:-1] + mark
        certain = self.lexicon.kind_of(plain) == kind and self.text[0] != "«"
        message = f"typographic quotes: a {_character_name(self.text[0])} stands for `{mark}`"
        return _Verdict(
            self.error("pasted-character", message, self.rewrite(plain, certain=certain)), [kind]
        )

    def name(self) -> Diagnostic:
        if self.text.isascii():
            return self.lacking("invalid-name", f"a name in {self.language} starts with a letter")
        plain = unicodedata.normalize("NFKD", self.text).encode("ascii", "ignore").decode()
        advice = f"call it {quote(plain)}" if plain.isidentifier() else None
        message = f"{quote(self.text)} is not a name: use ASCII letters, digits and `_`"
        return self.lacking("invalid-name", message, advice)

    def stray(self) -> _Verdict:
        character = self.text[0]
        plain, name = _plain_form(character), _character_name(character)
        if plain is None:
            shown = quote(character) if " " < character < "\x7f" else f"a {name}"
            error = self.error(
                "stray-character", f"{shown} has no meaning in {self.language}", "remove it"
            )
            return _Verdict(error, (), unsure=True)
        if plain.strip():
            message = f"a {name} stands for `{plain}`"
            # Next to another sign, the plain one could join it: two dashes would make `--`.
            around = self.source.text[max(self.span.start - 1, 0) : self.span.end + 1]
            joins = any(
                c in "+-*/<>=!&|" or c in _LOOK_ALIKES for c in around.replace(character, "", 1)
            )
            fix = self.rewrite(
                f" {plain} " if joins else plain, certain=True, message=f"write `{plain}`"
            )
            return _Verdict(
                self.error("pasted-character", message, fix), [self.lexicon.fixed[plain]]
            )
        advice = "write a plain space" if plain else "remove it"
        fix = self.rewrite(plain * (self.span.end - self.span.start), certain=True, message=advice)
        message = f"an invisible {name}, as pasted from a document"
        return _Verdict(self.error("pasted-character", message, fix), (), unsure=not plain)
