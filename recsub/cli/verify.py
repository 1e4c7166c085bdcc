"""`recsub verify`."""

import argparse
from pathlib import Path

from recsub.cli.terminal import progress, say
from recsub.errors import AuditError
from recsub.release.summary import Summary
from recsub.verify import verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="A release, or a solve's --out.")


def run(args: argparse.Namespace) -> int:
    # `current` may move on to another release while this one is being read.
    folder = args.folder.resolve()
    with progress() as show:
        show("Verifying")
        checks = verify(folder)
    if failed := [check for check in checks if check.status == "blocked"]:
        findings = "".join(f"\n  {check.name}: {check.message}" for check in failed)
        raise AuditError(f"{args.folder} does not verify:{findings}")
    summary = Summary.read(folder)
    say(f"{args.folder} verifies: all {len(checks)} checks passed.")
    say(
        f"Its links cover {summary.covered:,} tail pages, and its certificate proves that no table "
        f"covers more than {summary.bound:,}."
    )
    return 0
