"""What Section 5.1 reads from Figures 7 to 10. The paper's greedy is plain greedy."""

from statistics import fmean

from recsub.paper.claims.claim import CLOSE, NEARLY_OPTIMAL, Claim, place, points
from recsub.paper.experiments import SIMULATED
from recsub.paper.trial import PLAIN_GREEDY, Trials


def _simulated(trials: Trials) -> Trials:
    return trials.where(experiment=tuple(SIMULATED))


def greedy_beats_sampling(trials: Trials) -> Claim:
    runs = _simulated(trials)
    leads = runs.leads(PLAIN_GREEDY, "sampling")
    last_c = max(trial.c for trial in runs)
    last = max(runs.where(a=1, c=last_c).leads(PLAIN_GREEDY, "sampling"))
    return Claim(
        "Figures 7 to 10",
        "Greedy beats sampling in all cases, and for a = 1 its lead vanishes as c grows.",
        f"Plain greedy leads by {points(min(leads))} to {points(max(leads))}. For a = 1 and "
        f"c = {last_c} the lead is at most {points(last)}.",
        min(leads) >= 0 and last <= CLOSE,
    )


def order_at_the_dip(trials: Trials) -> Claim:
    quality = {t.algorithm: t.quality for t in trials.where(experiment="Figure 7", c=4)}
    ranked = sorted(quality, key=lambda name: -quality[name])
    return Claim(
        "Figure 7",
        "At the dip, c = 4, partition beats greedy, and greedy beats sampling.",
        f"In order: {', '.join(f'{name} {quality[name]:.2%}' for name in ranked)}.",
        quality["partition"] > quality[PLAIN_GREEDY] > quality["sampling"],
    )


def partition_has_no_dip(trials: Trials) -> Claim:
    runs = _simulated(trials).where(a=1, algorithm="partition")
    dip = min(trial.quality for trial in runs if trial.ck == 1)
    elsewhere = fmean(trial.quality for trial in runs if trial.ck != 1)
    return Claim(
        "Figures 7 and 8",
        "Partition is immune to the dip at ck = 1.",
        f"It reaches at least {dip:.1%} there, and {elsewhere:.1%} on average elsewhere.",
        dip >= elsewhere - CLOSE,
    )


def partition_is_best_for_small_a(trials: Trials) -> Claim:
    runs = _simulated(trials)
    leads = [fmean(runs.where(a=a).leads("partition", PLAIN_GREEDY)) for a in (1, 2)]
    tuned = fmean(runs.where(a=(1, 2)).leads("partition", "greedy"))
    return Claim(
        "Figures 7 to 9",
        "For a = 1 or 2, partition is the best of the three.",
        f"On average it is {points(leads[0])} from plain greedy for a = 1, and {points(leads[1])} "
        f"for a = 2. It is {points(tuned)} from recsub's greedy.",
        min(leads) > 0,
    )


def greedy_wins_for_large_a(trials: Trials) -> Claim:
    lead = fmean(trials.where(experiment="Figure 10").leads("partition", PLAIN_GREEDY))
    return Claim(
        "Figure 10",
        "Partition degrades as a grows, and greedy then beats it.",
        f"For a = 4, partition is on average {points(lead)} from plain greedy.",
        lead < 0,
    )


def greedy_is_nearly_optimal(trials: Trials) -> Claim:
    plain, tuned = (
        min(_simulated(trials).where(algorithm=name), key=lambda trial: trial.quality)
        for name in (PLAIN_GREEDY, "greedy")
    )
    return Claim(
        "Figures 7 to 10",
        f"Greedy is nearly optimal (read as {NEARLY_OPTIMAL:.0%} or more), whatever c and a.",
        f"Plain greedy's lowest point is {plain.quality:.1%} ({place(plain)}). That of recsub's "
        f"greedy is {tuned.quality:.1%} ({place(tuned)}).",
        plain.quality >= NEARLY_OPTIMAL,
    )


def sampling_needs_a_large_c(trials: Trials) -> Claim:
    runs = trials.where(experiment=("Figure 8", "Figure 9", "Figure 10"), algorithm="sampling")
    last_c = max(trial.c for trial in runs)
    small, large = ([trial.quality for trial in runs.where(c=c)] for c in (4, last_c))
    return Claim(
        "Figures 8 to 10",
        "Sampling does worse as a grows, and recovers as c grows.",
        f"For a = 1, 2 and 4 it reaches {', '.join(f'{share:.1%}' for share in small)} at c = 4, "
        f"and {', '.join(f'{share:.1%}' for share in large)} at c = {last_c}.",
        small == sorted(small, reverse=True) and min(large) > max(small),
    )


CLAIMS = (
    greedy_beats_sampling,
    order_at_the_dip,
    partition_has_no_dip,
    partition_is_best_for_small_a,
    greedy_wins_for_large_a,
    greedy_is_nearly_optimal,
    sampling_needs_a_large_c,
)
