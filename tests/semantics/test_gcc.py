"""On generated and mutated programs, cstar's verdict is gcc's but for the stated differences."""

import random
import re
import subprocess

import cstar
from tests.support import GCC_LENIENT, accepted, needs
from tests.support.effort import amount
from tests.support.programs import VOCABULARY, Generator, layout, mutate

# Errors for what gcc lets pass; spec/meaning.md says why.
STRICTER = {"not-a-variable", "argument-count", "conflicting-declaration"}
PRELUDE = (
    "uint64_t a , b , * p ; extern uint64_t f ( uint64_t n ) ; extern void g ( ) ; "
    "uint64_t * h ( uint64_t * q , uint64_t n ) { return q + n ; }"
).split()


class Plausible(Generator):
    """Mostly uses what the prelude declares, so that many programs make sense."""

    def name(self):
        return [self.random.choice("aaaaaabbbbbbp" if self.chance(0.97) else "fghz")]

    def dereference(self, depth):
        return ["*", "p"] if self.chance(0.8) else super().dereference(depth)

    def call(self, depth):
        name, arity = self.random.choices([("f", 1), ("g", 0), ("h", 2), ("z", 1)], [9, 1, 1, 1])[0]
        return [name, "(", *self.listed(lambda: self.expression(depth - 1), arity, arity), ")"]

    def program(self):
        head = self.random.choice(
            ["void z ( )", "uint64_t z ( uint64_t n )", "uint64_t f ( uint64_t p )"]
        )
        extra = self.declaration() if self.chance(0.2) else []
        return [
            *PRELUDE,
            *extra,
            *head.split(),
            "{",
            *self.some(self.variables, 1),
            *self.statement(1),
            "}",
        ]


@needs("gcc")
def test_verdicts_agree_with_gccs(tmp_path):
    generator, rng, texts = Plausible(1), random.Random(1), []
    while len(texts) < amount(200, 600):
        tokens = generator.program()
        text = layout(mutate(tokens, rng, [*VOCABULARY, *"pghz"]) if len(texts) % 2 else tokens)
        if accepted(text):
            texts.append(f"#include <stdint.h>\n{text}")
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.c").write_text(text)
    files = [f"{number}.c" for number in range(len(texts))]
    said = subprocess.run(
        ["gcc", *GCC_LENIENT, "-fsyntax-only", *files], cwd=tmp_path, capture_output=True, text=True
    )
    refused = {int(number) for number in re.findall(r"^(\d+)\.c:\d+:\d+: error", said.stderr, re.M)}
    assert 1 / 6 < len(refused) / len(texts) < 5 / 6
    for number, text in enumerate(texts):
        diagnostics = cstar.check(text).diagnostics
        errors = {found.code for found in diagnostics if found.severity == "error"}
        if number in refused:
            assert errors or "body-without-braces" in {found.code for found in diagnostics}, text
        else:
            assert errors <= STRICTER, text
