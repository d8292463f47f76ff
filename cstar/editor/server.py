"""The server's loop, and a handler for each message of the protocol.

All waiting messages are handled before any check, so a burst of edits costs one check.
"""

import logging
from functools import partial
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer

from cstar import __version__, language
from cstar.editor import actions, responses
from cstar.editor.capabilities import Capabilities
from cstar.editor.inbox import Inbox, NoMessage
from cstar.editor.protocol import Protocol, Stage, lenient_converter
from cstar.editor.watchers import Watchers
from cstar.editor.workspace import Document, Workspace
from cstar.language import tr, tr_later
from cstar.syntax.dialects import DIALECTS

# Seconds of quiet before a check. The server waits longer while the user types fast.
_PAUSE, _PAUSE_IN_A_BURST = 0.0002, 0.03
_STALE = tr_later("the file has changed since this fix was worked out: ask for the fix again")


def serve(
    requests: BinaryIO, replies: BinaryIO, dialect: str | None, chosen_language: str | None = None
) -> int:
    """Run until the client leaves. Gives the exit status."""
    logging.getLogger("pygls").addHandler(logging.NullHandler())
    return _Session(requests, replies, Workspace(dialect, chosen_language)).run()


class _Session:
    """The server's side of the conversation with one client."""

    def __init__(self, requests: BinaryIO, replies: BinaryIO, workspace: Workspace) -> None:
        self.server = LanguageServer(
            "cstar", __version__, protocol_cls=Protocol, converter_factory=lenient_converter
        )
        assert isinstance(self.server.protocol, Protocol)
        self.protocol = self.server.protocol
        self.protocol.set_writer(StdoutWriter(replies))
        self.inbox = self.protocol.inbox = Inbox(requests)
        self.workspace = workspace
        self.watchers = Watchers(self.server)
        self.pause = _PAUSE
        # From these, pygls works out the capabilities that the server announces.
        handlers: dict[str, Any] = {
            types.INITIALIZE: self.initialize,
            types.INITIALIZED: self.initialized,
            types.SHUTDOWN: self.shutdown,
            types.TEXT_DOCUMENT_DID_OPEN: self.did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: self.did_change,
            types.TEXT_DOCUMENT_DID_CLOSE: self.did_close,
            types.TEXT_DOCUMENT_DID_SAVE: self.did_save,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self.did_change_watched_files,
            types.TEXT_DOCUMENT_HOVER: self.hover,
            types.TEXT_DOCUMENT_DEFINITION: self.definition,
            types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: self.outline,
        }
        # pygls sets attributes on a handler, which a `partial` allows and a method does not.
        for method, handler in handlers.items():
            self.server.feature(method)(partial(handler))
        self.server.command(actions.FIX_COMMAND)(partial(self.apply_fix))
        self.server.command(actions.FIX_ALL_COMMAND)(partial(self.fix_all))

    def run(self) -> int:
        while True:
            language.use(self.workspace.default_language)  # until a document is dealt with
            match self.inbox.take(timeout=self.pause if self.workspace.to_publish else None):
                case NoMessage.QUIET:
                    self.check_last_edited()
                case NoMessage.END:
                    return 0
                case {"method": types.EXIT}:
                    return 0 if self.protocol.stage is Stage.SHUT_DOWN else 1
                case message:
                    self.protocol.receive(message)

    def check_last_edited(self) -> None:
        workspace = self.workspace
        document = next(reversed(workspace.to_publish))
        found = workspace.check(document)
        diagnostics = [responses.diagnostic(workspace, document, one) for one in found]
        if not self.inbox.is_empty():  # there may be a newer version
            return
        del workspace.to_publish[document]
        params = types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
        self.server.text_document_publish_diagnostics(params)
        if workspace.client.watchers and workspace.client.relative_patterns:
            self.watchers.watch_folders_of(document.inputs)

    # The start and the end.

    def initialize(self, params: types.InitializeParams) -> None:
        self.protocol.stage = Stage.RUNNING
        self.workspace.client = client = Capabilities.of(params.capabilities)
        self.workspace.client_language = language.of_locale(params.locale or "") or "en"
        language.use(self.workspace.default_language)
        encoding = self.server.workspace.position_encoding or "utf-16"
        self.workspace.encoding = types.PositionEncodingKind(encoding).value
        # The kinds of code actions may be announced only to a client that takes literals.
        kinds = types.CodeActionOptions([actions.QUICK_FIX, actions.FIX_ALL])
        announced = kinds if client.action_literals else None
        self.server.feature(types.TEXT_DOCUMENT_CODE_ACTION, announced)(partial(self.code_action))
        options = params.initialization_options
        wanted = options.get("dialect") if isinstance(options, dict) else None
        if isinstance(wanted, str) and wanted in DIALECTS:
            self.workspace.dialect = wanted
        elif wanted is not None:
            text = tr("cstar: the dialect is tp or selfie, not {value}", value=repr(wanted))
            self.server.window_show_message(types.ShowMessageParams(types.MessageType.Error, text))

    def initialized(self, params: types.InitializedParams) -> None:
        if self.workspace.client.watchers:
            self.watchers.watch_workspace()

    def shutdown(self, params: None) -> None:
        self.protocol.stage = Stage.SHUT_DOWN
        self.workspace.to_publish.clear()

    # Changes, in the editor and on the disk.

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self.workspace.open(item.uri, item.text, item.version, item.language_id)

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.workspace.documents.get(params.text_document.uri):
            self.pause = _PAUSE_IN_A_BURST if document in self.workspace.to_publish else _PAUSE
            self.workspace.edit(document, params.content_changes, params.text_document.version)

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self.workspace.close(params.text_document.uri)
        nothing = types.PublishDiagnosticsParams(params.text_document.uri, [])
        self.server.text_document_publish_diagnostics(nothing)

    def did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        self.workspace.invalidate_all()  # for a client that watches no files

    def did_change_watched_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        self.workspace.changed_on_disk(change.uri for change in params.changes)

    # Questions.

    def checked_document(self, uri: str) -> Document | None:
        document = self.workspace.documents.get(uri)
        if document is not None:
            self.workspace.check(document)
            self.protocol.stop_if_cancelled()
        return document

    def hover(self, params: types.HoverParams) -> types.Hover | None:
        document = self.checked_document(params.text_document.uri)
        return responses.hover(self.workspace, document, params.position) if document else None

    def definition(self, params: types.DefinitionParams) -> types.Location | None:
        document = self.checked_document(params.text_document.uri)
        return responses.definition(self.workspace, document, params.position) if document else None

    def outline(self, params: types.DocumentSymbolParams) -> responses.Outline:
        document = self.checked_document(params.text_document.uri)
        return responses.outline(self.workspace, document) if document else []

    # Fixes.

    def code_action(self, params: types.CodeActionParams) -> list[actions.Action]:
        document = self.checked_document(params.text_document.uri)
        if document is None:
            return []
        offered = list(actions.offered(self.workspace, document, params))
        if not self.workspace.client.versioned_edits and self.inbox.has_change_for(document.uri):
            return []  # the client could not tell that these are for an older text
        return offered

    def apply_fix(self, uri: str, checksum: str, edits: list[types.TextEdit]) -> None:
        document = self.workspace.documents.get(uri)
        if document is not None:
            language.use(document.language)
        if document is None or actions.checksum(document) != checksum:
            raise _failure(tr(_STALE))
        self.ask_to_apply(document, edits)

    def fix_all(self, uri: str) -> None:
        document = self.checked_document(uri)
        if document and (edits := actions.fix_all(self.workspace, document)):
            self.ask_to_apply(document, edits)

    def ask_to_apply(self, document: Document, edits: list[types.TextEdit]) -> None:
        self.protocol.stop_if_cancelled()
        if not self.workspace.client.apply_edit:
            raise _failure(tr("this editor does not let the server change a file"))
        if self.inbox.has_change_for(document.uri):
            raise _failure(tr(_STALE))
        edit = actions.workspace_edit(self.workspace, document, edits)
        self.server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))


def _failure(reason: str) -> JsonRpcException:
    return JsonRpcException(reason, types.LSPErrorCodes.RequestFailed)
