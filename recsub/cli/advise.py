"""`recsub advise`."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from recsub.advise import LINKS_PER_PAGE, MIN_INBOUND, TARGET, advise
from recsub.advise.advice import COLUMNS, Advice
from recsub.advise.page import write_advice
from recsub.cli.flags import add_settings, given_settings
from recsub.cli.terminal import print_table, progress, say
from recsub.cli.workspace import add_workspace, date_argument
from recsub.errors import ConfigError
from recsub.job import Inputs
from recsub.kinds import KINDS
from recsub.paths import make_folder
from recsub.settings.solve import Settings

_VARIED = ("links_per_page", "min_inbound")
# Nothing is audited, published or compared with an earlier release.
_UNUSED = ("outputs", "audits", "coverage_threshold", "churn_threshold", "stability")


def _numbers(text: str) -> list[int]:
    try:
        spans = [[int(end) for end in part.split("-", 1)] for part in text.split(",")]
        if all(span[0] <= span[-1] <= 1000 for span in spans):
            return [value for span in spans for value in range(span[0], span[-1] + 1)]
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected numbers up to 1000, as 4,6,8 or 2-10: {text!r}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("merchant", nargs="?", metavar="MERCHANT", help="A merchant of the workspace.")
    add_workspace(parser)
    add(
        "--date",
        metavar="YYYY-MM-DD",
        type=date_argument,
        help="The merchant's exports of this date. Default: that of the live release, or today.",
    )
    for flags, dest, usual in (
        (("-c", "--links-per-page"), "slots", LINKS_PER_PAGE),
        (("-a", "--min-inbound"), "needs", MIN_INBOUND),
    ):
        purpose = f"Values to try. Default: {','.join(map(str, usual))} and the merchant's own."
        add(*flags, dest=dest, metavar="N,...", type=_numbers, action="extend", help=purpose)
    purpose = f"The share of the reachable pages to cover. Default: {TARGET}."
    add("--target", metavar="X", type=float, default=TARGET, help=purpose)
    purpose = "The page to write, or a folder for it. Default: advice.html."
    add("--out", metavar="PATH", type=Path, default=Path(), help=purpose)
    files = parser.add_argument_group("Files", "In place of a merchant's, as for solve.")
    for kind in KINDS:
        files.add_argument(f"--{kind}", metavar="PATH")
    add_settings(parser, Settings, skip=_VARIED + _UNUSED)


def run(args: argparse.Namespace) -> int:
    inputs, values = _inputs(args)
    given = given_settings(args, Settings)
    if "head_traffic_share" in given:
        values.pop("head_page_share", None)  # It would overrule the flag.
    if args.slots and (values | given).get("keep_top"):  # It must fit in the links of a page.
        given["links_per_page"] = max(args.slots)
    settings = Settings.parse(values | given)
    page = args.out if args.out.suffix.lower() == ".html" else args.out / "advice.html"
    make_folder(page.parent)
    with progress() as show:
        advice = advise(
            inputs,
            settings,
            page.parent,
            links_per_page=args.slots or (),
            min_inbound=args.needs or (),
            target=args.target,
            on_step=show,
        )
    write_advice(page, advice, args.merchant)
    _print(advice)
    say(f"\nCharts: {page}")
    return 0


def _inputs(args: argparse.Namespace) -> tuple[Inputs, dict[str, Any]]:
    """The exports, and the merchant's settings if there is one."""
    files = {kind: getattr(args, kind) for kind in KINDS if getattr(args, kind)}
    if args.merchant is None:
        if not files:
            raise ConfigError("Name a MERCHANT, or give exports such as --similarity.")
        if args.date:
            raise ConfigError("--date picks a merchant's exports, so it needs a MERCHANT.")
        return Inputs(**files), {}
    from recsub.workspace import Workspace

    merchant = Workspace.load(args.workspace).merchant(args.merchant)
    live = merchant.live()
    date = args.date or (live.date if live else merchant.today())
    say(f"From the exports of {merchant.name} for {date}:")
    values = {name: getattr(merchant.settings, name) for name in Settings.model_fields}
    own = {name: value for name, value in values.items() if name not in _UNUSED}
    return replace(merchant.inputs(date), **files), own


def _print(advice: Advice) -> None:
    headings = list(advice.trials[0].cells())
    rows: list[list[Any]] = [
        [trial.min_inbound, trial.links_per_page, f"{trial.reachable:,}", *trial.cells().values()]
        for trial in advice.trials
    ]
    print_table(["a", "c", "Reachable", *headings], rows)
    say()
    meanings = [("a, c", "min_inbound and links_per_page")]
    print_table([], meanings + [(heading, COLUMNS[heading]) for heading in headings])
    say()
    for remark in advice.remarks:
        say(f"Note: {remark}")
    for answer in advice.answers:
        say(f"a = {answer.trial.min_inbound}: {answer.sentence(advice.target)}")
    if curve := advice.curve:
        say(f"\nWhat coverage costs, at c = {curve.links_per_page} and a = {curve.min_inbound}:")
        rows = [list(point.cells().values()) for point in curve.points]
        print_table(list(curve.points[0].cells()), rows)
        say(curve.sentence())
