"""How a run's result reads on the terminal."""

from recsub.charts import percent
from recsub.cli.terminal import print_table, say
from recsub.release.summary import Summary


def share(part: float | None, whole: float | None) -> str:
    """Rounded down, so that 100.0% means all of it."""
    return f"{round(part * 1000, 6) // whole / 10:.1f}%" if part is not None and whole else "-"


def print_figures(summary: Summary) -> None:
    covered, kept = summary.covered, summary.score_kept
    rows = [
        ("Covered", f"{covered:,} tail pages, against {summary.top_c_covered:,} with top-c"),
        ("Score kept", "-" if kept is None else f"{percent(kept)} of top-c's"),
        ("Pages", f"{summary.head_pages:,} head, {summary.tail_pages:,} tail"),
        ("Bound", f"{summary.bound:,}: {share(covered, summary.bound)} reached"),
        ("Estimate", f"{summary.estimate:,}: {share(covered, summary.estimate)} reached"),
        ("Links", f"{summary.links:,}, by {summary.algorithm}"),
    ]
    if summary.covered_by_origin.keys() - {"export"}:
        by_origin = (f"{pages:,} by {name}" for name, pages in summary.covered_by_origin.items())
        rows.append(("Origins", f"covered {', '.join(by_origin)}"))
    if summary.unexported_pages:
        rows.append(("Not exported", f"{summary.unexported_pages:,} of the tail pages"))
    if summary.merged:
        why = ", ".join(f"{ids:,} by {reason}" for reason, ids in summary.merged.items())
        rows.append(("Merged", f"{sum(summary.merged.values()):,} ids into others' pages: {why}"))
    if changes := summary.changes:
        stayed = f"{share(summary.kept_share, 1)} kept of those that could stay"
        rows.append(("Changes", f"{changes.added:,} added, {changes.removed:,} removed, {stayed}"))
    print_table([], rows)


def print_remarks(summary: Summary, prefix: str = "") -> None:
    """The fallback, and every audit that has something to say short of blocking."""
    if summary.fallback:
        say(f"{prefix}Note: {summary.fallback}")
    for check in summary.checks:
        if label := {"warned": "Warning", "noted": "Note"}.get(check.status):
            say(f"{prefix}{label}, {check.describe()}")
