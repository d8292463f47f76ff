"""The words that head the tables of a sheet, in French or in English, whatever its grammar."""

import re
from functools import lru_cache

from cstar.lab.tables.spellings import without_accents

SETS = ("NULL", "FIRST", "FOLLOW")
TABLE = "table"
FIGURES = (*SETS, TABLE)

_SET_NAMES = {
    "NULL": r"\b(nul|null|nullable|annulable|effacable)s?\b",
    "FIRST": r"\b(first|premier|prem|debut)s?\b",
    "FOLLOW": r"\b(follow|suivant|suiv)s?\b",
}
_REMARKS = (
    r"(expl|justif|comment|remarq|remark|raison|reason|pourquoi|why|note|detail|calcul"
    r"|regle|rule|production)"
)
_CAPTION = r"#* ?(figure|table|tableau|grammaire|grammar)\b"
_CORNERS = r"non.?termina\w*.{0,20}|nt|n\.t\.?|variables?|symbole?s?"
_MAX_TITLE = 40
_MAX_CAPTION = 120


@lru_cache(maxsize=1024)
def _plain(text: str) -> str:
    """A text in lower case, with single spaces, and without accents or signs such as `✓`."""
    spaced = " ".join(text[:_MAX_CAPTION].split())
    return without_accents(spaced).encode("ascii", "ignore").decode().lower()


def set_in_caption(text: str) -> str | None:
    """The one set that a caption such as `Figure 3: FIRST` names."""
    named = [name for name, pattern in _SET_NAMES.items() if re.search(pattern, _plain(text))]
    return named[0] if len(named) == 1 else None


def set_in_title(text: str) -> str | None:
    """The set whose column a text heads. A figure's caption or an explanation heads none."""
    if len(text) >= _MAX_TITLE or re.search("expl|justif|figure", _plain(text)):
        return None
    return set_in_caption(text)


def is_remarks(text: str) -> bool:
    """Whether a text heads a column that is not marked, such as `Explication`."""
    is_title = re.fullmatch(rf"{_REMARKS}\D*", _plain(text)) is not None  # not `règle 3`
    return is_title and set_in_title(text) is None


def is_corner(text: str) -> bool:
    """Whether a text heads the non-terminals."""
    return re.fullmatch(_CORNERS, _plain(text)) is not None


def is_caption(text: str) -> bool:
    """Whether a text announces another part of the sheet."""
    return re.match(_CAPTION, _plain(text)) is not None or set_in_caption(text) is not None


def is_figure_caption(text: str) -> bool:
    """Whether a text is a caption such as the handout's `FIGURE 3 – La valeur de…`."""
    return _plain(text).startswith("figure")


def may_head_a_figure(text: str) -> bool:
    """Whether a text belongs in the header of a figure, whatever the grammar."""
    is_terminal = text == "$" or text.startswith("SYM_")
    return is_terminal or is_corner(text) or set_in_caption(text) is not None
