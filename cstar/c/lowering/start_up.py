"""Statements that set a global, put first in `main`: right only if nothing can run before them."""

import re

from cstar.c.lowering.context import Context
from cstar.c.lowering.homes import leading
from cstar.c.syntax import tree
from cstar.diagnostics.record import Edit
from cstar.semantics import headers

# What asks gcc or another compiler to run a function before `main`.
_EARLY_CODE = re.compile(r"\b(?:__)?(?:constructor|section|ifunc)(?:__)?\b|pragma\s+startup")
_ATTRIBUTE = re.compile(r"__attribute|pragma|Pragma|\[\[")


class StartUp:
    """The start of the `main` of one file."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._body: tree.Block | None = None
        main = context.names.definitions.get("main")
        function = main.parent if main else None
        if isinstance(function, tree.Declaration) and isinstance(function.body, tree.Block):
            header = (function.first, function.body.first)
            if not context.pins.is_immovable(header) and not self._may_run_other_code_first():
                self._body = function.body
                self._locals = {n.name for n in function.walk() if isinstance(n, tree.Declarator)}

    def _may_run_other_code_first(self) -> bool:
        context = self._context
        if any(use.text == "main" for use in context.names.used):
            return True
        if "main" in context.included.mentioned:
            return True
        includes = context.file.parsed.directives.includes
        has_own = any(not one.system and not headers.is_standard(one.path) for one in includes)
        if has_own and context.included.has_unknown_header:
            return True
        texts = [context.style.text, *(unit.source.text for unit in context.included.units)]
        return any(map(_ATTRIBUTE.search, texts)) and any(map(_EARLY_CODE.search, texts))

    def add(self, declarator: tree.Declarator, statements: list[str]) -> Edit | None:
        """The edit that runs some statements about a global before any other can see it."""
        body, style, tokens = self._body, self._context.style, self._context.file.tokens
        if body is None or body.first < declarator.first or declarator.name in self._locals:
            return None
        staying = leading(self._context.file, body)
        after = staying[-1].last if staying else body.first
        if self._context.pins.is_pinned(after):
            return None
        end_of_line = style.end_of_line(tokens[after].end)
        if end_of_line is None:
            at = tokens[after + 1].start
            return Edit(style.span(at, at), "".join(f"{statement} " for statement in statements))
        at = end_of_line  # past it, so that a declaration that another fix adds there comes first
        while style.text.startswith(("\r", "\n"), at):
            at += 1
        if at == len(style.text):  # the file stops short, and `main` has no `}`
            return None
        lines = (style.inner_margin(body) + statement + style.line_end for statement in statements)
        return Edit(style.span(at, at), "".join(lines))
