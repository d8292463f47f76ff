"""What a rule is: a check on one kind of node, with its code, its category and its fix.

    def _remove_plus(fixer: Fixer, violation: Violation) -> Rewrite | None:
        plus = violation.subject.first
        if not fixer.pins.can_replace(plus):
            return None
        return Rewrite([fixer.style.edit(*fixer.file.offsets(plus), "")])

    @rule("unary-plus", on=tree.Unary, fix=_remove_plus)
    def unary_plus(file: CFile, node: tree.Unary) -> Iterator[Problem]:
        if node.op == "+" and not file.has_form(node):
            yield Problem(node.first, tr("this `+` does nothing"), tr("remove `+`"))

A rule sees only the top-level declarations that the dialect's parser refused. To forbid what that
accepts, change the grammar or the analyzer. A dialect may gain the construct, so the check first
asks `file.has` or `file.has_form`.

A fix gives None where it has no edit, and runs only for an error that is shown or mended. For a
construct that the passes rewrite, it is `removed_by_passes` or `moved_by_passes`. Keep the default
`stage`, unless other fixes must see the result of this one. Give a `doubt` only if a slip nearby
can make the check fire falsely.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from cstar.c.file import CFile, Place
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.syntax import tree
from cstar.diagnostics.record import Category, Diagnostic, Fix, Span, Stage

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer


class Problem(NamedTuple):
    """What a check finds."""

    place: Place | Span
    message: str
    advice: Fix | str | None = None
    is_suspect: bool = False  # C allows it, but it is more often a slip than meant
    covers: bool = False  # nothing more is said of what the dialect lacks inside the node
    subject: tree.Node | None = None  # what the fix is about, if not the node that was checked


class Doubt(Enum):
    """When a rule's finding is more likely an echo: a second error that one slip has caused."""

    BESIDE_A_REPAIR = auto()  # it is what the slip has left of a statement
    IF_BRACES_MOVED = auto()  # it rests on which block a statement is in
    AFTER_ANY_GUESS = auto()  # it rests on the whole function


Check = Callable[[CFile, Any], Iterator[Problem]]
Fixing = Callable[["Fixer", "Violation"], Rewrite | None]
TokenFixing = Callable[["Fixer", Diagnostic], Rewrite | None]


class Rule(NamedTuple):
    """A constraint is a rule of C itself. It holds everywhere, and comes before any other."""

    code: str
    check: Check
    category: Category
    is_constraint: bool
    fix: Fixing | None
    stage: Stage
    doubt: Doubt | None


class Violation(NamedTuple):
    """A problem, the rule that found it, and the node that it was checking."""

    rule: Rule
    node: tree.Node
    problem: Problem

    @property
    def subject(self) -> Any:
        """The node that the fix is about."""
        return self.problem.subject or self.node


RULES: dict[type[tree.Node], list[Rule]] = defaultdict(list)
TOKEN_FIXES: dict[str, tuple[TokenFixing, Stage]] = {}

_C = TypeVar("_C", bound=Check)
_T = TypeVar("_T", bound=TokenFixing)
_Kinds = type[tree.Node] | tuple[type[tree.Node], ...]


def rule(
    code: str,
    *,
    on: _Kinds,
    fix: Fixing | None = None,
    stage: Stage = Stage.STATEMENTS,
    category: Category = "subset",
    doubt: Doubt | None = None,
    is_constraint: bool = False,
) -> Callable[[_C], _C]:
    """Have a check run on each node of some kinds."""

    def register(check: _C) -> _C:
        for kind in on if isinstance(on, tuple) else (on,):
            RULES[kind].append(Rule(code, check, category, is_constraint, fix, stage, doubt))
        return check

    return register


def constraint(
    code: str, *, on: _Kinds, category: Category = "meaning", doubt: Doubt | None = None
) -> Callable[[_C], _C]:
    """Register a rule for what C itself forbids."""
    return rule(code, on=on, category=category, doubt=doubt, is_constraint=True)


def token_fix(code: str, *, stage: Stage) -> Callable[[_T], _T]:
    """Give a fix to the `subset` errors of some code that are found before there is a tree."""

    def register(fix: _T) -> _T:
        TOKEN_FIXES[code] = fix, stage
        return fix

    return register


def removed_by_passes(fixer: "Fixer", violation: Violation) -> Rewrite | None:
    """The fix for a construct that some pass replaces, when it can."""
    return fixer.lowered(violation.subject, must_remove=True, advise=_can_advise(violation))


def moved_by_passes(fixer: "Fixer", violation: Violation) -> Rewrite | None:
    """The fix for a construct that the passes keep, but put where the dialect has it."""
    return fixer.lowered(violation.subject, must_remove=False, advise=_can_advise(violation))


def _can_advise(violation: Violation) -> bool:
    """What a suspect construct means in C is no advice: its author more likely meant another."""
    return not violation.problem.is_suspect
