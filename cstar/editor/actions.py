"""Code actions: each fix and "fix all", in the form that the client can apply most safely."""

import hashlib
import os
from collections.abc import Iterator, Sequence

from lsprotocol import types

from cstar.diagnostics.record import Diagnostic, Fix
from cstar.editor import responses
from cstar.editor.program_view import ProgramView
from cstar.editor.workspace import Document, Workspace
from cstar.language import tr

QUICK_FIX, FIX_ALL = types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll
FIX_COMMAND, FIX_ALL_COMMAND = "cstar.applyFix", "cstar.fixAll"

Action = types.CodeAction | types.Command


def offered(
    workspace: Workspace, document: Document, params: types.CodeActionParams
) -> Iterator[Action]:
    """The fixes of the diagnostics on the lines of a range, then all the certain ones at once."""
    view, only, client = document.view, params.context.only, workspace.client
    if not isinstance(view, ProgramView) or not (client.action_literals or client.apply_edit):
        return
    if _is_wanted(QUICK_FIX, only):
        yield from _quick_fixes(workspace, document, view, params.range)
    if _is_wanted(FIX_ALL, only) and view.diagnostics:
        yield from _fix_all_action(workspace, document, view, is_asked_for=bool(only))


def _quick_fixes(
    workspace: Workspace, document: Document, view: ProgramView, lines: types.Range
) -> Iterator[Action]:
    def is_in_range(found: Diagnostic) -> bool:
        return found.line <= lines.end.line + 1 and lines.start.line + 1 <= found.end_line

    if any(map(is_in_range, view.diagnostics)):
        for found in view.with_fixes(is_in_range):
            for fix in found.fixes:
                yield _quick_fix(workspace, document, found, fix)


def _fix_all_action(
    workspace: Workspace, document: Document, view: ProgramView, *, is_asked_for: bool
) -> Iterator[Action]:
    client, title = workspace.client, tr("fix all that is certain")
    if is_asked_for and client.action_literals:
        if edits := fix_all(workspace, document):
            edit = workspace_edit(workspace, document, edits)
            yield types.CodeAction(title, FIX_ALL, edit=edit)
    elif client.apply_edit and any(fix.certain for one in view.diagnostics for fix in one.fixes):
        # As a command, the whole file is fixed only once that is chosen.
        command = types.Command(title, FIX_ALL_COMMAND, arguments=[document.uri])
        literal = types.CodeAction(title, FIX_ALL, command=command)
        yield literal if client.action_literals else command


def _is_wanted(kind: types.CodeActionKind, only: Sequence[str] | None) -> bool:
    """A client that asks for `source` wants `source.fixAll` too, and the empty kind is any kind."""
    if not only or types.CodeActionKind.Empty in only:
        return True
    return any(kind == wanted or kind.startswith(wanted + ".") for wanted in only)


def _quick_fix(workspace: Workspace, document: Document, found: Diagnostic, fix: Fix) -> Action:
    client, positions = workspace.client, workspace.positions(document.source)
    in_order = sorted(fix.edits, key=lambda edit: (edit.span.start, edit.span.end))
    edits = [types.TextEdit(positions.range(span.start, span.end), text) for span, text in in_order]
    action = types.CodeAction(
        title=fix.title,
        kind=QUICK_FIX,
        diagnostics=[responses.diagnostic(workspace, document, found)],
        is_preferred=fix.certain if client.preferred_actions else None,
    )
    if client.action_literals and (client.versioned_edits or not client.apply_edit):
        action.edit = workspace_edit(workspace, document, edits)
        return action
    # A command comes back to the server, which can then see whether the text has changed.
    arguments = [document.uri, checksum(document), edits]
    action.command = types.Command(fix.title, FIX_COMMAND, arguments=arguments)
    return action if client.action_literals else action.command


def checksum(document: Document) -> str:
    """The checksum of a text. A version would not do: it starts again when a file is reopened."""
    return hashlib.sha256(document.source.text.encode("utf-8", "surrogatepass")).hexdigest()


def fix_all(workspace: Workspace, document: Document) -> list[types.TextEdit]:
    """What `--fix` would do, as one edit or none. It takes whole lines, so that no CRLF is cut."""
    if not isinstance(document.view, ProgramView):
        return []
    old, new = document.source.text, document.view.mended
    if new == old:
        return []
    start = old.rfind("\n", 0, len(_common_prefix(old, new))) + 1
    common_suffix = _common_prefix(old[start:][::-1], new[start:][::-1])[::-1]
    _, _, last_lines = common_suffix.partition("\n")
    old_end, new_end = len(old) - len(last_lines), len(new) - len(last_lines)
    replaced = workspace.positions(document.source).range(start, old_end)
    return [types.TextEdit(replaced, new[start:new_end])]


def _common_prefix(one: str, other: str) -> str:
    return os.path.commonprefix([one, other])  # noqa: RUF071 (these are texts, not paths)


def workspace_edit(
    workspace: Workspace, document: Document, edits: list[types.TextEdit]
) -> types.WorkspaceEdit:
    """Some edits of a document, with its version if the client can check one."""
    if not workspace.client.versioned_edits:
        return types.WorkspaceEdit(changes={document.uri: edits})
    versioned = types.OptionalVersionedTextDocumentIdentifier(document.uri, document.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(versioned, edits)])
