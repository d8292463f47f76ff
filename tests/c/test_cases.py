"""Each program of tests/cases/c gets the messages of the `.txt` file beside it."""

import pytest

import cstar
from tests.support import ROOT, needs, run
from tests.support.fix_trials import mended, trial

CASES = sorted((ROOT / "tests" / "cases" / "c").glob("*.c"))
each_case = pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)


def messages(path):
    lines = []
    for found in cstar.check(path.read_text("utf-8"), filename=str(path), max_errors=0).diagnostics:
        advice = [note.message for note in found.notes if not note.span]
        helps = "".join(f" | {text}" for text in advice + [fix.message for fix in found.fixes])
        lines.append(f"{found.line}:{found.column} {found.category} {found.code}{helps}\n")
    return "".join(lines)


@each_case
def test_the_messages(path):
    assert messages(path) == path.with_suffix(".txt").read_text("utf-8")


# gcc would run out of memory on macro_doubling.c, which expands to a billion statements.
COMPILED = [path for path in CASES if path.stem != "macro_doubling"]


def is_right_c(path):
    """Whether its `.txt` file has only errors that are right in C, or warnings."""
    found = cstar.check(path.read_text("utf-8"), filename=str(path), max_errors=0).diagnostics
    return all(one.category == "subset" or one.severity == "warning" for one in found)


@needs("gcc")
@pytest.mark.parametrize("unsafe", [False, True], ids=["certain", "unsafe"])
@pytest.mark.parametrize("path", COMPILED, ids=lambda path: path.stem)
def test_the_fixes_do_no_harm(path, unsafe):
    text = "#include <stdint.h>\n" + path.read_text("utf-8")
    done = trial(str(path), text, unsafe=unsafe, beside=path.parent, inputs=["3\n"])
    assert done.harm is None if is_right_c(path) else done is None


SAMPLE = r"""#include <stdio.h>
void main(){
    int a,b ;

    a = 1; // à remplir
    b = 0; // à remplir
    if (a)
        if (b)
            printf("a et b\n");
        else
            printf("(a et non b) ou bien non a?\n");
    exit(0);
}
"""


@needs("gcc")
@pytest.mark.parametrize(
    "text",
    [SAMPLE, (CASES[0].parent / "ordinary.c").read_text("utf-8")],
    ids=["handout", "ordinary"],
)
def test_a_whole_program_becomes_c_star_and_prints_what_it_did(text):
    text = "#include <stdlib.h>\n" + text
    done = trial("a.c", text, unsafe=True)
    assert (done.is_cstar, done.harm) == (True, None)
    assert mended(text, unsafe=True).left == ()


def test_a_repeated_departure_is_shown_once_to_people():
    path = CASES[0].parent / "ordinary.c"
    human = run("check", path).stderr
    assert human.count("[unknown-type]") == 1
    assert "also: 6 more, on lines 5, 6, 7, 13, 14 and 15" in human
    assert "more to report" not in human
    assert (
        run("check", path, "--format", "short", "--max-errors", 0).stderr.count("[unknown-type]")
        == 7
    )
