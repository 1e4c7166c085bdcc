"""The theorems, and Figures 2 and 3. Those about greedy are tried on plain greedy."""

import math

from recsub.choose.problem import Problem
from recsub.paper import formulas
from recsub.paper.claims.claim import CLOSE, Claim, chance, place, points
from recsub.paper.experiments import FIGURE_3, SIMULATED
from recsub.paper.trial import PLAIN_GREEDY, Trial, Trials


def _sampling(trials: Trials) -> Trials:
    return trials.where(experiment=tuple(SIMULATED), algorithm="sampling")


def _above_theorem_1(trial: Trial) -> float:
    return trial.tail_share - formulas.sampling_lower_bound(trial.ck, trial.a, trial.tail_pages)


def theorem_1(trials: Trials) -> Claim:
    runs = _sampling(trials)
    miss = max(abs(_above_theorem_1(trial)) for trial in runs.where(a=1))
    gaps = [_above_theorem_1(trial) for trial in runs]
    return Claim(
        "Theorem 1",
        "Sampling covers at least the formula's share of the tail, and just that for a = 1.",
        f"Sampling is {points(min(gaps))} to {points(max(gaps))} from the formula, and for a = 1 "
        f"within {100 * miss:.1f}. Chance explains up to {100 * chance(runs[0]):.1f}.",
        min(gaps) >= -chance(runs[0]) and miss <= chance(runs[0]),
    )


def theorem_2(trials: Trials) -> Claim:
    dips = [
        min(_sampling(trials).where(experiment=figure), key=lambda trial: trial.quality)
        for figure in ("Figure 7", "Figure 8")
    ]
    found = " and ".join(f"{t.quality:.1%} at ck = {t.ck:g} ({place(t)})" for t in dips)
    return Claim(
        "Theorem 2, Figure 2",
        "For a = 1, sampling is at its worst at ck = 1, where it reaches 63%.",
        f"Its lowest points are {found}.",
        all(t.ck == 1 and abs(t.quality - formulas.sampling_ratio(1)) <= chance(t) for t in dips),
    )


def figure_3_is_enough(trials: Trials) -> Claim:
    solved = [round(formulas.required_ck(a), 2) for a in FIGURE_3]
    runs = trials.where(experiment="Figure 3")
    return Claim(
        "Figure 3",
        "For a = 1 to 5, sampling reaches 95% at ck = "
        f"{', '.join(f'{ck:.2f}' for ck in FIGURE_3.values())}.",
        f"Solving Theorem 1 gives {', '.join(f'{ck:.2f}' for ck in solved)}. There sampling "
        f"reaches {', '.join(f'{trial.quality:.1%}' for trial in runs)}.",
        solved == list(FIGURE_3.values()) and all(t.quality >= 0.95 - chance(t) for t in runs),
    )


def figure_3_is_needed(trials: Trials) -> Claim:
    runs = trials.where(experiment="Figure 3, Poisson")
    return Claim(
        "Figure 3",
        "Those values of ck are required for 95%.",
        f"The Poisson limit asks for only {', '.join(f'{trial.ck:.2f}' for trial in runs)}. There "
        f"sampling reaches {', '.join(f'{trial.quality:.1%}' for trial in runs)}.",
        not any(t.ck < FIGURE_3[t.a] - 0.1 and t.quality >= 0.95 - chance(t) for t in runs),
    )


def theorem_4(trials: Trials) -> Claim:
    # As ck grows, the margin shrinks below one page, and the theorem's probability is no guide.
    runs = [t for t in _sampling(trials).where(a=1) if t.tail_pages * math.exp(-t.ck) >= 50]
    worst = max((1 - trial.tail_share) / math.exp(-trial.ck) for trial in runs)
    return Claim(
        "Theorem 4",
        "For a = 1, sampling almost never misses twice as many pages as expected.",
        f"It misses at most {worst:.2f} times as many, in the {len(runs)} trials where 50 or more "
        "are expected.",
        worst < 2,
    )


def theorem_5(trials: Trials) -> Claim:
    runs = trials.where(experiment=tuple(SIMULATED), algorithm=PLAIN_GREEDY)
    closest = min(runs, key=lambda trial: trial.quality - formulas.greedy_worst_case(trial.a))
    floor = formulas.greedy_worst_case(closest.a)
    return Claim(
        "Theorem 5",
        "Greedy covers at least 1/(a + 1) of the optimum.",
        f"Its closest call is {closest.quality:.1%} of the upper bound, against {floor:.0%} "
        f"({place(closest)}).",
        closest.quality >= floor,
    )


def theorem_6(trials: Trials) -> Claim:
    trial = trials.one(experiment="Theorem 6")
    p = trial.candidate_links / (trial.head_pages * trial.tail_pages)
    bound = formulas.greedy_lower_bound(trial.head_pages, trial.tail_pages, p, trial.c, trial.a)
    return Claim(
        "Theorem 6",
        "On an Erdős-Rényi graph, greedy covers at least the formula's number of pages.",
        f"It covers {trial.covered:,} of {trial.tail_pages:,}, and the formula gives {bound:,.0f}.",
        trial.covered >= bound,
    )


def theorem_7(trials: Trials) -> Claim:
    runs = trials.where(experiment="Theorem 7")
    found = ", ".join(f"{1 - t.tail_share:.1%} of {t.tail_pages:,}" for t in runs)
    return Claim(
        "Theorem 7",
        "With p = log |L| / |L| and slots to spare, the share that greedy misses falls with size.",
        f"It misses {found} pages.",
        runs[-1].tail_share > runs[0].tail_share,
    )


def theorem_8(trials: Trials) -> Claim:
    trial = trials.one(experiment="Theorem 8")
    missed = trial.tail_pages - trial.covered
    return Claim(
        "Theorems 8 and 9",
        "At p = (log n - log log n) / n, a large graph has a perfect matching.",
        f"The largest matching misses {missed} of {trial.tail_pages:,} pages. At that p about "
        f"log n = {math.log(trial.tail_pages):.0f} pages on each side have no edge at all.",
        missed == 0,
    )


def theorem_10(trials: Trials) -> Claim:
    trial = trials.one(experiment="Theorem 10")
    return Claim(
        "Theorem 10",
        "At p = a (log |L| - log log |L|) / |L|, partition is within ε of the optimum.",
        f"With ε = {Problem.epsilon} it reaches {trial.quality:.2%} of the upper bound, at "
        f"c = {trial.c} and a = {trial.a}.",
        trial.quality >= 1 - Problem.epsilon,
    )


def other_models(trials: Trials) -> Claim:
    runs = trials.where(experiment="Section 6")
    found = " and ".join(f"{trial.quality:.1%} on the {trial.graph} model" for trial in runs)
    return Claim(
        "Section 6",
        "The analysis of sampling extends to the hierarchical and Cartesian models.",
        f"At ck = 1 it reaches {found}, where Theorem 1 gives {formulas.sampling_ratio(1):.1%}.",
        all(abs(_above_theorem_1(trial)) <= CLOSE for trial in runs),
    )


CLAIMS = (
    theorem_1,
    theorem_2,
    figure_3_is_enough,
    figure_3_is_needed,
    theorem_4,
    theorem_5,
    theorem_6,
    theorem_7,
    theorem_8,
    theorem_10,
    other_models,
)
