"""The server under a bare client: positions, bursts, bad messages; and the manual's recipes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, command, environment, needs, run
from tests.support.client import Client

PAGE = (ROOT / "spec/editors.md").read_text("utf-8")


def recipe(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_a_conflict_of_an_ebnf_operator_is_a_warning_on_its_rule(tmp_path):
    client = Client(command("server"))
    client.open((tmp_path / "a.ebnf").as_uri(), "S -> a B\n\nB -> (c? c)+ d\n")
    (found,) = client.published(1)
    assert (found["range"]["start"]["line"], found["severity"]) == (2, 2)
    assert client.close() == 0


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 24), ("utf-16", 19), ("utf-32", 18)])
def test_positions_and_edits_in_each_encoding(tmp_path, encoding, column):
    client = Client(command("server"), capabilities={"general": {"positionEncodings": [encoding]}})
    client.open(uri := (tmp_path / "a.c").as_uri(), "\f\r\nvoid f() {/*é😀\u2028*/ b = 1; }\r\n")
    (found,) = client.published(1)
    assert found["range"]["start"] == {"line": 1, "character": column}
    client.change(uri, 2, (1, column, 1, column + 5), "return")
    assert (client.published(2), client.close()) == ([], 0)


def test_a_burst_and_bad_messages(tmp_path):
    client, uri = Client(command("server")), (tmp_path / "a.c").as_uri()
    for body in (b"{", b"[]", b"\xff", b'{"jsonrpc": "2.0", "method": "textDocument/didOpen"}'):
        client.send(body)
    client.process.stdin.write(b"junk\r\n\r\n")
    assert "error" in client.ask("textDocument/hover", {"position": 3})
    client.open(uri, "void f() { }\n" * 2000)
    for version in range(2, 101):
        client.change(uri, version, (0, 0, 0, 0), " ")
    versions = []
    for message in client.messages():
        versions.append(message["params"]["version"])
        if versions[-1] == 100:
            break
    assert len(versions) < 10 and versions == sorted(versions)
    client.tell("textDocument/didClose", {"textDocument": {"uri": uri}})
    assert next(client.messages())["params"]["diagnostics"] == []
    assert client.ask("textDocument/documentSymbol", {"textDocument": {"uri": uri}})["result"] == []
    assert client.close() == 0


def test_a_headers_change_rechecks_what_includes_it(tmp_path):
    (tmp_path / "a.h").write_text("uint64_t a;")
    client = Client(command("server"))
    client.open(uri := (tmp_path / "a.c").as_uri(), '#include "a.h"\nvoid f() { a = 1; }')
    assert client.published(1) == []
    client.open((tmp_path / "a.h").as_uri(), "uint64_t b;")
    again = next(m["params"] for m in client.messages() if m["params"]["uri"] == uri)
    assert [found["code"] for found in again["diagnostics"]] == ["undeclared-variable"]
    client.close()


def test_the_commands_and_the_server_share_the_settings(tmp_path):
    (tmp_path / "cstar.toml").write_text(recipe("toml"))
    (tmp_path / "library.c").write_text("int g = 1;")
    (tmp_path / "src").mkdir()
    (path := tmp_path / "src/a.c").write_text("int f() { int unused; return g; }")
    for name in ("check", "ast", "symbols"):
        assert run(name, path).stderr == ""
    assert run("ast", path, "--dialect", "tp").returncode == 1
    assert run("ast", path, CSTAR_DIALECT="tp").returncode == 1
    client = Client(command("server"))
    client.open(path.as_uri(), path.read_text())
    assert client.published(1) == []
    (tmp_path / "cstar.toml").write_text("dialekt = 1")
    client.tell("textDocument/didSave", {"textDocument": {"uri": path.as_uri()}})
    assert "`dialekt`" in client.published(1)[0]["message"]
    client.close()
    assert (done := run("check", path)).returncode == 2 and "no key `dialekt`" in done.stderr


@pytest.mark.parametrize(
    "text", ["dialect = 'c'", "ignore = 'x'", "ignore = ['no-for']", "preludes = [1]", "[", "\0"]
)
def test_faulty_settings(tmp_path, text):
    (tmp_path / "cstar.toml").write_text(text)
    assert (done := run("tokens", "-", cwd=tmp_path)).returncode == 2
    assert "cstar.toml: error" in done.stderr


def test_without_the_extra():
    code = "import sys; sys.modules['lsprotocol'] = None; from cstar.__main__ import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "server"], capture_output=True, env=environment()
    )
    assert done.returncode == 2 and b"[editor]" in done.stderr


@needs("nvim")
def test_the_recipe_for_neovim(tmp_path):
    (tmp_path / "init.lua").write_text(recipe("lua"))
    (tmp_path / "a.c").write_text("uint64_t a;\n")
    drive = """lua vim.api.nvim_buf_set_lines(0, 0, 0, false, {"/* é😀 */ uint64_t b"})
        vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
        local found = vim.diagnostic.get(0)[1]
        io.stdout:write(found.code, " ", found.col)"""
    words = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.c"]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [*words, "-c", " ".join(drive.split()), "-c", "qa!"],
        cwd=tmp_path,
        env=environment(PATH=path, HOME=str(tmp_path)),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    assert done.stdout == b"missing-semicolon 23"
