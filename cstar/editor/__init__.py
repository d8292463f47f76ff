"""The language server. Only `cstar server` loads it, and it needs the extra `[editor]`."""

from cstar.language import tr


def how_to_install(module: str) -> str:
    """The message for a missing library. The extension for VS Code looks for `[editor]` in it."""
    return tr('the server needs {module}: in a clone, `pip install ".[editor]"`', module=module)
