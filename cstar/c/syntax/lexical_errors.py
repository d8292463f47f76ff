"""Lexical errors. Each is reported, and replaced by what was most likely meant."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cstar.ast import literals
from cstar.c.syntax import preprocessor, sym
from cstar.c.syntax.characters import LOOK_ALIKES, character_name, plain_form
from cstar.c.syntax.tokens import FLOAT_SHAPE, INTEGER_SHAPE, Token, indentation
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Category, Diagnostic, Edit, Fix, Note, Span
from cstar.language import tr, tr_in
from cstar.limits import MAX_NUMBER_LENGTH
from cstar.syntax.dialects import Dialect
from cstar.syntax.lexicon import Lexicon, is_closed
from cstar.syntax.tokens import Tokens

_LEXICON_OF_C = Lexicon()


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
            if len(text) == 1 and plain_form(text) == "" and tokens and tokens[-1].end == start:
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
    if _is_stray(stream, index) and plain_form(stream.texts[index]) in (None, "", " "):
        while (
            stream.texts[stop] == stream.texts[index]
            and stream.starts[stop] == stream.ends[stop - 1]
        ):
            stop += 1
    return stop


class _Judge:
    """Says what is wrong with one invalid lexeme."""

    def __init__(self, stream: Tokens, index: int, stop: int, dialect: Dialect) -> None:
        self.source = stream.source
        self.text = stream.texts[index]
        self.span = stream.span(index, stop)
        self.starts_line = indentation(stream, index) is not None
        self.lexicon = dialect.lexer.lexicon
        self.dialect_title = tr(dialect.title)

    def error(self, code: str, message: str, *extras: Note | Fix | str | None) -> Diagnostic:
        return Diagnostic.slip(self.span, code, message, *extras)

    def lacking(self, code: str, message: str, *extras: Note | Fix | str | None) -> Diagnostic:
        """An error on a token that is right in C."""
        return Diagnostic.at(self.span, code, message, *extras, category="subset")

    def part(self, start: int, end: int) -> Span:
        return Span.of(self.source, self.span.start + start, self.span.start + end)

    def rewrite(self, text: str, *, certain: bool, message: str | None = None) -> Fix:
        message = message or tr("write {code}", code=quote(text))
        return Fix(message, (Edit(self.span, text),), certain)

    def verdict(self) -> _Verdict:
        first = self.text[0]
        if self.text.startswith("/*"):
            message, advice = tr("this comment is never closed"), tr("end it with `*/`")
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
        if mark == '"':
            kind, message = sym.STRING, tr("this string is not closed on its line")
        else:
            kind, message = sym.CHAR, tr("this character is not closed on its line")
        # The literal has swallowed the signs that end its line, which the parser still needs.
        body = self.text.rstrip(" \t);{}")
        edit = Edit(self.part(len(body), len(body)), mark)
        fix = Fix(tr("close it with `{mark}`", mark=mark), (edit,), False)
        error = self.error("unterminated-literal", message, fix)
        signs = [self.lexicon.fixed[sign] for sign in self.text[len(body) :] if sign.strip()]
        return _Verdict(error, [kind, *signs[:20]], unsure=True)

    def quoted(self) -> _Verdict:
        kind, body = sym.STRING if self.text[0] == '"' else sym.CHAR, self.text[1:-1]
        if escape := self.lexicon.bad_escape(self.text):
            message = tr(
                "{code} is not an escape of {dialect}",
                code=quote(escape[0]),
                dialect=self.dialect_title,
            )
            advice = tr("a backslash itself is written `\\\\`")
            # gcc only warns of any other escape.
            is_c = escape[0][1:2] not in "xuU" or not _LEXICON_OF_C.bad_escape(self.text)
            category: Category = "subset" if is_c else "syntax"
            span = self.part(*escape.span())
            error = Diagnostic.at(span, "invalid-escape", message, advice, category=category)
        elif not body:
            message = tr("there is no character between these quotes")
            advice = tr("a space is `' '`, and the null character is 0")
            error = self.error("invalid-char", message, advice)
        elif literals.ESCAPE.fullmatch(body):
            message = tr(
                "a character of {dialect} cannot be written with this escape",
                dialect=self.dialect_title,
            )
            error = self.lacking("invalid-char", message, tr("write its code as a number"))
        elif len(body) == 1:
            message = tr("{code} is not an ASCII character", code=self.text)
            error = self.lacking("invalid-char", message, tr("only a string can hold it"))
        else:
            message = tr("single quotes hold one character")
            error = self.lacking("invalid-char", message, tr("a string takes double quotes"))
        return _Verdict(error, [kind])

    def directive(self) -> Diagnostic:
        word = "".join(re.findall(r"^#\s*(\w+)", self.text))
        is_c = word in preprocessor.OF_C and self.starts_line
        if self.lexicon.has_includes:
            message = tr(
                "{dialect} has no {code}: its only directive is `#include`",
                dialect=self.dialect_title,
                code=quote(f"#{word}"),
            )
        else:
            message = tr("{dialect} has no directives", dialect=self.dialect_title)
        report = self.lacking if is_c else self.error
        return report("no-directive", message, self.advice_on_directive(word, is_c=is_c))

    def advice_on_directive(self, word: str, *, is_c: bool) -> str:
        if word.lower().startswith(("inc", "inl", "imp")) and self.lexicon.has_includes:
            return tr('write `#include "file.h"` or `#include <file.h>`')
        if word not in preprocessor.OF_C and word.lower().startswith("def"):
            return tr("did you mean `#define`?")
        if word == "define":
            return tr(
                "write the value where it is used, or make it a global variable or a function"
            )
        if word in ("if", "ifdef", "ifndef"):
            return tr("keep the lines that apply, and remove the others")
        return tr("remove this line") if is_c else tr("a comment starts with `//`")

    def number(self) -> Diagnostic:
        text = self.text
        if len(text) > MAX_NUMBER_LENGTH:
            message = tr("this number has more than {limit:,} characters", limit=MAX_NUMBER_LENGTH)
            return self.error("number-too-long", message)
        if re.fullmatch(self.lexicon.integer_shape, text):
            message = tr("this number does not fit in 64 bits")
            advice = tr("the largest value is {limit}", limit=literals.MAX_INTEGER)
            return self.error("integer-too-large", message, advice)
        if re.fullmatch(FLOAT_SHAPE, text):
            message = tr("{dialect} has no floating-point numbers", dialect=self.dialect_title)
            advice = tr("count in a smaller unit, with whole numbers")
            return self.lacking("no-float", message, advice)
        reason, fix = tr("a name cannot start with a digit"), None
        if re.fullmatch(r"0[0-7]+|0[xX][0-9A-Fa-f]+", text):
            reason = tr(
                "{dialect} has only decimal numbers, without a leading zero",
                dialect=self.dialect_title,
            )
            fix = self.rewrite(str(literals.integer_value(text)), certain=False)
        elif re.fullmatch(r"0[0-9]+", text):
            reason = tr("a leading 0 means octal, which has no 8 or 9")
            fix = self.rewrite(text.lstrip("0"), certain=False)
        elif re.fullmatch(r"0[bB][01]{1,64}", text):
            reason = tr("{dialect} has no binary numbers", dialect=self.dialect_title)
            fix = self.rewrite(str(int(text, 2)), certain=False)
        elif re.fullmatch(r"([0-9]+|0[xX][0-9A-Fa-f]+)[uUlL]+", text):
            reason = tr("{dialect} has no suffixes", dialect=self.dialect_title)
            fix = self.rewrite(text.rstrip("uUlL"), certain=False)
        elif sign := re.search(r"(?<=[eE])[+-]", text):
            reason = tr("C reads a `{sign}` after an `e` as part of the number", sign=sign[0])
            fix = self.rewrite(text.replace(sign[0], f" {sign[0]} "), certain=False)
        report = self.lacking if INTEGER_SHAPE.fullmatch(text) else self.error
        message = tr("{code} is not a number: {reason}", code=quote(text), reason=reason)
        return report("invalid-number", message, fix)

    def typographic(self) -> _Verdict:
        mark, kind = ("'", sym.CHAR) if self.text[0] in "‘’" else ('"', sym.STRING)
        if self.text[-1] not in "“”»\"‘’'":
            return self.stray()
        inside = self.text[1:-1]
        if self.text[0] == "«":
            inside = inside.strip()  # French puts a space inside each of these quotes
        plain = mark + inside + mark
        certain = self.lexicon.kind_of(plain) == kind and self.text[0] != "«"
        name = character_name(self.text[0])
        message = tr("this typographic quote stands for `{mark}`: {name}", name=name, mark=mark)
        return _Verdict(
            self.error("pasted-character", message, self.rewrite(plain, certain=certain)), [kind]
        )

    def name(self) -> Diagnostic:
        if self.text.isascii():
            message = tr("a name in {dialect} starts with a letter", dialect=self.dialect_title)
            return self.lacking("invalid-name", message)
        plain = unicodedata.normalize("NFKD", self.text).encode("ascii", "ignore").decode()
        advice = tr("call it {name}", name=quote(plain)) if plain.isidentifier() else None
        message = tr(
            "{word} is not a name: use ASCII letters, digits and `_`", word=quote(self.text)
        )
        return self.lacking("invalid-name", message, advice)

    def stray(self) -> _Verdict:
        character = self.text[0]
        plain, name = plain_form(character), character_name(character)
        if plain is None:
            return _Verdict(self.meaningless(character), (), unsure=True)
        if plain.strip():
            message = tr("this character stands for `{code}`: {name}", name=name, code=plain)
            # Next to another sign, the plain one could join it: two dashes would make `--`.
            around = self.source.text[max(self.span.start - 1, 0) : self.span.end + 1]
            joins = any(
                c in "+-*/<>=!&|" or c in LOOK_ALIKES for c in around.replace(character, "", 1)
            )
            fix = self.rewrite(
                f" {plain} " if joins else plain,
                certain=True,
                message=tr("write `{code}`", code=plain),
            )
            return _Verdict(
                self.error("pasted-character", message, fix), [self.lexicon.fixed[plain]]
            )
        advice = tr("write a plain space") if plain else tr_in("a character", "remove it")
        fix = self.rewrite(plain * (self.span.end - self.span.start), certain=True, message=advice)
        message = tr("an invisible character, as pasted from a document: {name}", name=name)
        return _Verdict(self.error("pasted-character", message, fix), (), unsure=not plain)

    def meaningless(self, character: str) -> Diagnostic:
        if " " < character < "\x7f":
            code = quote(character)
            message = tr(
                "{code} has no meaning in {dialect}", code=code, dialect=self.dialect_title
            )
        else:
            name = character_name(character)
            message = tr(
                "this character has no meaning in {dialect}: {name}",
                name=name,
                dialect=self.dialect_title,
            )
        return self.error("stray-character", message, tr_in("a character", "remove it"))
