"""The entry point of `cstar` and of `python -m cstar`."""

import gc

INTERRUPTED = 130


def main() -> None:
    """Run the command line."""
    try:
        # What the imports create lasts as long as the process, so the collector need never look
        # at it: not while it is made, not later, and not on the way out.
        gc.disable()
        from cstar.cli.app import prepare

        app = prepare()
        gc.freeze()
        gc.enable()
        app(prog_name="cstar")
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


if __name__ == "__main__":
    main()
