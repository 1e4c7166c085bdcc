"""Gives each distinct text a number, with few waits for memory."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from recsub.kernel import Ints, Longs, inline, kernel, prefetch, word_at

Bytes = NDArray[np.uint8]
# How many rows ahead memory is asked for. One wait for it lasts about as long as these take.
_AHEAD = 16
# Odd, with bits as irregular as can be: 2 ** 64 divided by the golden ratio.
_MIXER = 0x9E3779B97F4A7C15 - 2**64


class Texts(NamedTuple):
    """Text n is data[starts[n]:starts[n + 1]]. `data` goes on for 8 bytes after the last."""

    starts: Longs
    data: Bytes
    hashes: NDArray[np.uint32]


class Dictionary:
    """Texts count from 0 in the order in which they first come, until they fill `most_bytes`."""

    def __init__(self, most_bytes: int) -> None:
        self.count, self.most_bytes = 0, most_bytes
        self.known = Texts(np.zeros(1, np.int64), np.zeros(0, np.uint8), np.zeros(0, np.uint32))
        # Each text's number is in the first free one from its hash on. There are 2 ** n.
        self.slots = np.zeros(0, np.int32)

    def numbers(self, starts: Ints, data: Bytes) -> Ints:
        """Of texts as Arrow stores them. An empty one gets -1."""
        rows = len(starts) - 1
        given = Texts(starts.astype(np.int64), np.pad(data, (0, 8)), np.empty(rows, np.uint32))
        self._make_room(self.count + rows, self.known.starts[self.count] + len(given.data))
        numbers = np.empty(rows, np.int32)
        self.count = _look_up(given, self.known, self.count, self.slots, numbers)
        return numbers

    def _make_room(self, texts: int, size: int) -> None:
        starts, data, hashes = self.known
        if size + texts * (starts.itemsize + hashes.itemsize) + self.slots.nbytes > self.most_bytes:
            raise MemoryError("The distinct ids do not fit.")
        self.known = Texts(_grown(starts, texts + 1), _grown(data, size), _grown(hashes, texts))
        if len(self.slots) < 2 * texts:
            self.slots = np.full(1 << (2 * texts).bit_length(), -1, np.int32)
            _enter(hashes[: self.count], self.slots)


def _grown(array: NDArray[Any], size: int) -> NDArray[Any]:
    if len(array) >= size:
        return array
    larger = np.empty(2 * size, array.dtype)
    larger[: len(array)] = array
    return larger


@kernel
def _enter(hashes: NDArray[np.uint32], slots: Ints) -> None:
    for number, value in enumerate(hashes):
        slot = value & len(slots) - 1
        while slots[slot] >= 0:
            slot = slot + 1 & len(slots) - 1
        slots[slot] = number


@kernel
def _look_up(given: Texts, known: Texts, count: int, slots: Ints, numbers: Ints) -> int:
    """Numbers the `given` texts, adding new ones to the `count` that are known. Returns the count.

    A hash only says where to look: two texts are one where their bytes are equal.
    """
    mask, hashes = len(slots) - 1, given.hashes
    for row in range(len(numbers)):
        start, size = given.starts[row], given.starts[row + 1] - given.starts[row]
        value = 0
        while size > 0:
            value = (value ^ _word(given.data, start, size)) * _MIXER
            value ^= value >> 32 & 0xFFFFFFFF
            start, size = start + 8, size - 8
        hashes[row] = value * _MIXER >> 32
    for row in range(len(numbers)):
        if row + 3 * _AHEAD < len(numbers):
            prefetch(slots, hashes[row + 3 * _AHEAD] & mask)
            prefetch(known.starts, slots[hashes[row + 2 * _AHEAD] & mask])
            prefetch(known.data, known.starts[max(0, slots[hashes[row + _AHEAD] & mask])])
        start, size = given.starts[row], given.starts[row + 1] - given.starts[row]
        slot = hashes[row] & mask
        while slots[slot] >= 0 and not _is_known_as(slots[slot], known, given.data, start, size):
            slot = slot + 1 & mask
        if slots[slot] < 0 and size:
            for place in range(size):
                known.data[known.starts[count] + place] = given.data[start + place]
            known.starts[count + 1] = known.starts[count] + size
            known.hashes[count], slots[slot] = hashes[row], count
            count += 1
        numbers[row] = slots[slot]
    return count


@inline
def _is_known_as(number: int, known: Texts, data: Bytes, start: int, size: int) -> bool:
    there = known.starts[number]
    if known.starts[number + 1] - there != size:
        return False
    while size > 0 and _word(data, start, size) == _word(known.data, there, size):
        start, there, size = start + 8, there + 8, size - 8
    return size <= 0


@inline
def _word(data: Bytes, start: int, size: int) -> int:
    """The first 8 of `size` bytes, as one number."""
    return int(word_at(data, start) << 8 * max(0, 8 - size))
