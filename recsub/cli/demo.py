"""`recsub demo`."""

import argparse
import shlex
from pathlib import Path

from recsub.cli.run import run_nightly
from recsub.cli.terminal import progress, say
from recsub.errors import ConfigError
from recsub.generate import Shop
from recsub.paths import make_folder
from recsub.workspace import Workspace
from recsub.workspace.store.config import FILE

SHOPS = {
    "Europe/London": Shop(items=3_000, candidates=20, seed=1, name="giftshop"),
    "America/New_York": Shop(items=12_000, candidates=30, seed=2, name="homeware"),
    "Asia/Tokyo": Shop(items=30_000, candidates=20, seed=3, name="marketplace"),
}
_HEADER = "# Made by `recsub demo`. The shops are generated.\n"
_DEFAULTS = """
[defaults]
links_per_page = 6
min_inbound = 2
max_score_loss = 0.1
catalog = "exports/{merchant}/catalog.csv"
schedule = "30 2 * * *"
alerts = []
"""
_EXPORTED = """\
similarity = "exports/{merchant}/similarity.csv"
traffic = "exports/{merchant}/traffic.csv"
"""
# The first shop has only a catalog and orders.
_BUILT = """\
orders = "exports/{merchant}/orders.csv"
extra_candidates = ["reverse", "text"]
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("demo"), metavar="DIR", help="Default: demo."
    )


def run(args: argparse.Namespace) -> int:
    root: Path = args.folder
    _write_config(root)
    merchants = Workspace.load(root).merchants
    with progress() as show:
        for shop in (shop for shop in SHOPS.values() if shop.name in merchants):
            show(f"Generating {shop.name}")
            # On a later day the shop has moved on a little, as a real one would have.
            merchant = merchants[shop.name]
            night = sum(each.date < merchant.today() for each in merchant.nights())
            write = shop.write_orders if merchant.settings.orders else shop.write
            write(root / "exports" / shop.name, night=night)
    code = run_nightly(root, [], None, args.verbose)
    say(f"Next: recsub status --workspace {shlex.quote(str(root))}")
    return code


def _write_config(root: Path) -> None:
    """Never over a real workspace or its exports."""
    config = root / FILE
    if config.is_file() and config.read_bytes().startswith(_HEADER.encode()):
        return
    if root.is_file() or config.exists() or (root / "exports").exists():
        raise ConfigError(f"{root} holds files that are not the demo's. Name another folder.")
    make_folder(root)
    tables = [
        f'\n[merchants.{shop.name}]\ntimezone = "{zone}"\n{_EXPORTED if place else _BUILT}'
        for place, (zone, shop) in enumerate(SHOPS.items())
    ]
    config.write_text(_HEADER + _DEFAULTS + "".join(tables), encoding="utf-8")
