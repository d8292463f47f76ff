"""The programs on which a parser is tried."""

from collections.abc import Iterator

import cstar
from cstar.lab.testing.case import Case
from cstar.lab.testing.corner_cases import CORNER_CASES
from cstar.lab.testing.near_misses import near_misses
from cstar.lab.testing.reference import case_of
from cstar.lab.testing.sizes import SIZES
from cstar.lab.testing.valid import valid_sentences


def cases(seed: int = 0, *, quick: bool = False) -> list[Case]:
    """The suite. A report shows its first program that fails, so the plainest come first."""
    valid = valid_sentences(seed)
    edits = near_misses(valid.with_braces, seed, quick=quick)
    written_out = list(_written_out())
    written_valid = [case for case in written_out if case.is_valid]
    written_invalid = [case for case in written_out if not case.is_valid]
    groups = [
        [*map(case_of, valid.with_braces), *written_valid],
        [*map(case_of, valid.without_braces)],
        [*(case_of(edit.result, edit) for edit in edits), *written_invalid],
    ]
    by_text: dict[str, Case] = {}
    for group in groups:
        cases_of_group = [case for case in group if case is not None]
        for case in sorted(cases_of_group, key=lambda case: (len(case.text), case.text)):
            by_text.setdefault(case.text, case)
    return [_with_path(case, number) for number, case in enumerate(by_text.values(), 1)]


def _written_out() -> Iterator[Case]:
    for corner in (*CORNER_CASES, *SIZES):
        for text in corner.valid:
            yield Case(text, cstar.parse(text), subject=corner.subject, decision=corner.decision)
        for text in corner.invalid:
            yield Case(text, None, subject=corner.subject, decision=corner.decision)


def _with_path(case: Case, number: int) -> Case:
    folder = "valid" if case.is_valid else "invalid"
    if case.decision:
        folder = f"decisions/{folder}"
    return case._replace(path=f"{folder}/{number:04}.c")


def files(suite: list[Case]) -> dict[str, str]:
    """The suite as a folder: each program, and the tree of each valid one."""
    texts = {}
    for case in suite:
        assert case.path is not None
        texts[case.path] = case.text
        if case.tree:
            dump = cstar.to_json(case.tree, positions=False, indent=True)
            texts[case.path.removesuffix(".c") + ".json"] = dump + "\n"
    return texts
