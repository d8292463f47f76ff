"""The server sends only what the client has said that it understands."""

import pytest

URI = "untitled:a"
DOCUMENT = {"textDocument": {"uri": URI}}


def start(client, text, uri=URI, **of_documents):
    client.initialize(capabilities={"textDocument": of_documents})
    client.open(uri, text)


def outline(client, **capabilities):
    start(client, "void f(uint64_t n) {\n}", documentSymbol=capabilities)
    return client.ask("textDocument/documentSymbol", DOCUMENT)["result"]


def test_a_flat_outline(client):
    f, n = outline(client)
    assert (f["name"], f["kind"], set(f)) == ("f", 12, {"name", "kind", "location"})
    assert f["location"]["range"]["end"] == {"line": 1, "character": 1}
    assert (n["name"], n["kind"], n["containerName"], n["location"]["uri"]) == ("n", 13, "f", URI)


@pytest.mark.parametrize(("known", "kinds"), [([6, 8, 13], (6, 13)), ([8], (12, 8))])
def test_an_outline_as_a_tree_with_the_kinds_that_are_known(client, known, kinds):
    (f,) = outline(client, hierarchicalDocumentSymbolSupport=True, symbolKind={"valueSet": known})
    assert (f["kind"], f["children"][0]["kind"]) == kinds


@pytest.mark.parametrize(
    ("formats", "kind", "value"),
    [
        (None, "plaintext", "uint64_t* _a_  // global"),
        (["plaintext", "markdown"], "plaintext", "uint64_t* _a_  // global"),
        (["markdown", "plaintext"], "markdown", "```\nuint64_t* _a_  // global\n```"),
    ],
)
def test_the_format_of_a_hover(client, formats, kind, value):
    start(client, "uint64_t *_a_;", hover={"contentFormat": formats})
    answer = client.ask(
        "textDocument/hover", {**DOCUMENT, "position": {"line": 0, "character": 11}}
    )
    assert answer["result"]["contents"] == {"kind": kind, "value": value}


def test_users_text_cannot_end_a_block_of_markdown(client):
    uri = "untitled:a.grammar"
    start(client, 'S -> "```" | "<b>"', uri, hover={"contentFormat": ["markdown"]})
    place = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 0}}
    contents = client.ask("textDocument/hover", place)["result"]["contents"]
    first, *lines, last = contents["value"].split("\n")
    assert first == last == "````" and "```" in lines[1] and "<b>" in lines[1]


@pytest.mark.parametrize("is_supported", [True, False])
def test_related_information(client, is_supported):
    text = "uint64_t a;\nuint64_t *a;"
    start(client, text, publishDiagnostics={"relatedInformation": is_supported})
    (found,) = client.published(1)
    more = set(found) - {"range", "message", "severity", "code", "source"}
    assert more == ({"relatedInformation"} if is_supported else set())
    assert ("\nuntitled:a:1: " in found["message"]) != is_supported
