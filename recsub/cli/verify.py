"""`recsub verify`."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from recsub.cli.terminal import progress, say
from recsub.errors import AuditError
from recsub.mirror import POINTER, Store
from recsub.read.files.store import is_url, redact
from recsub.release.summary import Summary
from recsub.verify import verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", help="A release, a solve's --out, or a merchant's URL in a mirror."
    )


def run(args: argparse.Namespace) -> int:
    location, shown = args.folder, redact(args.folder)
    with progress() as show, TemporaryDirectory() as copy:
        # `current` may move on to another release while this one is being read.
        folder = Path(location).resolve()
        if is_url(location) or folder.name == POINTER or (folder / POINTER).is_file():
            show("Downloading")
            pointer, findings = Store(location).download(folder := Path(copy))
            shown = f"{shown} (the release {pointer.release})"
            if findings:
                raise AuditError(f"{shown} does not verify: {'; '.join(findings)}.")
        show("Verifying")
        checks = verify(folder)
        summary = Summary.read(folder)
    if failed := [check for check in checks if check.status == "blocked"]:
        listed = "".join(f"\n  {check.name}: {check.message}" for check in failed)
        raise AuditError(f"{shown} does not verify:{listed}")
    say(f"{shown} verifies: all {len(checks)} checks passed.")
    say(
        f"Its links cover {summary.covered:,} tail pages, and its certificate proves that no table "
        f"covers more than {summary.bound:,}."
    )
    return 0
