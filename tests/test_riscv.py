"""The worked back end, assembled by gcc and run by qemu, against the interpreter."""

import os
import subprocess

import pytest

import cstar
from cstar.limits import deep_recursion
from examples.stages import interpreter, riscv
from tests.support import EXAMPLES, needs
from tests.support.c_programs import CGenerator
from tests.support.fix_trials import mended

pytestmark = [needs("riscv64-linux-gnu-gcc"), needs("qemu-riscv64")]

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


def assert_same(text, tmp_path, capsysbinary, **options):
    result = cstar.check(text, **options)
    assert result.ok, text
    try:
        with deep_recursion:
            status = interpreter.Interpreter(result.analysis).call("main", []) % 256
    except SystemExit as stop:
        status = stop.code
    assembly = riscv.Compiler(result.analysis).program().encode()
    command = ["riscv64-linux-gnu-gcc", "-static", "-xassembler", "-", "-o", tmp_path / "a"]
    subprocess.run(command, input=assembly, check=True)
    done = subprocess.run(["qemu-riscv64", tmp_path / "a"], capture_output=True, timeout=60)
    assert (done.stdout, done.returncode) == (capsysbinary.readouterr().out, status)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_examples(path, tmp_path, capsysbinary):
    assert_same(path.read_text("utf-8"), tmp_path, capsysbinary, filename=str(path))


@pytest.mark.parametrize("dialect", CORNERS)
def test_many_arguments_large_frames_and_the_names_of_registers(dialect, tmp_path, capsysbinary):
    assert_same(CORNERS[dialect], tmp_path, capsysbinary, dialect=dialect)


@pytest.mark.parametrize("seed", range(int(os.environ.get("CSTAR_RISCV_PROGRAMS", 10))))
def test_generated_programs(seed, tmp_path, capsysbinary):
    zeroed = "malloc(32); t[0] = t[1] = t[2] = t[3] = 0"
    text = CGenerator(seed).program().replace("calloc(4, sizeof(uint64_t))", zeroed)
    assert_same(mended(text, unsafe=True).text, tmp_path, capsysbinary)
