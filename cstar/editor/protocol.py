"""The protocol's rules, where pygls does not keep them: which messages are handled, and when."""

import json
from contextlib import suppress
from enum import Enum, EnumType, auto
from typing import Any

from cattrs import Converter
from lsprotocol import types
from lsprotocol.types import ErrorCodes, LSPErrorCodes
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol, default_converter, lsp_method

from cstar.editor.inbox import Inbox, NoMessage
from cstar.language import tr


class Stage(Enum):
    """How far a session has got."""

    NEW = auto()
    RUNNING = auto()  # from `initialize` to `shutdown`
    SHUT_DOWN = auto()


class Protocol(LanguageServerProtocol):
    """pygls's protocol, with exactly one response for each request."""

    inbox: Inbox
    stage = Stage.NEW

    def receive(self, message: Any) -> None:
        """Handle any JSON value that the client sends."""
        match message:
            case NoMessage.NOT_JSON:
                self._refuse(None, ErrorCodes.ParseError, tr("the message is not JSON"))
            case {"jsonrpc": "2.0", "method": str(), "id": int() | str()} if "error" not in message:
                self._receive_request(message)
            case {"method": _, "id": int(request_id) | str(request_id)}:
                self._refuse(request_id, ErrorCodes.InvalidRequest, tr("the request is malformed"))
            case {"method": _} if "id" not in message:
                self._receive_without_reply(message)
            case {"result": _} | {"error": _}:
                self._receive_without_reply(message)
            case _:
                self._refuse(None, ErrorCodes.InvalidRequest, tr("the request is malformed"))

    def stop_if_cancelled(self) -> None:
        """End the request that is being handled, if the client has cancelled it since it began."""
        if self.inbox.has_cancel_for(self.msg_id):
            raise JsonRpcException(tr("the request was cancelled"), LSPErrorCodes.RequestCancelled)

    def _receive_request(self, message: dict[str, Any]) -> None:
        try:
            self._admit(message["method"], message["id"])
            request = self.structure_message(message)
        except JsonRpcException as error:
            self._refuse(message["id"], error.code, error.message)
        else:
            self.handle_message(request)

    def _admit(self, method: str, request_id: int | str) -> None:
        """Raise JsonRpcException for a request that is not to be handled."""
        if self.stage is Stage.SHUT_DOWN:
            raise JsonRpcException(tr("the server has been shut down"), ErrorCodes.InvalidRequest)
        if self.stage is Stage.NEW and method != types.INITIALIZE:
            reason = tr("`initialize` must come first")
            raise JsonRpcException(reason, ErrorCodes.ServerNotInitialized)
        if self.stage is Stage.RUNNING and method == types.INITIALIZE:
            raise JsonRpcException(tr("`initialize` may come only once"), ErrorCodes.InvalidRequest)
        if self.get_result_type(method) is None:
            raise JsonRpcException(tr("there is no such request"), ErrorCodes.MethodNotFound)
        if self.inbox.has_cancel_for(request_id):
            raise JsonRpcException(tr("the request was cancelled"), LSPErrorCodes.RequestCancelled)

    def _receive_without_reply(self, message: dict[str, Any]) -> None:
        """Handle a notification or a response. A malformed one is dropped."""
        if self.stage is not Stage.RUNNING or message.get("jsonrpc") != "2.0":
            return
        with suppress(JsonRpcException, TypeError):  # pygls raises the second if an id is a list
            self.handle_message(self.structure_message(message))

    def _refuse(self, request_id: int | str | None, code: int, reason: str) -> None:
        error = {"code": code, "message": reason}
        body = json.dumps({"jsonrpc": "2.0", "id": request_id, "error": error}).encode()
        assert self.writer is not None
        self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    # pygls would keep a second copy of each text. These leave the texts to the server's handlers.

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: Any) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: Any) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: Any) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CLOSE](params)


def lenient_converter() -> Converter:
    """The converter from JSON to lsprotocol's classes, made to take a newer client's messages."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in types.ALL_TYPES_MAP.values():
        if isinstance(kind, EnumType):
            converter.register_structure_hook(kind, _member_or_value)
    # A code action's context has other servers' diagnostics too. Nothing here reads them.
    converter.register_structure_hook(types.Diagnostic, lambda value, _: value)
    return converter


def _member_or_value(value: Any, enumeration: type[Enum]) -> Any:
    """The member that has a value. An unknown value stays as it is, and so equals no member."""
    try:
        return enumeration(value)
    except ValueError:
        return value
