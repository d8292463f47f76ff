"""Code actions, in the form that each client takes. No edit meets a text it was not made for."""

import pytest

URI = "untitled:a"
TEXT = "void f(uint64_t a) {\n  a++;\n}\nvoid g(uint64_t b) {\n  b--;\n}\n"
PLACE = {"start": {"line": 1, "character": 2}, "end": {"line": 1, "character": 2}}
EXECUTE = "workspace/executeCommand"


def start(client, *, literals=True, applies=True, versions=True, preferred=False):
    of_actions = {"isPreferredSupport": preferred}
    if literals:
        of_actions["codeActionLiteralSupport"] = {"codeActionKind": {"valueSet": []}}
    of_workspace = {"applyEdit": applies, "workspaceEdit": {"documentChanges": versions}}
    client.initialize(
        capabilities={"textDocument": {"codeAction": of_actions}, "workspace": of_workspace}
    )
    client.open(URI, TEXT)
    client.change(URI, 5, (0, 0, 0, 0), " ")
    client.published(5)


def asking(**context):
    return {"textDocument": {"uri": URI}, "range": PLACE, "context": {"diagnostics": [], **context}}


def actions(client, **context):
    return client.ask("textDocument/codeAction", asking(**context))["result"]


def call(action):
    command = action if isinstance(action["command"], str) else action["command"]
    return {"command": command["command"], "arguments": command["arguments"]}


def edits_asked(messages):
    return [one["params"]["edit"] for one in messages if one.get("method") == "workspace/applyEdit"]


def version_and_text(edit):
    if "changes" in edit:
        return None, edit["changes"][URI][0]["newText"]
    (change,) = edit["documentChanges"]
    assert change["textDocument"]["uri"] == URI
    return change["textDocument"]["version"], change["edits"][0]["newText"]


def test_every_edit_has_its_version(client):
    start(client, preferred=True)
    assert client.offered["codeActionProvider"]["codeActionKinds"] == ["quickfix", "source.fixAll"]
    one, every = actions(client)
    assert one["isPreferred"] and version_and_text(one["edit"]) == (5, "a = a + 1;")
    assert "edit" not in every  # the whole file is fixed only once that is chosen
    (edit,) = edits_asked(client.exchange(EXECUTE, call(every)))
    version, text = version_and_text(edit)
    assert version == 5 and "a = a + 1;" in text and "b = b - 1;" in text
    assert [action["edit"] for action in actions(client, only=["source.fixAll"])] == [edit]


def test_only_the_kinds_that_are_asked_for(client):
    start(client)
    for only, kinds in [
        ("quickfix", ["quickfix"]),
        ("source", ["source.fixAll"]),
        ("", ["quickfix", "source.fixAll"]),
        ("quick", []),
        ("source.fixAll.eslint", []),
    ]:
        assert [action["kind"] for action in actions(client, only=[only])] == kinds


def test_a_client_without_literals_gets_commands(client):
    start(client, literals=False)
    assert client.offered["codeActionProvider"] is True
    one, every = actions(client)
    assert set(one) == set(every) == {"title", "command", "arguments"}
    assert actions(client, only=["source"]) == [every]
    (edit,) = edits_asked(client.exchange(EXECUTE, call(one)))
    assert version_and_text(edit) == (5, "a = a + 1;")


def test_a_client_without_apply_edit_gets_no_command(client):
    start(client, applies=False, versions=False)
    (one,) = actions(client)
    assert "isPreferred" not in one and version_and_text(one["edit"]) == (None, "a = a + 1;")
    assert "b = b - 1;" in version_and_text(actions(client, only=["source"])[0]["edit"])[1]
    (answer,) = client.exchange(EXECUTE, {"command": "cstar.fixAll", "arguments": [URI]})
    assert answer["error"]["code"] == -32803


def test_a_client_with_neither_gets_no_action(client):
    start(client, literals=False, applies=False)
    assert actions(client) == actions(client, only=["source"]) == []


def test_without_versions_the_server_refuses_a_stale_fix(client):
    start(client, versions=False)
    one, _ = actions(client)
    assert "edit" not in one
    (edit,) = edits_asked(client.exchange(EXECUTE, call(one)))
    assert version_and_text(edit) == (None, "a = a + 1;")

    def is_refused():
        received = client.exchange(EXECUTE, call(one))
        return not edits_asked(received) and "has changed" in received[-1]["error"]["message"]

    client.change(URI, 6, (0, 0, 0, 0), "\n")
    assert is_refused()
    client.close_document(URI)
    assert is_refused()
    client.open(URI, TEXT)
    client.change(URI, 5, (0, 0, 0, 0), "\n")  # the same version, of another text
    assert is_refused()


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_fix_all_is_dropped_if_overtaken(client, long_work, is_cancelled):
    start(client, versions=False)
    with long_work.start(client, EXECUTE, call(actions(client)[1]), id=2):
        if is_cancelled:
            client.tell("$/cancelRequest", {"id": 2})
        else:
            client.change(URI, 6, (0, 0, 0, 0), "\n")
    received = client.exchange("shutdown", None)
    assert edits_asked(received) == []
    assert received[0]["error"]["code"] == (-32800 if is_cancelled else -32803)


def test_an_edit_without_a_version_is_not_offered_if_overtaken(client, long_work):
    start(client, applies=False, versions=False)
    with long_work.start(client, "textDocument/codeAction", asking(), id=2):
        client.change(URI, 6, (0, 0, 0, 0), "\n")
    assert next(client.messages())["result"] == []
