"""How many merchants of each size one worker does in a night, from a whole `recsub run` of one."""

import argparse
import os
import tempfile
from pathlib import Path

from benchmarks.common import apart
from benchmarks.markdown import print_table
from benchmarks.scale import SIZES, timed
from recsub.generate import Shop

HOURS = 6
CONFIG = """\
[merchants.shop]
similarity = "exports/{date}/similarity.csv"
traffic = "exports/{date}/traffic.csv"
catalog = "exports/{date}/catalog.csv"
memory_limit = "4GB"
"""
# The second is the ordinary one: it has links to keep, and a night to be compared with.
DATES = ("2024-03-01", "2024-03-02")
SHOPS = {"100k": (5_000, 20), **SIZES}


def mib(folder: Path) -> str:
    return (
        f"{sum(path.stat().st_size for path in folder.rglob('*') if path.is_file()) / 2**20:,.0f}"
    )


def measure(size: str, root: Path) -> list[str]:
    (root / "recsub.toml").write_text(CONFIG)
    live = root / "published" / "shop" / "current"
    for night, date in enumerate(DATES):
        apart(Shop(*SHOPS[size]).write, root / "exports" / date, night=night)
        run = timed("-m", "recsub", "run", "--workspace", root, "--date", date, out=live)
    return [
        f"{SHOPS[size][0]:,} items, {size} rows",
        run.summary["algorithm"],
        f"{run.seconds:.0f}",
        f"{HOURS * 3600 / run.seconds:,.0f}",
        f"{run.peak_mib:,}",
        *map(mib, (root / "exports" / DATES[-1], live, root / "warehouse")),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", choices=SHOPS, default=list(SHOPS))
    args = parser.parse_args()
    for name in [name for name in os.environ if name.startswith(("PREFECT_", "RECSUB_"))]:
        del os.environ[name]  # No real server or alert channel should hear of these nights.
    rows = []
    for size in args.sizes:
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(size, Path(folder)))
    header = ["merchant", "ran", "seconds", f"merchants in {HOURS} hours", "peak MiB"]
    print_table([*header, "exports, MiB", "release, MiB", "warehouse, MiB"], rows)


if __name__ == "__main__":
    main()
