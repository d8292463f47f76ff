"""Gives some of a file's errors their fixes. Nothing is worked out for the others."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from cstar.c.file import CFile, bounds
from cstar.c.lowering.fixer import Fixer
from cstar.c.lowering.included import Included
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import TOKEN_FIXES, Violation
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note, Span, Stage, UnsafeFix
from cstar.language import tr
from cstar.limits import deep_recursion, paused_collector
from cstar.semantics.analyzer import Unit
from cstar.semantics.headers import UnreadHeaders

# Many errors can have one large fix. They carry it until their edits, in all, have this size.
_MAX_CARRIED = 1_000_000
_SIZE_OF_A_SPAN = 20


class Fixes:
    """`violations` has the one behind each error that a rule found."""

    def __init__(
        self,
        file: CFile,
        errors: Sequence[Diagnostic],
        violations: Sequence[tuple[Diagnostic, Violation]],
        headers: Sequence[Unit],
        unread: UnreadHeaders,
    ) -> None:
        self._violations = {(error.span, error.code): one for error, one in violations}
        places = [one.problem.place for _, one in violations if one.problem.is_suspect]
        suspects = sorted(bounds(place)[0] for place in places if not isinstance(place, Span))
        included = Included(file, headers, unread)
        self.fixer = Fixer(file, included, errors, suspects)

    def added_to(self, diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
        """The same diagnostics, which are in order, each with its fix if it has one."""
        done = []
        carried: Counter[Span] = Counter()  # a fix is known by its first edit
        with deep_recursion, paused_collector:
            for error in diagnostics:
                rewrite, stage = self._rewrite(error)
                if rewrite and rewrite.edits and carried[rewrite.edits[0].span] < _MAX_CARRIED:
                    edits = self._with_include(rewrite.edits, stage)
                    carried[rewrite.edits[0].span] += _size(edits)
                    error = _fixed(error, rewrite._replace(edits=edits), stage) if edits else error
                elif rewrite and not rewrite.edits and rewrite.message:
                    error = replace(error, notes=(*error.notes, Note(rewrite.message)))
                done.append(error)
        return done

    def _rewrite(self, error: Diagnostic) -> tuple[Rewrite | None, Stage]:
        if violation := self._violations.get((error.span, error.code)):
            rule = violation.rule
            return rule.fix(self.fixer, violation) if rule.fix else None, rule.stage
        if error.category == "subset" and error.code in TOKEN_FIXES:
            fix, stage = TOKEN_FIXES[error.code]
            return fix(self.fixer, error), stage
        return None, error.stage

    def _with_include(self, edits: Sequence[Edit], stage: Stage) -> list[Edit]:
        """In C, `uint64_t` needs its header. If that cannot be included, no edit is left."""
        is_first_use = not self._has_word_type or stage is Stage.TYPES
        if not is_first_use or not any("uint64_t" in edit.text for edit in edits):
            return list(edits)
        return [] if self._word_type_include is None else [*self._word_type_include, *edits]

    @cached_property
    def _word_type_include(self) -> list[Edit] | None:
        return self.fixer.including("stdint.h", "uint64_t")

    @cached_property
    def _has_word_type(self) -> bool:
        tokens = self.fixer.file.tokens
        return any(token.text == "uint64_t" and not token.is_made for token in tokens)


def _size(edits: Sequence[Edit]) -> int:
    return sum(_SIZE_OF_A_SPAN + len(edit.text) for edit in edits)


def _fixed(error: Diagnostic, rewrite: Rewrite, stage: Stage) -> Diagnostic:
    """The advice becomes the message of the fix. A guess stays beside a fix that is not certain."""
    message = rewrite.message or _default_message(error, rewrite)
    edits = tuple(sorted(rewrite.edits, key=lambda edit: (edit.span.start, edit.span.end)))
    fix = Fix(message, edits, True) if rewrite.is_certain else UnsafeFix(message, edits, False)
    guesses = [guess for guess in error.fixes if not fix.certain and guess.message != message]
    notes = tuple(note for note in error.notes if note.span is not None)
    return replace(error, notes=notes, fixes=(*guesses, fix), stage=stage)


def _default_message(error: Diagnostic, rewrite: Rewrite) -> str:
    """The message of a fix whose rewrite has none."""
    if advice := [note.message for note in error.notes if note.span is None]:
        return advice[0]
    if error.fixes and not rewrite.is_certain:  # it is shown after a guess, as the other choice
        return tr("or, if you did mean this, write it another way with the same meaning")
    return tr("keep what it means in C")
