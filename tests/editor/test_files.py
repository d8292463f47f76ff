"""The files behind the documents: their URIs, links to them, and changes on the disk."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import quote

import pytest
from pygls.uris import to_fs_path

from tests.support import ROOT

PROGRAM = '#include "a.h"\nvoid f() { a = 1; }'
UNDECLARED = ["undeclared-variable"]
CREATED, CHANGED, DELETED = 1, 2, 3


def as_vs_code_spells(path):
    """A path's URI with a small drive letter and `%3A`, such as `file:///c%3A/Users/a.c`."""
    return "file:///" + quote(path.drive.lower() + path.as_posix()[len(path.drive) :]).lstrip("/")


def report(client, path, kind):
    changes = [{"uri": path.as_uri(), "type": kind}]
    client.tell("workspace/didChangeWatchedFiles", {"changes": changes})


def watching(**capabilities):
    return {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True, **capabilities}}}


def next_patterns(client):
    (registration,) = client.next_call("client/registerCapability")["registrations"]
    assert registration["method"] == "workspace/didChangeWatchedFiles"
    return [watcher["globPattern"] for watcher in registration["registerOptions"]["watchers"]]


def definition(client, uri, line, character):
    params = {"textDocument": {"uri": uri}, "position": {"line": line, "character": character}}
    return client.ask("textDocument/definition", params)["result"]["uri"]


def link_to(target, link):
    try:
        link.symlink_to(target)
    except OSError:
        pytest.skip("symbolic links are not allowed here")
    if not link.is_symlink():
        pytest.skip("symbolic links are not made here")
    return link


def test_watchers_are_registered(client, tmp_path):
    for name in ("src", "outside"):
        (tmp_path / name).mkdir()
    (tmp_path / "cstar.toml").write_text('preludes = ["outside/absent.txt"]')
    client.initialize(capabilities=watching(relativePatternSupport=True))
    assert next_patterns(client) == ["**/*.h", "**/*.c", "**/cstar.toml"]
    client.open(uri := (tmp_path / "src/a.c").as_uri(), PROGRAM)
    folders = {(Path(to_fs_path(one["baseUri"])), one["pattern"]) for one in next_patterns(client)}
    assert folders == {(tmp_path, "*"), (tmp_path / "outside", "*")}
    client.change(uri, 2, (0, 0, 0, 0), " ")
    client.published(2)
    assert len(client.exchange("shutdown", None)) == 1  # no folder is registered twice


@pytest.mark.parametrize(("capabilities", "count"), [({}, 0), (watching(), 1)])
def test_no_watcher_is_registered_that_the_client_cannot_take(
    client, tmp_path, capabilities, count
):
    client.initialize(capabilities=capabilities)
    client.open((tmp_path / "a.c").as_uri(), PROGRAM)
    for _ in range(count):
        refusal = b'{"jsonrpc": "2.0", "id": "%b", "error": {"code": -32603, "message": "no"}}'
        client.send(refusal % next(client.messages())["id"].encode())
    assert next(client.messages())["method"] == "textDocument/publishDiagnostics"
    assert len(client.exchange("shutdown", None)) == 1


def test_a_header_is_created_changed_and_deleted(client, tmp_path):
    client.initialize()
    client.open(uri := (tmp_path / "a.c").as_uri(), PROGRAM.replace("a.h", "lib/a.h"))
    without_header = client.codes(uri)
    (header := tmp_path / "lib/a.h").parent.mkdir()
    for kind, text, codes in [
        (CREATED, "uint64_t b;", UNDECLARED),
        (CHANGED, "uint64_t a;", []),
        (99, "uint64_t b;", UNDECLARED),
    ]:
        header.write_text(text)
        report(client, header, kind)
        assert client.codes(uri) == codes
    shutil.rmtree(header.parent)
    report(client, header.parent, DELETED)  # a client need not report what a folder held
    assert client.codes(uri) == without_header != UNDECLARED


def test_settings_and_preludes_come_and_go(client, tmp_path):
    client.initialize()
    client.open(uri := (tmp_path / "a.c").as_uri(), "void f() { a = 1; }")
    assert client.codes(uri) == UNDECLARED
    for name, text, codes in [
        ("cstar.toml", 'preludes = ["library.c"]', ["invalid-settings"]),
        ("library.c", "uint64_t a;", []),
    ]:
        (tmp_path / name).write_text(text)
        report(client, tmp_path / name, CREATED)
        assert client.codes(uri) == codes
    for name, codes in [("library.c", ["invalid-settings"]), ("cstar.toml", UNDECLARED)]:
        (tmp_path / name).unlink()
        report(client, tmp_path / name, DELETED)
        assert client.codes(uri) == codes


def test_a_file_that_nothing_reads_brings_no_check(client, tmp_path):
    client.initialize()
    client.open(uri := (tmp_path / "a.c").as_uri(), PROGRAM)
    client.codes(uri)
    (tmp_path / "a.h").write_text("uint64_t a;")  # unreported, so only a new check would find it
    report(client, tmp_path / "a", CREATED)
    place = {"textDocument": {"uri": uri}, "position": {"line": 1, "character": 11}}
    assert client.ask("textDocument/definition", place)["result"] is None


@pytest.mark.parametrize("is_link_closed", [True, False])
@pytest.mark.parametrize("is_closed_one_first", [True, False])
def test_a_header_that_is_open_twice(client, tmp_path, is_link_closed, is_closed_one_first):
    (header := tmp_path / "a.h").write_text("uint64_t b;")
    link = link_to(header, tmp_path / "link.h")
    closed, kept = (
        path.as_uri() for path in ([link, header] if is_link_closed else [header, link])
    )
    client.initialize()
    if is_closed_one_first:
        client.open(closed, "uint64_t b;")
    client.open(kept, "uint64_t b;")
    client.change(kept, 2, (0, 9, 0, 10), "a")
    if not is_closed_one_first:
        client.open(closed, "uint64_t b;")
    client.open(uri := (tmp_path / "a.c").as_uri(), PROGRAM)
    assert client.codes(uri) == []
    assert definition(client, uri, 1, 11) == kept
    assert definition(client, closed, 0, 9) == closed
    client.close_document(closed)
    assert client.codes(uri) == []
    client.close_document(kept)
    assert client.codes(uri) == UNDECLARED


def test_a_link_is_pointed_elsewhere(client, tmp_path):
    for name in "ab":
        (tmp_path / f"with_{name}.h").write_text(f"uint64_t {name};")
    link = link_to(tmp_path / "with_a.h", tmp_path / "a.h")
    client.initialize()
    client.open(uri := (tmp_path / "a.c").as_uri(), PROGRAM)
    assert client.codes(uri) == []
    link.unlink()
    report(client, link_to(tmp_path / "with_b.h", link), CHANGED)
    assert client.codes(uri) == UNDECLARED


def test_uris_come_back_as_the_client_spelled_them(client, tmp_path):
    (folder := tmp_path / "Zoé's TP #1 [50%]" / "src").mkdir(parents=True)
    (header := folder.parent / "a.h").write_text("uint64_t a;")
    client.initialize()
    client.open(uri := as_vs_code_spells(folder / "a.c"), PROGRAM.replace("a.h", "../a.h"))
    assert client.codes(uri) == []
    assert Path(to_fs_path(definition(client, uri, 1, 11))) == header
    # Windows takes a name in any case.
    other = as_vs_code_spells(header).replace("a.h", "A.H" if os.name == "nt" else "%61.h")
    client.open(other, "uint64_t b;")
    assert client.codes(uri) == UNDECLARED
    client.change(other, 2, (0, 9, 0, 10), "a")
    assert definition(client, uri, 1, 11) == other


@pytest.mark.parametrize("folder", ["file:///c%3A/Users/Zo%C3%A9", "file:///C:/Users/Zoé"])
def test_the_uris_of_windows(client, folder):
    client.initialize()
    client.open(header := "file:///c%3A/Users/Zo%C3%A9/a.h", "uint64_t a;")
    client.open(uri := f"{folder}/a.c", PROGRAM + "\nuint64_t b")
    assert client.codes(uri) == ["missing-semicolon"]
    assert (definition(client, uri, 1, 11), definition(client, uri, 1, 5)) == (header, uri)


def test_the_hook_takes_programs_and_headers():
    pattern = re.search(r"files: (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8"))[1]
    names = ["a.c", "lib/a.h", "a.cc", "a.sh", "a.html"]
    assert [name for name in names if re.search(pattern, name)] == ["a.c", "lib/a.h"]
