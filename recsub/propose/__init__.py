"""The sources of candidates. Each is a line here, and a module with the name of its origin.

A merchant's first source is its main one, which puts every page's list in `numbered_pairs`. The
others put theirs in `suggested`, and those are added below a page's own.
"""

from dataclasses import dataclass
from importlib import import_module

from recsub.job import Job


@dataclass(frozen=True)
class Source:
    origin: str
    # The kind of export that it is built from.
    kind: str | None = None
    # Whether, beside another source, it is used only where `extra_candidates` names it.
    extra: bool = False

    def find(self, job: Job, *, main: bool) -> None:
        # Most need libraries that are slow to load.
        import_module(f"{__name__}.{self.origin}").find(job, main=main)


# A pair that several of them offer has the first one's origin. sql/screen/candidates.sql and
# sql/propose/empty.sql have the same order.
SOURCES = (
    Source("export", "similarity"),
    Source("orders", "orders"),
    Source("embeddings", "embeddings"),
    Source("reverse", extra=True),
    Source("text", "catalog", extra=True),
)


def sources_of(job: Job) -> list[Source]:
    """The main source, and then those that add to it."""
    (main,) = (source for source in SOURCES if source.kind == job.inputs.main)

    def adds(source: Source) -> bool:
        if source.extra:
            return source.origin in job.settings.extra_candidates
        return source != main and source.kind in job.inputs.kinds

    return [main, *filter(adds, SOURCES)]
