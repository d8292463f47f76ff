"""The playground's Python, with no browser."""

import json
import random

import pytest

import cstar
from cstar import grammar
from examples.playground import bridge
from examples.playground.bridge import running, steps
from tests.support import EXAMPLES, ROOT

LL1 = ["nebut.grammar", "sums.grammar"]


def ask(question, **state):
    state = {"dialect": "tp", "input": "", "cells": [], **state}
    answer = json.loads(bridge.answer(question, json.dumps(state)))
    return answer.get("value", answer.get("error"))


def shape(nodes):
    return [{key: node[key] for key in ("symbol", "depth")} for node in nodes]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_programs_steps_are_those_of_the_trace(path):
    text = path.read_text("utf-8")
    parse, trace = ask("program steps", program=text), grammar.trace(None, cstar.tokenize(text))
    assert shape(parse["nodes"]) == trace.data()["tree"]["nodes"]
    assert len(parse["steps"]) == len(trace.steps)  # a link names a step by its number


@pytest.mark.parametrize("name", LL1)
def test_a_sentences_steps_are_those_of_the_trace(name):
    text = (ROOT / "examples/grammars" / name).read_text("utf-8")
    rules, rng, endings = grammar.parse(text), random.Random(1), set()
    for _ in range(150):
        sentence = " ".join(rng.choices(rules.terminals, k=rng.randrange(5)))
        parse = ask("sentence steps", grammar=text, sentence=sentence)
        trace = grammar.trace(rules, sentence)
        assert len(parse["steps"]) == len(trace.steps)
        assert parse["steps"][-1]["action"] == ("Accept" if trace.accepted else "Error")
        assert not trace.accepted or shape(parse["nodes"]) == trace.data()["tree"]["nodes"]
        endings.add(trace.accepted)
    assert endings == {True, False}


@pytest.mark.parametrize(
    ("rules", "sentence", "action", "why"),
    [
        ("S -> a b | a c", "a b", "Conflict", "cannot choose among: S → a b; S → a c."),
        ("S -> a S | b", "a", "Error", "This cell is empty. The parser expects “a”, “b”."),
        ("S -> a b", "a a", "Error", "The top of the stack is “b”"),
        ("S -> a", "a a", "Error", "some input is left"),
        ("S -> S a", "a", "Error", "no derivation from S ever ends"),
        ("S -> '$' S | ε", "$ $", "Accept", "all the input is read"),
        ("S -> SYM_IDENTIFIER SYM_SEMICOLON", "x; // no SYM_EOF", "Accept", "input is read"),
    ],
)
def test_the_last_step_says_why(rules, sentence, action, why):
    last = ask("sentence steps", grammar=rules, sentence=sentence)["steps"][-1]
    assert last["action"] == action and why in last["why"]


def test_a_preferred_left_recursion_is_stopped(monkeypatch):
    monkeypatch.setattr(steps, "MAX_STEPS", 50)
    rules = "S -> S a | a\n%prefer S -> S a"
    assert "left-recursive" in ask("sentence steps", grammar=rules, sentence="a a")


def test_a_tree_is_whole_unless_the_parser_refuses_the_text():
    assert ask("tree", program="void f() { undeclared = 1; }")["isWhole"]
    assert not ask("tree", program="void f() { a = ; }")["isWhole"]


def test_output_is_cut_and_its_control_characters_are_shown(monkeypatch):
    monkeypatch.setattr(running, "MAX_OUTPUT", 3)
    program = (
        "#include <stdio.h>\nvoid main() { putchar(27); putchar(255); putchar(10); putchar(0); }"
    )
    assert ask("run", program=program)["output"] == (
        "\\x1b\\xff\n\n[Only the first 3 of 4 bytes are shown.]"
    )


def test_a_fault_in_a_header_is_shown_at_its_call(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.h").write_text("uint64_t get(uint64_t* p) { return *p; }")
    program = '#include "own.h"\nuint64_t main() { return get((uint64_t*) 0); }'
    (fault,) = ask("run", program=program)["problems"]
    assert fault["place"] == "own.h, line 1"
    assert program[fault["from"] :].startswith("get")


@pytest.mark.parametrize(
    ("dialect", "prototype"),
    [("tp", "extern uint64_t open(uint64_t* p, uint64_t f);"), ("selfie", "")],
)
def test_a_program_reaches_no_file(dialect, prototype, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = "p, 577" if dialect == "tp" else "p, 577, 420"
    program = f'{prototype} uint64_t main() {{ uint64_t* p; p = "x"; return open({arguments}); }}'
    assert "no files" in ask("run", program=program, dialect=dialect)
    assert list(tmp_path.iterdir()) == []


def test_a_program_may_have_its_own_open():
    program = "uint64_t open() { return 4; } uint64_t main() { return open(); }"
    assert "status 4" in ask("run", program=program)["ending"]


def test_blank_cells_and_those_of_another_grammar_get_no_mark():
    cells = [["NULL", "A", None, "no"], ["table", "S", "a", "1"], ["FIRST", "Gone", None, "a"]]
    cells.append(["FIRST", "S", None, "a"])
    marks = ask("figures", grammar="S -> A b\nA -> a | ε", cells=cells)["marks"]
    marked = {mark["name"]: mark["status"] for mark in marks if mark["status"] != "not done"}
    assert marked == {"NULL(A)": "wrong", "FIRST(S)": "consequence", "table[S, a]": "right"}
