"""The `cstar` command, for the manual's transcripts in a run that is not thorough.

`cstar lab test -- python3 -S parser.py {}` starts Python for each of its programs, which takes most
of a minute. Here the script runs in cstar's own process. All else is as in the real command.
"""

import io
import runpy
import sys
import threading
import traceback
from contextlib import redirect_stderr, redirect_stdout

from cstar.__main__ import main


def run_script(words):
    """The status of a script, run as Python would run it."""
    sys.argv = words
    try:
        runpy.run_path(words[0], run_name="__main__")
    except SystemExit as stop:
        if stop.code is None or isinstance(stop.code, int):
            return (stop.code or 0) % 256
        print(stop.code, file=sys.stderr)
        return 1
    except Exception:
        traceback.print_exc(limit=0)
        return 1
    return 0


def run_scripts_in_this_process():
    from cstar.lab.testing.running import Command, Ending

    start_a_process = Command.execute
    one_at_a_time = threading.Lock()  # since the threads share the streams and `sys.argv`

    def execute(command, program, standard_input):
        match command.words:
            case [sys.executable, "-S", script, "{}"]:
                output, errors = io.StringIO(), io.StringIO()
                with one_at_a_time, redirect_stdout(output), redirect_stderr(errors):
                    status = run_script([script, str(program)])
                return Ending(status, output.getvalue(), errors.getvalue())
        return start_a_process(command, program, standard_input)

    Command.execute = execute


if __name__ == "__main__":
    if sys.argv[1:3] == ["lab", "test"]:
        run_scripts_in_this_process()
    main()
