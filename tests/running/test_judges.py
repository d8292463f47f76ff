"""`cstar run` against gcc on right programs, and against mipster on selfie's."""

import random
import re
import subprocess

import pytest

import cstar
from tests.support import (
    EXAMPLES,
    STARC,
    built_by_gcc,
    needs,
    needs_selfie,
    selfie_root,
)
from tests.support.effort import amount
from tests.support.runnable import RunnableGenerator

HEADERS = "#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"


def assert_as_gcc(path, folder, inputs=(b"",), arguments=()):
    binary = built_by_gcc(path, folder)
    result = cstar.check_file(path)
    for stdin in inputs:
        theirs = subprocess.run([binary, *arguments], input=stdin, capture_output=True)
        ours = cstar.run(result, stdin=stdin, arguments=arguments)
        assert ours.fault is None, ours.fault
        assert ours.output.split(b"\n") == theirs.stdout.split(b"\n"), stdin
        assert ours.status == theirs.returncode


def assert_text_as_gcc(text, folder, **options):
    (folder / "a.c").write_text(text, "utf-8")
    assert_as_gcc(folder / "a.c", folder, **options)


@needs("gcc")
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_examples(path, tmp_path):
    assert_as_gcc(path, tmp_path)


@needs("gcc")
@pytest.mark.parametrize("seed", range(amount(10, 1000)))
def test_generated_programs(seed, tmp_path):
    assert_text_as_gcc(RunnableGenerator(seed).program(), tmp_path)


@needs("gcc")
def test_the_formats_of_printf(tmp_path):
    rng, lines = random.Random(0), []
    for _ in range(1500):
        letter = rng.choice("diuoxXcs")
        is_number = letter not in "cs"
        flags = "".join(rng.sample("-+ #0" if is_number else "-", rng.randrange(2)))
        flags += rng.choice(["", "", "-", "0", "#"]) if is_number else ""
        width = rng.choice(["", "", "1", "6", "25", "*"])
        precision = rng.choice(["", "", ".", ".0", ".3", ".*"]) if letter != "c" else ""
        length = rng.choice(["", "h", "hh", "l", "ll", "z"]) if is_number else ""
        form = f"%{flags}{width}{precision}{length}{letter}"
        value = rng.choice([0, 1, 8, 200, 2**15, 2**31, 2**32 + 65, 2**63, 2**64 - 1])
        arguments = [rng.choice(["0", "4", "-7"]) for _ in range(form.count("*"))]
        arguments.append("s" if letter == "s" else hex(value))
        lines.append(f'f = "{form.replace("%", "%%")} [{form}]";')
        lines.append(f"putchar(printf(f, {', '.join(arguments)}) + 32); putchar(10);")
    body = "\n".join(lines)
    ending = 'f = "%p %8p %%"; printf(f, 0, (uint64_t*) 255); return puts(s) * 0;'
    text = f'{HEADERS}uint64_t main() {{ uint64_t *f, *s; s = "déjà vu"; {body} {ending} }}'
    assert_text_as_gcc(text, tmp_path)


@needs("gcc")
@pytest.mark.parametrize(
    "form",
    [
        "%lu %ld",
        "%d%hhu",
        "%lx,%lo",
        "%li%li",
        "%2lu%3ld",
        "%c %c",
        "%3s%*s%7s",
        "%7[a-c1]%7[^,\\n]",
        " a%lu%%%lu",
    ],
)
def test_the_formats_of_scanf(form, tmp_path):
    text = f"""{HEADERS}uint64_t main() {{
      uint64_t *f, *p, n;
      p = calloc(2, 8); f = "{form}"; n = scanf(f, p, p + 1);
      f = "%ld %lx %lx "; printf(f, n, *p, *(p + 1));
      n = getchar();
      while (n != EOF) {{ putchar(n); n = getchar(); }}
      return EXIT_FAILURE;
    }}"""
    inputs = ["", " \n", "x", "12 -34\nrest", "-1\n\n+7 z", "123456789", "0x1F,017", "010 0x10"]
    inputs += ["9" * 25 + " -" + "9" * 25, "abc1 def ghi,j", "\ta5 %6", "7", "- 3", "7 -"]
    assert_text_as_gcc(text, tmp_path, inputs=[one.encode() for one in inputs])


@needs("gcc")
def test_arguments_and_words_that_are_not_aligned(tmp_path):
    text = f"""{HEADERS}
    uint64_t* plus(uint64_t* p, uint64_t bytes) {{ return (uint64_t*) ((uint64_t) p + bytes); }}
    uint64_t main(uint64_t argc, uint64_t* argv) {{
      uint64_t *p, *f, i;
      i = 1;
      while (*(argv + i) != 0) {{ puts((uint64_t*) *(argv + i)); i = i + 1; }}
      f = "%lx %lx %lx\\n"; i = 0;
      while (*(plus(f, i)) % 256 != 0) i = i + 1;
      p = calloc(3, 8); *(plus(p, 3)) = 0x1122334455667788; *(plus(p, 13)) = -i;
      printf(f, *p, *(p + 1), *(plus(p, 9)));
      exit(argc + 256);
    }}"""
    assert_text_as_gcc(text, tmp_path, arguments=["un", "", "déjà vu, longer than a word"])


def selfies_examples():
    root = selfie_root()
    return sorted((root / "examples").rglob("*.c")) if root else []


@needs_selfie
@pytest.mark.skipif(not STARC, reason="CSTAR_STARC does not name a binary of selfie")
@pytest.mark.parametrize("path", selfies_examples(), ids=lambda path: path.name)
def test_selfies_examples_as_mipster_runs_them(path, tmp_path):
    if path.parent.name == "gc":
        pytest.skip("it needs a garbage collector, which scans one unbroken heap")
    if path.name == "overhead.c":
        pytest.skip("it takes mipster more than ten minutes")
    library, preludes = tmp_path / "library.c", []
    if re.search(r"\b(init_library|print\w*)\(", path.read_text("utf-8")):
        text = (selfie_root() / "selfie.c").read_text("utf-8")
        library.write_text(text.replace("main(", "selfie_main("), "utf-8")
        preludes = [library]
    command = [STARC, "-c", *preludes, path, "-m", "64"]
    theirs = subprocess.run(command, input=b"1234\n", capture_output=True)
    ours = cstar.run(cstar.check_file(path, dialect="selfie", prelude=preludes), stdin=b"1234\n")
    shown = re.search(rb"(?s)>>>>\n\n(.*)\n[^\n]*<<<<\n", theirs.stdout)[1]
    if re.search(rb"division by zero|uncaught", shown):
        assert ours.fault is not None
    else:
        assert (ours.fault, ours.status, ours.output) == (None, theirs.returncode, shown)
