"""Makes `offers`: the distinct candidates of the pages that get links, exported or built."""

from recsub import sql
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
    if others:
        job.run("propose/added")
    if "reverse" not in job.settings.extra_candidates:
        gain = sql.row(job.db, "propose/reverse_gain", **job.settings.parameters())
        job.summary.reverse_would_reach = gain["pages"]
