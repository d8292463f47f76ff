"""Characters that are not C's, as pasted from a document: what they stand for, and their names."""

import unicodedata

from cstar import language
from cstar.c.syntax import sym
from cstar.diagnostics.display import quote
from cstar.language import tr, tr_later

# What word processors and PDF files put in the place of C's signs.
LOOK_ALIKES = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("∗×÷∕⁄≤≥≠\u037e", ("*", "*", "/", "/", "/", "<=", ">=", "!=", ";"), strict=True)),
}
# Unicode names its characters in English only. These, the most often pasted, have a translation.
_TRANSLATED_NAMES = (
    tr_later("no-break space"),
    tr_later("narrow no-break space"),
    tr_later("thin space"),
    tr_later("zero width space"),
    tr_later("zero width no-break space"),
    tr_later("soft hyphen"),
    tr_later("hyphen"),
    tr_later("non-breaking hyphen"),
    tr_later("en dash"),
    tr_later("em dash"),
    tr_later("minus sign"),
    tr_later("asterisk operator"),
    tr_later("multiplication sign"),
    tr_later("division sign"),
    tr_later("less-than or equal to"),
    tr_later("greater-than or equal to"),
    tr_later("not equal to"),
    tr_later("greek question mark"),
    tr_later("left double quotation mark"),
    tr_later("right double quotation mark"),
    tr_later("left single quotation mark"),
    tr_later("right single quotation mark"),
    tr_later("left-pointing double angle quotation mark"),
    tr_later("right-pointing double angle quotation mark"),
    tr_later("control character"),
)


def plain_form(character: str) -> str | None:
    """The ASCII text that a pasted character stands for."""
    category = unicodedata.category(character)
    if category == "Zs":
        return " "
    if category == "Cf":
        return ""
    plain = LOOK_ALIKES.get(character) or unicodedata.normalize("NFKC", character)
    return plain if plain != character and plain in sym.SHARED.values() else None


def character_name(character: str) -> str:
    """A character's name and its code. Where the name has no translation, it shows as itself."""
    name = unicodedata.name(character, "control character").lower()
    if name in _TRANSLATED_NAMES:
        name = tr(name)
    elif language.current() != "en":
        name = quote(character)
    return f"{name} (U+{ord(character):04X})"
