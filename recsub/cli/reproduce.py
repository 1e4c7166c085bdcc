"""`recsub reproduce`."""

import argparse
import shutil
import textwrap
from collections import Counter
from pathlib import Path

from recsub.cli.terminal import print_table, progress, say
from recsub.cli.workspace import add_workspace, date_argument
from recsub.errors import ConfigError
from recsub.paper.claims import Claim
from recsub.paper.experiments import FULL, QUICK
from recsub.paper.merchants import Merchant, in_folder
from recsub.paper.reproduce import PAGE, reproduce
from recsub.settings.solve import Settings
from recsub.workspace import Workspace
from recsub.workspace.store.config import FILE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "merchants",
        nargs="*",
        metavar="MERCHANT",
        help="For Figures 11 to 13: a folder with similarity* and traffic* files, a folder of "
        "such folders, or a merchant of the workspace. Default: all of the workspace's, if any.",
    )
    add("--quick", action="store_true", help="Graphs a tenth the size, and fewer points.")
    add(
        "--out",
        type=Path,
        default=Path("reproduction"),
        metavar="DIR",
        help="The folder for the page and its data. Default: reproduction.",
    )
    add("--seed", default=0, metavar="N", help="Seed of the graphs and algorithms. Default: 0.")
    add_workspace(parser)
    add(
        "--date",
        type=date_argument,
        help="The date of a workspace's exports. Default: that of the live release, or today.",
    )


def run(args: argparse.Namespace) -> int:
    seed = Settings.parse({"seed": args.seed}).seed
    merchants = _merchants(args)
    with progress() as show:
        claims = reproduce(args.out, QUICK if args.quick else FULL, merchants, seed, show)
    for claim in claims:
        _print_claim(claim)
    count = Counter(claim.verdict for claim in claims)
    say(f"{count['holds']} hold, {count['differs']} differ, {count['not tested']} not tested.")
    print_table([], [("Figures", args.out / PAGE), ("Data", args.out / "trials.csv")])
    return 0


def _merchants(args: argparse.Namespace) -> list[Merchant]:
    in_workspace = args.workspace != Path() or Path(FILE).exists()
    known = Workspace.load(args.workspace) if in_workspace else None
    merchants = []
    for name in args.merchants or (known.merchants if known else ()):
        if known and (name in known.merchants or not Path(name).is_dir()):
            merchant = known.merchant(name)
            live = merchant.live()
            date = args.date or (live.date if live else merchant.today())
            merchants.append(Merchant(name, merchant.inputs(date), merchant.settings))
        elif Path(name).is_dir():
            merchants += in_folder(Path(name))
        else:
            raise ConfigError(
                f"{name} is no folder. Give a folder with similarity* and traffic* files, or name "
                "a workspace with --workspace."
            )
    return merchants


def _print_claim(claim: Claim) -> None:
    width = max(40, min(100, shutil.get_terminal_size().columns))
    say(f"{claim.where}: {claim.verdict.upper() if claim.holds is False else claim.verdict}")
    for label, text in (("  paper     ", claim.says), ("  measured  ", claim.measured)):
        say(textwrap.fill(text, width, initial_indent=label, subsequent_indent=" " * len(label)))
    say()
