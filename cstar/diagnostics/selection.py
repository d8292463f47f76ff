"""Which diagnostics to show when there are too many."""

from collections.abc import Container, Iterable, Sequence

from cstar.diagnostics.record import Diagnostic


def without(ignored: Container[str], found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """All but the warnings with these codes. An error cannot be ignored."""
    return [one for one in found if one.severity == "error" or one.code not in ignored]


def grouped(found: Iterable[Diagnostic]) -> list[list[Diagnostic]]:
    """Each diagnostic with its repeats. Only a departure from the dialect counts as repeated."""
    groups: dict[object, list[Diagnostic]] = {}
    for index, one in enumerate(found):
        # The first error may end with a remark about the other dialect.
        cause = (one.code, one.message.partition(" (the file's")[0])
        groups.setdefault(cause if one.category == "subset" else index, []).append(one)
    return list(groups.values())


def up_to(
    limit: int | None, found: Sequence[Diagnostic], *, by_group: bool = False
) -> tuple[tuple[Diagnostic, ...], bool]:
    """Some diagnostics, which are in order, with at most `limit` errors; and whether any were cut.

    Real mistakes get their room before departures do. `by_group`, a repeat takes none.
    """
    errors = [one for one in found if one.severity == "error"]
    groups = grouped(errors) if by_group else [[error] for error in errors]
    if not limit or len(groups) <= limit:
        return tuple(found), False
    groups.sort(key=lambda group: group[0].category == "subset")
    kept = {id(error) for group in groups[:limit] for error in group}
    end = min(group[0].start for group in groups[limit:])
    shown = (
        one for one in found if id(one) in kept or (one.severity != "error" and one.start < end)
    )
    return tuple(shown), True
