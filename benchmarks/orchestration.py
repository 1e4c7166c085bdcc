"""What Prefect and the workspace add to a night of many small merchants.

`recsub run` is timed as a whole process, its embedded server's start and stop included, against
one process that does the same solves.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.markdown import print_table
from recsub.generate import Shop

CONFIG = """\
[defaults]
similarity = "exports/{merchant}/{date}/similarity.csv"
traffic = "exports/{merchant}/{date}/traffic.csv"
"""
SOLVES = """
import sys
from pathlib import Path
from recsub.api import solve_into
from recsub.job import Inputs
from recsub.settings.solve import Settings

date, before = sys.argv[1:]
for folder in sorted(Path().glob(f"exports/*/{date}")):
    out = Path("solved", folder.parent.name)
    files = str(folder / "similarity.csv"), str(folder / "traffic.csv")
    solve_into(out / date, Inputs(*files, previous=out / before if before else None), Settings())
"""
# The first night also creates Prefect's database. The second has history to read.
NIGHTS = [("first", "2024-03-01", ""), ("second", "2024-03-02", "2024-03-01")]


def _seconds(root: Path, *arguments: str) -> float:
    env = {k: v for k, v in os.environ.items() if not k.startswith(("PREFECT_", "RECSUB_"))}
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=root, env=env, check=True, capture_output=True)
    return time.perf_counter() - started


def _write_workspace(root: Path, merchants: int, items: int) -> None:
    names = [f"shop{number}" for number in range(merchants)]
    (root / "recsub.toml").write_text(CONFIG + "".join(f"[merchants.{each}]\n" for each in names))
    for seed, name in enumerate(names):
        for night, (_, date, _) in enumerate(NIGHTS):
            Shop(items=items, seed=seed).write(root / "exports" / name / date, night=night)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--merchants", type=int, default=50)
    parser.add_argument("--items", type=int, default=1000)
    args = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        # Neither side should pay for compiling the kernels.
        (warm := Path(folder, "warm")).mkdir()
        _write_workspace(warm, 1, args.items)
        _seconds(warm, "-c", SOLVES, *NIGHTS[0][1:])
        (root := Path(folder, "timed")).mkdir()
        _write_workspace(root, args.merchants, args.items)
        for night, date, before in NIGHTS:
            solves = _seconds(root, "-c", SOLVES, date, before)
            run = _seconds(root, "-m", "recsub", "run", "--date", date)
            extra = (run - solves) / args.merchants
            rows.append(
                [night, args.merchants, f"{run:.1f} s", f"{solves:.1f} s", f"{extra:.2f} s"]
            )
    header = [
        "night",
        "merchants",
        "`recsub run`",
        "the solves alone",
        "orchestration per merchant",
    ]
    print_table(header, rows)


if __name__ == "__main__":
    main()
