"""Diagnostics, fixes and names, in the protocol's terms."""

import os
from collections.abc import Iterator

from lsprotocol import types

from cstar.diagnostics import catalog
from cstar.diagnostics.record import Diagnostic, Span
from cstar.editor.document import Entry, Ruler
from cstar.editor.programs import ProgramView
from cstar.editor.workspace import Document, Workspace
from cstar.grammar.commands.answer import Verbatim, as_markdown

QUICK_FIX, FIX_ALL = types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll
FIX_ALL_COMMAND = "cstar.fixAll"
_FIX_ALL_TITLE = "fix all that is certain"
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def diagnostic(space: Workspace, document: Document, found: Diagnostic) -> types.Diagnostic:
    """Advice follows the message; a note with a place is related information."""
    ruler = space.ruler(document.source)

    def location(span: Span) -> types.Location:
        if span.file == document.source.name or not isinstance(document.view, ProgramView):
            return types.Location(document.uri, ruler.range(span.start, span.end))
        other = space.ruler(document.view.sources[span.file])
        return types.Location(space.uri_of(span.file), other.range(span.start, span.end))

    advice = [note.message for note in found.notes if note.span is None]
    advice += [fix.message for fix in found.fixes]
    related = [
        types.DiagnosticRelatedInformation(location(s), text) for text, s in found.notes if s
    ]
    return types.Diagnostic(
        ruler.range(found.start, found.end),
        "\nhelp: ".join([found.message, *advice]),
        _SEVERITIES[found.severity],
        found.code,
        source="cstar",
        related_information=related or None,
    )


def actions(
    space: Workspace, document: Document, params: types.CodeActionParams
) -> Iterator[types.CodeAction]:
    """The fixes of the diagnostics on the lines of a range, then all the certain ones at once."""
    view, only = document.view, params.context.only
    if not isinstance(view, ProgramView):
        return

    def is_wanted(kind: str) -> bool:
        return not only or any(f"{kind}.".startswith(f"{one}.") for one in only)

    def is_near(found: Diagnostic) -> bool:
        return found.line - 1 <= params.range.end.line and params.range.start.line < found.end_line

    has_near = any(map(is_near, view.diagnostics))
    for found in view.with_fixes(is_near) if has_near and is_wanted(QUICK_FIX.value) else ():
        for fix in found.fixes:
            edits = [(span.start, span.end, text) for span, text in fix.edits]
            yield types.CodeAction(
                fix.message + " (it may change the meaning)" * fix.unsafe,
                QUICK_FIX,
                [diagnostic(space, document, found)],
                is_preferred=fix.certain,
                edit=_change(space, document, edits),
            )
    if not is_wanted(FIX_ALL.value) or not view.diagnostics:
        return
    if only:
        if edit := fix_all(space, document):
            yield types.CodeAction(_FIX_ALL_TITLE, FIX_ALL, edit=edit)
    elif any(fix.certain for found in view.diagnostics for fix in found.fixes):
        # Nobody has asked for it yet, so the whole file is fixed only once it is chosen.
        command = types.Command(_FIX_ALL_TITLE, FIX_ALL_COMMAND, arguments=[document.uri])
        yield types.CodeAction(_FIX_ALL_TITLE, FIX_ALL, command=command)


def fix_all(space: Workspace, document: Document) -> types.WorkspaceEdit | None:
    """What `--fix` would do, as one edit of whole lines."""
    old = document.source.text
    new = document.view.mended if isinstance(document.view, ProgramView) else old
    if new == old:
        return None
    start = old.rfind("\n", 0, len(os.path.commonprefix([old, new]))) + 1  # noqa: RUF071
    same = len(os.path.commonprefix([old[start:][::-1], new[start:][::-1]]))  # noqa: RUF071
    same = len(old[len(old) - same :].partition("\n")[2])  # whole lines, so no CRLF is cut
    return _change(space, document, [(start, len(old) - same, new[start : len(new) - same])])


def _change(
    space: Workspace, document: Document, edits: list[tuple[int, int, str]]
) -> types.WorkspaceEdit:
    ruler, in_order = space.ruler(document.source), sorted(edits, key=lambda edit: edit[:2])
    texts = [types.TextEdit(ruler.range(start, end), text) for start, end, text in in_order]
    return types.WorkspaceEdit(changes={document.uri: texts})


def hover(space: Workspace, document: Document, position: types.Position) -> types.Hover | None:
    """A name's declaration, and the explanation of each code there. All of it is set as code."""
    offset = space.ruler(document.source).offset(position)
    codes = dict.fromkeys(d.code for d in document.diagnostics or () if d.start <= offset <= d.end)
    texts = [document.view and document.view.describe(offset)]
    texts += [catalog.entries()[code].as_text() for code in codes]
    page = "\n\n".join(as_markdown(Verbatim(text)) for text in texts if text)
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, page)) if page else None


def symbol(ruler: Ruler, entry: Entry) -> types.DocumentSymbol:
    """An item of the outline."""
    inside = [symbol(ruler, one) for one in entry.inside]
    whole, name = ruler.range(*entry.whole), ruler.range(*entry.name)
    return types.DocumentSymbol(entry.title, entry.kind, whole, name, entry.detail, children=inside)
