"""The symbols of a grammar, which are strings, and how a file spells them."""

from collections.abc import Collection, Iterable

END = "$"
EMPTY = "ε"
ARROWS = ("->", "→", "::=")
EMPTY_WORDS = (EMPTY, "ϵ", "eps", "epsilon")
# These are the empty word if they only ever stand alone.
OTHER_EMPTIES = frozenset(
    "λ Λ ɛ є ∊ 𝜀 𝜖 € ✏ ∅ # lambda empty vide <empty> <vide> <epsilon> \\epsilon \\varepsilon "
    "\\lambda Eps EPS Epsilon EPSILON".split()
)
# These are the empty word in some courses, but too often a terminal to be taken for it.
DOUBTFUL_EMPTIES = frozenset("~ ^ @ & _ Ø ø ∈ Ɛ Є ep epsi".split())
QUOTES = ("'", '"')
# What `ε` becomes when a file in a Greek, Chinese, Korean or Japanese code page, or in UTF-8, is
# read as Windows-1252. Taking it for a terminal would silently give wrong sets.
GARBLED_EMPTY = ("å", "¦Å", "¥å", "ƒÃ", "Îµ")

Word = tuple[str, ...]
Production = tuple[str, Word]


def quoted(text: str) -> str:
    """The text between quotes of a kind that it does not hold."""
    return f'"{text}"' if "'" in text else f"'{text}'"


def text_of(terminal: str) -> str:
    """What a terminal looks like in a sentence."""
    return terminal[1:-1] if terminal.startswith(QUOTES) else terminal


def spell(word: Iterable[str]) -> str:
    """Symbols as a grammar file has them."""
    spellings = (quoted(symbol) if _needs_quotes(symbol) else symbol for symbol in word)
    return " ".join(spellings) or EMPTY


def dotted(body: Word, dot: int) -> str:
    """Symbols as a grammar file has them, with `•` after the first `dot` of them."""
    return spell([*body[:dot], "•", *body[dot:]])


def _needs_quotes(symbol: str) -> bool:
    if symbol.startswith(QUOTES):
        return False
    return (
        symbol in (*ARROWS, *GARBLED_EMPTY, "|", "%empty")
        or symbol[0] == "#"
        or symbol.split() != [symbol]
    )


def fresh(name: str, taken: Collection[str]) -> str:
    """The name or, if it is taken, the name with primes, then with a number."""
    for candidate in (name, name + "'", name + "''"):
        if candidate not in taken:
            return candidate
    # Doubling finds a free number in a few tries, however many are taken.
    low, high = 2, 3
    while f"{name}'{high}" in taken:
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        if f"{name}'{middle}" in taken:
            low = middle
        else:
            high = middle
    return f"{name}'{high}"
