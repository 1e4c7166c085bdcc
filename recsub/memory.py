"""The memory limit: reading it, and finding a default for this machine."""

import os
import re
from contextlib import suppress
from pathlib import Path

MIB = 2**20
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
