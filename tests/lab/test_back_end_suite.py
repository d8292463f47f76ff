"""The programs of `lab test --run`, and their stored answers against each judge."""

import re
from functools import partial

import pytest

import cstar
from cstar import ast
from cstar.lab.back_end.features import features
from cstar.lab.back_end.session import run_programs
from cstar.lab.back_end.suite import programs
from cstar.lab.testing.running import Command
from examples.stages import riscv
from tests.support import needs
from tests.support.back_ends import UnderQemu, analysis_of, assembly, gcc
from tests.support.effort import one_in

SUITE = programs()
BY_NAME = {program.name.partition("-")[2]: program for program in SUITE}
SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all"


def assert_passes(command, suite):
    report = run_programs(command, suite, jobs=2)
    assert report.ok and not report.runs_collide, report.render()


@needs("gcc")
@pytest.mark.parametrize(("start", "options"), [(0, "-O0"), (5, "-O2"), (10, SANITIZERS)])
def test_gcc_passes(start, options):
    assert_passes(Command(gcc(options), timeout=60), one_in(20, SUITE, start))


@needs("riscv64-linux-gnu-gcc")
@needs("qemu-riscv64")
def test_the_worked_back_end_passes():
    compiled = partial(assembly, riscv.Compiler)
    assert_passes(UnderQemu(lambda text: compiled(analysis_of(text))), one_in(20, SUITE, 15))


def test_cstar_run_gives_the_same_with_no_fault():
    for program in SUITE:
        done = cstar.run(cstar.check(program.text), stdin=program.input.encode())
        expected = (None, program.status, program.output.encode())
        assert (done.fault, done.status, done.output) == expected, program.name


def test_only_the_dangling_else_draws_a_warning():
    found = {
        (name, diagnostic.code)
        for name, program in BY_NAME.items()
        for diagnostic in cstar.check(program.text).diagnostics
    }
    assert found == {("dangling-else", "dangling-else")}


def test_no_program_passes_by_the_run_of_another():
    assert len({(one.output, one.status) for one in SUITE}) == len(BY_NAME) == len(SUITE)


def test_no_status_is_that_of_a_tool_or_a_check_that_fails():
    of_failures = {1, 2, 70, *range(10, 20), *range(124, 193), 255}
    assert not of_failures & {program.status for program in SUITE}


def test_once_there_are_conditions_no_result_is_cut_to_a_status():
    for program in SUITE:
        if program.level.number >= BY_NAME["if"].level.number:
            main = analysis_of(program.text).functions["main"].body
            results = [node.value for node in ast.walk(main) if isinstance(node, ast.Return)]
            assert all(isinstance(one, ast.Integer) and one.value < 256 for one in results)


@pytest.mark.parametrize(
    ("feature", "level"),
    [
        ("a local variable", "variables"),
        ("`if`", "conditions"),
        ("`while`", "loops"),
        ("a number of 32 bits or more", "64 bits"),
        ("`putchar`", "input and output"),
        ("a call", "functions"),
        ("recursion", "recursion"),
        ("`*p`", "pointers and the heap"),
        ("a string", "strings"),
        ("hundreds of locals", "large programs"),
    ],
)
def test_a_feature_waits_for_its_level(feature, level):
    assert next(one.level.title for one in SUITE if feature in features(one)) == level


def test_a_program_has_an_input_if_it_reads():
    assert all(bool(one.input) == ("`getchar`" in features(one)) for one in SUITE)


def test_a_large_program_is_shown_in_outline():
    program = BY_NAME["many-globals"]
    assert len(re.findall(r"uint64_t g\d+;", program.text)) == 600
    assert "uint64_t g1;\n...\nuint64_t g600;\n" in program.outline
    assert max(one.outline.count("\n") for one in SUITE) <= 35
