"""The language of the messages: English, as the code has them, or French, from a gettext catalog.

    tr("a condition must be a comparison")
    tr("{name} is not declared", name=quote(node.name))
    tr_plural("{n:,} rule is unused", "{n:,} rules are unused", len(unused))

A message is a whole sentence, since French orders and inflects its words in its own way. As in an
f-string, a brace is doubled only if the message has places. `python -m tests.messages` gathers the
messages in locale/fr/, and compiles their translations.

gettext's usual name, `_`, is not used: Python also gives it to a value that is not wanted.
"""

import re
from functools import cache
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gettext import GNUTranslations

LANGUAGES = ("en", "fr")
FRENCH_CATALOG = Path(__file__).parent / "locale" / "fr.mo"
NO_BREAK_SPACE = "\u00a0"

_current = "en"


def use(language: str) -> None:
    """Write all later messages of this process in a language: `en` or `fr`."""
    global _current
    if language not in LANGUAGES:
        raise ValueError(f"unknown language {language!r}: it is 'en' or 'fr'")
    _current = language


def current() -> str:
    """The language in use. It is `en` until `use` is called."""
    return _current


def of_locale(locale: str) -> str | None:
    """The language that a name such as `fr`, `fr-CA` or `fr_FR.UTF-8` gives, if cstar has it."""
    language = re.split(r"[-_.@]", locale.strip().lower())[0]
    return language if language in LANGUAGES else None


def tr(message: str, /, **places: object) -> str:
    """A message in the language in use, with its places filled."""
    if _current == "fr" and message:  # gettext keeps a catalog's header under ""
        message = _french().gettext(message)
    return _fill(message, places) if places else message


def tr_plural(one: str, several: str, n: int, /, **places: object) -> str:
    """A message that depends on a number, which is its place `n`. In French, 0 is singular."""
    message = one if n == 1 else several
    if _current == "fr":
        message = _french().ngettext(one, several, n)
    return _fill(message, {"n": n, **places})


def tr_in(context: str, message: str, /, **places: object) -> str:
    """A message with several senses, such as `right`. The context tells the translator which."""
    if _current == "fr":
        message = _french().pgettext(context, message)
    return _fill(message, places) if places else message


def tr_later(message: str, /) -> str:
    """Mark a constant as a message. Its user calls `tr` on it, once the language is known."""
    return message


def _fill(message: str, places: dict[str, object]) -> str:
    if _current == "fr":
        return _FrenchNumbers().format(message, **places)
    return message.format(**places)


class _FrenchNumbers(Formatter):
    """Writes 1 200,5 where a place such as `{size:,.1f}` gives 1,200.5 in English."""

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        if isinstance(value, int | float):
            return text.translate({ord(","): NO_BREAK_SPACE, ord("."): ","})
        return text


@cache
def _french() -> "GNUTranslations":
    from gettext import GNUTranslations

    with FRENCH_CATALOG.open("rb") as file:
        return GNUTranslations(file)
