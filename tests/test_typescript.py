"""The schema and the dump, as a stage in TypeScript meets them.

CSTAR_TYPESCRIPT names examples/typescript, or a copy of it, in which `npm install` has run.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import EXAMPLES, GCC_LENIENT, ROOT, environment, needs, run

FOLDER = Path(os.environ.get("CSTAR_TYPESCRIPT", "")).resolve()
STAGES = ROOT / "tests" / "cases" / "stages"

pytestmark = pytest.mark.skipif(
    not os.environ.get("CSTAR_TYPESCRIPT"),
    reason="CSTAR_TYPESCRIPT does not name examples/typescript, with its packages installed",
)


def npm(*arguments):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["npm", *map(str, arguments)],
        cwd=FOLDER,
        env=environment(PATH=path),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", autouse=True)
def built():
    npm("run", "build")


def interpret(path, *options):
    dump = run("ast", "--typed", "--with-headers", "--no-positions", path, *options)
    assert dump.returncode == 0, dump.stderr
    done = subprocess.run(
        ["node", FOLDER / "build" / "interpreter.js"],
        input=dump.stdout.encode(),
        capture_output=True,
    )
    return done.stdout, done.returncode, done.stderr


def test_json_schema_to_typescript_makes_unions():
    types = (FOLDER / "ast.d.ts").read_text("utf-8")
    assert "type Statement = Block | If | While | Assign | CallStatement | Return;" in types
    assert "type Expression = Operation | Prefix | SizeOf | Call | Name | Integer |" in types
    assert not re.search(r": (unknown|any)\b", types)


def test_quicktype_gives_a_type_to_every_member():
    """It makes one record of the objects of a union, whatever the schema."""
    schema = ROOT / "spec" / "ast.schema.json"
    types = npm(*"exec --no -- quicktype --just-types --lang ts --src-lang schema".split(), schema)
    records = dict(re.findall(r"(?ms)^export interface (\w+) \{(.*?)^\}", types))
    assert re.search(r"left\?: +Expression;", records["Expression"])
    assert re.search(r"then\?: +Statement;", records["Statement"])
    assert [name for name, members in records.items() if "unknown" in members] == ["Symbol"]


def assert_runs_as_gccs_binary(path, folder):
    compiler = ["gcc", *GCC_LENIENT, "-include", "stdint.h"]
    subprocess.run([*compiler, path, "-o", folder / "binary"], check=True)
    theirs = subprocess.run([folder / "binary"], capture_output=True)
    assert interpret(path) == (theirs.stdout, theirs.returncode, b"")


@needs("gcc")
@pytest.mark.parametrize(
    "path", [*EXAMPLES, STAGES / "header" / "main.c", STAGES / "strings.c", STAGES / "octal.c"]
)
def test_the_examples(path, tmp_path):
    assert_runs_as_gccs_binary(path, tmp_path)


@needs("gcc")
def test_large_numbers_pointers_and_a_call_before_its_function(tmp_path):
    (tmp_path / "a.c").write_text(
        r"""#include <stdio.h>
#include <stdlib.h>
uint64_t n;
uint64_t main() {
  uint64_t *f, *p;
  n = 0xFFFFFFFFFFFFFFFD; f = "%lu %ld %c %s%%\n"; p = "é\xff";
  printf(f, n, n, 65, p);
  p = malloc(24); *(2 + p) = 7; { uint64_t n; n = 1; *p = n; }
  stop(*(p + 2) + (p - (p + 2)) + *p + n + 256);
}
void stop(uint64_t status) { exit(status); }""",
        "utf-8",
    )
    assert_runs_as_gccs_binary(tmp_path / "a.c", tmp_path)


def test_selfies_dialect(tmp_path):
    (tmp_path / "lib.c").write_text(
        "uint64_t low = (uint64_t) -3;\nuint64_t here() { return __LINE__; }\n"
        "uint64_t main() { return 1; }"
    )
    (tmp_path / "a.c").write_text(
        "uint64_t letter = 'a';\nvoid exit(uint64_t n) { }\n"
        "uint64_t main() { write(1, __func__, 4);\n"
        "  exit(letter + low + here() * 10 + __LINE__ + sizeof(int) + (1 < 2)); }"
    )
    options = "--dialect", "selfie", "--prelude", tmp_path / "lib.c"
    assert interpret(tmp_path / "a.c", *options) == (b"main", 97 - 3 + 20 + 4 + 8 + 1, b"")


def test_main_gets_its_name_as_its_one_argument(tmp_path):
    text = "uint64_t main(uint64_t n, uint64_t* v) { if (*v != 0) return n + 6 + *(v + 1); }"
    (tmp_path / "a.c").write_text(text)
    assert interpret(tmp_path / "a.c") == (b"", 7, b"")
