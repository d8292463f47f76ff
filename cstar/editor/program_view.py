"""What the editor is told of a C★ file. The stand-in answers for the parts that have errors."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from lsprotocol.types import SymbolKind

from cstar import api, ast
from cstar.checking import fixing
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import up_to, without
from cstar.editor.view import Entry, View
from cstar.project import Project
from cstar.semantics.symbols import Symbol, written_type
from cstar.source import Source
from cstar.syntax.memory import Memory

MAX_SHOWN = 100
_Declared = ast.VarDecl | ast.Param | ast.Function


class ProgramView(View):
    """Raises OSError or CStarError if a prelude cannot be used."""

    def __init__(
        self, source: Source, project: Project, memory: Memory, opened: Callable[[str], str | None]
    ) -> None:
        self._source, self._project, self._opened = source, project, opened
        self._seen = self._examine(source, memory)
        self.sources = self._seen.sources
        self.diagnostics = self._seen.with_fixes(up_to(MAX_SHOWN, self._kept(self._seen))[0])

    def _examine(self, source: Source, memory: Memory | None = None) -> api.Examination:
        dialect, folders, preludes, _ = self._project
        return api.examine(
            source, dialect, False, folders, preludes, MAX_SHOWN, memory, self._opened
        )

    def _kept(self, seen: api.Examination) -> list[Diagnostic]:
        return without(self._project.ignored, seen.result.diagnostics)

    def _diagnose(self, text: str) -> Sequence[Diagnostic]:
        seen = self._examine(Source(text, self._source.name))
        return seen.with_fixes(self._kept(seen))

    @cached_property
    def _whole(self) -> api.Examination:
        """A rewrite must see the whole file, which a check with a memory does not."""
        is_exact = all(found.category != "subset" for found in self.diagnostics)
        return self._seen if is_exact else self._examine(self._source)

    def with_fixes(self, is_wanted: Callable[[Diagnostic], bool]) -> Sequence[Diagnostic]:
        """Some of the diagnostics, with fixes that can be applied. No other is worked out."""
        return self._whole.with_fixes([one for one in self._kept(self._whole) if is_wanted(one)])

    @cached_property
    def mended(self) -> str:
        """The text after `--fix`."""
        found = self.with_fixes(lambda _: True)
        return fixing.mend(self._source.text, found, self._diagnose, unsafe=False).text

    def _symbol_at(self, offset: int) -> Symbol | None:
        analysis = self._seen.analysis
        tops = (top for top in self._seen.program.declarations if top.start <= offset <= top.end)
        for node in (node for top in tops for node in ast.walk(top)):
            if isinstance(node, ast.Name | ast.Call | _Declared) and analysis and node.name:
                start, end = _name_in(node, self._source)
                if start <= offset <= end:
                    return analysis.symbol_of(node)
        return None

    def describe(self, offset: int) -> str | None:
        if (symbol := self._symbol_at(offset)) is None:
            return None
        return f"{_declaration(symbol)}  // {symbol.kind if symbol.node else 'built in'}"

    def definition(self, offset: int) -> Entry | None:
        symbol = self._symbol_at(offset)
        if symbol is None or symbol.node is None:
            return None
        return _entry(symbol.node, self.sources[symbol.file or ""])

    def outline(self) -> Iterator[Entry]:
        for top in self._seen.program.declarations:
            below = (node for node in ast.walk(top) if isinstance(node, _Declared) and node.name)
            if top.name:
                own, *inside = (_entry(node, self._source) for node in below)
                yield own._replace(inside=inside)


def _name_in(node: ast.Name | ast.Call | _Declared, source: Source) -> tuple[int, int]:
    """Where its name stands or, if a macro or a repair has made it, where it starts."""
    pattern = re.compile(rf"/\*.*?\*/|(?P<name>\b{re.escape(node.name)}\b)", re.DOTALL)
    found = (m for m in pattern.finditer(source.text, node.start, node.end) if m["name"])
    return next((match.span() for match in found), (node.start, node.start))


def _entry(node: _Declared, source: Source) -> Entry:
    kind = SymbolKind.Function if isinstance(node, ast.Function) else SymbolKind.Variable
    return Entry(
        node.name, written_type(node), kind, _name_in(node, source), (node.start, node.end), source
    )


def _declaration(symbol: Symbol) -> str:
    text = f"{written_type(symbol.node) if symbol.node else symbol.type} {symbol.name}".strip()
    parameters = [*map(_declaration, symbol.parameters), *["..."] * symbol.variadic]
    return f"{text}({', '.join(parameters)})" if symbol.kind == "function" else text
