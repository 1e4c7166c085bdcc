"""Random numbers that depend on the seed and the pages alone, not on the order of the rows."""

import numpy as np
from numpy.typing import NDArray

from recsub.kernel import Ints, Longs


def draw(seed: int, source: Ints, target: Ints) -> Longs:
    """A uniform number in [0, 2**62) for each pair."""
    pair = source.astype(np.uint64) << np.uint64(32) | target.astype(np.uint64)
    salt = _mix(np.array([(seed + 1) % 2**64], np.uint64))
    return (_mix(pair + salt) >> np.uint64(2)).astype(np.int64)


def _mix(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The finaliser of SplitMix64."""
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
