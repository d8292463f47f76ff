"""Grammar files, the `cstar grammar` commands, and the HTML report."""

import json
import os
import re
import subprocess

import pytest

import cstar
from cstar import grammar
from cstar.grammar.model import Budget
from tests.support import ROOT, needs, run
from tests.support.effort import amount

GRAMMARS = ROOT / "examples" / "grammars"
ODD = "S -> '|' '<b>x</b>' | 'S' \"'\" '#' | '->' 'a b' 'eps' '$' `*_"


def bodies(text, **options):
    return [" ".join(rule.body) for rule in grammar.parse(text, **options).rules]


def test_the_notation():
    text = "# comment\nE → T E' # why\nE' ::= + T\n  | eps\n  -> ( * )\nT -> epsilon |\nE -> a?\n"
    assert bodies(text) == ["T E'", "+ T", "", "( * )", "", "", "a?"]


def test_ebnf_operators():
    found = grammar.parse("S -> a? (b|'(' c)+ S*", ebnf=True)
    plain = "S -> A B R\nA -> a |\nB -> X | X B\nX -> b | ( c\nR -> S R |"
    assert grammar.compare(found, grammar.parse(plain), max_length=6).sentence is None
    assert "Unfold" in grammar.rewrite(found).steps[0].title


def test_quotes_make_a_terminal_of_anything():
    found = grammar.parse(ODD)
    assert len(found.terminals) == 10
    assert grammar.parse(str(found)).rules == found.rules
    assert grammar.trace(found, "S ' #").accepted


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("# nothing", (1, 1), "no rule"),
        ("S -> a\nT b", (2, 3), "expected `->`"),
        ("S a", (1, 3), "expected `->`"),
        ("%notation bof\nS -> a", (1, 11), "no notation"),
        ("| a", (1, 1), "no rule to continue"),
        ("S -> a T -> b", (1, 10), "one arrow"),
        ("S -> 'a", (1, 6), "not a quoted terminal"),
        ("S -> a $ b", (1, 8), "end of input"),
        ("'S' -> a", (1, 1), "cannot be a non-terminal"),
        ("S -> a\x1b", (1, 6), "invisible"),
        ("S -> (a | b", (1, 6), "never closed"),
        ("S -> a )", (1, 8), "closes nothing"),
        ("S -> * a", (1, 6), "must follow"),
        ("S -> " + "(" * 5000, (1, 106), "nest"),
        ("S -> a\n%prefer S -> b", (2, 9), "must repeat"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_malformed_file_gets_a_located_error(text, place, cause):
    with pytest.raises(cstar.CStarError) as caught:
        grammar.parse(text, ebnf=True)
    (found,) = caught.value.diagnostics
    assert (found.line, found.column) == place
    assert cause in found.message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "g").write_bytes("é → a é\r\n | ε\r\n".encode(encoding))
    assert grammar.load(tmp_path / "g").rules == grammar.parse("é -> a é |").rules


@pytest.mark.parametrize("encoding", ["cp1253", "gbk", "cp949", "cp932"])
def test_a_garbled_epsilon_is_no_terminal(tmp_path, encoding):
    (tmp_path / "g").write_bytes("S -> a S | ε".encode(encoding))
    with pytest.raises(cstar.CStarError, match="another encoding"):
        grammar.load(tmp_path / "g")


def test_structural_faults():
    answer = grammar.check(
        grammar.parse("S -> N A a | U | b\nA -> S | A\nN -> ε\nU -> u U\nX -> a")
    )
    assert answer.left_recursion == [("S", "A", "S")]
    assert (answer.cycles, answer.unproductive, answer.unreachable) == ([("A", "A")], ["U"], ["X"])


def test_a_cycle_gives_endless_trees():
    answer = grammar.trees(grammar.parse("S -> S | a"), "a")
    assert (len(answer.trees), answer.endless) == (1, True)


@pytest.mark.parametrize(
    "work",
    [
        lambda: grammar.rewrite(grammar.parse("S -> " + "A " * 40 + "\nA -> a |"), to="greibach"),
        lambda: grammar.table(grammar.parse("S -> " + " S | ".join("abcdefghij") + " S |"), k=10),
        lambda: grammar.trace(grammar.parse("S -> S | a"), "a", method="backtrack"),
        lambda: grammar.trees(grammar.parse("S -> S S | a"), "a" * 600),
    ],
)
def test_work_that_explodes_is_bounded(work, monkeypatch):
    spend, price = Budget.spend, amount(20, 1)  # to spend a whole budget takes seconds
    monkeypatch.setattr(Budget, "spend", lambda budget, units=1: spend(budget, units * price))
    with pytest.raises(cstar.CStarError, match="too-much-work"):
        work()


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (["check"], 0, "declared as resolved"),
        (["check", "--dialect", "selfie"], 0, "declared as resolved"),
        (["check", GRAMMARS / "g1.grammar"], 1, "Left recursion: A => A"),
        (["check", "absent.grammar"], 2, "cannot read"),
        (["rewrite", "-"], 1, "generates nothing"),
        (["trace", ROOT / "examples" / "gcd.c"], 0, "SYM_IDENTIFIER gcd"),
        (["trace", "uint64_t a b;"], 1, "refused"),
        (["trace", GRAMMARS / "nebut.grammar", "abx"], 1, "not made of the grammar's terminals"),
        (["trees", GRAMMARS / "g1.grammar", "aaabb", "--format", "dot"], 0, "digraph"),
        (["compare", GRAMMARS / "g1.grammar", GRAMMARS / "nebut.grammar"], 1, "refuses it"),
    ],
    ids=str,
)
def test_commands(arguments, status, shown):
    done = run("grammar", *arguments, stdin="S -> S a | S b")
    assert done.returncode == status
    assert shown in done.stdout + done.stderr


def answers(found, sentence):
    yield from (grammar.sets(found, steps=True), grammar.table(found), grammar.check(found))
    yield from (
        grammar.rewrite(found),
        grammar.trace(found, sentence),
        grammar.trees(found, sentence),
    )


def test_every_answer_has_three_forms():
    for answer in answers(grammar.parse(ODD), "| <b>x</b>"):
        assert json.loads(answer.render("json"))
        assert answer.render()
        assert "<b>" not in re.sub(r"(?ms)^(```+)$.*?^\1$|\\.", "", answer.render("markdown"))


def test_c_stars_tables_fit_a_terminal():
    for answer in (grammar.sets(steps=True), grammar.table(), grammar.check()):
        assert max(map(len, answer.render().splitlines())) <= 80


PROBE = """<script>
const colour = name => getComputedStyle(document.querySelector(name)).backgroundColor;
const box = document.querySelector("#table .scroll");
document.title = JSON.stringify({
  colours: new Set([colour(".first"), colour(".follow"), colour("body")]).size,
  conflicts: [...document.querySelectorAll(".conflict")].map(cell => cell.textContent),
  overflows: box.scrollWidth > box.clientWidth,
  injected: document.querySelectorAll("b").length,
  loaded: performance.getEntriesByType("resource").length,
});
</script>"""


@needs("chromium")
@pytest.mark.parametrize(("text", "conflicts"), [(None, ["32 (33)"]), (ODD + " |", [])])
def test_the_report_in_a_browser(tmp_path, text, conflicts):
    page = tmp_path / "report.html"
    run("grammar", "report", *(["-"] if text else []), "-o", page, stdin=text or "")
    page.write_text(page.read_text("utf-8") + PROBE, "utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --window-size=1280,900 --dump-dom"
    ).split()
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    browser = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    shown = subprocess.run(browser, capture_output=True, text=True, timeout=120, check=True).stdout
    assert json.loads(re.search("<title>(.*)</title>", shown)[1]) == {
        "colours": 3,
        "conflicts": conflicts,
        "overflows": False,
        "injected": 0,
        "loaded": 0,
    }


@pytest.mark.parametrize("tool", ["trace", "trees"])
def test_a_grammar_without_an_input_is_not_taken_for_a_program(tool, tmp_path):
    (tmp_path / "g.grammar").write_text("S → a", "utf-8")
    done = run("grammar", tool, "g.grammar", cwd=tmp_path)
    assert done.returncode == 2 and "give the input after the grammar" in done.stderr
