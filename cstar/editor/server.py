"""The server's loop, and a handler for each message of the protocol.

All waiting messages are handled before any check, so a burst of edits costs one check.
"""

import contextlib
import json
import logging
import re
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from cstar import __version__
from cstar.editor import responses
from cstar.editor.workspace import Document, Workspace
from cstar.limits import MAX_FILE_BYTES
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS

# Seconds of quiet before a check: once edits come faster than their checks, more are likely.
_PAUSE, _PAUSE_IN_A_BURST = 0.0002, 0.03
_LENGTH = re.compile(rb"content-length: *(\d{1,9})\s*$", re.IGNORECASE)
_PARSE_ERROR, _INVALID_PARAMS = -32700, -32602


class _Protocol(LanguageServerProtocol):
    """pygls's protocol, but with the open texts kept in our Workspace and not in its own."""

    open_documents: Workspace
    pause = _PAUSE

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self.open_documents.open(item.uri, item.text, item.version, item.language_id)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        workspace = self.open_documents
        if document := workspace.documents.get(params.text_document.uri):
            for change in params.content_changes:
                document.source = _after_change(workspace, document.source, change)
            document.version = params.text_document.version
            self.pause = _PAUSE_IN_A_BURST if document in workspace.waiting else _PAUSE
            workspace.invalidate(document)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self.open_documents.close(params.text_document.uri)
        nothing = types.PublishDiagnosticsParams(params.text_document.uri, [])
        self.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, nothing)


def _after_change(
    workspace: Workspace, old: Source, change: types.TextDocumentContentChangeEvent
) -> Source:
    """A text after one change, which replaces either a range or all of it."""
    if not isinstance(change, types.TextDocumentContentChangePartial):
        return Source(change.text, old.name)
    positions = workspace.positions(old)
    start, end = sorted([positions.offset(change.range.start), positions.offset(change.range.end)])
    return Source(old.text[:start] + change.text + old.text[end:], old.name)


def _build(workspace: Workspace) -> LanguageServer:
    server = LanguageServer("cstar", __version__, protocol_cls=_Protocol)

    def checked_document(uri: str) -> Document | None:
        document = workspace.documents.get(uri)
        if document is not None:
            workspace.check(document)
        return document

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        encoding = server.workspace.position_encoding or "utf-16"
        workspace.encoding = getattr(encoding, "value", str(encoding))
        options = params.initialization_options
        wanted = options.get("dialect") if isinstance(options, dict) else None
        if isinstance(wanted, str) and wanted in DIALECTS:
            workspace.dialect = wanted
        elif wanted is not None:
            message = f"cstar: the dialect is tp or selfie, not {wanted!r}"
            server.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: Any) -> None:
        for document in workspace.documents.values():  # a header or cstar.toml may be among them
            workspace.invalidate(document)

    kinds = types.CodeActionOptions([responses.QUICK_FIX, responses.FIX_ALL])

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, kinds)
    def code_action(params: types.CodeActionParams) -> list[types.CodeAction]:
        document = checked_document(params.text_document.uri)
        return list(responses.actions(workspace, document, params)) if document else []

    @server.command(responses.FIX_ALL_COMMAND)
    def fix_all(uri: str) -> None:
        document = checked_document(uri)
        if document and (edit := responses.fix_all(workspace, document)):
            server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        document = checked_document(params.text_document.uri)
        return responses.hover(workspace, document, params.position) if document else None

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        document = checked_document(params.text_document.uri)
        return responses.definition(workspace, document, params.position) if document else None

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        document = checked_document(params.text_document.uri)
        return responses.outline(workspace, document) if document else []

    return server


def _read_frames(stream: BinaryIO, inbox: SimpleQueue[bytes | None]) -> None:
    """Put the body of each message in the inbox, and None at the end of the stream."""
    length = 0
    with contextlib.suppress(OSError):
        while line := stream.readline():
            if found := _LENGTH.search(line):
                length = min(int(found[1]), 4 * MAX_FILE_BYTES)
            elif length and not line.strip():
                inbox.put(stream.read(length))
                length = 0
    inbox.put(None)


def _handle(protocol: _Protocol, frame: bytes) -> None:
    data = None
    try:
        data = json.loads(frame)
        protocol.handle_message(protocol.structure_message(data))
    except BrokenPipeError:
        raise
    except Exception:  # whatever a malformed message raises
        if data is None:
            _refuse(protocol, None, _PARSE_ERROR)
        elif isinstance(data, dict) and "id" in data and "method" in data:
            _refuse(protocol, data["id"], _INVALID_PARAMS)


def _refuse(protocol: _Protocol, request_id: object, code: int) -> None:
    error = {"code": code, "message": "malformed"}
    protocol._send_data({"jsonrpc": "2.0", "id": request_id, "error": error})


def serve(requests: BinaryIO, replies: BinaryIO, dialect: str | None) -> None:
    """Run until the client leaves."""
    logging.getLogger("pygls").addHandler(logging.NullHandler())
    workspace = Workspace()
    workspace.dialect = dialect
    server = _build(workspace)
    protocol = server.protocol
    assert isinstance(protocol, _Protocol)
    protocol.open_documents = workspace
    protocol.set_writer(StdoutWriter(replies))
    inbox = SimpleQueue[bytes | None]()
    Thread(target=_read_frames, args=(requests, inbox), daemon=True).start()

    def check_last_edited() -> None:
        document = next(reversed(workspace.waiting))
        found = workspace.check(document)
        diagnostics = [responses.diagnostic(workspace, document, one) for one in found]
        if inbox.empty():  # or else there may be a newer version
            del workspace.waiting[document]
            params = types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
            server.text_document_publish_diagnostics(params)

    while True:
        try:
            frame = inbox.get(timeout=protocol.pause if workspace.waiting else None)
        except Empty:
            check_last_edited()
            continue
        if frame is None:
            return
        _handle(protocol, frame)
