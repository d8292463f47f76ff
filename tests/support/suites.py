"""Public suites of C programs, taken from checkouts that the environment names, and gcc on them."""

import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.support import GCC_LENIENT

BOOK, TESTSUITE = "CSTAR_BOOK_TESTS", "CSTAR_C_TESTSUITE"
_REPOSITORIES = {
    BOOK: ("nlsandler/writing-a-c-compiler-tests", "tests"),
    TESTSUITE: ("c-testsuite/c-testsuite", "tests/single-exec"),
}


def title(variable):
    return _REPOSITORIES[variable][0]


def folder(variable):
    """Where a suite's programs are, or None."""
    root = os.environ.get(variable)
    return Path(root, _REPOSITORIES[variable][1]) if root else None


def needs_suite(variable):
    reason = f"{variable} does not name a checkout of {title(variable)}"
    return pytest.mark.skipif(folder(variable) is None, reason=reason)


def programs(variable):
    return sorted(folder(variable).rglob("*.c"))


def chapter(path):
    return int(re.search(r"chapter_(\d+)", str(path))[1])


def in_parallel(work, items):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, items))


def gcc_errors(text, beside=".", options=("-std=gnu17", "-w")):
    """The line and the message of each error that gcc gives."""
    command = ["gcc", *GCC_LENIENT[2:], *options, "-fsyntax-only", "-iquote", beside, "-xc", "-"]
    done = subprocess.run(
        command, input=text.encode(), capture_output=True, env={**os.environ, "LC_ALL": "C"}
    )
    said = done.stderr.decode(errors="replace")
    found = re.findall(r"^[^:\n]+:(\d+):(?:\d+:)? (?:fatal )?error: (.*)", said, re.M)
    return [(int(line), message) for line, message in found]


def result_of(text, beside=".", options=(), inputs=("",)):
    """What gcc's binary does on each input; "compiles" if it does not link; else None.

    Memory from `malloc` starts with a pattern in it, so that a read of what was never set shows.
    """
    with tempfile.TemporaryDirectory() as scratch:
        binary = Path(scratch, "program")
        flags = [*GCC_LENIENT, "-std=gnu17", *options, "-iquote", beside]
        command = ["gcc", *flags, "-xc", "-", "-lm", "-o", binary]
        if subprocess.run(command, input=text.encode(), capture_output=True).returncode:
            return None if gcc_errors(text, beside) else "compiles"
        return [_run(binary, given) for given in inputs]


def _run(binary, given):
    """The status and the start of the output."""
    with (binary.parent / "output").open("w+b") as output:
        try:
            status = subprocess.run(
                [binary],
                input=given.encode(),
                stdout=output,
                stderr=subprocess.DEVNULL,
                cwd=binary.parent,
                env={"MALLOC_PERTURB_": "85"},
                timeout=30 if not given else 3,
            ).returncode
        except subprocess.TimeoutExpired:
            return "never ends"
        output.seek(0)
        return status, output.read(1 << 20)
