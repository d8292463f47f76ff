"""The server's responses: diagnostics, fixes and names, in the protocol's terms."""

import os
from collections.abc import Iterator

from lsprotocol import types

from cstar.diagnostics import catalog
from cstar.diagnostics.record import Diagnostic, Span
from cstar.editor.positions import PositionMap
from cstar.editor.program_view import ProgramView
from cstar.editor.view import Declaration
from cstar.editor.workspace import Document, Workspace
from cstar.grammar.commands.answer import Verbatim, as_markdown

QUICK_FIX, FIX_ALL = types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll
FIX_ALL_COMMAND = "cstar.fixAll"
_FIX_ALL_TITLE = "fix all that is certain"
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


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
    related = [
        types.DiagnosticRelatedInformation(location(note.span), note.message)
        for note in found.notes
        if note.span is not None
    ]
    return types.Diagnostic(
        range=positions.range(found.start, found.end),
        message="\nhelp: ".join([found.message, *advice]),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="cstar",
        related_information=related or None,
    )


def actions(
    workspace: Workspace, document: Document, params: types.CodeActionParams
) -> Iterator[types.CodeAction]:
    """The fixes of the diagnostics on the lines of a range, then all the certain ones at once."""
    view, only = document.view, params.context.only
    if not isinstance(view, ProgramView):
        return

    def is_wanted(kind: str) -> bool:
        """A client that asks for `source` wants `source.fixAll` too."""
        return not only or any(f"{kind}.".startswith(f"{prefix}.") for prefix in only)

    def is_in_range(found: Diagnostic) -> bool:
        first_line, last_line = params.range.start.line + 1, params.range.end.line + 1
        return found.line <= last_line and first_line <= found.end_line

    if is_wanted(QUICK_FIX.value) and any(map(is_in_range, view.diagnostics)):
        for found in view.with_fixes(is_in_range):
            yield from _quick_fixes(workspace, document, found)
    if not is_wanted(FIX_ALL.value) or not view.diagnostics:
        return
    if only:
        if edit := fix_all(workspace, document):
            yield types.CodeAction(_FIX_ALL_TITLE, FIX_ALL, edit=edit)
    elif any(fix.certain for found in view.diagnostics for fix in found.fixes):
        # Nobody has asked for it yet, so the whole file is fixed only once it is chosen.
        command = types.Command(_FIX_ALL_TITLE, FIX_ALL_COMMAND, arguments=[document.uri])
        yield types.CodeAction(_FIX_ALL_TITLE, FIX_ALL, command=command)


def _quick_fixes(
    workspace: Workspace, document: Document, found: Diagnostic
) -> Iterator[types.CodeAction]:
    for fix in found.fixes:
        edits = [(span.start, span.end, text) for span, text in fix.edits]
        yield types.CodeAction(
            title=f"{fix.message} (it may change the meaning)" if fix.unsafe else fix.message,
            kind=QUICK_FIX,
            diagnostics=[diagnostic(workspace, document, found)],
            is_preferred=fix.certain,
            edit=_workspace_edit(workspace, document, edits),
        )


def fix_all(workspace: Workspace, document: Document) -> types.WorkspaceEdit | None:
    """What `--fix` would do, as one edit. It takes whole lines, so that no CRLF is cut in two."""
    if not isinstance(document.view, ProgramView):
        return None
    old, new = document.source.text, document.view.mended
    if new == old:
        return None
    start = old.rfind("\n", 0, len(_common_prefix(old, new))) + 1
    common_suffix = _common_prefix(old[start:][::-1], new[start:][::-1])[::-1]
    _, _, last_lines = common_suffix.partition("\n")
    old_end, new_end = len(old) - len(last_lines), len(new) - len(last_lines)
    return _workspace_edit(workspace, document, [(start, old_end, new[start:new_end])])


def _common_prefix(one: str, other: str) -> str:
    return os.path.commonprefix([one, other])  # noqa: RUF071 (these are texts, not paths)


def _workspace_edit(
    workspace: Workspace, document: Document, edits: list[tuple[int, int, str]]
) -> types.WorkspaceEdit:
    """Some edits for the client, each given as a start, an end and the text to put there."""
    positions = workspace.positions(document.source)
    in_order = sorted(edits, key=lambda edit: edit[:2])
    changes = [types.TextEdit(positions.range(start, end), text) for start, end, text in in_order]
    return types.WorkspaceEdit(changes={document.uri: changes})


def hover(workspace: Workspace, document: Document, position: types.Position) -> types.Hover | None:
    """A name's declaration, and the explanation of each code there. All of it is set as code."""
    offset = workspace.positions(document.source).offset(position)
    here = [found for found in document.diagnostics or () if found.start <= offset <= found.end]
    codes = dict.fromkeys(found.code for found in here)
    texts = [catalog.entries()[code].as_text() for code in codes]
    if document.view and (description := document.view.describe(offset)):
        texts.insert(0, description)
    if not texts:
        return None
    page = "\n\n".join(as_markdown(Verbatim(text)) for text in texts)
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, page))


def definition(
    workspace: Workspace, document: Document, position: types.Position
) -> types.Location | None:
    """Where the name at a position is declared, which may be in a header."""
    if document.view is None:
        return None
    declaration = document.view.definition(workspace.positions(document.source).offset(position))
    if declaration is None:
        return None
    name_range = workspace.positions(declaration.source).range(*declaration.name_span)
    return types.Location(workspace.uri_of(declaration.source.name), name_range)


def outline(workspace: Workspace, document: Document) -> list[types.DocumentSymbol]:
    """What a document declares, as a tree."""
    if document.view is None:
        return []
    positions = workspace.positions(document.source)
    return [_symbol(positions, declaration) for declaration in document.view.outline()]


def _symbol(positions: PositionMap, declaration: Declaration) -> types.DocumentSymbol:
    return types.DocumentSymbol(
        name=declaration.name,
        kind=declaration.kind,
        range=positions.range(*declaration.span),
        selection_range=positions.range(*declaration.name_span),
        detail=declaration.detail,
        children=[_symbol(positions, child) for child in declaration.children],
    )
