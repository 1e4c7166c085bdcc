"""`recsub shopify`."""

import argparse
from importlib.resources import files

from recsub.cli.control import deliver, update_index
from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import print_table, progress, say, warn
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError
from recsub.shopify.products import Links
from recsub.workspace import Workspace
from recsub.workspace.destinations import shopify
from recsub.workspace.destinations.protocol import Delivery


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action",
        choices=["section", "push", "restore"],
        help="section prints the theme's Liquid section. push sends the live links now. restore "
        "puts back what the shop had before recsub, and no links are sent until the next push.",
    )
    parser.add_argument("merchant", nargs="?", metavar="MERCHANT", help="For push and restore.")
    parser.add_argument(
        "--dry-run", action="store_true", help="List what would change, and write nothing."
    )
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    if args.action == "section":
        print(files("recsub.shopify").joinpath("section.liquid").read_text("utf-8"), end="")
        return 0
    if not args.merchant:
        raise ConfigError(f"Name the merchant: recsub shopify {args.action} MERCHANT.")
    workspace, restore = Workspace.load(args.workspace), args.action == "restore"
    merchant = workspace.merchant(args.merchant)
    with merchant.locked(warn), secret_reader(args) as read_secret:
        ownership = shopify.read_ownership(merchant)
        if (live := merchant.live()) is None:
            raise ConfigError(
                f"{merchant.name} has no live release. Run `recsub run {merchant.name}`. With "
                "shopify_dry_run = true, that sends nothing."
            )
        ownership.restored = restore
        if args.dry_run:
            with shopify.connect(merchant, read_secret) as client:
                _preview(shopify.Push(Delivery(merchant, live, read_secret), client, ownership))
            return 0
        if merchant.settings.shopify_dry_run:
            raise ConfigError(
                "shopify_dry_run is on. Take it out of recsub.toml, or add --dry-run."
            )
        shopify.write_ownership(merchant, ownership)
        behind = deliver(merchant, read_secret)
    if shopify.Shopify.name not in behind and not restore:
        say(f"{merchant.name}: Shopify has the live release.")
    update_index(workspace)
    return 1 if behind else 0


def _preview(push: shopify.Push) -> None:
    with progress() as show:
        show("Reading the shop")
        push.look()
    plan, name = push.plan, push.shop.name

    def listed(links: Links) -> str:
        return " ".join(map(name, links)) or "-"

    actions = [("write" if each.new else "clear", each) for each in plan.changes]
    if actions := actions + [("keep", each) for each in plan.hand_edits]:
        print_table(
            ["would", "product", "has", "wanted"],
            [[do, name(each.product), listed(each.old), listed(each.new)] for do, each in actions],
        )
    for line in push.remarks():
        say(line)
    say(f"Products that would change: {len(plan.changes):,}. Nothing was written.")
