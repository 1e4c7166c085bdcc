"""The kinds of export, and which of them are enough for a run."""

from collections.abc import Collection

# The first of these that a merchant has gives each page its own candidates.
CANDIDATE_KINDS = ("similarity", "orders", "embeddings", "catalog")
# These are new every night. Catalogs and rules may rightly stay the same for weeks.
NIGHTLY = ("similarity", "orders", "embeddings", "traffic")
KINDS = (*NIGHTLY, "catalog", "rules")


def what_is_missing(given: Collection[str], extra_candidates: Collection[str]) -> str | None:
    """Why the `given` kinds of export are not enough, if they are not."""
    if not any(kind in given for kind in CANDIDATE_KINDS):
        return "The setting 'similarity' is missing. Give it, or orders, embeddings or a catalog."
    if "traffic" not in given and "orders" not in given:
        return "The setting 'traffic' is missing. Give it, or orders to count in its place."
    if "text" in extra_candidates and "catalog" not in given:
        return "extra_candidates has text, which needs a catalog."
    return None
