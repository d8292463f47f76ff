"""Choosing the grammar that a sheet is marked with."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from cstar.diagnostics.display import at_most, one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar import loading
from cstar.grammar.model import Grammar, Rule
from cstar.lab.tables import folders
from cstar.lab.tables.listed_grammar import ListedGrammar, listed_grammar
from cstar.lab.tables.listings import NAME, listings_in, without_listings
from cstar.lab.tables.page import Page, sheet_error
from cstar.language import tr, tr_later

_MAX_NAMES = 5

Origin = Literal["given", "sheet", "beside", "fallback", "dialect"]
_REASONS: dict[Origin, str] = {
    "given": tr_later("given with --grammar"),
    "sheet": NAME,
    "beside": tr_later("the grammar file beside the sheet"),
    "fallback": tr_later("the sheet has no rules, and no grammar file is beside it"),
    "dialect": tr_later("ours: the sheet has no rules, and no grammar file is beside it"),
}


class MarkOptions(NamedTuple):
    """How to mark. `fallback` takes the place of the dialect's grammar, as the last resort."""

    grammar: Grammar | None = None
    fallback: Grammar | None = None
    optional_follow: bool = False  # FOLLOW is owed only for the non-terminals that are NULL
    dialect: str = "tp"
    notation: str | None = None  # of a grammar file beside a sheet


class GrammarChoice(NamedTuple):
    """A sheet's grammar, and where it comes from."""

    grammar: Grammar
    origin: Origin
    knows_preferences: bool = True  # not if it is from an older `lab sheet`, which listed none

    @property
    def fixed_name(self) -> str:
        """The grammar's name in CSV and JSON, which is the same in every language."""
        return NAME if self.origin == "sheet" else self.grammar.name

    @property
    def reason(self) -> str:
        """Why this grammar is the sheet's."""
        return tr(_REASONS[self.origin])

    def __str__(self) -> str:
        if self.origin == "sheet":
            return self.reason
        return f"{self.grammar.name} ({self.reason})"


def choose_grammar(
    path: str, pages: list[Page], options: MarkOptions
) -> tuple[GrammarChoice, list[Page]]:
    """The grammar of a sheet, and its pages without the rules they list. Raises CStarError."""
    listings = listings_in(path, pages)
    figures = without_listings(pages, listings)
    return _choose(path, listed_grammar(path, listings, figures), options), figures


def _choose(path: str, listed: ListedGrammar | None, options: MarkOptions) -> GrammarChoice:
    if options.grammar:
        return GrammarChoice(_given_grammar(path, options.grammar, listed), "given")
    if listed:
        return _sheets_own_grammar(path, listed, options)
    if beside := _grammar_beside(path, options.notation):
        return GrammarChoice(beside, "beside")
    if options.fallback:
        return GrammarChoice(options.fallback, "fallback")
    return GrammarChoice(loading.builtin(options.dialect), "dialect")


def _given_grammar(path: str, given: Grammar, listed: ListedGrammar | None) -> Grammar:
    """The grammar of --grammar, with the numbers that the sheet lists."""
    if listed is None:
        return given
    if difference := listed.difference(given):
        message = tr(
            "its rules are not those of {name}, as {difference}: "
            "leave out --grammar to mark it with its own",
            name=given.name,
            difference=difference,
        )
        raise sheet_error(path, message)
    return _renumbered(given, listed.numbers_for(given), given.preferred, like=given)


def _sheets_own_grammar(path: str, listed: ListedGrammar, options: MarkOptions) -> GrammarChoice:
    """The rules in a sheet. If they copy a known grammar, that supplies what they leave out."""
    beside = None
    with suppress(CStarError):  # a sheet with rules does not need the file beside it
        beside = _grammar_beside(path, options.notation)
    for known in (beside, options.fallback, loading.builtin(options.dialect)):
        if known and listed.difference(known) is None:
            preferred = listed.preferences_for(known) or known.preferred
            grammar = _renumbered(known, listed.numbers_for(known), preferred, like=listed.grammar)
            return GrammarChoice(grammar, "sheet")
    if slip := listed.misspelling():
        message = tr("the rules in it have a slip that would spoil the marks: {slip}", slip=slip)
        raise sheet_error(path, message)
    return GrammarChoice(listed.grammar, "sheet", not listed.listing.omits_preferences)


def _renumbered(
    grammar: Grammar, numbers: list[int], preferred: Iterable[Rule], *, like: Grammar
) -> Grammar:
    """A grammar with other numbers and preferences, and the name and warnings of `like`."""
    renumbered = Grammar(
        [(rule.head, rule.body) for rule in grammar.rules],
        name=like.name,
        preferred=[(rule.head, rule.body) for rule in preferred],
        numbers=numbers,
    )
    renumbered.warnings = like.warnings
    return renumbered


def _grammar_beside(path: str, notation: str | None) -> Grammar | None:
    """The one grammar beside a sheet or, of several, the one that has its name."""
    candidates = folders.grammars_beside(Path(path))
    if not candidates:
        return None
    first = _load(candidates[0], path, notation)
    # Copies of one grammar leave nothing to choose.
    if any(_load(file, path, notation).rules != first.rules for file in candidates[1:]):
        names = at_most(_MAX_NAMES, [file.name for file in candidates])
        message = tr(
            "its grammar may be {names}: use --grammar, or let only the right one have the "
            "sheet's name, as in {example}",
            names=one_of(names),
            example=f"{Path(path).stem}.grammar",
        )
        raise sheet_error(path, message)
    return first


def _load(file: Path, sheet: str, notation: str | None) -> Grammar:
    try:
        return folders.load_grammar(file, notation)
    except CStarError as error:
        cause = error.diagnostics[0]
        message = tr(
            "the grammar beside it cannot be read: {place}: {cause}",
            place=cause.place,
            cause=cause.message,
        )
        raise sheet_error(sheet, message) from None
