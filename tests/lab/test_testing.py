"""`lab test`: its suite, its reports, and parsers that misbehave."""

import json
import os
import sys
import time
from xml.etree import ElementTree

import pytest

import cstar
from cstar import ast, grammar
from cstar.lab.testing import coverage
from cstar.lab.testing.results import Results
from cstar.lab.testing.running import Command, Fault, Run
from tests.support import faulty_parsers, needs, parses, run
from tests.support.judges import figure_1_accepts


class InProcess(Command):
    """A parser that is a function, from a text to its dump."""

    def __init__(self, parse):
        super().__init__([], 1)
        self.parse = parse

    def __call__(self, text):
        try:
            return Run(True, self.parse(text))
        except ValueError as error:
            return Run(False, "", str(error))


def results(command, cases=None, **options):
    options = {"with_tree": False, "strict": False, "jobs": 2, **options}
    return Results(command, cases or faulty_parsers.cases(0), advance=lambda: None, **options)


def by_lark(text):
    if not figure_1_accepts(text):
        raise ValueError("no")
    return ""


def test_the_suite_uses_every_rule_in_every_place():
    cases, tp = faulty_parsers.cases(0), grammar.builtin("tp")
    used = {point for case in cases if case.tree for point in case.points}
    places = {
        coverage.GrammarPoint(rule, at, inner)
        for rule in tp.rules
        for at, symbol in enumerate(rule.body)
        for inner in tp.alternatives.get(symbol, ())
    }
    # A body that is no block is one of our decisions.
    assert {point.rule.head for point in places - used} == {"decl_ou_instruction"}
    assert len(cases) <= 1500 and max(case.text.count("\n") for case in cases) < 25


def test_a_right_parser_with_other_decisions_passes():
    answer = results(InProcess(by_lark))
    assert answer.ok and "comments" in answer.render()
    assert not results(InProcess(by_lark), strict=True).ok


def test_faulty_parsers_are_caught():
    outcomes = map(faulty_parsers.outcome, faulty_parsers.mutants(10, 2))
    reports = [number for number in outcomes if number is not None]
    assert all(reports) and reports.count(1) > len(reports) / 2


def test_one_bug_is_one_small_report():
    def parse(text):
        return by_lark(text.replace("%", "@"))

    answer = results(InProcess(parse))
    (report,) = (one for one in answer.data()["reports"] if not one["decision"])
    assert "SYM_MOD" in report["cause"] and len(cstar.tokenize(report["program"])) <= 12
    root = ElementTree.fromstring(answer.as_junit())
    assert len(root.findall("*/failure")) == int(root.get("failures")) == answer.failures > 5


class ToTheRight(ast.Transformer):
    def visit_Binary(self, node):
        if isinstance(left := node.left, ast.Binary) and left.op == node.op:
            return left.model_copy(update={"right": node.model_copy(update={"left": left.right})})
        return node


class OuterElse(ast.Transformer):
    def visit_If(self, node):
        if isinstance(inner := node.then, ast.If) and inner.otherwise and not node.otherwise:
            bare = inner.model_copy(update={"otherwise": None})
            return node.model_copy(update={"then": bare, "otherwise": inner.otherwise})
        return node


@pytest.mark.parametrize(
    ("change", "cause"),
    [(ToTheRight, "associativity"), (OuterElse, "`else`"), (ast.Transformer, "")],
)
def test_trees_are_compared(change, cause):
    command = InProcess(lambda text: cstar.to_json(change().visit(cstar.parse(text))))
    reports = results(command, with_tree=True).data()["reports"]
    assert len(reports) == (1 if cause else 0)
    assert all(cause in report["cause"] for report in reports)


@pytest.mark.skipif(os.name != "posix", reason="it uses signals")
@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ("time.sleep(60)", "hangs"),
        ("os.kill(os.getpid(), 9)", "crashes"),
        ("while True: print('x' * 9999)", "floods"),
        ("pass", None),
    ],
)
def test_nothing_is_left_running(tmp_path, code, fault):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    script = f"import os, time\nf = open({str(fifo)!r}, 'w')\nos.fork() or time.sleep(60)\n{code}"
    timeout = 1 if fault == "hangs" else 30
    assert Command([sys.executable, "-c", script], timeout)("").fault == fault
    for _ in range(200):  # the pipe ends once the child that holds it is gone
        try:
            assert os.read(reader, 1) == b""
            return
        except BlockingIOError:
            time.sleep(0.02)
    pytest.fail("the parser's child is still running")


def test_a_parser_that_always_hangs_is_given_up():
    class Hanging(Command):
        def __call__(self, text):
            return Run(False, fault=Fault.HANGS)

    answer = results(Hanging([], 1))
    assert len(answer.trials) < 20 and len(answer.bugs) == 1 and "not run" in answer.render()


@needs("true")
def test_the_command(tmp_path):
    done = run("lab", "test", "--format", "json", "--write", tmp_path, "--", "true", "{};", "$x")
    (report,) = json.loads(done.stdout)["reports"]
    assert (done.returncode, report["fault"]) == (1, "accepts an invalid program")
    for kind, verdict in (("valid", True), ("invalid", False)):
        assert {parses(p.read_text("utf-8")) for p in (tmp_path / kind).glob("*.c")} == {verdict}
    assert len([*tmp_path.glob("valid/*.json")]) == len([*tmp_path.glob("valid/*.c")])
    missing = run("lab", "test", "--", "./no-such-parser", "{}")
    assert missing.returncode == 2 and "cannot run ./no-such-parser" in missing.stderr
