"""Which graphs are drawn, and which algorithms run on them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from recsub.choose import ALGORITHMS
from recsub.paper import cost, formulas, models
from recsub.paper.models import Graph
from recsub.paper.trial import PLAIN_GREEDY, Lab, Setup, Trial

DEGREE = 20
# Figures 7 to 10: a, and k = |L|/|R|.
SIMULATED = {
    "Figure 7": (1, 0.25),
    "Figure 8": (1, 0.5),
    "Figure 9": (2, 0.5),
    "Figure 10": (4, 0.5),
}
# Figures 11 to 13: a.
REAL = {"Figure 11": 1, "Figure 12": 2, "Figure 13": 3}
COST = "Figures 5 and 6"
FIGURE_3 = {1: 3.00, 2: 4.74, 3: 7.05, 4: 10.01, 5: 13.48}


@dataclass(frozen=True)
class Plan:
    """How large the experiments are."""

    tail_pages: int
    # The claims look at every c with ck = a, which are 2, 4 and 8, and on merchants at c = 6.
    simulated_c: tuple[int, ...]
    real_c: tuple[int, ...]
    # |L| of each graph in Figures 5 and 6.
    cost_sizes: tuple[int, ...]


FULL = Plan(
    tail_pages=100_000,
    simulated_c=(1, 2, 3, 4, 6, 8, 10, 12, 16),
    real_c=(1, 2, 3, 4, 6, 8, 10),
    cost_sizes=(1_000, 3_000, 10_000, 30_000, 100_000),
)
QUICK = Plan(
    tail_pages=10_000,
    simulated_c=(1, 2, 4, 6, 8, 12, 16),
    real_c=(2, 6, 10),
    cost_sizes=(1_000, 3_000, 10_000),
)


def run_all(lab: Lab, plan: Plan, merchants: Mapping[str, Graph]) -> Iterator[Trial]:
    for experiment in (figure_3, figures_5_and_6, figures_7_to_10, erdos_renyi, other_models):
        yield from experiment(lab, plan)
    for name, graph in merchants.items():
        for figure, a in REAL.items():
            for c in plan.real_c:
                yield from lab.run(Setup(figure, name, graph, c, a, real=True))


def figure_3(lab: Lab, plan: Plan) -> Iterator[Trial]:
    """Sampling at the ck that Figure 3 asks for, and at the ck that the Poisson limit asks for."""
    c, tail = 10, plan.tail_pages
    for a in FIGURE_3:
        for experiment, coverage in (
            ("Figure 3", formulas.sampling_lower_bound),
            ("Figure 3, Poisson", formulas.sampling_limit),
        ):
            head = math.ceil(formulas.required_ck(a, coverage=coverage) * tail / c)
            graph = models.fixed_degree(head, tail, DEGREE, lab.seed)
            yield from lab.run(Setup(experiment, "fixed-degree", graph, c, a), ["sampling"])


def figures_5_and_6(lab: Lab, plan: Plan) -> Iterator[Trial]:
    graphs = [models.fixed_degree(head, 4 * head, DEGREE, lab.seed) for head in plan.cost_sizes]
    setups = [Setup(COST, "fixed-degree", graph, c=10, a=3) for graph in graphs]
    for algorithm in ALGORITHMS:
        yield from cost.measure(lab, setups, algorithm)


def figures_7_to_10(lab: Lab, plan: Plan) -> Iterator[Trial]:
    for figure, (a, k) in SIMULATED.items():
        graph = models.fixed_degree(round(k * plan.tail_pages), plan.tail_pages, DEGREE, lab.seed)
        for c in plan.simulated_c:
            yield from lab.run(Setup(figure, "fixed-degree", graph, c, a))


def erdos_renyi(lab: Lab, plan: Plan) -> Iterator[Trial]:
    """The graphs that Theorems 6 to 10 speak of."""

    def setup(experiment: str, head: int, tail: int, degree: float, c: int, a: int) -> Setup:
        graph = models.erdos_renyi(head, tail, degree / head, lab.seed)
        return Setup(experiment, "Erdős-Rényi", graph, c, a)

    large = plan.tail_pages // 4
    # Slots for one and a half times the need. Theorem 6 says nothing on a sparser graph.
    yield from lab.run(setup("Theorem 6", large, 4 * large, 16, c=12, a=2), [PLAIN_GREEDY])
    for head in (large // 25, large // 5, large):
        growing = setup("Theorem 7", head, 4 * head, math.log(head), c=10, a=2)
        yield from lab.run(growing, [PLAIN_GREEDY])
    threshold = math.log(large) - math.log(math.log(large))
    yield from lab.run(setup("Theorem 8", large, large, threshold, c=1, a=1), ["refined"])
    tight = setup("Theorem 10", large, 4 * large, 2 * threshold, c=8, a=2)
    yield from lab.run(tight, ["partition"])


def other_models(lab: Lab, plan: Plan) -> Iterator[Trial]:
    """Sampling at ck = 1 on the models of Section 6, with 20 draws for each head page."""
    head, tail = plan.tail_pages // 4, plan.tail_pages
    blocks = [[14 if row == column else 2 for column in range(4)] for row in range(4)]
    graphs = {
        "hierarchical": models.hierarchical(head, tail, (1, 2, 3, 5, 9), lab.seed),
        "Cartesian": models.cartesian(head, tail, blocks, lab.seed),
    }
    for name, graph in graphs.items():
        yield from lab.run(Setup("Section 6", name, graph, c=4, a=1), ["sampling"])
