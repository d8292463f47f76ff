"""The French of the page's HTML and JavaScript, which is shown before Python has loaded."""

from gettext import GNUTranslations
from pathlib import Path

CONTEXT = "browser"  # sets these messages apart from those of Python, in the catalog


def translations(catalog: Path) -> dict[str, list[str]]:
    """For each English message, its translation, or its singular and its plural."""
    with catalog.open("rb") as file:
        entries = vars(GNUTranslations(file))["_catalog"]  # gettext has no function to list them
    found: dict[str, list[str]] = {}
    for key, text in entries.items():
        # The key of a plural's form is a pair. A context ends with the character number 4.
        context, _, message = (key if isinstance(key, str) else key[0]).partition("\x04")
        if context == CONTEXT:
            found.setdefault(message, []).append(text)
    return found
