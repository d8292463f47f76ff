"""How many slips of programming `lab test` catches: `python -m tests.benchmarks.students`.

The slips are those of the parsers in tests/support/students. It needs gcc.
"""

import argparse
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from cstar.lab.testing import running
from tests.support import run_in_a_process
from tests.support.faulty_parsers import cases
from tests.support.students import build_c_parser, is_caught, parsers, witnesses


def _is_caught(make_parser, quick, slip):
    with make_parser(slip) as parser:
        return is_caught(parser, cases(0, quick=quick))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="as `lab test --quick`")
    quick = parser.parse_args().quick
    running.prepare_process()
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor() as pool:
        program = build_c_parser(folder)
        start = time.monotonic()
        last_line = run_in_a_process("lab", "test", "--", program, "{}").stdout.splitlines()[-1]
        print(f"The right C parser: {last_line} {time.monotonic() - start:.1f} s.")
        for name, make_parser in parsers(program).items():
            assert not _is_caught(make_parser, quick, ""), f"the right {name} fails"
            slips = list(witnesses(name))
            caught = pool.map(partial(_is_caught, make_parser, quick), slips)
            missed = [slip for slip, found in zip(slips, caught, strict=True) if not found]
            number = len(slips) - len(missed)
            print(f"{name}: {number} of {len(slips)} slips caught, {number / len(slips):.1%}.")
            for slip in missed:
                print("missed:", slip)


if __name__ == "__main__":
    main()
