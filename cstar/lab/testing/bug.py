"""A likely bug of a parser, with the failures that it explains."""

from collections.abc import Callable
from dataclasses import dataclass, field

from cstar.grammar.symbols import Word
from cstar.lab.testing.coverage import GrammarPoint
from cstar.lab.testing.trials import Trial


@dataclass
class Bug:
    """Failures that seem to have one cause."""

    cause: str
    trials: list[Trial]
    point: GrammarPoint | None = None
    suspects: frozenset[str] = frozenset()  # the non-terminals that are as likely as the point's
    shows: Callable[[Word], bool] = lambda sentence: True  # whether a sentence could show this bug
    example: Trial = field(init=False)  # the failure to show: the first, until it is shrunk

    def __post_init__(self) -> None:
        self.example = self.trials[0]

    @property
    def decision(self) -> str | None:
        """Why the bug counts only under `--strict`, if it rests on one of our decisions."""
        return self.example.case.decision

    def absorb(self, trials: list[Trial]) -> None:
        """Take some more failures for this bug's own."""
        self.trials += trials


def suspiciousness(failures: int, passes: int, weight: float = 1) -> float:
    """How well a suspect tells the failures from the passes, given how many of each it is in.

    This is spectrum-based fault localization: the failures count in proportion to their share.
    `weight` is how much a pass speaks for the suspect.
    """
    return failures * failures / (failures + weight * passes)
