"""Directives, which are lines of their own: what they include, define and switch off."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from cstar.ast import Include
from cstar.c.syntax import sym, tree
from cstar.c.syntax.comments import without_comments
from cstar.c.syntax.macros import Macros, expanded
from cstar.c.syntax.parser import parse_expression
from cstar.c.syntax.tokens import as_stream, indentation
from cstar.diagnostics.record import Diagnostic, Edit, Fix
from cstar.language import tr, tr_in
from cstar.limits import ExpansionBudget
from cstar.semantics import headers
from cstar.semantics.headers import SOME_HEADER
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import Dialect
from cstar.syntax.lexicon import HEADER_NAME
from cstar.syntax.tokens import Tokens

DIRECTIVE = re.compile(r"#\s*(\w*)(.*)", re.DOTALL)
OF_C = ("include define undef if ifdef ifndef elif else endif line error warning pragma").split()

_DEFINED = r"\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))"
_PREDEFINED = "__STDC__ 1", "__STDC_HOSTED__ 1", "__STDC_VERSION__ 201710L"
_HEADER = rf"\s*({HEADER_NAME})"
_SOME_HEADER = f"<{SOME_HEADER}>"  # what a faulty `#include` is taken to name


@dataclass
class _Branches:
    """An `#if` that is open."""

    index: int
    is_on: bool
    is_settled: bool  # no later branch can be on
    is_sure: bool = True  # it does not rest on a name that a header or a flag might define


class Directives:
    """One pass over the tokens. A directive that C★ lacks stays in `kept`, to get its error."""

    def __init__(
        self,
        stream: Tokens,
        dialect: Dialect,
        budget: ExpansionBudget,
        is_true: Callable[[tree.Expression], bool],
    ) -> None:
        """`is_true` evaluates the test of an `#if`."""
        self.stream = stream
        self._is_true = is_true
        budget.start_text(len(stream))
        self.macros = Macros(dialect.lexer, budget)
        self.includes: list[Include] = []
        self.errors: list[Diagnostic] = []
        self.kept: list[int] = []
        self.lines: list[int] = []  # where each directive starts
        self.pragmas: list[int] = []  # where each `#pragma` ends
        self.unseen: set[str] = set()  # the words of lines that may be on in another build
        # For each `#if` that is read, the first and last tokens of each stretch that it drops.
        self.conditionals: dict[int, list[tuple[int, int]]] = {}
        self._open: list[_Branches] = []
        for text in _PREDEFINED:
            self.macros.define(text, -1, -1)
        self.macros.defined.clear()
        self._read()

    @property
    def header_names(self) -> list[str]:
        """The headers that are included, with a standard one in the place of its misspelling."""
        return [headers.meant_by(one.path, one.system) or one.path for one in self.includes]

    @cached_property
    def mentions(self) -> Counter[str]:
        """How many times each word stands in a directive."""
        texts = (self.stream.texts[self.stream.index_at(start)] for start in self.lines)
        return Counter(
            word for text in texts for word in re.findall(r"\w+", without_comments(text))
        )

    @cached_property
    def uses(self) -> dict[str, list[int]]:
        """For each macro's name, the tokens outside the directives that spell it."""
        found = defaultdict(list)
        for index in self.kept:
            if self.macros.is_ever_defined(self.stream.texts[index]):
                found[self.stream.texts[index]].append(index)
        return found

    def _read(self) -> None:
        kinds, texts, index = self.stream.kinds, self.stream.texts, 0
        while kinds[index] != sym.EOF:
            text = texts[index]
            if text[0] == "#" and (kinds[index] == sym.INCLUDE or self._starts_line(index)):
                self.lines.append(self.stream.starts[index])
                index = self._directive(index)
                continue
            if self._open and not self._open[-1].is_on:
                self._skip(text)
            elif text == "include" and self._lacks_hash(index):
                index = self._faulty_include(index)
                continue
            else:
                self.kept.append(index)
            index += 1
        self.kept.append(index)
        for branches in self._open:
            self.conditionals.pop(branches.index, None)
        for branches in self._open[-1:]:
            self._slip(branches.index, "no-directive", tr("this `#if` has no `#endif`"))

    def _starts_line(self, index: int) -> bool:
        return indentation(self.stream, index) is not None

    def _lacks_hash(self, index: int) -> bool:
        return self._starts_line(index) and self.stream.kinds[index + 1] in (sym.LT, sym.STRING)

    def _skip(self, text: str) -> None:
        if not self._open[-1].is_sure:
            self.unseen.update(re.findall(r"\w+", text))

    def _slip(self, index: int, code: str, message: str, advice: Fix | str | None = None) -> None:
        self.errors.append(Diagnostic.slip(self.stream.span(index), code, message, advice))

    def _directive(self, index: int) -> int:
        """Obey a directive, and give the token after it."""
        stream = self.stream
        parts = DIRECTIVE.match(stream.texts[index])
        assert parts is not None
        word, rest, start = parts[1], parts[2], stream.starts[index]
        is_on = not self._open or self._open[-1].is_on
        if word in ("elif", "else", "endif"):
            self._continue_branches(index, word, rest)
            return index + 1
        if word in ("if", "ifdef", "ifndef"):
            is_sure = not self._open or self._open[-1].is_sure
            self._open.append(_Branches(index, False, is_settled=not is_on, is_sure=is_sure))
            self._try_branch(word, rest, start)
            if is_on:
                self.conditionals[index] = [(index, index)]
        elif not is_on:
            self._skip(rest)
        elif stream.kinds[index] == sym.INCLUDE:
            return self._include(index)
        elif word.lower().startswith(("in", "imp")):  # perhaps misspelt
            header = re.match(_HEADER, rest)
            self._add(index, header[1] if header else _SOME_HEADER)
        elif word == "pragma":
            self.pragmas.append(stream.ends[index])
        elif word == "undef":
            self.macros.change("".join(rest.split()[:1]), start, None)
        elif word.lower().startswith("def") and not self.macros.define(
            rest, start, stream.ends[index]
        ):
            self._slip(index, "no-directive", tr("expected a name after `#define`"))
            return index + 1
        if is_on:
            self.kept.append(index)
        return index + 1

    def _continue_branches(self, index: int, word: str, rest: str) -> None:
        if not self._open:
            message = tr("this `#{word}` follows no `#if`", word=word)
            self._slip(index, "no-directive", message, tr_in("a directive", "remove it"))
            return
        if stretches := self.conditionals.get(self._open[-1].index):
            stretches.append((index if self._open[-1].is_on else stretches.pop()[0], index))
        if word == "endif":
            self._open.pop()
        else:
            self._try_branch(word, rest, self.stream.starts[index])

    def _try_branch(self, word: str, rest: str, offset: int) -> None:
        branches = self._open[-1]
        tests = {"else": "1", "ifdef": f"defined {rest}", "ifndef": f"!defined {rest}"}
        test = tests.get(word, rest)
        branches.is_on = not branches.is_settled and self._holds(test, offset, branches)
        branches.is_settled = branches.is_settled or branches.is_on

    def _holds(self, test: str, offset: int, branches: _Branches) -> bool:
        def is_defined(match: re.Match[str]) -> str:
            found = self.macros.at(match[1] or match[2], offset) is not None
            branches.is_sure = branches.is_sure and found
            return f" {found:d} "

        written = [*self.macros.cut(re.sub(_DEFINED, is_defined, test)), (sym.EOF, "")]
        tokens = self.macros.expand([expanded(token, offset, offset) for token in written])
        for token in tokens:
            token.kind = sym.KINDS.get(token.text, token.kind)
            branches.is_sure = branches.is_sure and token.kind != sym.IDENTIFIER
        with suppress(MismatchError, TooDeepError, IndexError):
            return self._is_true(parse_expression(as_stream(self.stream.source, tokens)))
        branches.is_sure = False
        return False

    def _include(self, index: int) -> int:
        if self.stream.kinds[index + 1] != sym.STRING:
            return self._faulty_include(index)
        self._add(index, self.stream.texts[index + 1])
        return index + 2

    def _faulty_include(self, index: int) -> int:
        """The rest of its line goes with it."""
        stop = index + 1
        while self.stream.kinds[stop] != sym.EOF and not self._starts_line(stop):
            stop += 1
        header = re.match(_HEADER, "".join(self.stream.texts[index + 1 : stop]))
        self._add(index, header[1] if header else _SOME_HEADER)
        if self.stream.kinds[index] == sym.INCLUDE:
            message = tr("expected a file's name after `#include`")
            advice = tr('write `#include "file.h"` or `#include <file.h>`')
            self._slip(index, "missing-token", message, advice)
        else:
            fix = Fix(tr("write `#include`"), (Edit(self.stream.before(index), "#"),), False)
            self._slip(index, "missing-token", tr("expected `#` before `include`"), fix)
        return stop

    def _add(self, index: int, header: str) -> None:
        start, path = self.stream.starts[index], header[1:-1]
        self.includes.append(
            Include.model_construct(path=path, system=header[0] == "<", start=start)
        )
