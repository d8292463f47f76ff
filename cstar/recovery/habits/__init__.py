"""Habits brought from C, each with a message that says what to write instead.

A habit is a function that looks at a site and gives a Finding if it recognizes it.
"""

from collections.abc import Callable, Iterable

from cstar.recovery.habits import declarations, expressions, keywords, operators, statements
from cstar.recovery.site import Finding, Site

_Habit = Callable[[Site], Finding | None]


def foreign(site: Site) -> Finding | None:
    """A keyword or an operator that the dialect lacks: the cause is beyond doubt."""
    return _first(site, (*keywords.HABITS, *operators.HABITS))


def misuse(site: Site) -> Finding | None:
    """The dialect's own tokens, used as C would: a mere slip may explain it better."""
    return _first(site, (*declarations.HABITS, *statements.HABITS, *expressions.HABITS))


def _first(site: Site, habits: Iterable[_Habit]) -> Finding | None:
    return next(filter(None, (habit(site) for habit in habits)), None)
