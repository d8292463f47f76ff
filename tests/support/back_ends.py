"""Back ends for `lab test --run` to try."""

import cstar
from cstar.lab.testing.running import Command, Ending
from cstar.limits import deep_recursion

_ASSEMBLE_AND_RUN = 'riscv64-linux-gnu-gcc -static "$1" -o "$1.exe" && exec qemu-riscv64 "$1.exe"'


def gcc(*options):
    """The command that compiles a program with gcc, and runs it."""
    script = f'gcc -w -fpermissive {" ".join(options)} "$1" -o "$1.exe" && exec "$1.exe"'
    # The programs free nothing.
    return ["env", "ASAN_OPTIONS=detect_leaks=0", "sh", "-c", script, "sh", "{}"]


def assembly(compiler, analysis):
    """What riscv.py's `Compiler`, or one like it, makes of a program."""
    with deep_recursion:
        return compiler(analysis).program()


class UnderQemu(Command):
    """Compiles in this process, with a function from a program's text to its assembly."""

    def __init__(self, compile_text, timeout=60):
        super().__init__(["sh", "-c", _ASSEMBLE_AND_RUN, "sh", "{}"], timeout)
        self.compile_text = compile_text

    def execute(self, program, standard_input):
        compiled = program.with_suffix(".s")
        compiled.write_text(self.compile_text(program.read_text("utf-8")), "utf-8")
        return super().execute(compiled, standard_input)


class InProcess(Command):
    """A back end that is a function, from a program's text and input to its status and output."""

    def __init__(self, run):
        super().__init__(["{}"], 1)
        self.run = run

    def execute(self, program, standard_input):
        status, output = self.run(program.read_text("utf-8"), standard_input.read_bytes())
        return Ending(status, output, "")


def analysis_of(text):
    return cstar.check(text).analysis
