"""The figures of a night that are compared with those of earlier nights."""

from typing import TYPE_CHECKING

from recsub.audit.definition import Row

if TYPE_CHECKING:
    from recsub.release.summary import Summary


def figures(summary: "Summary") -> dict[str, float]:
    """Those that a run has reached so far."""
    traffic = summary.inputs.get("traffic")
    found = {
        **{f"{kind} rows": reading.rows_kept for kind, reading in summary.inputs.items()},
        "items": (summary.head_pages or 0) + (summary.tail_pages or 0) or None,
        "visits": summary.visits,
        "share of visits matched": traffic.matched_share if traffic else None,
        "covered pages": summary.covered,
        "mean score of top-c": summary.top_c_mean_score,
    }
    return {name: value for name, value in found.items() if value is not None}


def in_words(rows: list[Row]) -> str:
    return " ".join(
        f"{row['figure'].capitalize()}: found {_number(row['found'])}, expected about "
        f"{_number(row['expected'])} ({row['change']:+.0%})."
        for row in rows
    )


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
