"""The `cstar` command and its table of subcommands."""

from typing import Annotated

import typer

from cstar import __version__
from cstar.cli import check, console, explain, grammar, show
from cstar.cli.options import example

# Help texts are ASCII: typer writes them as UTF-8 even to a terminal that is not.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        console.out(f"cstar {__version__}\n")
        raise typer.Exit


@app.callback(epilog=example("check gcd.c", "ast gcd.c --format tree"))
def cstar(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A compiler front end for C*, the subset of C taught in a compiler course."""


app.command(epilog=example("check gcd.c", "check --fix gcd.c", "check --format json *.c"))(
    check.check
)
app.command(epilog=example("ast gcd.c --format tree", "ast gcd.c -o gcd.json"))(show.ast)
app.command(epilog=example("tokens gcd.c"))(show.tokens)
app.command(epilog=example("symbols gcd.c"))(show.symbols)
app.command(epilog=example("schema > ast.schema.json"))(show.schema)
app.command(epilog=example("explain missing-comparison"))(explain.explain)
app.add_typer(grammar.app, name="grammar")


def run() -> None:
    """Run the command that the process's arguments name."""
    console.prepare()
    app(prog_name="cstar")
