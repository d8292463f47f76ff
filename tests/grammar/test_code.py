"""Generated recognizers, against lark's Earley parser, gcc and ruff."""

import random
import subprocess
import sys
from itertools import islice

import pytest

import cstar
from cstar import grammar
from cstar.grammar.analysis import sampling
from cstar.grammar.symbols import text_of
from tests.grammar.test_properties import random_grammars
from tests.support import needs, run
from tests.support.effort import amount
from tests.support.judges import recognizer

ODD_NAMES = r"""%notation ebnf
main -> class' '*/' ( 'é' | '??/' | '"' | "'" )* <a-b>+ '\' | exit '%s'
class' -> int | ε
<a-b> -> 'x' ( 'y' ( 'z' ( 'w' ( 'v' 'u'+ )? )* '.' )? )? ';'
exit -> '$' Été | '#' été | NULL
Été -> ε
été -> '{0}' '??/'
"""


def grammars():
    yield from map(grammar.builtin, ("tp", "selfie"))
    yield grammar.parse(ODD_NAMES)
    yield grammar.parse("S -> ε")
    sound = (found for found in random_grammars(7, 5000) if grammar.check(found).ok)
    yield from islice((found for found in sound if len(found.rules) > 3), amount(3, 12))


def inputs(found, number):
    rng = random.Random(0)
    sentences = sorted(sampling.varied(found, 30))
    for sentence in rng.sample(sentences, min(number, len(sentences))):
        at = rng.randint(0, len(sentence))
        added = rng.sample(found.terminals, min(rng.randrange(2), len(found.terminals)))
        yield from (sentence, (*sentence[:at], *added, *sentence[at + rng.randrange(2) :]))


@needs("gcc")
def test_both_languages_agree_with_lark(tmp_path):
    verdicts = []
    for index, found in enumerate(grammars()):
        module = {"__name__": "generated"}
        exec(text := grammar.code(found), module)
        (tmp_path / f"parser{index}.py").write_text(text, "utf-8")
        flags = "-std=c99 -Wall -Wextra -pedantic -Werror -fsanitize=undefined -xc - -o".split()
        source = grammar.code(found, language="c").encode()
        subprocess.run(["gcc", *flags, tmp_path / "parser"], input=source, check=True)
        start = next(name for name in vars(module["Parser"]) if name.startswith("parse_"))
        judge = recognizer(found)
        for sentence in inputs(found, 60):
            words = [*map(text_of, sentence)]
            in_c = subprocess.run(
                [tmp_path / "parser"], input=" ".join(words).encode(), capture_output=True
            )
            try:
                getattr(parser := module["Parser"](words), start)()
                in_python = parser.at("")
            except SyntaxError:
                in_python = False
            verdicts.append(judge(sentence))
            assert (in_python, in_c.returncode) == (verdicts[-1], 1 - verdicts[-1]), sentence
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.9
    for check in (["check", "--select", "E,F,W,B,UP,SIM"], ["format", "--diff"]):
        subprocess.run(
            [sys.executable, "-m", "ruff", *check, "--isolated", "-n", tmp_path], check=True
        )


def test_the_program_says_what_it_expected(tmp_path):
    (tmp_path / "sum.ebnf").write_text("E -> T ('+' T)*\nT -> id | '(' E ')'", "utf-8")
    assert run("grammar", "code", "sum.ebnf", "-o", "sum.py", cwd=tmp_path).returncode == 0
    assert 'while self.at("+"):' in (tmp_path / "sum.py").read_text("utf-8")
    program = [sys.executable, tmp_path / "sum.py"]
    done = subprocess.run(program, input="id + )", capture_output=True, text=True)
    assert done.stderr == "error: terminal 3: expected 'id' or '(', but found ')'\n"
    deep = "( " * 5000 + "id" + " )" * 5000 + " + id" * 5000
    assert (done.returncode, subprocess.run(program, input=deep.encode()).returncode) == (1, 0)


def test_a_conflict_is_refused():
    with pytest.raises(cstar.CStarError, match="on `a`, both `S -> a b` and `S -> a c` apply"):
        grammar.code(grammar.parse("S -> a b | a c"))
