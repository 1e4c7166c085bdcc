"""Other solvers on recsub's problem. OR-Tools and highspy may clash, so each gets a process."""

import time
from typing import NamedTuple

import numpy as np
from scipy import sparse

from recsub.choose.graph import Graph
from recsub.kernel import Flags, Floats


class Answer(NamedTuple):
    linked: Flags
    # The most that can be covered, where the solver proves it.
    bound: float | None
    seconds: float


def max_flow(graph: Graph) -> Answer:
    """The exact coverage for a = 1. It ignores the scores."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    pages, targets = np.arange(len(graph.slots)), len(graph.slots) + np.arange(len(graph.need))
    start, end = targets[-1] + 1, targets[-1] + 2
    flow = SimpleMaxFlow()
    edges = flow.add_arcs_with_capacity(
        graph.source, targets[graph.target], np.ones_like(graph.source)
    )
    flow.add_arcs_with_capacity(np.full_like(pages, start), pages, graph.slots)
    flow.add_arcs_with_capacity(targets, np.full_like(targets, end), graph.need)
    started = time.perf_counter()
    flow.solve(start, end)
    seconds = time.perf_counter() - started
    return Answer(flow.flows(edges) > 0, flow.optimal_flow(), seconds)


def min_cost_flow(graph: Graph, score: Floats, wanted: Flags) -> Answer:
    """Meets as much of the `wanted` targets' needs as it can, then has the highest score."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    pages, targets = np.arange(len(graph.slots)), len(graph.slots) + np.arange(len(graph.need))
    end, cost = np.full_like(targets, targets[-1] + 1), -np.round(1e5 * score / abs(score).max())
    flow = SimpleMinCostFlow()
    add = flow.add_arcs_with_capacity_and_unit_cost
    edges = add(graph.source, targets[graph.target], np.ones_like(graph.source), cost.astype(int))
    add(targets, end, graph.need * wanted, np.full_like(targets, -(10**8)))
    add(targets, end, np.full_like(targets, len(pages)), np.zeros_like(targets))
    flow.set_nodes_supplies(pages, graph.slots)
    flow.set_node_supply(end[0], -graph.slots.sum())
    started = time.perf_counter()
    flow.solve()
    seconds = time.perf_counter() - started
    return Answer(flow.flows(edges) > 0, None, seconds)


def integer_program(graph: Graph, time_limit: float) -> Answer:
    """HiGHS on coverage alone, with a 0/1 variable for each edge and each target."""
    import highspy

    edges, targets = np.arange(len(graph.source)), len(graph.need)
    ones = np.ones(len(edges))
    blocks = [
        [sparse.coo_array((ones, (graph.source, edges)), (len(graph.slots), len(edges))), None]
    ]
    needs = [(ones, graph.need), (graph.visits[graph.source], graph.need_visits)]
    for brought, needed in needs[: 2 if graph.need_visits.any() else 1]:
        links = sparse.coo_array((-brought, (graph.target, edges)))
        blocks.append([links, sparse.diags_array(needed.astype(float))])
    matrix = sparse.block_array(blocks, format="csc")
    rows, columns = matrix.shape

    model = highspy.HighsLp()
    model.num_row_, model.num_col_, model.sense_ = rows, columns, highspy.ObjSense.kMaximize
    model.col_cost_ = np.r_[0 * ones, np.ones(targets)]
    model.col_lower_, model.col_upper_ = np.zeros(columns), np.r_[ones, graph.need > 0]
    model.row_lower_ = np.full(rows, -np.inf)
    model.row_upper_ = np.r_[graph.slots, np.zeros(rows - len(graph.slots))]
    model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
    model.a_matrix_.value_ = matrix.data
    model.integrality_ = [highspy.HighsVarType.kInteger] * columns
    highs = highspy.Highs()
    for option, value in {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "time_limit": time_limit,
    }.items():
        highs.setOptionValue(option, value)
    highs.passModel(model)
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    solution, bound = highs.getSolution(), highs.getInfo().mip_dual_bound
    values = np.array(solution.col_value) if solution.value_valid else np.zeros(columns)
    return Answer(
        values[edges] > 0.5, np.floor(bound + 1e-6) if np.isfinite(bound) else None, seconds
    )
