"""Which diagnostics to show when there are too many."""

from collections.abc import Container, Iterable, Sequence

from cstar.diagnostics.record import Diagnostic


def without(ignored: Container[str], found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The diagnostics, less the warnings with these codes. An error cannot be ignored."""
    return [one for one in found if one.severity == "error" or one.code not in ignored]


def repeat_groups(found: Sequence[Diagnostic]) -> list[list[int]]:
    """The indices of the diagnostics, in groups: each diagnostic, followed by its repeats.

    Only one of category `subset` can be a repeat. Any other is alone in its group.
    """
    groups: dict[object, list[int]] = {}
    for index, one in enumerate(found):
        if one.category == "subset":
            message = one.without_remark or one.message
            groups.setdefault((one.code, message), []).append(index)
        else:
            groups[index] = [index]
    return list(groups.values())


def up_to(
    limit: int | None, found: Sequence[Diagnostic], *, by_group: bool = False
) -> tuple[tuple[Diagnostic, ...], bool]:
    """The diagnostics, cut down to at most `limit` errors; and whether any were cut.

    They must be in source order. Errors that are errors in C too are kept before those of
    category `subset`. With `by_group`, an error and its repeats count as one.
    """
    indices = [index for index, one in enumerate(found) if one.severity == "error"]
    errors = [found[index] for index in indices]
    groups = repeat_groups(errors) if by_group else [[number] for number in range(len(errors))]
    if not limit or len(groups) <= limit:
        return tuple(found), False
    groups.sort(key=lambda group: errors[group[0]].category == "subset")
    kept_errors = {indices[number] for group in groups[:limit] for number in group}
    first_cut = min(errors[group[0]].start for group in groups[limit:])
    kept = tuple(
        one
        for index, one in enumerate(found)
        if index in kept_errors or (one.severity == "warning" and one.start < first_cut)
    )
    return kept, True
