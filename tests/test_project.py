"""The shape of the project: its public names, its help pages, and what it loads."""

import json
import re
import subprocess
import sys
from importlib import import_module

import pytest
import typer
from typer.testing import CliRunner

from cstar.c.recovery import tables
from cstar.cli.app import build
from tests.support import EXAMPLES, environment

# Released names may be added to, and never removed.
PUBLIC = {
    "cstar": "CStarError Diagnostic Result Run Token analyze ast check check_file from_json parse "
    "parse_expression parse_file run to_json to_source tokenize",
    "cstar.ast": "AnyNode Assign Binary Block Call CallStatement Cast Char Compare Declaration "
    "Deref Expression Function If Include Integer Name Negate Node Param Program Return SizeOf "
    "Statement String Transformer Type VarDecl Visitor While children key same walk",
    "cstar.semantics": "Analysis Symbol ValueType",
    "cstar.grammar": "Answer Grammar Rule builtin check code compare load parse report "
    "rewrite sets table trace trees",
    "cstar.lab": "Cell MarkedCell as_sheet mark",
}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_public_names(name):
    module = import_module(name)
    assert sorted(module.__all__) == sorted(PUBLIC[name].split())
    assert all(getattr(module, public) for public in module.__all__)


def command_paths(command, path=()):
    yield path
    for name, below in getattr(command, "commands", {}).items():
        yield from command_paths(below, (*path, name))


@pytest.mark.parametrize("path", list(command_paths(typer.main.get_command(build()))), ids=" ".join)
def test_every_help_page_has_an_example(path):
    page = CliRunner().invoke(build(), [*path, "--help"]).output
    assert re.search(rf"Example:\n +cstar {' '.join(path)}", page)
    assert page.isascii() and not re.search(r"\\\[|list\[|<str>", page)


def in_a_new_process(code):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=environment(), check=True
    )
    return done.stdout


def test_checking_a_valid_file_loads_no_more_than_it_needs():
    loaded = in_a_new_process(
        "import atexit, sys; from cstar.__main__ import main\n"
        "atexit.register(lambda: print(*sys.modules))\n"
        f"sys.argv[1:] = ['check', {str(EXAMPLES[0])!r}]; main()"
    ).split()
    assert "cstar.pipeline" in loaded
    assert not {
        "typer",
        "cstar.grammar",
        "cstar.c",
        "multiprocessing",
        "gettext",
    } & set(loaded)


def test_recoverys_stored_tables_are_those_of_the_grammars():
    assert tables.STORED.read_text("utf-8") == tables.tables_as_json(), (
        "run `python -m tests.manual`"
    )


def test_a_stored_table_is_not_used_once_its_grammar_has_changed(tmp_path, monkeypatch):
    entries = json.loads(tables.STORED.read_text("utf-8"))
    entries["tp"].update(checksum=0, rules=[])
    (tmp_path / "tables.json").write_text(json.dumps(entries), "utf-8")
    current = tables.table_of("tp")
    monkeypatch.setattr(tables, "STORED", tmp_path / "tables.json")
    assert tables.table_of.__wrapped__("tp") == current
    (tmp_path / "tables.json").unlink()
    assert tables.table_of.__wrapped__("tp") == current


def test_recovery_loads_none_of_the_grammar_tools():
    loaded = in_a_new_process(
        "import cstar, sys; cstar.check('int a;'); print(*sys.modules)"
    ).split()
    assert "cstar.c" in loaded and "cstar.grammar" not in loaded


def test_the_first_calls_may_come_from_several_threads_at_once():
    code = """
import sys, cstar
from concurrent.futures import ThreadPoolExecutor
sys.setswitchinterval(1e-5)
def work(number):
    cstar.check("int a;")
    tree = cstar.parse("void f() { if (a < 1) g(-a); }")
    return cstar.from_json(cstar.to_json(tree)) == tree
print(all(ThreadPoolExecutor(8).map(work, range(8))))
"""
    assert in_a_new_process(code) == "True\n"
