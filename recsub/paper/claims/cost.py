"""What the paper says of time and memory, judged on the largest graph of Figures 5 and 6."""

from recsub.choose.problem import Problem
from recsub.paper.claims.claim import MUCH_MORE, Claim
from recsub.paper.experiments import COST
from recsub.paper.trial import Trials

# Within a batch or two, a streaming algorithm holds the whole graph as the others do.
_ENOUGH_BATCHES = 4


def _partition_costs_more(trials: Trials, where: str, says: str, field: str, unit: str) -> Claim:
    runs = trials.where(experiment=COST)
    largest = runs.where(algorithm="partition")[-1]
    cost = {t.algorithm: getattr(t, field) for t in runs.where(head_pages=largest.head_pages)}
    found = ", ".join(f"{name} {value:.3g} {unit}" for name, value in cost.items())
    measured = f"On {largest.candidate_links:,} candidate links: {found}."
    if largest.candidate_links < _ENOUGH_BATCHES * Problem.batch_rows:
        return Claim(where, says, f"{measured} That is too few to tell, so run in full.", None)
    ratio = cost["partition"] / max(cost["sampling"], cost["greedy"])
    measured += f" Partition takes {ratio:.1f} times as much, where the claim needs {MUCH_MORE}."
    return Claim(where, says, measured, ratio >= MUCH_MORE)


def time(trials: Trials) -> Claim:
    says = "Partition takes much longer than sampling and greedy."
    return _partition_costs_more(trials, "Figure 5", says, "cpu_seconds", "s")


def memory(trials: Trials) -> Claim:
    says = "Partition takes much more memory than sampling and greedy."
    return _partition_costs_more(trials, "Figure 6", says, "memory_mib", "MiB")


def million_pages(_: Trials) -> Claim:
    return Claim(
        "Section 3.2",
        "Matching on a million pages with 100 candidates each needs over 160 GB.",
        "No graph here is that large. The project's scale benchmark runs such a shop.",
        None,
    )


CLAIMS = (time, memory, million_pages)
