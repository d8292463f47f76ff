"""`cstar explain`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from cstar.cli import console
from cstar.diagnostics.display import quote
from cstar.language import tr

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
    from cstar.diagnostics.catalog import entries

    known = entries()
    if code not in known:
        console.fail(_about_unknown(code, known))
    return known[code]


def _about_unknown(code: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    if near := get_close_matches(code[:100], known, 1):
        return tr("there is no code {code}: did you mean `{near}`?", code=quote(code), near=near[0])
    return tr("there is no code {code}: `cstar explain` lists them", code=quote(code))
