"""Reading only what a slip or an edit touches gives what reading the whole file does."""

import random
from dataclasses import replace

import pytest

import cstar
from cstar import pipeline
from cstar.c import invalid_file
from cstar.limits import MAX_HEIGHT
from cstar.source import Source
from cstar.syntax.incremental import IncrementalParser
from tests.support import EXAMPLES
from tests.support.effort import amount
from tests.support.programs import VOCABULARY

TEXTS = [path.read_text("utf-8") for path in EXAMPLES]
LONG = "".join(
    "".join(line for line in text.splitlines(True) if not (n and line.startswith("#"))).replace(
        "main", f"main{n}"
    )
    for n, text in enumerate(TEXTS[:6])
)
TYPED = [*VOCABULARY, "\n", "\r\n", "/*", "*/", "//", '"', "++", "int ", "\nuint64_t z;\n", "\\\n"]


def edited(text, rng):
    at = rng.randrange(len(text))
    return text[:at] + rng.choice(["", rng.choice(TYPED)]) + text[at + rng.choice([0, 1, 1, 7]) :]


def seen(text, incremental=None):
    result = pipeline.examine(Source(text), pipeline.Options(), incremental=incremental)
    return result.parsed.program, [replace(found, fixes=()) for found in result.diagnostics]


def test_a_check_that_is_incremental_equals_a_fresh_one():
    rng, incremental, text = random.Random(0), IncrementalParser(), LONG
    for step in range(amount(75, 300)):
        text = edited(text if step % 3 else LONG, rng)
        assert seen(text, incremental) == seen(text), text


def test_only_the_edited_declaration_is_parsed_again():
    incremental = IncrementalParser()
    before = seen(LONG, incremental)[0].declarations
    after = seen(LONG.replace("return", "\n  return", 1), incremental)[0].declarations
    assert sum(a is not b for a, b in zip(before, after, strict=True)) == 1


@pytest.mark.parametrize("seed", range(2))
def test_an_excerpt_gives_what_the_whole_does(seed, monkeypatch):
    rng = random.Random(seed)
    texts = [edited(LONG, rng) for _ in range(amount(30, 120))]
    results = [cstar.check(text) for text in texts]
    monkeypatch.setattr(invalid_file, "excerpt", lambda top: None)
    for text, result in zip(texts, results, strict=True):
        whole = cstar.check(text)
        assert (result.diagnostics, result.program) == (whole.diagnostics, whole.program), text


def test_what_is_left_out_is_held_to_the_limits_too():
    tall = f"void f() {{ a = 1{' + 1' * MAX_HEIGHT}; }}"
    text = f"uint64_t a;\n{tall}\nvoid g() {{ }}\nvoid h() {{ a = 1 }}\n"
    assert [found.code for found in cstar.check(text).diagnostics] == ["too-deep"]
