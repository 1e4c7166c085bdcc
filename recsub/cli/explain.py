"""`recsub explain`."""

import argparse
from pathlib import Path

from recsub.cli.terminal import print_table, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError, InputError
from recsub.explain import explain
from recsub.explain.phrases import Listing
from recsub.release import summary

_ROWS = 15
_TITLE = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("merchant", metavar="MERCHANT", help="A merchant, or the folder of a solve or release.")
    add("item", metavar="ITEM", help="An item's id or URL. Put -- before one that starts with -.")
    add_workspace(parser)
    add("--all", action="store_true", help=f"List every row, not only the first {_ROWS}.")


def run(args: argparse.Namespace) -> int:
    explanation = explain(_release(args.merchant, args.workspace), args.item)
    for sentence in explanation.sentences:
        say(sentence)
    for listing in explanation.listings:
        _print(listing, None if args.all else _ROWS)
    return 0


def _release(name: str, root: Path) -> Path:
    """A merchant's live release, or else the folder of that name."""
    from recsub.workspace import Workspace
    from recsub.workspace.store import config

    folder = Path(name)
    is_result = (folder / summary.FILE).is_file()
    if folder.name == name and (root / config.FILE).exists():
        workspace = Workspace.load(root)
        if name in workspace.merchants or not is_result:
            if live := workspace.merchant(name).live():
                say(f"In the live release of {name}, {live.name}:")
                return live.folder
            raise InputError(f"{name} has no live release yet. Make one with `recsub run {name}`.")
    if not is_result:
        raise ConfigError(
            f"{name} is not the folder of a solve or release, nor a merchant of a workspace at "
            f"{root.absolute()}. Check the name, or give --workspace."
        )
    # `current` may move on to another release while this one is being read.
    return folder.resolve()


def _print(listing: Listing, most: int | None) -> None:
    """Titles are cut to fit, and left out where the catalog gave none."""
    at = listing.header.index("Title")
    rows = [list(row) for row in (listing.header, *listing.rows[:most])]
    titled = any(row[at] for row in rows[1:])
    for row in rows:
        title = " ".join(row.pop(at).split())
        if titled:
            row.insert(at, title if len(title) <= _TITLE else title[: _TITLE - 3] + "...")
    say(f"\n{listing.title}:")
    print_table(rows[0], rows[1:])
    if hidden := len(listing.rows) - len(rows[1:]):
        say(f"and {hidden:,} more, which --all lists.")
