"""A compiler front end for C★, the subset of C taught in a compiler course."""

from importlib import import_module
from typing import TYPE_CHECKING

from cstar.diagnostics.record import CStarError, Diagnostic

__version__ = "0.1.0"

__all__ = [
    "CStarError",
    "Diagnostic",
    "Result",
    "Run",
    "Token",
    "analyze",
    "ast",
    "check",
    "check_file",
    "from_json",
    "parse",
    "parse_expression",
    "parse_file",
    "run",
    "to_json",
    "to_source",
    "tokenize",
]

if TYPE_CHECKING:
    from cstar import ast
    from cstar.api import (
        Result,
        analyze,
        check,
        check_file,
        from_json,
        parse,
        parse_expression,
        parse_file,
        to_json,
        to_source,
        tokenize,
    )
    from cstar.running.execution import Run, run
    from cstar.syntax.tokens import Token
else:
    # The rest loads on first use, so that the command is ready for Ctrl-C before pydantic loads.

    def __getattr__(name):
        if name in ("ast", "grammar", "lab", "semantics"):
            return import_module(f"cstar.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'cstar' has no attribute {name!r}")
        module = "cstar.running.execution" if name in ("Run", "run") else "cstar.api"
        value = globals()[name] = getattr(import_module(module), name)
        return value

    def __dir__():
        return sorted({*globals(), *__all__})
