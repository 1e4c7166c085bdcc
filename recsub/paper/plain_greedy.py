"""Algorithm 2 with nothing added, to test what the paper says of its own greedy.

recsub's `greedy` makes the two free choices with care, and so covers more.
"""

import numpy as np

from recsub.paper.models import Graph


def covered_by_plain_greedy(graph: Graph, c: int, a: int, seed: int) -> int:
    """Tail pages come in random order, and each takes a of its free sources at random.

    One order of sources for all would use up the first head pages early, and cover less.
    """
    random = np.random.default_rng(seed)
    turn = random.permutation(graph.tail_pages)[graph.target]
    sources = graph.source[np.argsort(turn * len(turn) + random.permutation(len(turn)))]
    free_slots = [c] * graph.head_pages
    covered = first = 0
    for count in np.bincount(turn).tolist():
        free = [page for page in sources[first : first + count].tolist() if free_slots[page]]
        if len(free) >= a:
            for page in free[:a]:
                free_slots[page] -= 1
            covered += 1
        first += count
    return covered
