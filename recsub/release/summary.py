"""summary.json: the record of one run. A figure that a failed run did not reach is null."""

import datetime as dt
import json
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, Field, ValidationError

from recsub.errors import InputError
from recsub.kinds import CANDIDATE_KINDS
from recsub.read.reading import Reading
from recsub.release.check import Check
from recsub.release.versions import refuse_future

FORMAT_VERSION = 2
FILE = "summary.json"


class Changes(BaseModel, defer_build=True):
    """A release against the one before it."""

    previous_date: dt.date | None = None
    # Set where it differs from this release's, so that no link was kept for stability's sake.
    previous_spare_slots: str | None = None
    # Whether merging was turned on or off in between, and so other ids are one page.
    regrouped: bool = False
    added: int
    removed: int
    gained_coverage: int
    lost_coverage: int


class Summary(BaseModel, defer_build=True):
    format_version: int = FORMAT_VERSION
    # The recsub that made it. Format 1 did not say.
    recsub_version: str | None = None
    merchant: str | None = None
    date: dt.date | None = None
    # `done` passed its audits, `blocked` did not, `refused` had bad input, `failed` is the rest.
    outcome: Literal["done", "blocked", "refused", "failed"] = "failed"
    error: str | None = None
    # The algorithm that ran, and why if it is not the one in `settings`.
    algorithm: str | None = None
    fallback: str | None = None

    head_pages: int | None = None
    tail_pages: int | None = None
    # The tail pages that are only in the catalog.
    unexported_pages: int = 0
    # The ids that are on the page of another, by why.
    merged: dict[str, int] = Field(default_factory=dict)
    visits: float | None = None
    candidate_links: int | None = None
    reachable: int | None = None
    covered: int | None = None
    estimate: int | None = None
    bound: int | None = None
    top_c_covered: int | None = None
    # The total score of the head pages' links, over that of top-c.
    score_kept: float | None = None
    # The certificate's price of a unit of score, in covered pages.
    score_price: float = Field(default=0.0, ge=0, allow_inf_nan=False)
    relevance: float | None = None
    links: int | None = None
    # Of the link table, which has a page's links under each of its ids. Format 1 did not say.
    link_rows: int | None = None
    short_pages: int | None = None
    # Over the links of head pages.
    mean_score: float | None = None
    top_c_mean_score: float | None = None
    # Of the previous release's links that are still allowed candidates.
    kept_share: float | None = None
    changes: Changes | None = None
    # Candidates that may not be linked, and tail pages that are not covered, by reason.
    excluded: dict[str, int] = Field(default_factory=dict)
    uncovered: dict[str, int] = Field(default_factory=dict)
    # A page that needs added links counts under the last of their origins.
    links_by_origin: dict[str, int] = Field(default_factory=dict)
    covered_by_origin: dict[str, int] = Field(default_factory=dict)
    # Where `reverse` is off: how many more tail pages it would give enough candidates.
    reverse_would_reach: int | None = None

    # The items that were withdrawn, and the names of their pages that are otherwise for sale.
    withdrawn: list[str] = Field(default_factory=list)
    withdrawn_for_sale: list[str] = Field(default_factory=list)
    # Of the exports, for later nights to be compared with.
    measures: dict[str, float] = Field(default_factory=dict)

    settings: dict[str, Any] = Field(default_factory=dict)
    inputs: dict[str, Reading] = Field(default_factory=dict)
    checks: list[Check] = Field(default_factory=list)
    timings: dict[str, float] = Field(default_factory=dict)
    # SHA-256 of every other file in the release.
    files: dict[str, str] = Field(default_factory=dict)

    @property
    def solved_with(self) -> dict[str, Any]:
        """The settings, and what a format that lacked one of them did in its place."""
        return {"spare_slots": "tail", "merge_ids": False, **self.settings}

    def regroups(self, earlier: "Summary") -> bool:
        """Whether only one of the two merged ids, so that they count other things as pages."""
        changed = self.solved_with["merge_ids"] != earlier.solved_with["merge_ids"]
        return changed and bool(self.merged or earlier.merged)

    @property
    def main_input(self) -> str:
        """The kind of export that the pages' own candidates come from."""
        return next((kind for kind in CANDIDATE_KINDS if kind in self.inputs), CANDIDATE_KINDS[0])

    @classmethod
    def read(cls, folder: Path) -> Self:
        path = folder / FILE
        refuse_future(path, FORMAT_VERSION)
        try:
            stored = json.loads(path.read_bytes())
            if "format_version" not in stored:
                raise ValueError("it has no format_version")
            return cls.model_validate(stored)
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"{folder} is no release: it has no {FILE}.") from None
        except ValidationError as error:
            problem = error.errors()[0]
            key = ".".join(map(str, problem["loc"]))
            raise InputError(f"{path} is damaged: {key}: {problem['msg']}.") from None
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{path} is not a summary that recsub wrote: {error}.") from None

    @classmethod
    def read_release(cls, folder: Path) -> Self:
        """The summary of a run that ended with links."""
        summary = cls.read(folder)
        if summary.outcome != "done":
            raise InputError(f"{folder} is no release: its run ended as {summary.outcome}.")
        return summary

    def write(self, folder: Path) -> None:
        """Replace the folder's summary in one step, so that no reader sees half of it."""
        draft = folder / f".{FILE}.tmp"
        self.format_version = FORMAT_VERSION  # It may have been read from an earlier one.
        draft.write_text(self.model_dump_json(indent=2) + "\n", encoding="utf-8")
        draft.replace(folder / FILE)
