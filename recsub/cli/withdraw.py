"""`recsub withdraw`."""

import argparse

from recsub import database
from recsub.cli.control import change_live
from recsub.cli.terminal import progress, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError, RecsubError
from recsub.explain.find import find_page
from recsub.release import tables
from recsub.workspace import Merchant, Workspace
from recsub.workspace.alerting.incidents import some_of
from recsub.workspace.releases import publish
from recsub.workspace.store.state import Decision, now


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "An item stays out through later nights and rollbacks, even if it is pinned. A variant "
        "takes its whole page out, since a link to that page would show it."
    )
    parser.add_argument("merchant", metavar="MERCHANT")
    parser.add_argument("items", nargs="+", metavar="ITEM", help="An id, or a page's URL.")
    parser.add_argument("--undo", action="store_true", help="Let the items be linked again.")
    parser.add_argument("--reason", metavar="TEXT", help="Why, for the record.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    workspace = Workspace.load(args.workspace)
    merchant = workspace.merchant(args.merchant)
    pages: dict[str, set[str]] = {}
    for text in args.items:
        ids = _ids_of_page(merchant, text)
        # A URL stands for all of a page's ids, so that it stays out while any of them exists.
        pages |= dict.fromkeys([text] if text in ids else ids, ids)
    items, whole = sorted(pages), set().union(*pages.values())
    # On record first: if a night is running, or this command is killed, no night links them again.
    with merchant.changing_state() as state:
        if not args.undo:
            decision = Decision(at=now(), reason=args.reason)
            state.withdrawn = dict.fromkeys(items, decision) | state.withdrawn
        elif others := [item for item in items if not pages[item] & state.withdrawn.keys()]:
            raise ConfigError(f"{merchant.name} has not withdrawn {some_of(others)}.")
        else:
            state.withdrawn = {k: v for k, v in state.withdrawn.items() if k not in whole}
    code = change_live(args, workspace, _apply)
    if args.undo:
        say(f"{merchant.name}: {some_of(items)} may be linked again.")
    else:
        say(f"{merchant.name}: withdrew {some_of(items)}, until the same command with --undo.")
        if others := sorted(whole - set(items)):
            say(f"A link leads to a whole page, so these are out too: {some_of(others)}.")
    return code


def _apply(merchant: Merchant) -> None:
    try:
        with progress() as show:
            show("Refilling the slots")
            publish.apply_withdrawals(merchant)
    except RecsubError as error:
        raise type(error)(
            f"{error} The live links have not changed. The next release will follow this command."
        ) from error


def _ids_of_page(merchant: Merchant, text: str) -> set[str]:
    """Of a page that some release knows, so that a typing mistake is not passed over."""
    on_record = text in merchant.state().withdrawn
    live = merchant.live()
    refusals = []
    for release in dict.fromkeys(filter(None, [live, *reversed(merchant.nights())])):
        if release.legible:
            with database.connect() as db:
                tables.open_tables(db, release.folder)
                try:
                    page = find_page(db, text, release.summary)
                except ConfigError as error:
                    refusals.append(f"{error} Nothing was changed.")
                    continue
            if text in page["ids"] or not on_record:
                return set(page["ids"])
    if on_record:
        return {text}
    raise ConfigError(refusals[0] if refusals else f"{merchant.name} has no release yet.")
