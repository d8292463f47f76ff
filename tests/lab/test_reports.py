"""What `lab test` says of a parser: causes, trees, and JUnit."""

import json
import pprint
import sys
from xml.etree import ElementTree

import pytest

import cstar
from cstar import ast, grammar
from cstar.grammar import loading
from cstar.lab.testing import own_tree
from cstar.lab.testing.case import Case
from cstar.lab.testing.corner_cases import in_function
from cstar.lab.testing.junit import as_junit
from cstar.lab.testing.running import Command, Fault, Run
from cstar.lab.testing.session import Settings, run_suite
from cstar.lab.testing.trials import Trial, judge
from cstar.syntax.tokens import TP_SPELLING
from tests.support import faulty_parsers
from tests.support.students import InProcess, by_the_table, python_parser


def results(command, **settings):
    return run_suite(command, faulty_parsers.cases(0), Settings(**settings))


def the_report(command, **settings):
    (report,) = (
        one for one in results(command, **settings).data()["reports"] if not one["decision"]
    )
    return report


def test_a_right_parser_with_other_decisions_passes():
    answer = results(python_parser())
    assert answer.ok and "comments" in answer.render()
    assert not results(python_parser(), strict=True).ok


@pytest.mark.parametrize(
    ("slip", "cause", "program"),
    [
        ("assign_semicolon unchecked", "without checking that it is `;`", "a = 1)"),
        ("comparison takes =", "takes `=` in the place of op_test", "if (a = b)"),
        ("header unchecked", "without checking that it is a string", "#include"),
        ("global_name takes number", "a number in the place of a name", "uint64_t 1;"),
        ("void_variable", "`void` in the place of `uint64_t`", "void f;"),
        ("else lacks eof", "the cell [else?, SYM_EOF]", "void f() if"),
        ("body_needs_braces", "decl_ou_instruction", "void f() "),
        ("end optional", "does not check the end of the file", "uint64_t f;"),
        ("four_arguments", "a long list", "g(aa, ab, ac, ad, af)"),
        ("name_starts_keyword", "how it reads a name", "uint64_t "),
    ],
)
def test_one_slip_is_one_small_report(slip, cause, program):
    report = the_report(python_parser(slip))
    assert cause in report["cause"] and program in report["program"]
    assert len(report["program"]) < 50


@pytest.mark.parametrize(
    ("slip", "cause"),
    [("no_digits", "how it reads a name"), ("return_semicolon optional", "can do without `;`")],
)
def test_a_slip_is_not_blamed_on_something_else(slip, cause):
    assert cause in the_report(python_parser(slip))["cause"]


def test_a_long_program_is_shown_in_part():
    text = results(python_parser("instruction_array")).render()
    assert text.count("\n") < 30 and "--write saves it as valid/" in text


def students_grammar(*changes):
    """Our grammar with other names and numbers, its tokens spelt out, and no SYM_EOF."""
    spelling = {kind: f"'{text}'" for kind, text in TP_SPELLING.items()} | {"SYM_EOF": ""}
    lines = [
        f"({number + 100}) {head} -> {' '.join(spelling.get(one, one) for one in body) or 'ε'}"
        for number, head, body in loading.builtin("tp").rules
    ]
    text = "\n".join(lines).replace("autres_facteurs", "suite_terme")
    for old, new in changes:
        text = text.replace(old, new)
    return grammar.parse(text)


def test_causes_are_in_the_students_own_rules():
    report = the_report(python_parser("while_open takes {"), grammar=students_grammar())
    assert report["rule"] == 134 and "while -> 'while' • ( condition )" in report["cause"]


def test_a_parser_that_is_true_to_a_wrong_grammar_is_sent_to_it():
    wrong = students_grammar(("'-' facteur", "'-' SYM_INTEGER"))
    assert (
        "your grammar" in the_report(python_parser("minus_on_numbers_only"), grammar=wrong)["cause"]
    )


def test_junit_has_the_cause_in_the_text_of_a_failure():
    answer = results(python_parser("header unchecked"))
    root = ElementTree.fromstring(as_junit(answer))
    failures = root.findall("*/failure")
    assert len(failures) == int(root.get("failures")) == answer.failures > 5
    assert all(
        "SYM_INCLUDE • SYM_STRING" in one.text and "#include" in one.text for one in failures
    )


class Scripted(Command):
    """A parser that gives a chosen run on each invalid program, or on all of them."""

    def __init__(self, run, on_valid_too=False):
        super().__init__([], 1)
        self.run = run
        self.valid = {case.text for case in faulty_parsers.cases(0) if case.is_valid}
        if on_valid_too:
            self.valid.clear()

    def __call__(self, text):
        return Run(True) if text in self.valid else self.run


def test_a_parser_that_aborts_is_told_so_once():
    answer = results(Scripted(Run(False, is_aborted=True)))
    assert answer.ok and answer.render().count("`abort`") == 1


def test_a_parser_that_always_exits_with_0_is_told_of_the_option():
    report = the_report(Scripted(Run(True, detail="erreur de syntaxe")))
    assert "--refuses-with" in report["cause"] and report["detail"] == "erreur de syntaxe"


@pytest.mark.parametrize("run", [Run(False, fault=Fault.HANGS), Run(False)])
def test_a_parser_that_does_not_work_is_given_up(run):
    answer = results(Scripted(run, on_valid_too=True))
    assert len(answer.trials) <= 100 and len(answer.bugs) == 1 and "not run" in answer.render()


def test_a_parser_that_runs_out_of_time_does_not_pass():
    answer = results(python_parser(), time_limit=-1)
    assert (answer.ok, answer.failures) == (False, 0) and "too slow" in answer.render()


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
    valid = [case for case in faulty_parsers.cases(0) if case.is_valid and case.sentence]
    reports = run_suite(command, valid, Settings(ast=True)).data()["reports"]
    assert len(reports) == (1 if cause else 0)
    assert all(cause in report["cause"] for report in reports)


@pytest.mark.parametrize(
    ("statement", "printed", "kind"),
    [
        ("a = b % c;", "a = b / c;", "Binary"),
        ("a = g(1, 2) + 1;", "a = g(1) + 1;", "Call"),
        ("if (a < b) {} else {}", "if (a < b) {}", "If"),
    ],
)
def test_a_wrong_node_is_not_taken_for_a_wrong_grouping(statement, printed, kind):
    text, other = in_function(statement, printed)
    run = Run(True, cstar.to_json(cstar.parse(other)))
    trial = judge(Case(text, cstar.parse(text)), run, with_tree=True)
    assert trial.cause == f"how it builds a {kind} node"


def outline(tree, depth=0):
    if isinstance(tree, str):
        return "  " * depth + tree + "\n"
    return "".join(outline(part, depth + (index > 0)) for index, part in enumerate(tree))


def own_tree_faults(parser):
    """The causes of the wrong groupings, and how many questions get no answer."""
    answers = [own_tree.ask(question, parser) for question in own_tree.questions()]
    trials = [answer for answer in answers if isinstance(answer, Trial)]
    return {trial.cause for trial in trials if trial.fault}, len(answers) - len(trials)


def prefix_form(tree):
    """A tree without brackets, in which only the word `block` has a mark at its end."""
    if isinstance(tree, str):
        return tree
    head, *rest = map(prefix_form, tree or [""])
    head = "if-else" if by_the_table.is_if_else(tree or [""]) else head
    return " ".join([head, *rest]) + (" " if head == "block" else "")


def test_a_format_without_brackets_does_not_hide_a_wrong_else():
    assert own_tree_faults(python_parser(None, prefix_form))[0] == set()
    faults, _ = own_tree_faults(python_parser("tree_outer_else", prefix_form))
    assert faults == {own_tree.DANGLING_ELSE}


@pytest.mark.parametrize(
    "write", [by_the_table.written, outline, json.dumps, lambda tree: json.dumps(tree, indent=1)]
)
def test_a_tree_in_any_format(write):
    assert own_tree_faults(python_parser(None, write)) == (set(), 0)
    assert own_tree_faults(python_parser("tree_outer_else", write))[0] == {own_tree.DANGLING_ELSE}
    for slip in ("tree_right", "tree_loose_modulo", "tree_wide_minus"):
        assert own_tree_faults(python_parser(slip, write))[0] == {own_tree.PRIORITY}


@pytest.mark.parametrize(
    "parse",
    [
        lambda text: "ok",
        lambda text: " ".join(text.split()),
        lambda text: pprint.pformat(by_the_table.Parser(text).fichier(), width=30),
        lambda text: cstar.to_json(cstar.parse(text)),
        lambda text: str(grammar.trace(loading.builtin("tp"), cstar.tokenize(text)).tree.as_text()),
    ],
    ids=["nothing", "tokens", "wrapped", "positions", "derivation"],
)
def test_no_format_gets_a_right_parser_blamed(parse):
    assert own_tree_faults(InProcess(parse))[0] == set()


def test_a_format_that_cannot_show_a_tree_is_said_to():
    answer = results(python_parser(None, lambda tree: "ok"), own_tree=True)
    assert answer.ok and answer.render().count("Not tested") == 2
    assert len(answer.data()["untested"]) == len(list(own_tree.questions()))


@pytest.mark.parametrize("words", [[], ["{}"]])
def test_a_command_that_always_fails_is_told_of_a_forgotten_file(words):
    with Command([sys.executable, "-S", "-c", "raise SystemExit(1)", *words], 10) as command:
        answer = results(command)
    assert ("add `{}` to the command" in answer.why_stopped) == (not words)
