"""`cstar server`."""

import gc
import os
import sys
from contextlib import suppress
from typing import Annotated

import typer

from cstar import language
from cstar.cli import console
from cstar.cli.options import FileDialect
from cstar.editor import how_to_install


def server(
    dialect: FileDialect = None,
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,  # some clients add it
) -> None:
    """Run the language server, on standard input and output."""
    try:
        from cstar.editor.server import serve
    except ModuleNotFoundError as error:
        console.fail(how_to_install(str(error.name)))
    from cstar import check

    # Error recovery loads on first use: do that now, and not at the user's first error.
    check("void f() { a++; b = ; }")
    gc.freeze()
    # A stream of its own: Python cannot close standard input while a thread is reading it.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    chosen_language = language.current() if os.environ.get("CSTAR_LANG") else None
    chosen_dialect = dialect.value if dialect else None
    with suppress(BrokenPipeError):
        sys.exit(serve(requests, sys.stdout.buffer, chosen_dialect, chosen_language))
