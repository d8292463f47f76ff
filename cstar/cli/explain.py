"""`cstar explain`."""

from typing import TYPE_CHECKING, Annotated

import typer

from cstar.cli import console
from cstar.diagnostics.display import quote

if TYPE_CHECKING:
    from cstar.diagnostics.catalog import Entry


def explain(
    code: Annotated[
        str | None,
        typer.Argument(metavar="CODE", help="The word in brackets after a message."),
    ] = None,
) -> None:
    """Explain a code with a wrong and a right program, or list the codes."""
    from cstar.diagnostics.catalog import entries

    if code is None:
        console.print_result(
            "".join(f"{entry.code:<24} {entry.title}\n" for entry in entries().values())
        )
    else:
        console.print_result(entry_for(code.strip("[]")).as_text())


def entry_for(code: str) -> "Entry":
    """A code's entry. Ends the command if there is none."""
    from difflib import get_close_matches

    from cstar.diagnostics.catalog import entries

    if code not in entries():
        near = get_close_matches(code[:100], entries(), 1)
        advice = f"did you mean `{near[0]}`?" if near else "`cstar explain` lists them"
        console.fail(f"there is no code {quote(code)}: {advice}")
    return entries()[code]
