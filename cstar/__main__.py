"""The entry point of `cstar` and of `python -m cstar`."""

INTERRUPTED = 130


def main() -> None:
    """Run the command line."""
    try:
        from cstar.cli.app import run

        run()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


if __name__ == "__main__":
    main()
