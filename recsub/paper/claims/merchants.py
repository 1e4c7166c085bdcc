"""What Section 5.2 reads from Figures 11 to 13. The paper's merchants are not public."""

from statistics import fmean

from recsub.paper.claims.claim import CLOSE, Claim, points
from recsub.paper.experiments import REAL
from recsub.paper.trial import PLAIN_GREEDY, Trials

_WHERE = "Figures 11 to 13"
_NO_TRIALS = "It needs a merchant's exports."


def _real(trials: Trials) -> Trials:
    return trials.where(experiment=tuple(REAL))


def greedy_reaches_85_percent(trials: Trials) -> Claim:
    says = "At c = 6, greedy reaches 85% of the estimate on every merchant."
    runs = _real(trials).where(c=6)
    plain = runs.where(algorithm=PLAIN_GREEDY)
    if not plain:
        return Claim(_WHERE, says, _NO_TRIALS, None)
    worst = min(plain, key=lambda trial: trial.quality)
    others = runs.where(graph=worst.graph, a=worst.a, algorithm=("greedy", "refined"))
    return Claim(
        _WHERE,
        says,
        f"Plain greedy does in {sum(t.quality >= 0.85 for t in plain)} of {len(plain)} cases. Its "
        f"lowest is {worst.quality:.1%}, on {worst.graph} for a = {worst.a}, where recsub's "
        f"{' and '.join(f'{t.algorithm} reaches {t.quality:.1%}' for t in others)}.",
        worst.quality >= 0.85,
    )


def _partition_against_greedy(trials: Trials, a: int) -> float | None:
    leads = _real(trials).where(a=a).leads("partition", PLAIN_GREEDY)
    return fmean(leads) if leads else None


def partition_keeps_up_for_small_a(trials: Trials) -> Claim:
    where, says = "Figures 11 and 12", "For a = 1 or 2, partition is as good as greedy, or better."
    first, second = (_partition_against_greedy(trials, a) for a in (1, 2))
    if first is None or second is None:
        return Claim(where, says, _NO_TRIALS, None)
    return Claim(
        where,
        says,
        f"On average it is {points(first)} from plain greedy for a = 1, and {points(second)} for "
        "a = 2.",
        min(first, second) >= -CLOSE,
    )


def partition_falls_behind(trials: Trials) -> Claim:
    where, says = "Figure 13", "For a larger a, partition does worse than greedy."
    lead = _partition_against_greedy(trials, 3)
    if lead is None:
        return Claim(where, says, _NO_TRIALS, None)
    return Claim(where, says, f"On average it is {points(lead)} from plain greedy.", lead < 0)


def sampling_trails_and_improves(trials: Trials) -> Claim:
    says = "Sampling is typically worse than greedy, and improves as c grows."
    runs = _real(trials)
    if not runs:
        return Claim(_WHERE, says, _NO_TRIALS, None)
    behind = [lead > 0 for lead in runs.leads(PLAIN_GREEDY, "sampling")]
    ends = min(trial.c for trial in runs), max(trial.c for trial in runs)
    low, high = (fmean(t.quality for t in runs.where(c=c, algorithm="sampling")) for c in ends)
    return Claim(
        _WHERE,
        says,
        f"It is behind plain greedy in {sum(behind)} of {len(behind)} cases. On average it reaches "
        f"{low:.1%} at c = {ends[0]}, and {high:.1%} at c = {ends[1]}.",
        fmean(behind) > 0.5 and high > low,
    )


CLAIMS = (
    greedy_reaches_85_percent,
    partition_keeps_up_for_small_a,
    partition_falls_behind,
    sampling_trails_and_improves,
)
