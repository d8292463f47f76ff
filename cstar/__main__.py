"""The entry point of `cstar` and of `python -m cstar`."""

import gc
import os
import sys
from collections.abc import Callable
from functools import partial

INTERRUPTED = 130  # what a shell reports for a program that Ctrl-C ends


def _are_plain_paths(arguments: tuple[str, ...]) -> bool:
    """Whether there are arguments, and none is an option."""
    return bool(arguments) and not any(word.startswith("-") for word in arguments)


def _load(command: str = "", *arguments: str) -> Callable[[], object]:
    """Import what the command needs, and give the function that runs it."""
    from cstar import language
    from cstar.cli import console, language_choice, wildcards

    console.prepare_streams()
    language.use(language_choice.choose(command, arguments))
    # The usual commands, `check` and `run` with no option, need no typer, which is slow to load.
    has_no_option = _are_plain_paths(arguments) and "CSTAR_DIALECT" not in os.environ
    if command == "run" and has_no_option:
        from cstar.cli.runner import run_file

        return partial(run_file, wildcards.expand_one(arguments[0]), arguments[1:])
    if command == "check" and has_no_option:
        from cstar.checking.single_file import Settings
        from cstar.cli.driver import run

        return partial(run, wildcards.expand_all(arguments), Settings())
    from cstar.cli.app import build

    # Under Windows, typer would take every argument for a pattern, even `tp[1].c` or a sentence.
    return partial(build(command), prog_name="cstar", windows_expand_args=False)


def main() -> None:
    """Run the command line."""
    try:
        # What the imports create lasts as long as the process, so the collector need never look
        # at it: not while it is made, not later, and not on the way out.
        gc.disable()
        run = _load(*sys.argv[1:])
        gc.freeze()
        gc.set_threshold(50_000)  # high enough that error recovery loads without a collection
        gc.enable()
        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
