"""The grammar that a sheet lists, and how it compares with one that is known."""

from itertools import count

from cstar.diagnostics.display import quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.model import Grammar, Rule
from cstar.lab.tables.listings import Listing
from cstar.lab.tables.page import Page, check_size, sheet_error
from cstar.lab.tables.sheet import FilledSheet
from cstar.lab.tables.spellings import Spellings
from cstar.language import tr

_MAX_LISTINGS = 4  # that are tried
_MAX_REMARK = 2  # lines with an arrow that may be no grammar, without an error


class ListedGrammar:
    """A listing, once it is parsed. One that defines few of the sheet's rows is a remark."""

    def __init__(self, listing: Listing, grammar: Grammar, pages: list[Page]) -> None:
        self.listing, self.grammar = listing, grammar
        sheet = FilledSheet(pages, Spellings(grammar))
        self.rows = len(sheet.heads)
        self.is_remark = not listing.is_from_lab_sheet and self.rows <= len(
            sheet.doubts.unknown_labels
        )

    def misspelling(self) -> str | None:
        """The warning on a misspelt name, if that cuts some typed rules off from the others."""
        messages = {warning.code: warning.message for warning in reversed(self.grammar.warnings)}
        if self.listing.is_from_lab_sheet or "useless-symbol" not in messages:
            return None
        return messages.get("misspelt-symbol")

    def _copies(self, known: Grammar) -> dict[Rule, Rule]:
        """For each rule of a known grammar that is listed, the listed rule."""
        spellings = Spellings(known)
        copies: dict[Rule, Rule] = {}
        for listed in self.grammar.rules:
            head = spellings.nonterminal(listed.head)
            same = spellings.rules(head, list(listed.body)) if head else []
            if rule := next((rule for rule in same if rule not in copies), None):
                copies[rule] = listed
        return copies

    def difference(self, known: Grammar) -> str | None:
        """How it differs from a known grammar.

        A student who copies one may leave out whole non-terminals, such as `fichier`.
        """
        copies = self._copies(known)
        copied = set(copies.values())
        for listed in self.grammar.rules:
            if listed not in copied:
                return tr("it lists {rule}", rule=quote(str(listed)))
        heads = {rule.head for rule in copies}
        for rule in known.rules:
            if rule not in copies and (rule.head in heads or self.listing.is_from_lab_sheet):
                return tr("it lacks {rule}", rule=quote(str(rule)))
        return None

    def numbers_for(self, known: Grammar) -> list[int]:
        """The sheet's number for each rule of the known grammar that it is a copy of."""
        copies = self._copies(known)
        own = [rule.number for rule in known.rules]
        is_in_order = own == list(range(1, len(own) + 1))
        # Without numbers, the order of a whole copy counts, unless the grammar has its own.
        if not self.listing.is_numbered and not (is_in_order and len(copies) == len(own)):
            return own
        taken = {listed.number for listed in copies.values()}
        spare = count(max(*taken, *own) + 1)
        numbers = []
        for rule in known.rules:
            if rule in copies:
                numbers.append(copies[rule].number)
            else:
                numbers.append(next(spare) if rule.number in taken else rule.number)
        return numbers

    def preferences_for(self, known: Grammar) -> list[Rule]:
        """The rules of a known grammar that the sheet prefers."""
        copies = self._copies(known)
        return [rule for rule in copies if copies[rule] in self.grammar.preferred]


def listed_grammar(path: str, listings: list[Listing], pages: list[Page]) -> ListedGrammar | None:
    """The listing that defines most of a sheet's rows or, of two, the later. Raises CStarError."""
    has_question_mark = any("'?'" in row for page in pages for row in page)
    longest = sorted(listings, key=lambda listing: len(listing.lines), reverse=True)
    if longest and (broken := longest[0].broken_lines):
        raise _unreadable_rules(path, tr("{text} is no rule", text=quote(broken[0])))
    found = []
    for listing in sorted(longest[:_MAX_LISTINGS], key=listings.index, reverse=True):
        try:
            grammar = listing.grammar(has_question_mark=has_question_mark)
        except CStarError as error:
            if listing is longest[0] and len(listing.lines) > _MAX_REMARK:
                raise _unreadable_rules(path, error.diagnostics[0].message) from None
            continue
        check_size(grammar, path)
        found.append(ListedGrammar(listing, grammar, pages))
    grammars = [listed for listed in found if not listed.is_remark]
    return max(grammars, key=lambda one: (one.rows, one.listing.is_numbered), default=None)


def _unreadable_rules(path: str, cause: str) -> CStarError:
    return sheet_error(path, tr("the rules in it cannot be read: {cause}", cause=cause))
