"""Is a chunk such as `E+T` or `aSb` one terminal, or several symbols with no space between?"""

import re
from enum import Enum, auto
from string import ascii_lowercase
from typing import NamedTuple

from cstar.diagnostics.display import quote
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import OtherReading, Token, alternatives
from cstar.grammar.formats.tokenizer import CAPITALISED_WORD, KNOWN_WORDS
from cstar.grammar.symbols import spell
from cstar.language import tr

_SHORT_KEYWORDS = ("Id", "If", "Do", "Or", "In", "Nb", "Si", "Op", "ID", "IF", "OR", "DO")
_TOKEN_NAMES = ("id", "nb", "num")
_MAX_GLUED_LETTERS = 8


class Glued(Enum):
    """Whether a chunk is several symbols."""

    YES = auto()
    MAYBE = auto()
    NO = auto()


class Setting(NamedTuple):
    """What surrounds a chunk."""

    is_alone: bool  # the chunk is a whole alternative
    uses_spaces: bool  # the file has spaces between symbols somewhere


def decide(hypothesis: Hypothesis) -> Hypothesis:
    """The hypothesis, with glued symbols or glued letters if the file has them."""
    file, glued = hypothesis.file, hypothesis.assuming(glue="symbols")
    chunks = _chunks_by_verdict(glued)
    to_cut = chunks[Glued.YES]
    atoms = [atom for chunk in to_cut for atom in glued.tokenizer.atoms(chunk)]
    with_letters = {atom.text for atom in atoms if has_one_letter_terminals(glued, atom)}
    if _uses_spaces(glued) and is_written_in_words(glued):
        # Here `Ep` is a name that has no rule, and no reason to cut the other words.
        glued, file.uncut_words = hypothesis.assuming(glue="words"), with_letters
        to_cut = [chunk for chunk in to_cut if len(list(glued.tokenizer.cut(chunk))) > 1]
    elif with_letters:
        glued = hypothesis.assuming(glue="letters")
    if to_cut:
        chunk = to_cut[0]
        symbols = " ".join(symbol.text for symbol in glued.tokenizer.cut(chunk))
        message = tr("{text} is read as {symbols}", text=quote(chunk.text), symbols=quote(symbols))
        file.warn_of_guess(chunk, message, OtherReading.ONE_TERMINAL, hypothesis.default)
        return glued
    if chunks[Glued.MAYBE]:
        chunk = chunks[Glued.MAYBE][0]
        message = tr("{text} is read as one terminal", text=quote(spell([chunk.text])))
        file.warn_of_guess(chunk, message, OtherReading.LETTERS, "letters")
    return hypothesis


def _bodies(glued: Hypothesis) -> list[list[Token]]:
    return [body for rule in glued.rules for body in alternatives(glued.tokenizer.chunks(rule))]


def _uses_spaces(glued: Hypothesis) -> bool:
    # A terminator may be a chunk, and is no symbol.
    chunks_of_one_symbol = 2 if glued.notation.has_terminators else 1
    return any(len(body) > chunks_of_one_symbol for body in _bodies(glued))


def _chunks_by_verdict(glued: Hypothesis) -> dict[Glued, list[Token]]:
    uses_spaces = _uses_spaces(glued)
    chunks: dict[Glued, list[Token]] = {verdict: [] for verdict in Glued}
    for body in _bodies(glued):
        setting = Setting(is_alone=len(body) == 1, uses_spaces=uses_spaces)
        for chunk in body:
            if not glued.tokenizer.is_whole(chunk):
                chunks[_judge(glued, chunk.text, setting)].append(chunk)
    return chunks


def _judge(glued: Hypothesis, text: str, setting: Setting) -> Glued:
    """Pick the guess that fits the shape of a chunk."""
    if glued.notation.has_terminators:
        text = text.removesuffix(".").removesuffix(";")
    if glued.notation.operators == "loose":
        text = text.strip("()?*+")
    atoms = _atoms(glued, text)
    if not atoms or text in glued.heads:
        return Glued.NO
    if len(atoms) > 1:
        is_glued = signs_join_symbols(glued, text) and not is_compound_name(text)
        return Glued.YES if is_glued else Glued.NO
    if CAPITALISED_WORD.fullmatch(text) and text[0] in glued.heads:
        return judge_capitalised_word(glued, text, setting)
    if not has_nonterminal_inside(glued, text):
        return Glued.NO
    if re.fullmatch("[A-Z]+", text) or text in _SHORT_KEYWORDS:
        return judge_possible_keyword(text, setting)
    return Glued.YES if len(text) <= _MAX_GLUED_LETTERS else Glued.NO


def signs_join_symbols(glued: Hypothesis, text: str) -> bool:
    """Guess that words and signs are several symbols from a non-terminal or a bar, as in `E+T`."""
    return any(
        atom == "|" or atom in glued.heads or len(_letters(glued, atom)) > 1
        for atom in _atoms(glued, text)
    )


def is_compound_name(text: str) -> bool:
    """Guess that words and signs are one name from their shape, as in `end-if`, `a?` or `<a>`."""
    return re.fullmatch(r"\w\w+(?:[-.]\w+)+|\w+[?]|<.*>", text) is not None


def has_nonterminal_inside(glued: Hypothesis, word: str) -> bool:
    """Guess that a word is several symbols because its capitals have rules, as in `aSb`."""
    letters = _letters(glued, word)
    return len(letters) > 1 and not glued.heads.isdisjoint(letters)


def judge_capitalised_word(glued: Hypothesis, word: str, setting: Setting) -> Glued:
    """Guess whether a word whose capital has a rule is glued, as `Sab` is and `Skip` is not.

    It is if it is short and a whole alternative, in a file that uses no spaces, or that uses each
    of its letters elsewhere.
    """
    if len(word) > 4:
        return Glued.NO
    if setting.is_alone:
        letters_elsewhere = set(glued.text.replace(word, ""))
        if not setting.uses_spaces or letters_elsewhere.issuperset(word):
            return Glued.YES
    return Glued.MAYBE if len(word) == 3 else Glued.NO


def judge_possible_keyword(word: str, setting: Setting) -> Glued:
    """Guess whether a word made of non-terminals is glued, as `AB` is and `IF` need not be.

    It is in a file that uses no spaces, or as a whole alternative of two letters and no keyword.
    """
    is_pair = setting.is_alone and len(word) == 2 and word not in _SHORT_KEYWORDS
    return Glued.YES if is_pair or not setting.uses_spaces else Glued.MAYBE


def has_one_letter_terminals(glued: Hypothesis, chunk: Token) -> bool:
    """Guess that each letter is a symbol because some touch a non-terminal, as in `aSb`."""
    for atom in _atoms(glued, chunk.text):
        if not atom[0].isalnum() or atom in glued.heads:
            continue
        letters = _letters(glued, atom)
        if len(letters) > 1:
            if any(part not in glued.heads and part not in _TOKEN_NAMES for part in letters):
                return True
        elif re.fullmatch("[A-Z][a-z]+", atom) and atom[0] in glued.heads:
            return True
    return False


def is_written_in_words(glued: Hypothesis) -> bool:
    """Guess that a file's symbols are words, and not letters, from one such as `Expr` or `nombre`.

    The courses put `id` or `if` among single letters too, so these prove nothing beside an `aSb`.
    """
    if any(sum(map(str.isalpha, head)) > 1 for head in glued.heads):
        return True
    chunks = [chunk for body in _bodies(glued) for chunk in body]
    texts = [chunk.text for chunk in chunks if not glued.tokenizer.is_whole(chunk)]
    atoms = {atom for text in texts for atom in _atoms(glued, text)}
    if any(is_word(atom) for atom in atoms - KNOWN_WORDS):
        return True
    is_plainly_glued = any(re.match(r"[a-z\d]+[A-Z]", atom) for atom in atoms)
    return not is_plainly_glued and not KNOWN_WORDS.isdisjoint(atoms)


def is_word(text: str) -> bool:
    """Guess that small letters are a word, unless they are few, or neighbours as in `aabc`."""
    letters = "".join(sorted(set(text)))
    return text.isalpha() and text.islower() and len(letters) > 2 and letters not in ascii_lowercase


def _atoms(glued: Hypothesis, text: str) -> list[str]:
    return [atom.text for atom in glued.tokenizer.atoms(Token(text, 0))]


def _letters(glued: Hypothesis, word: str) -> list[str]:
    return [part.text for part in glued.tokenizer.letters(Token(word, 0))]
