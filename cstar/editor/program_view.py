"""What the editor is told of a C★ file, even of the parts that have errors."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from lsprotocol.types import SymbolKind

from cstar import ast
from cstar.checking import fixing
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import up_to, without
from cstar.editor.view import Declaration, View
from cstar.including import OpenTexts
from cstar.language import tr_in
from cstar.pipeline import Examination, Options, examine
from cstar.project import Project
from cstar.semantics.symbols import Symbol, written_type
from cstar.source import Source
from cstar.syntax.comments import COMMENT
from cstar.syntax.incremental import IncrementalParser

MAX_SHOWN = 100
_Declared = ast.VarDecl | ast.Param | ast.Function


class ProgramView(View):
    """A C★ file. Making one raises OSError or CStarError if a prelude cannot be used."""

    def __init__(
        self, source: Source, project: Project, parser: IncrementalParser, open_texts: OpenTexts
    ) -> None:
        self._source, self._project = source, project
        self._options = Options(
            dialect=project.dialect,
            include_dirs=project.include_dirs,
            preludes=project.preludes,
            max_slips=MAX_SHOWN,
            open_texts=open_texts,
        )
        self._examination = examine(source, self._options, incremental=parser)
        self.sources = self._examination.sources
        shown, _ = up_to(MAX_SHOWN, self._not_ignored(self._examination))
        self.diagnostics = self._examination.with_fixes(shown)

    def _not_ignored(self, examination: Examination) -> list[Diagnostic]:
        return without(self._project.ignored, examination.diagnostics)

    def _diagnose(self, text: str) -> Sequence[Diagnostic]:
        examination = examine(Source(text, self._source.name), self._options)
        return examination.with_fixes(self._not_ignored(examination))

    @cached_property
    def _full_examination(self) -> Examination:
        """An examination fit for fixes. A rewrite needs the whole file, not just what changed."""
        if any(found.category == "subset" for found in self.diagnostics):
            return examine(self._source, self._options)
        return self._examination

    def with_fixes(self, is_wanted: Callable[[Diagnostic], bool]) -> Sequence[Diagnostic]:
        """Some of the diagnostics, with fixes that can be applied. No other fix is worked out."""
        examination = self._full_examination
        wanted = [found for found in self._not_ignored(examination) if is_wanted(found)]
        return examination.with_fixes(wanted)

    @cached_property
    def mended(self) -> str:
        """The text after `--fix`."""
        found = self.with_fixes(lambda _: True)
        return fixing.mend(self._source.text, found, self._diagnose, unsafe=False).text

    def _symbol_at(self, offset: int) -> Symbol | None:
        analysis = self._examination.analysis
        if analysis is None:
            return None
        for node in self._nodes_near(offset):
            if isinstance(node, ast.Name | ast.Call | _Declared) and node.name:
                start, end = _name_span(node, self._source)
                if start <= offset <= end:
                    return analysis.symbol_of(node)
        return None

    def _nodes_near(self, offset: int) -> Iterator[ast.Node]:
        """The nodes of each top-level declaration that holds an offset."""
        for top in self._examination.program.declarations:
            if top.start <= offset <= top.end:
                yield from ast.walk(top)

    def describe(self, offset: int) -> str | None:
        symbol = self._symbol_at(offset)
        if symbol is None:
            return None
        return f"{_as_declared(symbol)}  // {_kind_in_words(symbol)}"

    def definition(self, offset: int) -> Declaration | None:
        symbol = self._symbol_at(offset)
        if symbol is None or symbol.node is None:
            return None
        return _declaration(symbol.node, self.sources[symbol.file or ""])

    def outline(self) -> Iterator[Declaration]:
        for top in self._examination.program.declarations:
            if not top.name:
                continue
            named = [node for node in ast.walk(top) if isinstance(node, _Declared) and node.name]
            own, *children = [_declaration(node, self._source) for node in named]
            yield own._replace(children=children)


def _name_span(node: ast.Name | ast.Call | _Declared, source: Source) -> tuple[int, int]:
    """Where a node's name stands or, if a macro or a repair has made it, where the node starts."""
    pattern = re.compile(rf"{COMMENT}|(?P<name>\b{re.escape(node.name)}\b)")
    for match in pattern.finditer(source.text, node.start, node.end):
        if match["name"]:
            return match.span()
    return node.start, node.start


def _declaration(node: _Declared, source: Source) -> Declaration:
    return Declaration(
        name=node.name,
        detail=written_type(node),
        kind=SymbolKind.Function if isinstance(node, ast.Function) else SymbolKind.Variable,
        name_span=_name_span(node, source),
        span=(node.start, node.end),
        source=source,
    )


def _kind_in_words(symbol: Symbol) -> str:
    if symbol.node is None:
        return tr_in("hover", "built in")
    kinds = {
        "function": tr_in("hover", "function"),
        "global": tr_in("hover", "global"),
        "parameter": tr_in("hover", "parameter"),
        "local": tr_in("hover", "local"),
    }
    return kinds[symbol.kind]


def _as_declared(symbol: Symbol) -> str:
    """A symbol as C declares it, such as `uint64_t f(uint64_t n)`."""
    type_ = written_type(symbol.node) if symbol.node else symbol.type
    text = f"{type_} {symbol.name}".strip()
    if symbol.kind != "function":
        return text
    parameters = [_as_declared(parameter) for parameter in symbol.parameters]
    if symbol.variadic:
        parameters.append("...")
    return f"{text}({', '.join(parameters)})"
