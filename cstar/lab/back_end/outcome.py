"""Running one program, and comparing what comes with what must."""

import tempfile
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from cstar.lab.back_end.suite import Program
from cstar.lab.testing.running import Command, Ending, Fault
from cstar.language import tr_later

_MAX_KEPT = 100_000  # characters of each stream: far more than any program writes


class Failure(StrEnum):
    """The ways to fail on a program. The JSON has these values, and a text translates them."""

    TIME_OUT = tr_later("time-out")
    FLOOD = tr_later("endless output")
    CRASH = tr_later("crash")
    OUTPUT = tr_later("wrong output")
    STATUS = tr_later("wrong status")


class Outcome(NamedTuple):
    """What a back end did on a program."""

    program: Program
    ending: Ending

    @property
    def failure(self) -> Failure | None:
        """What is wrong, or None if the program passes."""
        if self.ending.runaway:
            return Failure.TIME_OUT if self.ending.runaway == Fault.HANGS else Failure.FLOOD
        if self.ending.crash:
            return Failure.CRASH
        if self.ending.output != self.program.output:
            return Failure.OUTPUT
        return Failure.STATUS if self.ending.status != self.program.status else None


def attempt(command: Command, program: Program) -> Outcome:
    """Run a program. Raises OSError if the command cannot be started."""
    # In a new folder, what the command makes beside the file can be of no other program.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, standard_input = Path(folder, f"{program.name}.c"), Path(folder, "input")
        source.write_bytes(program.text.encode())
        standard_input.write_bytes(program.input.encode())
        ending = command.execute(source, standard_input)
    # Under Windows, a right program writes each line end as CRLF.
    output = ending.output[:_MAX_KEPT].replace("\r\n", "\n")
    errors = ending.errors[-_MAX_KEPT:].replace("\r\n", "\n")
    return Outcome(program, ending._replace(output=output, errors=errors))
