"""From `initialize` to `exit`: every request gets one response, and the right one."""

import enum
import typing

import attrs
import pytest
from lsprotocol import converters, types

from cstar.editor import responses
from tests.support.client import encoded

URI = "untitled:a"
DOCUMENT = {"textDocument": {"uri": URI}}
PLACE = {**DOCUMENT, "position": {"line": 0, "character": 9}}
OUTLINE = "textDocument/documentSymbol"


def from_the_future(kind):
    """A value of a type with every member set, and each enumeration at a value that it lacks."""
    arguments = typing.get_args(kind)
    if typing.get_origin(kind) is typing.Union:
        return from_the_future(arguments[0])
    if arguments:
        return [from_the_future(arguments[0])]
    if attrs.has(kind):
        return {camel_case(one.name): from_the_future(one.type) for one in attrs.fields(kind)}
    if isinstance(kind, enum.EnumType):
        return "future" if issubclass(kind, str) else 999
    return {bool: True, int: 1, str: "x"}.get(kind)


def camel_case(name):
    first, *others = name.split("_")
    return first + "".join(word.title() for word in others)


def errors(messages):
    """The id of each response, with its error's code or None."""
    return [(one["id"], one.get("error", {}).get("code")) for one in messages if "id" in one]


def test_unknown_values_of_every_enumeration(client):
    converters.get_converter()  # which resolves the names in lsprotocol's annotations
    capabilities = from_the_future(types.ClientCapabilities)
    assert capabilities["workspace"]["workspaceEdit"]["failureHandling"] == "future"
    capabilities["textDocument"]["hover"]["contentFormat"].append("markdown")
    client.initialize(capabilities=capabilities, trace="future")
    assert client.offered["positionEncoding"] == "utf-16"
    client.open(URI, "uint64_t a")
    assert client.ask("textDocument/hover", PLACE)["result"]["contents"]["kind"] == "markdown"

    line = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 9}}
    endless = {**line, "end": {"line": 0, "character": 2**53}}
    foreign = {"range": endless, "message": "?", "severity": 9, "tags": [9], "code": {"value": 1}}
    context = {"diagnostics": [foreign], "only": ["future", "quickfix"], "triggerKind": 9}
    answer = client.ask("textDocument/codeAction", {**DOCUMENT, "range": line, "context": context})
    assert [action["kind"] for action in answer["result"]] == ["quickfix"]


def test_before_initialize_and_after_shutdown(client):
    client.open(URI, "uint64_t a;")
    assert errors(client.exchange(OUTLINE, DOCUMENT)) == [(1, -32002)]
    assert errors(client.exchange("shutdown", None)) == [(1, -32002)]
    assert errors(client.exchange("initialize", {})) == [(1, -32602)]
    client.initialize()
    assert client.ask(OUTLINE, DOCUMENT)["result"] == []
    assert errors(client.exchange("initialize", {"capabilities": {}})) == [(1, -32600)]
    assert client.ask("shutdown", {}) == {"jsonrpc": "2.0", "id": 1, "result": None}
    client.open(URI, "uint64_t a")
    for method in (OUTLINE, "shutdown", "initialize", "unknown"):
        client.tell(method, DOCUMENT, id=method)
        assert errors([next(client.messages())]) == [(method, -32600)]
    client.tell("exit", None)
    assert (list(client.messages()), client.status.result()) == ([], 0)


def test_exit_without_shutdown(client):
    client.initialize()
    client.tell("exit", None)
    assert (list(client.messages()), client.status.result()) == ([], 1)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b"{", [(None, -32700)]),
        pytest.param(b"[" * 100_000, [(None, -32700)], id="deep"),
        (b"null", [(None, -32600)]),
        (encoded(OUTLINE, DOCUMENT, id=[]), [(None, -32600)]),
        (encoded(OUTLINE, DOCUMENT, id=7, jsonrpc="1.0"), [(7, -32600)]),
        (encoded([], DOCUMENT, id=7), [(7, -32600)]),
        (b'{"jsonrpc": "2.0", "id": 7, "method": "$/unknown"}', [(7, -32601)]),
        (encoded("textDocument/didClose", DOCUMENT, id=7), [(7, -32601)]),
        (encoded("textDocument/completion", PLACE, id=7), [(7, -32601)]),
        (encoded(OUTLINE, {}, id=7), [(7, -32602)]),
        (encoded("workspace/executeCommand", {"command": "unknown"}, id=7), [(7, -32602)]),
        (encoded("$/cancelRequest", None), []),
        (encoded("$/cancelRequest", {"id": []}), []),
        (b'{"jsonrpc": "2.0", "id": [], "error": {"code": 1, "message": ""}}', []),
        (b'{"jsonrpc": "2.0", "id": 7, "result": null}', []),
    ],
)
def test_an_odd_message(client, body, expected):
    client.initialize()
    client.send(body)
    assert errors(client.exchange(OUTLINE, DOCUMENT)) == [*expected, (1, None)]


def test_a_cancelled_request_is_not_computed(client, long_work, monkeypatch):
    computed = []
    monkeypatch.setattr(responses, "hover", lambda *_: computed.append("hover"))
    client.initialize()
    client.open(URI, "uint64_t a;")
    client.published(1)
    with long_work.start(client, "textDocument/hover", PLACE, id="begun"):
        client.tell("textDocument/hover", PLACE, id=2)
        client.tell(OUTLINE, DOCUMENT, id="2")
        for cancelled in (2, 2, "begun", "never sent"):
            client.tell("$/cancelRequest", {"id": cancelled})
    received = client.exchange(OUTLINE, DOCUMENT)
    assert errors(received) == [("begun", -32800), (2, -32800), ("2", None), (1, None)]
    assert (computed, long_work.checks) == ([], 3)

    client.tell("$/cancelRequest", {"id": 1})  # too late, and not for the next one of that id
    assert errors(client.exchange("textDocument/hover", PLACE)) == [(1, None)]
    assert computed == ["hover"]
