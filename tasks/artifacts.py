"""A night's figures and audits, as a Prefect artifact."""

import hashlib
import re

from prefect.artifacts import create_markdown_artifact
from prefect.logging import get_run_logger

from recsub.workspace.nights.night import Night
from recsub.workspace.store.scrub import scrub

_FIGURES = (
    "covered score_kept top_c_covered bound estimate head_pages tail_pages candidate_links links"
)


def leave(night: Night) -> None:
    title = f"{night.merchant.name} {night.date}: {night.outcome}"
    try:
        create_markdown_artifact(_markdown(night, title), _key(night.merchant.name), _text(title))
    except Exception as error:  # The release does not depend on it.
        get_run_logger().warning("The artifact was not stored: %s", error)


def _markdown(night: Night, title: str) -> str:
    summary = night.summary
    figures = {name: getattr(summary, name) for name in _FIGURES.split()}
    lines = [f"# {_text(title)}", "", _text(scrub(night.describe(), night.merchant)), ""]
    lines += ["| figure | value |", "|---|---|"]
    lines += [f"| {name} | {round(n, 3)} |" for name, n in figures.items() if n is not None]
    lines += ["", "| audit | status | finding |", "|---|---|---|"]
    lines += [f"| {each.name} | {each.status} | {_text(each.message)} |" for each in summary.checks]
    return "\n".join(lines)


def _key(merchant: str) -> str:
    """Keys take lowercase letters, digits and dashes. A digest keeps `a_b` apart from `a-b`."""
    plain = re.sub(r"[^a-z0-9]", "-", merchant.lower())
    digest = hashlib.sha256(merchant.encode()).hexdigest()[:6]
    return f"recsub-{plain}" if plain == merchant else f"recsub-{plain}-{digest}"


def _text(words: str) -> str:
    """Ids from the exports are in it, and must not be read as Markdown or HTML."""
    return re.sub(r"([\\`*\[\]<>|&#!~])", r"\\\1", " ".join(words.split()))
