"""The server's responses: diagnostics and names, in the terms that the client understands."""

from collections.abc import Iterator, Sequence

from lsprotocol import types
from lsprotocol.types import SymbolKind

from cstar.diagnostics import catalog
from cstar.diagnostics.record import Diagnostic, Span
from cstar.editor.program_view import ProgramView
from cstar.editor.view import Declaration
from cstar.editor.workspace import Document, Workspace
from cstar.grammar.commands.answer import Verbatim, as_markdown
from cstar.language import tr

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}
_NEAREST_KIND = {SymbolKind.Function: SymbolKind.Method, SymbolKind.Variable: SymbolKind.Field}

Outline = list[types.DocumentSymbol] | list[types.SymbolInformation]


def diagnostic(workspace: Workspace, document: Document, found: Diagnostic) -> types.Diagnostic:
    """A diagnostic for the client. Advice follows the message, and other notes are related."""
    positions = workspace.positions(document.source)

    def location(span: Span) -> types.Location:
        if span.file == document.source.name or not isinstance(document.view, ProgramView):
            return types.Location(document.uri, positions.range(span.start, span.end))
        other = workspace.positions(document.view.sources[span.file])
        return types.Location(workspace.uri_of(span.file), other.range(span.start, span.end))

    advice = [note.message for note in found.notes if note.span is None]
    advice += [fix.message for fix in found.fixes]
    lines = [found.message, *(tr("help: {advice}", advice=text) for text in advice)]
    related = []
    for note in found.notes:
        if note.span is None:
            continue
        if workspace.client.related_information:
            related.append(types.DiagnosticRelatedInformation(location(note.span), note.message))
        else:
            lines.append(f"{note.span.file}:{note.span.line}: {note.message}")
    return types.Diagnostic(
        range=positions.range(found.start, found.end),
        message="\n".join(lines),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="cstar",
        related_information=related or None,
    )


def hover(workspace: Workspace, document: Document, position: types.Position) -> types.Hover | None:
    """A name's declaration, and the explanation of each code there. Markdown sets all as code."""
    offset = workspace.positions(document.source).offset(position)
    here = [found for found in document.diagnostics or () if found.start <= offset <= found.end]
    severities = {found.code: found.severity for found in here}
    entries = [catalog.entry(code)._replace(severity=own) for code, own in severities.items()]
    texts = [entry.as_text() for entry in entries]
    if document.view and (description := document.view.describe(offset)):
        texts.insert(0, description)
    if not texts:
        return None
    kind = workspace.client.hover_format
    if kind is types.MarkupKind.Markdown:
        texts = [as_markdown(Verbatim(text)) for text in texts]
    return types.Hover(types.MarkupContent(kind, "\n\n".join(texts)))


def definition(
    workspace: Workspace, document: Document, position: types.Position
) -> types.Location | None:
    """Where the name at a position is declared, which may be in a header."""
    if document.view is None:
        return None
    declaration = document.view.definition(workspace.positions(document.source).offset(position))
    if declaration is None:
        return None
    source = declaration.source
    uri = document.uri if source.name == document.source.name else workspace.uri_of(source.name)
    return types.Location(uri, workspace.positions(source).range(*declaration.name_span))


def outline(workspace: Workspace, document: Document) -> Outline:
    """What a document declares: as a tree if the client takes one, or else as a list."""
    declarations = document.view.outline() if document.view else ()
    tree = [_symbol(workspace, declaration) for declaration in declarations]
    return tree if workspace.client.symbol_trees else list(_flattened(tree, document.uri))


def _symbol(workspace: Workspace, declaration: Declaration) -> types.DocumentSymbol:
    positions = workspace.positions(declaration.source)
    return types.DocumentSymbol(
        name=declaration.name,
        kind=_known_kind(declaration.kind, workspace.client.symbol_kinds),
        range=positions.range(*declaration.span),
        selection_range=positions.range(*declaration.name_span),
        detail=declaration.detail,
        children=[_symbol(workspace, child) for child in declaration.children],
    )


def _known_kind(kind: SymbolKind, listed: Sequence[SymbolKind]) -> SymbolKind:
    """A kind, or the nearest if the client lists only that. Any client must accept either."""
    nearest = _NEAREST_KIND[kind]
    return nearest if kind not in listed and nearest in listed else kind


def _flattened(
    symbols: Sequence[types.DocumentSymbol], uri: str, container: str | None = None
) -> Iterator[types.SymbolInformation]:
    for symbol in symbols:
        location = types.Location(uri, symbol.range)
        yield types.SymbolInformation(location, symbol.name, symbol.kind, container_name=container)
        yield from _flattened(symbol.children or (), uri, symbol.name)
