"""The suite of `lab test`: what it covers, and the faulty parsers that it catches."""

import random

import pytest

from cstar.lab.testing.coverage import GrammarPoint, coverage_of_builtin
from cstar.lab.testing.reference import ll1_table
from tests.support import faulty_parsers, needs, parses
from tests.support.effort import amount, one_in
from tests.support.judges import figure_1_accepts
from tests.support.students import build_c_parser, is_caught, parsers, python_parser, witnesses

cases = faulty_parsers.cases


def test_lark_gives_each_verdict_that_counts():
    counted = one_in(3, [case for case in cases(0) if not case.decision])
    assert [case.text for case in counted if figure_1_accepts(case.text) != case.is_valid] == []


def test_cstar_refuses_each_invalid_program_that_is_written_out():
    written_out = [case for case in cases(0) if case.subject and not case.is_valid]
    assert written_out and [case.text for case in written_out if parses(case.text)] == []


def test_it_uses_every_rule_in_every_place_and_every_cell():
    table, coverage = ll1_table(), coverage_of_builtin("tp")
    sentences = [case.sentence for case in cases(0) if case.sentence and case.is_valid]
    used = {point for sentence in sentences for point in coverage.points(sentence)}
    places = {
        GrammarPoint(rule, dot, inner)
        for rule in table.grammar.rules
        for dot, symbol in enumerate(rule.body)
        for inner in table.grammar.alternatives.get(symbol, ())
    }
    cells = {
        GrammarPoint(table.choice(head, terminal), lookahead=terminal)
        for head, row in table.cells.items()
        for terminal in row
    }
    assert (places | cells) - used == set()


@pytest.mark.parametrize("name", ["tp", "figure1"])
def test_any_terminal_taken_in_the_place_of_another_is_caught(name):
    changes = random.Random(0).sample(faulty_parsers.substitutions(name), amount(3, 8))
    assert [change for change in changes if faulty_parsers.is_missed(change)] == []


def test_the_quick_suite_is_much_smaller():
    assert len(cases(0, quick=True)) < len(cases(0)) / 2 < 2_000


def test_changes_to_the_grammar_are_caught():
    outcomes = map(faulty_parsers.outcome, faulty_parsers.mutants(4, 2))
    reports = [number for number in outcomes if number is not None]
    assert all(reports) and reports.count(1) > len(reports) / 2


def test_slips_of_programming_are_caught():
    assert not is_caught(python_parser(), cases(0))
    slips = list(witnesses("by_the_table"))[:: amount(9, 3)]
    assert [slip for slip in slips if not is_caught(python_parser(slip), cases(0))] == []


@needs("gcc")
def test_each_slip_of_each_parser_is_a_bug(tmp_path):
    for name, parser in parsers(build_c_parser(tmp_path)).items():
        for slip, text in witnesses(name).items():
            with parser("") as without_slip, parser(slip) as with_slip:
                right, faulty = without_slip(text), with_slip(text)
            differs = (right.is_accepted, right.output) != (faulty.is_accepted, faulty.output)
            assert right.is_accepted == parses(text) and (differs or faulty.fault), slip
