"""Writes the workspace that test_stored.py opens: `python -m tests.stored.write`.

Run it when a stored format gets a new version, and commit the new folder beside the old ones.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polars as pl

from recsub.generate import Shop
from recsub.release.summary import FORMAT_VERSION

CONFIG = """\
[merchants.acme]
similarity = "exports/{date}/similarity.csv"
traffic = "exports/{date}/traffic.csv"
links_per_page = 3
min_inbound = 1
max_age_days = 36500
alerts = []
"""
ITEMS = {1: 90, 2: 40, 3: 40, 4: 40, 5: 40}
# Each with its exit code. They leave every kind of record, and the fifth night still to run.
COMMANDS = [
    (3, "backfill acme --from 2024-03-01 --to 2024-03-02"),
    (0, "accept acme --reason smaller"),
    (0, "backfill acme --from 2024-03-03 --to 2024-03-04"),
    (0, "rollback acme --reason example"),
    (0, "withdraw acme {item} --reason recall"),
]


def main():
    target = Path(__file__).parent / f"version_{FORMAT_VERSION}"
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "recsub.toml").write_text(CONFIG)
        for night, items in ITEMS.items():
            exports = root / "exports" / f"2024-03-0{night}"
            Shop(items=items, candidates=6, churn=0.1).write(exports, night=night).catalog.unlink()
        for code, command in COMMANDS:
            links = root / "published" / "acme" / "current" / "links.parquet"
            item = pl.read_parquet(links)["target"][0] if links.exists() else None
            arguments = [sys.executable, "-m", "recsub", *command.format(item=item).split()]
            ended = subprocess.run(arguments, cwd=root, env=os.environ | {"LOGNAME": "test"})
            if ended.returncode != code:
                raise SystemExit(f"`recsub {command}` ended with {ended.returncode}")
        shutil.rmtree(target, ignore_errors=True)
        rebuilt = shutil.ignore_patterns(".recsub", "warehouse", "index.html")
        shutil.copytree(root, target, symlinks=True, ignore=rebuilt)


if __name__ == "__main__":
    main()
