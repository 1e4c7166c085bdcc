"""Splits the pages into head and tail, as the table `pages`."""

from recsub import sql
from recsub.errors import InputError
from recsub.job import Job, step
from recsub.release.check import Check


@step("Splitting head from tail", reads="details traffic", makes="pages", drops="details")
def split(job: Job) -> None:
    settings, summary = job.settings, job.summary
    named = {kind: reading.name for kind, reading in summary.inputs.items()}
    visited, listed = named.get("traffic") or named["orders"], named[job.inputs.main]
    job.run("split/pages")
    sizes = sql.row(job.db, "split/sizes", **settings.parameters())
    summary.head_pages, summary.tail_pages = sizes["head_pages"], sizes["tail_pages"]
    summary.visits, summary.unexported_pages = sizes["visits"], sizes["unexported_pages"]
    if not summary.head_pages:
        raise InputError(
            f"{visited} leaves no head: no item of {listed} has "
            "any visits. Check that both exports name the same items."
        )
    if summary.tail_pages == summary.unexported_pages:
        share = "head_page_share" if settings.head_page_share else "head_traffic_share"
        raise InputError(
            f"{visited} leaves no tail: all {summary.head_pages} items are in the "
            f"head at {share} = {getattr(settings, share)}. Lower it, or check the exports."
        )
    if settings.same_category and not sizes["categorised"]:
        raise InputError(
            f"{named['catalog']} gives no item a category, and same_category needs them."
        )
    if settings.keep_within and not sizes["guarded"]:
        job.summary.checks.append(
            Check(
                name="keep_within",
                status="warned",
                message="keep_within has nothing to go by: no page differs from another in it.",
                advice="Check its entries against the catalog's columns and the pages' URLs.",
            )
        )
