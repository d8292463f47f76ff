"""The entry point of `cstar` and of `python -m cstar`."""

import gc
import os
import sys
from collections.abc import Callable
from functools import partial

INTERRUPTED = 130


def _load(command: str = "", *arguments: str) -> Callable[[], object]:
    """Import all that the command calls for. The usual one, with no option, needs no typer."""
    from cstar.cli import console

    console.prepare()
    # Under Windows, it is typer that expands `*.c`.
    is_plain = arguments and not any(word[:1] == "-" or "*" in word for word in arguments)
    if command == "check" and is_plain and "CSTAR_DIALECT" not in os.environ:
        from cstar.checking.single_file import Settings
        from cstar.cli.driver import run

        return partial(run, [*arguments], Settings())
    from cstar.cli.app import build

    return partial(build(command), prog_name="cstar")


def main() -> None:
    """Run the command line."""
    try:
        # What the imports create lasts as long as the process, so the collector need never look
        # at it: not while it is made, not later, and not on the way out.
        gc.disable()
        run = _load(*sys.argv[1:])
        gc.freeze()
        gc.set_threshold(50_000)  # nor while recovery loads
        gc.enable()
        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
