"""Warnings about a grammar that reads well, but is likely not what its author meant."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from cstar.diagnostics.display import quote
from cstar.grammar.analysis import structure
from cstar.grammar.formats.grammar_file import GrammarFile, Token
from cstar.grammar.model import Grammar
from cstar.language import tr

_MAX_USELESS = 20  # warnings of each kind
_MAX_ALIKE = 20  # names under one key that a word is compared with
_LONG_TERMINAL = 10  # shorter terminals are often alike on purpose
_MAX_NAME = 60
_MAX_PAIRS = 20_000  # of long names that are compared in full
_LIKENESS = 0.88  # about two letters in a name of ten to twenty
_PRIME_SUFFIXES = ("p", "prim", "prime", "_prime", "1", "2")

_Places = Mapping[str, Token]


def lint(file: GrammarFile, grammar: Grammar, places: _Places) -> None:
    """Add the warnings to a file. `places` says where each symbol that is not quoted stands."""
    _misspelt_symbols(file, grammar, places)
    _useless_symbols(file, grammar, places)
    if "SYM_UINT64" in grammar.terminals and "affectation" in places:
        _errata_of_figure_1(file, grammar, places)


def _misspelt_symbols(file: GrammarFile, grammar: Grammar, places: _Places) -> None:
    terminals = [terminal for terminal in grammar.terminals if terminal in places]
    heads = [head for head in grammar.nonterminals if head in places]
    near_heads, near_terminals = _SimilarNames(heads), _SimilarNames(terminals)
    nonterminal_shape = _nonterminal_shape(heads, terminals)
    uses = Counter(symbol for rule in grammar.rules for symbol in set(rule.body))
    garbled = _garbled_heads(terminals, heads)
    primed = _primes_spelt_out(heads)
    for terminal in terminals:
        name, twin = quote(terminal), None
        if len(terminal) >= _LONG_TERMINAL:
            twin = near_terminals.meant_by(terminal, may_replace=False)
        if meant := near_heads.meant_by(terminal) or garbled.get(terminal) or primed.get(terminal):
            message = tr(
                "{name} has no rule, so it is a terminal: did you mean {meant}?",
                name=name,
                meant=quote(meant),
            )
        elif terminal in file.uncut_words:
            message = tr(
                "{name} has no rule, so it is a terminal: if it is several symbols, put spaces "
                "between them",
                name=name,
            )
        elif twin and not _is_better_spelt(terminal, twin, uses):
            message = tr(
                "{name} and {twin} are two terminals: is one misspelt?", name=name, twin=quote(twin)
            )
        elif not twin and nonterminal_shape.fullmatch(terminal):
            message = tr("{name} has no rule, so it is a terminal", name=name)
        else:
            continue
        advice = tr("if it is meant, put it in quotes")
        file.warn(places[terminal], "misspelt-symbol", message, advice)


def _garbled_heads(terminals: list[str], heads: list[str]) -> dict[str, str]:
    """The long terminals that are a non-terminal but for a few letters, each with that one."""
    long_terminals = [name for name in terminals if _LONG_TERMINAL <= len(name) < _MAX_NAME]
    if len(long_terminals) * len(heads) > _MAX_PAIRS:
        return {}
    garbled = {}
    for terminal in long_terminals:
        for head in get_close_matches(terminal, heads, n=1, cutoff=_LIKENESS):
            # A prefix, a suffix or a number is a usual way to make a second name.
            one, other = _without_numbering(terminal), _without_numbering(head)
            if one not in other and other not in one:
                garbled[terminal] = head
    return garbled


def _primes_spelt_out(heads: list[str]) -> dict[str, str]:
    """The names such as `Ep` that stand for a non-terminal with a prime, each with that one."""
    primed = [head for head in heads if re.fullmatch(r"\w+['’′]", head)]
    return {head[:-1] + suffix: head for head in primed for suffix in _PRIME_SUFFIXES}


def _nonterminal_shape(heads: list[str], terminals: list[str]) -> re.Pattern[str]:
    """What looks like a non-terminal: `E'`, and `<e>` or `E` in a file where they all do."""
    shapes = [r"\w+['’′]+"]
    if all(head.startswith("<") for head in heads):
        shapes.append(r"<\w.*>")
    heads_are_capitals = all(re.fullmatch(r"[A-Z]['’′]*", head) for head in heads)
    if heads_are_capitals and not any(re.search(r"[A-Z]\w", terminal) for terminal in terminals):
        shapes.append("[A-Z]")
    return re.compile("|".join(shapes))


def _is_better_spelt(terminal: str, twin: str, uses: Counter[str]) -> bool:
    """Whether a terminal is likelier than its twin to be right, by its length and its uses."""
    if len(terminal) > len(twin):
        return uses[terminal] > 1 or uses[terminal] >= uses[twin]
    return len(terminal) == len(twin) and uses[terminal] > uses[twin]


def _useless_symbols(file: GrammarFile, grammar: Grammar, places: _Places) -> None:
    unproductive = [head for head in structure.unproductive(grammar) if head in places]
    for head in unproductive[:_MAX_USELESS]:
        message = tr("{head} derives no sentence", head=quote(head))
        advice = tr("every rule leads to a non-terminal that never ends: one may lack `| ε`")
        file.warn(places[head], "useless-symbol", message, advice)
    unreachable = [head for head in structure.unreachable(grammar) if head in places]
    for head in unreachable[:_MAX_USELESS]:
        message = tr(
            "{head} is never reached from {start}", head=quote(head), start=quote(grammar.start)
        )
        file.warn(places[head], "useless-symbol", message)


def _errata_of_figure_1(file: GrammarFile, grammar: Grammar, places: _Places) -> None:
    """Warn of the two rules of the handout's Figure 1 that read well, and are wrong."""
    cast_has_operand = any(len(body) > 1 and body[0] == "cast" for _, _, body in grammar.rules)
    for _, head, body in grammar.rules:
        if head == "def_fonction" and "arguments" in body:
            message = tr("a definition takes `parametres`, not `arguments`")
            file.warn(places[head], "grammar-erratum", message)
        elif head == "cast" and "expression" in body and cast_has_operand:
            message = tr("this gives a cast two operands, since rule 54 adds one too")
            file.warn(places[head], "grammar-erratum", message)


class _SimilarNames:
    """Finds names that differ by one letter, by two swapped, or by case, accents and `-`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in names:
            for key in _keys(name):
                self._by_key[key].append(name)

    def meant_by(self, word: str, *, may_replace: bool = True) -> str | None:
        """A name of which a word is likely a misspelling. `may_replace` allows a wrong letter."""
        for key in _keys(word):
            for name in self._by_key.get(key, [])[:_MAX_ALIKE]:
                if name != word and _is_misspelling(word, name, may_replace):
                    return name
        return None


def _normalized(name: str) -> str:
    """A name in lower case, without accents, and with `_` for `-`."""
    unaccented = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    return unaccented.lower().replace("-", "_")


def _without_numbering(name: str) -> str:
    """A name without its digits, its primes and its angle brackets."""
    return re.sub(r"[\d'’′<>]", "", name)


def _keys(name: str) -> list[str]:
    """A name, whole and with each letter left out in turn: two similar names share a key."""
    whole = _normalized(name)
    if not 3 < len(whole) < _MAX_NAME:
        return [whole]
    return [whole, *(whole[:index] + whole[index + 1 :] for index in range(len(whole)))]


def _is_misspelling(word: str, name: str, may_replace: bool) -> bool:
    one, other = _normalized(word).strip("<>"), _normalized(name).strip("<>")
    # A token in capitals, a plural and a numbered series are usual ways to make a second name.
    if word.isupper() != name.isupper():
        return False
    if one == other:
        return len(one) > 2
    if one + "s" == other or _without_numbering(one) == _without_numbering(other):
        return False
    if sorted(one) == sorted(other):
        return len(one) > 3
    return max(len(one), len(other)) > 4 and (may_replace or len(one) != len(other))
