"""One claim of the paper, and its verdict."""

import math
from dataclasses import dataclass

from recsub.paper.trial import Trial

# Where the paper uses words, the claims read them as these figures.
CLOSE = 0.02
NEARLY_OPTIMAL = 0.90
MUCH_MORE = 2


@dataclass(frozen=True)
class Claim:
    where: str
    says: str
    measured: str
    # None where the trials cannot tell.
    holds: bool | None

    @property
    def verdict(self) -> str:
        return {True: "holds", False: "differs", None: "not tested"}[self.holds]


def chance(trial: Trial) -> float:
    """How far chance may move a share of the tail: three standard deviations of a fair coin's."""
    return 3 * 0.5 / math.sqrt(trial.tail_pages)


def points(difference: float) -> str:
    """A difference between two shares."""
    return f"{round(100 * difference, 1) + 0.0:+.1f} points"


def place(trial: Trial) -> str:
    return f"{trial.experiment}, c = {trial.c}"
