"""Runs every benchmark, each in a process of its own."""

import subprocess
import sys

for name in (
    "solvers",
    "orders",
    "candidates",
    "stability",
    "exports",
    "orchestration",
    "scale",
    "capacity",
    "shopify",
):
    print(f"## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
