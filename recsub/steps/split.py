"""Splits the items into head and tail, as the table `pages`."""

from recsub import sql
from recsub.errors import InputError
from recsub.job import Job, step


@step("Splitting head from tail", reads="ids traffic catalog", makes="pages")
def split(job: Job) -> None:
    settings, summary = job.settings, job.summary
    named = {kind: reading.name for kind, reading in summary.inputs.items()}
    visited, listed = named.get("traffic") or named["orders"], named[job.inputs.main]
    allowed = settings.missing_from_catalog == "allow" or not job.inputs.catalog
    job.run("split/pages", uncatalogued_for_sale=allowed)
    sizes = sql.row(job.db, "split/sizes")
    summary.head_pages, summary.tail_pages = sizes["head_pages"], sizes["tail_pages"]
    summary.visits = sizes["visits"]
    if not summary.head_pages:
        raise InputError(
            f"{visited} leaves no head: no item of {listed} has "
            "any visits. Check that both exports name the same items."
        )
    if not summary.tail_pages:
        share = "head_page_share" if settings.head_page_share else "head_traffic_share"
        raise InputError(
            f"{visited} leaves no tail: all {summary.head_pages} items are in the "
            f"head at {share} = {getattr(settings, share)}. Lower it, or check the exports."
        )
    if settings.same_category and not sizes["categorised"]:
        raise InputError(
            f"{named['catalog']} gives no item a category, and same_category needs them."
        )
