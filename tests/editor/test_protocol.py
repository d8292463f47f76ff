"""The server's features, through pytest-lsp's client, which also checks the protocol."""

import pytest
import pytest_lsp
from lsprotocol import types

from tests.support import command, environment

pytestmark = pytest.mark.asyncio
CONFIG = pytest_lsp.ClientServerConfig(command("server"), server_env=environment())
TEXT = """#include "lib.h"
uint64_t half(uint64_t *p) {
  uint64_t n;
  for (n = 0; n < 3; n++) *p = twice(n)
  if (n) return n;
  return 0;
}
"""


@pytest_lsp.fixture(config=CONFIG)
async def client(lsp_client: pytest_lsp.LanguageClient):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


async def opened(client, path, text):
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(path.as_uri(), "c", 1, text))
    )
    while path.as_uri() not in client.diagnostics:
        await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return types.TextDocumentIdentifier(path.as_uri())


async def hover(client, document, *place):
    found = await client.text_document_hover_async(
        types.HoverParams(document, types.Position(*place))
    )
    return found and found.contents.value


async def definition(client, document, *place):
    params = types.DefinitionParams(document, types.Position(*place))
    found = await client.text_document_definition_async(params)
    return found.uri.rpartition("/")[2], str(found.range)


def applied(text, action):
    starts = [0, *(i + 1 for i, c in enumerate(text) if c == "\n")]
    (change,) = action.edit.document_changes
    for edit in reversed(change.edits):
        start, end = (starts[p.line] + p.character for p in (edit.range.start, edit.range.end))
        text = text[:start] + edit.new_text + text[end:]
    return text


async def test_a_program_with_errors_and_an_unsaved_header(client, tmp_path):
    await opened(client, tmp_path / "lib.h", "extern uint64_t twice(uint64_t n);")
    document = await opened(client, tmp_path / "a.c", TEXT)
    codes = [found.code for found in client.diagnostics[document.uri]]
    assert codes == ["no-for", "no-increment", "missing-semicolon", "missing-comparison"]
    assert "uint64_t* p  // parameter" in await hover(client, document, 3, 27)
    assert "uint64_t twice(uint64_t n)" in await hover(client, document, 3, 33)
    assert "no-for (error)" in await hover(client, document, 3, 3)
    assert await definition(client, document, 3, 33) == ("lib.h", "0:16-0:21")
    assert await definition(client, document, 4, 6) == ("a.c", "2:11-2:12")
    (half,) = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert (half.name, [one.name for one in half.children]) == ("half", ["p", "n"])

    place = types.Range(types.Position(4, 0), types.Position(4, 0))
    params = types.CodeActionParams(document, place, types.CodeActionContext([]))
    one, _ = await client.text_document_code_action_async(params)
    assert applied(TEXT, one) == TEXT.replace("if (n)", "if (n != 0)")
    params.context.only = [types.CodeActionKind.SourceFixAll]
    (every,) = await client.text_document_code_action_async(params)
    assert "while (n < 3)" in applied(TEXT, every) and "n != 0" in applied(TEXT, every)


async def test_a_grammar(client, tmp_path):
    document = await opened(client, tmp_path / "a.grammar", "E -> T E'\nE' -> + E | + | ε\nT -> x")
    (conflict,) = client.diagnostics[document.uri]
    assert (conflict.code, str(conflict.range)) == ("not-ll1", "1:0-1:2")
    assert "NULL(E') = yes\nFIRST(E') = +\nFOLLOW(E') = $" in await hover(client, document, 0, 7)
    broken = await opened(client, tmp_path / "b.grammar", "S -> A b\nA -> 'x\nA -> a")
    assert [found.code for found in client.diagnostics[broken.uri]] == ["invalid-grammar"]
    assert await definition(client, broken, 0, 5) == ("b.grammar", "1:0-1:1")
