"""The memory limit, and how DuckDB and the algorithms share it."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

MIB = 2**20
# Resident memory of Python with DuckDB loaded, and what Polars and numba add to it.
_INTERPRETER = 150 * MIB
_KERNELS = 200 * MIB
_PER_THREAD = 200 * MIB
SMALLEST_LIMIT = 500 * MIB
_UNITS = {"K": 2**10, "M": MIB, "G": 2**30, "T": 2**40}
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def parse_size(text: str) -> int:
    """Bytes in a size such as `2GB` or `512 MiB`. Both spellings count in powers of 1024."""
    match = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*([KMGT])(?:i?B)?\s*", text, re.IGNORECASE)
    if not match:
        raise ValueError(f"expected a size such as 2GB or 800MB, found {text!r}")
    return int(float(match[1]) * _UNITS[match[2].upper()])


def default_limit() -> int:
    """Three quarters of the memory of the machine, or of its container where that has less."""
    sizes = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # No container, or "max".
            sizes.append(int(Path(path).read_text()))
    return min(sizes) * 3 // 4


@dataclass(frozen=True)
class Budget:
    """The shares depend on the limit alone, so the same settings give the same result."""

    limit: int

    @property
    def database(self) -> int:
        """DuckDB's own limit. It counts its buffers only, and needs a margin above them."""
        return (self.limit - _INTERPRETER - _KERNELS) * 2 // 3

    @property
    def beside_database(self) -> int:
        """What a step may hold in arrays while DuckDB has its whole share."""
        return self.database // 4

    def reading_database(self, threads: int) -> int:
        """DuckDB's limit while the similarity export is read. Its ids may take as much again."""
        return min(self.database, max(self.database // 2, threads * _PER_THREAD))

    @property
    def idle_database(self) -> int:
        """What DuckDB may keep in memory while an algorithm runs. The rest goes to disk."""
        return self.database // 4

    @property
    def algorithm(self) -> int:
        return self.limit - _INTERPRETER - self.idle_database * 3 // 2

    def threads(self, wanted: int) -> int:
        """As many of the wanted threads as DuckDB has buffers for."""
        return max(1, min(wanted, self.database // _PER_THREAD))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
