"""`cstar run` against selfie's emulator, mipster, as whole processes. CSTAR_STARC names selfie."""

import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial

from tests.benchmarks.speed import ms, table
from tests.benchmarks.timing import medians
from tests.support import ROOT, command, environment

ROUNDS = 21
# Each program, and the exit status that shows that it has run to its end.
PROGRAMS = {"fib.c": 66, "sieve.c": 64}


def run(words, status):
    done = subprocess.run(words, capture_output=True, env=environment())
    assert done.returncode == status, (words, done.returncode, done.stderr)


def main():
    starc = os.environ.get("CSTAR_STARC") or sys.exit("CSTAR_STARC must name a binary of selfie")
    compileall.compile_dir(ROOT / "cstar", quiet=1)  # as installing it would
    rows = []
    for name, status in PROGRAMS.items():
        path = ROOT / "tests" / "cases" / "stages" / name
        text = path.read_text("utf-8").replace("extern ", "")  # which selfie's dialect lacks
        with tempfile.NamedTemporaryFile("w", suffix=".c") as for_selfie:
            print(text, file=for_selfie, flush=True)
            commands = {
                "mipster": [starc, "-c", for_selfie.name, "-m", "4"],
                "`cstar run`": command("run", path),
                "`cstar run --count-steps`": command("run", path, "--count-steps"),
            }
            works = {label: partial(run, words, status) for label, words in commands.items()}
            times = medians(works, ROUNDS)
        for label, taken in times.items():
            rows.append((name, label, ms(taken), f"{taken / times['mipster']:.2f}"))
    table("Running", ("program", "process", "ms", "time, with mipster at 1"), rows)


if __name__ == "__main__":
    main()
