"""Makes `offers`: the distinct candidates of the pages that get links, exported or built."""

import sys
from contextlib import suppress

from recsub import choose, sql
from recsub.job import Job, step
from recsub.propose import sources_of


@step(
    "Listing the candidates",
    reads="numbered_pairs baskets vectors page_texts numbered_rules ids pages",
    makes="""
        main_origin duplicate_pairs linking listed suggested listed_by added_offers offers
    """,
    drops="baskets vectors page_texts",
    timed_as="ingest",
)
def propose(job: Job) -> None:
    main, *others = sources_of(job)
    job.run("propose/main_origin", origin=main.origin)
    job.run("propose/empty")
    job.run("propose/linking")
    main.find(job, main=True)
    job.run("propose/offers")
    for source in others:
        source.find(job, main=False)
    with job.meanwhile(lambda _: _preload(job)):
        if others:
            job.run("propose/added")
        if "reverse" not in job.settings.extra_candidates:
            gain = sql.row(job.db, "propose/reverse_gain", **job.settings.parameters())
            job.summary.reverse_would_reach = gain["pages"]


def _preload(job: Job) -> None:
    """Loads what later steps need, as importing alone would leave all other cores idle."""
    if choose.ALGORITHMS[job.settings.algorithm].module in sys.modules:
        return
    with suppress(Exception):  # The step that needs it meets the same error, and reports it.
        choose.warm_up(job.settings.algorithm, job.scratch)
        from recsub.report import prepare_report

        prepare_report()
