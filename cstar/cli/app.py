"""The `cstar` command and its table of subcommands."""

import re
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from cstar import __version__
from cstar.cli import console
from cstar.cli.options import example

# Each command's module in this package, and the examples for its help page.
_COMMANDS = {
    "check": ("check", "check gcd.c", "check --fix gcd.c", "check --format json submissions/"),
    "run": ("run", "run gcd.c", "run --count-steps sort.c", "run echo.c -- one two < input.txt"),
    "ast": ("dump", "ast gcd.c --format tree", "ast gcd.c --typed -o gcd.json"),
    "tokens": ("dump", "tokens gcd.c"),
    "symbols": ("dump", "symbols gcd.c"),
    "schema": ("dump", "schema > ast.schema.json"),
    "explain": ("explain", "explain missing-comparison"),
    "server": ("server", "server"),
}
_GROUPS = ("grammar", "lab")  # commands that have subcommands, each in the module of its name


def _show_version(wanted: bool) -> None:
    if wanted:
        console.print_result(f"cstar {__version__}\n")
        raise typer.Exit


# Help texts are ASCII: typer writes them as UTF-8 even to a terminal that is not.
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A compiler front end for C*, the subset of C taught in a compiler course."""


class _Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        """The help page, without the Python types and the braces that newer typers show."""
        page = super().get_help(ctx)
        page = re.sub(r"<(?:list\[str]|str)>", lambda match: " " * len(match[0]), page)
        return re.sub(r"\{([A-Z[][A-Z. \]]*)}", r"\1", page)


def build(wanted: str = "") -> typer.Typer:
    """The command. If `wanted` names a subcommand, the others are not loaded: that takes time."""
    wants_all = wanted not in (*_COMMANDS, *_GROUPS)
    app = typer.Typer(
        add_completion=wants_all,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(epilog=example("check gcd.c", "ast gcd.c --format tree"))(_root)
    for name, (module, *examples) in _COMMANDS.items():
        if wanted == name or wants_all:
            command = getattr(import_module(f"cstar.cli.{module}"), name)
            app.command(cls=_Command, epilog=example(*examples))(command)
    for name in _GROUPS:
        if wanted == name or wants_all:
            group = import_module(f"cstar.cli.{name}").app
            for registered in group.registered_commands:
                registered.cls = _Command
            app.add_typer(group, name=name)
    return app
