"""How many bugs in riscv.py `lab test --run` catches: `python -m tests.benchmarks.back_ends`.

In the file, each `[[bug]]` has a `name`, and the text `old`, which riscv.py must hold exactly
once, and which `new` replaces. It needs riscv64-linux-gnu-gcc and qemu-riscv64.
"""

import argparse
import os
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from types import ModuleType

from cstar.lab.back_end.outcome import attempt
from cstar.lab.back_end.session import run_programs
from cstar.lab.back_end.suite import programs
from cstar.lab.testing import running
from examples.stages import riscv
from tests.support.back_ends import UnderQemu, analysis_of, assembly

SOURCE = Path(riscv.__file__).read_text("utf-8")
BUGS = Path(__file__).with_name("riscv_bugs.toml")
TIMEOUT = 5  # seconds, as `lab test` has by default

_analysis = cache(analysis_of)


@cache
def _right_assembly(text):
    return assembly(riscv.Compiler, _analysis(text))


def _faulty_compiler(bug):
    if (found := SOURCE.count(bug["old"])) != 1:
        sys.exit(f"{bug['name']}: riscv.py holds its `old` {found} times, not once")
    module = sys.modules["faulty_riscv"] = ModuleType("faulty_riscv")
    vars(module).update(__file__=riscv.__file__, __package__=riscv.__package__)
    exec(compile(SOURCE.replace(bug["old"], bug["new"]), bug["name"], "exec"), vars(module))
    return module.Compiler


def _first_failure(bug):
    """The first program that catches a bug, and how. None if there is none."""
    compiler = _faulty_compiler(bug)
    for program in programs():
        try:
            code = assembly(compiler, _analysis(program.text))
        except Exception as error:
            return f"{program.name}, the compiler raises {type(error).__name__}"
        if code != _right_assembly(program.text):
            command = UnderQemu(lambda _, code=code: code, TIMEOUT)
            if failure := attempt(command, program).failure:
                return f"{program.name}, {failure}"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=BUGS)
    bugs = tomllib.loads(parser.parse_args().file.read_text("utf-8"))["bug"]
    for bug in bugs:
        _faulty_compiler(bug)  # a bug that does not apply ends the run now
    running.prepare_process()
    right = run_programs(UnderQemu(_right_assembly, TIMEOUT), programs(), os.cpu_count())
    if not right.ok:
        sys.exit(f"{right.render()}The right riscv.py fails.")
    print(f"The right riscv.py passes all {len(programs())} programs.")
    caught = 0
    with ProcessPoolExecutor() as pool:
        for bug, failure in zip(bugs, pool.map(_first_failure, bugs), strict=True):
            print(f"{bug['name']}: {failure or 'MISSED'}", flush=True)
            caught += failure is not None
    print(f"{caught} of {len(bugs)} bugs caught, {caught / len(bugs):.1%}.")


if __name__ == "__main__":
    main()
