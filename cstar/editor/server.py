"""The protocol. Messages are all handled before any check, so a burst of edits costs one."""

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
    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self.space.open(item.uri, item.text, item.version, item.language_id)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.space.documents.get(params.text_document.uri):
            for change in params.content_changes:
                text, ruler = change.text, self.space.ruler(old := document.source)
                if isinstance(change, types.TextDocumentContentChangePartial):
                    start, end = sorted(map(ruler.offset, (change.range.start, change.range.end)))
                    text = old.text[:start] + text + old.text[end:]
                document.source = Source(text, old.name)
            document.version = params.text_document.version
            self.pause = _PAUSE_IN_A_BURST if document in self.space.waiting else _PAUSE
            self.space.touch(document)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self.space.close(params.text_document.uri)
        nothing = types.PublishDiagnosticsParams(params.text_document.uri, [])
        self.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, nothing)

    space: Workspace
    pause = _PAUSE


def _build(space: Workspace) -> LanguageServer:
    server = LanguageServer("cstar", __version__, protocol_cls=_Protocol)

    def current(params: Any) -> Document | None:
        if document := space.documents.get(params.text_document.uri):
            space.checked(document)
        return document

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        encoding = server.workspace.position_encoding or "utf-16"
        space.encoding = getattr(encoding, "value", str(encoding))
        options = params.initialization_options
        wanted = options.get("dialect") if isinstance(options, dict) else None
        if wanted in [*DIALECTS]:
            space.dialect = wanted
        elif wanted is not None:
            message = f"cstar: the dialect is tp or selfie, not {wanted!r}"
            server.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: Any) -> None:
        for document in space.documents.values():  # a header or cstar.toml may be among them
            space.touch(document)

    kinds = types.CodeActionOptions([responses.QUICK_FIX, responses.FIX_ALL])

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, kinds)
    def code_action(params: types.CodeActionParams) -> list[types.CodeAction]:
        return [*responses.actions(space, one, params)] if (one := current(params)) else []

    @server.command(responses.FIX_ALL_COMMAND)
    def fix_all(uri: str) -> None:
        if document := space.documents.get(uri):
            space.checked(document)
            if edit := responses.fix_all(space, document):
                server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        return responses.hover(space, one, params.position) if (one := current(params)) else None

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        if not ((one := current(params)) and one.view):
            return None
        if entry := one.view.definition(space.ruler(one.source).offset(params.position)):
            place = space.ruler(entry.source).range(*entry.name)
            return types.Location(space.uri_of(entry.source.name), place)
        return None

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        if not ((one := current(params)) and one.view):
            return []
        return [responses.symbol(space.ruler(one.source), entry) for entry in one.view.outline()]

    return server


def _read_frames(stream: BinaryIO, inbox: SimpleQueue[bytes | None]) -> None:
    """Anything but a header with a length is passed over."""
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
        if data is None or (isinstance(data, dict) and {"id", "method"} <= data.keys()):
            error = {"code": _INVALID_PARAMS if data else _PARSE_ERROR, "message": "malformed"}
            protocol._send_data({"jsonrpc": "2.0", "id": data and data["id"], "error": error})


def serve(given: BinaryIO, out: BinaryIO, dialect: str | None) -> None:
    """Run until the client leaves."""
    logging.getLogger("pygls").addHandler(logging.NullHandler())
    space, inbox = Workspace(), SimpleQueue[bytes | None]()
    server = _build(space)
    protocol = server.protocol
    assert isinstance(protocol, _Protocol)
    protocol.space, space.dialect = space, dialect
    protocol.set_writer(StdoutWriter(out))
    Thread(target=_read_frames, args=(given, inbox), daemon=True).start()
    while True:
        try:
            if (frame := inbox.get(timeout=protocol.pause if space.waiting else None)) is None:
                return
            _handle(protocol, frame)
        except Empty:
            document = next(reversed(space.waiting))
            found = [responses.diagnostic(space, document, one) for one in space.checked(document)]
            if inbox.empty():  # or else there may be a newer version
                del space.waiting[document]
                params = types.PublishDiagnosticsParams(document.uri, found, document.version)
                server.text_document_publish_diagnostics(params)
