"""The worked back end, assembled by gcc and run by qemu, against the interpreter and mipster."""

import re
import subprocess

import pytest

import cstar
from cstar.limits import deep_recursion
from examples.stages import interpreter, riscv
from tests.support import EXAMPLES, ROOT, STARC, needs
from tests.support.c_programs import CGenerator
from tests.support.effort import amount
from tests.support.fix_trials import mended

pytestmark = [needs("riscv64-linux-gnu-gcc"), needs("qemu-riscv64")]

SELFIE = ROOT / "tests" / "cases" / "stages" / "selfie"
SELFIE_CASES = sorted(path.stem for path in SELFIE.glob("*.out"))
ARGUMENTS, INPUT = ["first", "second-argument"], b"abc"  # what each of those is given

MANY = ", ".join(f"uint64_t a{n}" for n in range(11))
CORNERS = {
    "tp": f"""uint64_t sp, *s0;
uint64_t a0({MANY}) {{ uint64_t {", ".join(f"v{n}" for n in range(300))};
  v299 = a0 - a7 * a8 + a9 / a10; return v299; }}
uint64_t main() {{
  uint64_t *f; f = "%lu %lu %lu %lu %lu %lu %lu %lu %s é\\n"; s0 = malloc(32);
  sp = a0(1, 2, 3, 4, 5, 6, 7, 8, a0(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11), -1, 3);
  *(2 + s0) = 0xFFFFFFFFFFFFFFFE; printf(f, sp, *(s0 + 3 - 1), s0 - (s0 + 2), 4, 5, 6, 7, 8, f);
  if (-1 >= 0) exit(sp); }}""",
    "selfie": "uint64_t n = -3; uint64_t main() { return n * sizeof(uint64_t) + (n > 'a'); }",
}


def link(assembly, folder):
    command = ["riscv64-linux-gnu-gcc", "-static", "-xassembler", "-", "-o", folder / "a"]
    return subprocess.run(command, input=assembly.encode(), capture_output=True)


def run(command, folder):
    return subprocess.run(command, input=INPUT, capture_output=True, cwd=folder, timeout=60)


def run_assembly(assembly, folder, *arguments):
    linked = link(assembly, folder)
    assert (linked.returncode, linked.stderr) == (0, b"")
    return run(["qemu-riscv64", folder / "a", *arguments], folder)


def compiled(text, **options):
    result = cstar.check(text, **options)
    assert result.ok, result.diagnostics
    return riscv.Compiler(result.analysis).program()


def assert_same(text, tmp_path, capsysbinary, **options):
    result = cstar.check(text, **options)
    assert result.ok, text
    try:
        with deep_recursion:
            status = interpreter.Interpreter(result.analysis).call("main", []) % 256
    except SystemExit as stop:
        status = stop.code
    done = run_assembly(riscv.Compiler(result.analysis).program(), tmp_path)
    assert (done.stdout, done.returncode) == (capsysbinary.readouterr().out, status)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_examples(path, tmp_path, capsysbinary):
    assert_same(path.read_text("utf-8"), tmp_path, capsysbinary, filename=str(path))


@pytest.mark.parametrize("dialect", CORNERS)
def test_many_arguments_large_frames_and_the_names_of_registers(dialect, tmp_path, capsysbinary):
    assert_same(CORNERS[dialect], tmp_path, capsysbinary, dialect=dialect)


@pytest.mark.parametrize("seed", range(amount(3, 200)))
def test_generated_programs(seed, tmp_path, capsysbinary):
    zeroed = "malloc(32); t[0] = t[1] = t[2] = t[3] = 0"
    text = CGenerator(seed).program().replace("calloc(4, sizeof(uint64_t))", zeroed)
    assert_same(mended(text, unsafe=True).text, tmp_path, capsysbinary)


@pytest.mark.parametrize("name", SELFIE_CASES)
def test_dialect_selfie(name, tmp_path, capsys):
    with deep_recursion:  # which puts back the limit that `main` raises
        riscv.main(str(SELFIE / f"{name}.c"), "selfie", [str(SELFIE / "print.c")])
    done = run_assembly(capsys.readouterr().out, tmp_path, *ARGUMENTS)
    found = f"{done.stdout.decode()}status {done.returncode}\n"
    assert found == (SELFIE / f"{name}.out").read_text("utf-8")


@pytest.mark.skipif(not STARC, reason="CSTAR_STARC does not name a binary of selfie")
@pytest.mark.parametrize("name", SELFIE_CASES)
def test_mipster_gives_what_is_expected_of_dialect_selfie(name, tmp_path):
    sources = SELFIE / "print.c", SELFIE / f"{name}.c"
    done = run([STARC, "-c", *sources, "-m", "1", *ARGUMENTS], tmp_path)
    output = re.search(r">>>\n\n(.*)\n[^\n]*<<<\n", done.stdout.decode(), re.DOTALL)[1]
    assert f"{output}status {done.returncode}\n" == (SELFIE / f"{name}.out").read_text("utf-8")


def test_what_selfie_leaves_to_other_compilers(tmp_path):
    text = """void free(uint64_t* block);
int printf(char* format, ...);
uint64_t* hypster_switch(uint64_t* context, uint64_t timeout) { return context + timeout; }
uint64_t* zalloc(uint64_t size) { exit(1); }
int main() { uint64_t* p; p = zalloc(8); printf("%x", hypster_switch(p, 26) - p); free(p); }"""
    done = run_assembly(compiled(text, dialect="selfie"), tmp_path)
    assert (done.stdout, done.returncode) == (b"1a", 0)


def test_an_int_from_the_library_keeps_its_sign(tmp_path):
    text = """#include <stdio.h>
#include <stdlib.h>
uint64_t main() {
  uint64_t c, *text;
  c = getchar();
  while (c != -1) { putchar(c - 32); c = getchar(); }
  text = "-5"; c = atoi(text); text = " %ld"; printf(text, c);
  if (getchar() == -1) return 9;
}"""
    done = run_assembly(compiled(text), tmp_path)
    assert (done.stdout, done.returncode) == (b"ABC -5", 9)


def test_jumps_over_more_than_a_megabyte(tmp_path):
    text = """uint64_t main() { uint64_t n; n = 0;
      while (n < 3) { if (n == 1) n = n + 1; else if (n == 0) n = 1; else return 40 + n; } }"""
    gap = "jump 1f, t0\n.skip 1 << 20\n1:\n"  # as long as many statements, and quick to assemble
    assembly = re.sub(r"(?m)^(?=  \.loc)", gap, compiled(text))
    assert assembly.count(".skip") > 5
    assert run_assembly(assembly, tmp_path).returncode == 42


def test_the_linker_can_say_where_an_undefined_name_is_used(tmp_path):
    text = "extern uint64_t total;\nuint64_t main() {\n  absent();\n  return total;\n}"
    errors = link(compiled(text, filename='é "1".c'), tmp_path).stderr.decode()
    assert re.search(r'é "1"\.c:3: .*absent', errors)
    assert re.search(r'é "1"\.c:4: .*total', errors)
