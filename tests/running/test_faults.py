"""What stops a run, and what is refused. AddressSanitizer judges the faults that it can see."""

import subprocess

import pytest

import cstar
from cstar.diagnostics import catalog
from cstar.running import memory
from cstar.running.faults import Fault
from tests.support import GCC_LENIENT, ROOT, needs

HEADERS = "#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"

MANY_FREES = "while (n < 20000) { free(malloc(8)); n = n + 1; }"
# The code, what AddressSanitizer calls it, and the second of two lines, on which the fault is.
FAULTS = [
    ("out-of-bounds", "heap-buffer-overflow", "*(p + 2) = 1;"),
    ("out-of-bounds", "heap-buffer-overflow", "n = *(2 + p);"),
    ("out-of-bounds", "heap-buffer-overflow", "n = *(p - 1);"),
    ("out-of-bounds", "heap-buffer-overflow", "n = -1; *(p + n) = 1;"),
    ("out-of-bounds", "heap-buffer-overflow", "p = p + 2; n = *p;"),
    ("out-of-bounds", "heap-buffer-overflow", "p = malloc(2); *p = 1;"),
    ("out-of-bounds", "heap-buffer-overflow", "p = malloc(12); *p = 1; *(p + 1) = 1;"),
    ("out-of-bounds", "heap-buffer-overflow", "*p = -1; *(p + 1) = -1; puts(p);"),
    ("out-of-bounds", "heap-buffer-overflow", 's = "%s"; scanf(s, p);'),
    ("out-of-bounds", "global-buffer-overflow", 's = "abc"; n = *(s + 1);'),
    ("out-of-bounds", "SEGV", "n = *(p + 1250000000);"),  # the address of the next block
    ("out-of-bounds", "SEGV", "p = (uint64_t*) 1000000; n = *p;"),
    ("use-after-free", "heap-use-after-free", "free(p); n = *p;"),
    ("use-after-free", "heap-use-after-free", "free(p); s = malloc(16); *(p + 1) = 1;"),
    ("use-after-free", "heap-use-after-free", f"free(p); {MANY_FREES} n = *p;"),
    ("invalid-free", "double-free", "free(p); free(p);"),
    ("invalid-free", "not malloc()-ed", "free(p + 1);"),
    ("invalid-free", "AddressSanitizer", 's = "abc"; free(s);'),
    ("null-pointer", "SEGV", "p = 0; n = *p;"),
    ("null-pointer", "SEGV", "p = 0; *(p + 1000) = 1;"),
    ("null-pointer", "SEGV", "p = 0; p = p + 1; n = *p;"),
    ("null-pointer", "SEGV", 's = "%lu"; n = 5; scanf(s + 0 * getchar(), n);'),
    ("read-only-string", "SEGV", 's = "abcdefgh"; *s = 1;'),
    ("division-by-zero", "FPE", "n = 7 / *p;"),
    ("division-by-zero", "FPE", "n = 7 % *p;"),
    ("stack-overflow", "stack-overflow", "n = main();"),
    ("out-of-memory", "exceeds maximum", "p = malloc(n - 8);"),
    ("out-of-memory", "overflow", "p = calloc(0x100000000, 0x100000000);"),
]
# The same accesses, just inside the bounds.
SOUND = [
    "*(p + 1) = 1; n = *(1 + p);",
    "p = p + 2; n = *(p - 2) + *(p + -1);",
    "free(p); p = 0; free(p); free(malloc(0));",
    's = "%15s"; scanf(s, p); puts(p);',
    '*p = -1; *(p + 1) = -1; s = "%.16s"; printf(s, p);',
]
UNASSIGNED = [
    "{ uint64_t m; if (n > 0) m = 1; n = m; }",
    "{ uint64_t m; while (n > 0) m = 1; n = m; }",
    "{ uint64_t m; if (n > 0) m = 1; else n = m; }",
    "while (n < 2) { uint64_t m; if (n == 0) m = 1; n = n + m; }",
    "p = malloc(16); *p = 1; n = *(p + 1);",
    "p = malloc(16); puts(p);",
    "n = nothing();",
    "return nothing();",
]
EMPTY_BLOCKS = """void free(uint64_t* p);
uint64_t main() { uint64_t* p; uint64_t* q; p = malloc(0); q = malloc(8); *q = 5; free(p);
  return *q + (p == malloc(0)); }"""
STDIN = b"1234567890123456789\n"


def program(line):
    """The line is the seventh."""
    start = "uint64_t main() { uint64_t *p, *s, n;\n p = calloc(2, 8); n = 0;\n"
    return f"{HEADERS}uint64_t nothing() {{ }}\n{start}{line}\nreturn n * 0; }}"


def run(text, dialect="tp", **options):
    return cstar.run(cstar.check(text, dialect=dialect), **options)


@pytest.mark.parametrize(
    ("code", "line"),
    [(code, line) for code, _, line in FAULTS] + [("unassigned-read", line) for line in UNASSIGNED],
)
def test_a_fault_has_its_code_and_its_line(code, line):
    done = run(program(line), stdin=STDIN)
    assert (done.status, done.fault.code, done.fault.line) == (70, code, 7)


@pytest.mark.parametrize("line", SOUND)
def test_no_fault_inside_the_bounds(line):
    assert run(program(line), stdin=STDIN).fault is None


@needs("gcc")
def test_address_sanitizer_agrees(tmp_path):
    """One binary holds all the programs, and its argument picks one."""
    rows = [(said, line) for _, said, line in FAULTS] + [(None, line) for line in SOUND]
    text = "".join(
        program(line).replace("main", f"case{n}").replace("nothing", f"nothing{n}") + "\n"
        for n, (_, line) in enumerate(rows)
    )
    cases = ", ".join(f"case{n}" for n in range(len(rows)))
    text += f"uint64_t (*cases[])() = {{{cases}}};\n"
    text += "int main(int argc, char** argv) { return cases[atoi(argv[1])](); }\n"
    (tmp_path / "a.c").write_text(text)
    options = [*GCC_LENIENT, "-fsanitize=address", "-fno-builtin", "-no-pie"]
    subprocess.run(["gcc", *options, tmp_path / "a.c", "-o", tmp_path / "a"], check=True)
    for number, (said, line) in enumerate(rows):
        done = subprocess.run(
            [tmp_path / "a", str(number)],
            input=STDIN,
            capture_output=True,
            env={"ASAN_OPTIONS": "detect_leaks=0:symbolize=0"},
        )
        assert said.encode() in done.stderr if said else done.returncode == 0, (line, done.stderr)


@pytest.mark.parametrize(
    "entry", [e for e in catalog.entries().values() if e.needs_run], ids=lambda e: e.code
)
def test_each_explanation_has_a_wrong_and_a_right_program(entry):
    try:
        found = run(entry.wrong).fault
    except cstar.CStarError as error:
        (found,) = error.diagnostics
    assert found.code == entry.code
    assert cstar.check(entry.wrong).diagnostics == cstar.check(entry.right).diagnostics == ()
    assert run(entry.right).fault is None


@pytest.mark.parametrize(
    ("name", "code", "line", "notes"),
    [
        ("overflow.c", "out-of-bounds", 8, [("the block was allocated here", 5)]),
        ("null.c", "null-pointer", 1, [("`get` was called here", 2)]),
    ],
)
def test_the_places_of_a_fault(name, code, line, notes):
    fault = cstar.run(cstar.check_file(ROOT / "tests" / "cases" / "stages" / name)).fault
    assert (fault.code, fault.line, fault.category) == (code, line, "run")
    assert [(note.message, note.span.line) for note in fault.notes if note.span] == notes


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("p = malloc(3); *(p + 2) = 1;", ["sizes are in bytes"]),
        ("*(p + (uint64_t) p) = 1;", []),
        ('s = "abc"; n = *(s + 1);', ["a word holds 8 characters"]),
        ('s = "%lu"; scanf(s, n);', ["`scanf` needs a pointer to where the value goes"]),
    ],
)
def test_advice_is_given_only_where_it_fits(line, advice):
    notes = run(program(line), stdin=STDIN).fault.notes
    assert [note.message.split(",")[0] for note in notes if note.span is None] == advice


def test_a_recursion_has_one_note_and_a_long_chain_loses_its_middle():
    down = "uint64_t f(uint64_t n) { if (n == 0) return 1 / n; return NEXT(n - 1); }\n"
    start = "uint64_t main() { return f(1000); }"
    notes = [note.message for note in run(down.replace("NEXT", "f") + start).fault.notes]
    assert notes == ["`f` was called here, 1,000 times in a row", "`f` was called here"]
    other = "uint64_t g(uint64_t n) { return f(n); }\n"
    text = "extern uint64_t g(uint64_t n);\n" + down.replace("NEXT", "g") + other + start
    notes = [note.message for note in run(text).fault.notes]
    assert len(notes) == 9 and notes[4].startswith("1,993 calls are not shown")


@pytest.mark.parametrize("form", ["%f", "%n", "%", "%ls", "%lu%lu", "%9999999999999999999999d"])
@pytest.mark.parametrize("function", ["printf", "scanf"])
def test_a_bad_format(function, form):
    done = run(program(f's = "{form}"; {function}(s, p);'), stdin=b"1 2")
    assert done.fault.code == "bad-format"


def test_memory_is_counted_until_it_is_freed():
    loop = "while (n < 6) {{ p = malloc(60000000); {} n = n + 1; }}"
    assert run(program(loop.format("free(p);"))).fault is None
    assert run(program(loop.format(""))).fault.code == "out-of-memory"


def test_selfies_blocks_start_at_zero_and_its_strings_may_change():
    text = """uint64_t nothing() { }
    uint64_t main() { uint64_t* p; uint64_t* s; p = malloc(9); s = "a"; *s = *s + 1;
      return *(p + INDEX) + *s + nothing(); }"""
    assert run(text.replace("INDEX", "1"), "selfie").status == ord("b")
    assert run(EMPTY_BLOCKS, "selfie").status == 6
    assert run(text.replace("INDEX", "2"), "selfie").fault.code == "out-of-bounds"


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        ("uint64_t main() { return n; }", "undeclared-variable", "`n`"),
        ("extern uint64_t main();", "no-main", "no `main`"),
        (program("n = rand();"), "undefined-name", "`rand`"),
        (program("fflush(stdout);"), "undefined-name", "`fflush`"),
        (program("n = RAND_MAX;"), "undefined-name", "`RAND_MAX`"),
        (program("EOF = 1;"), "undefined-name", "`EOF`"),
        (program("putchar(1, 2);"), "argument-count", "2 arguments"),
        (program("printf();"), "argument-count", "0 arguments"),
        ("void main() { f(); } void f(uint64_t n) { }", "argument-count", "1 parameter"),
    ],
)
def test_what_cannot_be_linked_is_refused_before_it_starts(text, code, said):
    with pytest.raises(cstar.CStarError) as caught:
        run(text)
    assert caught.value.diagnostics[0].code == code
    assert said in caught.value.diagnostics[0].message


def test_what_main_cannot_reach_need_not_be_defined():
    assert run("extern void g(); void f() { g(); } uint64_t main() { return 3; }").status == 3


def test_the_short_way_to_a_word_equals_the_general_one():
    def outcomes(load, store):
        heap, seen = memory.Memory(), []
        blocks = [heap.allocate(size, zeroed=size > 16) for size in (0, 12, 16, 24, 24)]
        blocks.append(heap.literal(b"text", memory.Kind.LITERAL))
        heap.free(blocks[4])
        for pointer in [0, *blocks, *(block + 8 for block in blocks)]:
            for index in (0, 1, 2, 3, 2**64 - 1):
                for access, *value in [(load,), (store, pointer), (load,)]:
                    try:
                        seen.append(access(heap, pointer, index, *value))
                    except Fault as fault:
                        seen.append(fault.message)
        return seen

    short = outcomes(memory.Memory.load, memory.Memory.store)
    assert short == outcomes(memory.Memory.load_anywhere, memory.Memory.store_anywhere)
