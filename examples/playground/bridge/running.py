"""The Run button."""

import cstar
from cstar import ast
from cstar.diagnostics.display import printable
from cstar.language import tr

from . import programs
from .data import Data, Refusal

MAX_STEPS = 20_000_000  # a few seconds in a browser
MAX_OUTPUT = 100_000  # bytes that are shown


def run(state: Data) -> Data:
    """Run the program on the input. Gives its output, how it ended, and its fault if it had one."""
    source, result = programs.document(state), programs.checked(state)
    if not result.ok:
        raise Refusal(tr("The program is not run, as it has errors."))
    if _opens_files(result):
        raise Refusal(tr("The program is not run: it calls `open`, and this page has no files."))
    try:
        done = cstar.run(result, stdin=state["input"].encode(), max_steps=MAX_STEPS)
    except cstar.CStarError as error:
        problems = [source.problem(found) for found in error.diagnostics]
        return {"output": "", "ending": tr("The program cannot be run."), "problems": problems}
    return {
        "output": _shown(done.output + done.error_output),
        "ending": _ending(done),
        "problems": [source.problem(done.fault)] if done.fault else [],
    }


def _opens_files(result: cstar.Result) -> bool:
    """Whether a program calls the library's `open`, and so could change the page's Python."""
    nodes = ast.walk(result.program)
    calls = any(isinstance(node, ast.Call) and node.name == "open" for node in nodes)
    assert result.analysis is not None
    return calls and result.analysis.functions["open"].body is None


def _ending(done: cstar.Run) -> str:
    if done.fault is None:
        return tr(
            "It ended with status {status}. Steps: {steps:,}.", status=done.status, steps=done.steps
        )
    if done.fault.code == "too-many-steps":
        return tr("This page stops a long run. `cstar run` has no such limit.")
    return tr("It stopped at a fault. Steps: {steps:,}.", steps=done.steps)


def _shown(output: bytes) -> str:
    """The output as text, with escapes for what cannot be seen."""
    text = printable(output[:MAX_OUTPUT].decode("utf-8", "backslashreplace"), keep="\t\n")
    if len(output) > MAX_OUTPUT:
        text += "\n" + tr(
            "[Only the first {limit:,} of {size:,} bytes are shown.]",
            limit=MAX_OUTPUT,
            size=len(output),
        )
    return text
