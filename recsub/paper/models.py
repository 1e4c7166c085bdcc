"""The paper's random graphs. The same arguments and seed give the same graph."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Pages = NDArray[np.int64]


@dataclass(frozen=True)
class Graph:
    """Distinct edges from head pages to tail pages. Each side is numbered from 0."""

    head_pages: int
    tail_pages: int
    source: Pages
    target: Pages


def fixed_degree(head_pages: int, tail_pages: int, degree: int, seed: int = 0) -> Graph:
    """Section 4.1: each head page draws `degree` tail pages, with replacement."""
    return cartesian(head_pages, tail_pages, [[degree]], seed)


def erdos_renyi(head_pages: int, tail_pages: int, p: float, seed: int = 0) -> Graph:
    """Section 4.2: each edge is there with probability p, whatever the others."""
    random = np.random.default_rng(seed)
    pairs = head_pages * tail_pages
    return _graph(
        head_pages, tail_pages, random.choice(pairs, random.binomial(pairs, p), replace=False)
    )


def hierarchical(head_pages: int, tail_pages: int, degrees: Sequence[int], seed: int = 0) -> Graph:
    """Section 6: both sides lie, in order, under one binary tree of categories.

    A head page draws `degrees[depth]` tail pages from under its own category at each depth: from
    the whole tail at depth 0, from its half at depth 1, and so on.
    """
    random = np.random.default_rng(seed)
    edges = []
    for depth, degree in enumerate(degrees):
        source = np.repeat(np.arange(head_pages), degree)
        category = source * 2**depth // head_pages
        edges.append(source * tail_pages + _draw(random, category, 2**depth, tail_pages))
    return _graph(head_pages, tail_pages, np.concatenate(edges))


def cartesian(
    head_pages: int, tail_pages: int, degrees: Sequence[Sequence[int]], seed: int = 0
) -> Graph:
    """Section 6: both sides are cut into even blocks, with a fixed-degree graph for each pair.

    A page of head block i draws `degrees[i][j]` pages from tail block j.
    """
    head_blocks, tail_blocks = np.shape(degrees)
    head = np.arange(head_pages)
    draws = np.array(degrees)[head * head_blocks // head_pages].ravel()
    source, block = np.divmod(np.repeat(np.arange(len(draws)), draws), tail_blocks)
    target = _draw(np.random.default_rng(seed), block, tail_blocks, tail_pages)
    return _graph(head_pages, tail_pages, source * tail_pages + target)


def _draw(random: np.random.Generator, block: Pages, blocks: int, pages: int) -> Pages:
    """One page from each given block. Page v lies in block v * blocks // pages."""
    if blocks > pages:
        raise ValueError(f"{pages} tail pages cannot be cut into {blocks} blocks")
    return random.integers(-(-block * pages // blocks), -(-(block + 1) * pages // blocks))


def _graph(head_pages: int, tail_pages: int, edges: Pages) -> Graph:
    source, target = np.divmod(np.unique(edges), tail_pages)
    return Graph(head_pages, tail_pages, source, target)
