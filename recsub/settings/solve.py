"""The settings of one solve. Each is a key in recsub.toml, a flag and a keyword of `solve`."""

from typing import Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from recsub.audit import registry
from recsub.audit.definition import Audit, Severity
from recsub.memory import MIB, SMALLEST_LIMIT, parse_size
from recsub.settings.base import nearest
from recsub.settings.exports import ExportSettings
from recsub.settings.guard import Guard

Algorithm = Literal["refined", "greedy", "partition", "sampling"]
Extra = Literal["reverse", "text"]
Output = Literal["jsonl", "magento", "woocommerce"]


class Settings(ExportSettings):
    """What to choose, and how."""

    # The audits whose severity can be set, with their defaults.
    SEVERITIES: ClassVar[dict[str, Severity]] = registry.severities(nightly=False)

    links_per_page: int = Field(6, ge=1, le=1000, description="Links shown on a page (c).")
    min_inbound: int = Field(
        2, ge=1, le=1000, description="Links from head pages that a tail page needs (a)."
    )
    min_inbound_visits: float | None = Field(
        None,
        ge=0,
        description="Traffic that a tail page also needs. A link carries its source's visits / c.",
    )
    head_traffic_share: float = Field(
        0.8, gt=0, le=1, description="The head is the fewest items with this share of visits."
    )
    head_page_share: float | None = Field(
        None, gt=0, le=1, description="Make the head this share of the items instead."
    )
    algorithm: Algorithm = Field("refined", description="How the links are chosen.")
    seed: int = Field(0, ge=0, lt=2**63, description="Seed of every random choice.")
    epsilon: float = Field(
        0.01, gt=0, le=1, description="For partition: the share of coverage it may give up."
    )

    spare_slots: Literal["best", "tail"] = Field(
        "best", description="Slots that cover nothing take a page's best, or its tail candidates."
    )
    max_score_loss: float | None = Field(
        None, ge=0, le=1, description="Give up at most this share of top-c's score for coverage."
    )

    extra_candidates: tuple[Extra, ...] = Field(
        (), description="Further candidates, for coverage and empty slots only."
    )
    min_text_similarity: float = Field(
        0.4, gt=0, le=1, description="The least cosine of an extra candidate from text."
    )
    candidates_per_page: int = Field(
        30, ge=1, le=1000, description="How many are built from orders, embeddings or the catalog."
    )
    min_shared_orders: int = Field(
        2, ge=1, description="Orders that two items must share to be candidates."
    )

    min_score: float | None = Field(None, description="Never link a candidate below this score.")
    max_rank: int | None = Field(
        None, ge=1, lt=2**31, description="Link only a page's best so many candidates."
    )
    same_category: bool = Field(False, description="Link only within the catalog's categories.")
    keep_within: tuple[str, ...] = Field(
        (),
        description="Link only pages that are alike in: language, website, adult, a column of the "
        "catalog, a URL prefix such as /outlet/, or url:1 for the first folder.",
    )
    keep_top: int = Field(0, ge=0, description="Each page keeps its best so many candidates.")
    missing_from_catalog: Literal["allow", "exclude"] = Field(
        "allow", description="Whether an item that the catalog lacks can be a target."
    )
    whole_site: bool = Field(False, description="Give tail pages links too, by score.")
    stability: float = Field(
        0.1,
        ge=0,
        le=10,
        description="A link of the previous release counts this share more. 0 turns that off.",
    )
    outputs: tuple[Output, ...] = Field((), description="Files for a shop to import.")

    audits: dict[str, Severity] = Field(
        default_factory=dict, description="An audit's severity: block, warn or off."
    )
    coverage_threshold: float = Field(
        0.85, ge=0, le=1, description="The coverage audit trips below this share of the estimate."
    )
    churn_threshold: float = Field(
        0.25, ge=0, le=1, description="The churn audit trips when more of the links move."
    )

    memory_limit: str | None = Field(
        None, description="Memory for the whole process, such as 2GB. Default: by the machine."
    )
    threads: int | None = Field(None, ge=1, le=1024, description="Threads. Default: one per core.")

    @property
    def visits_needed(self) -> float:
        """What the visits of a covered page's sources add up to, at least."""
        return (self.min_inbound_visits or 0.0) * self.links_per_page

    @property
    def guard(self) -> Guard:
        return Guard.of(self.keep_within)

    def parameters(self) -> dict[str, Any]:
        """The values that queries can name."""
        return {**dict(self), "visits_needed": self.visits_needed, **self.guard.parameters()}

    def severity(self, audit: Audit) -> Severity:
        if audit.severity is None:
            return "block"
        return self.audits.get(audit.name) or self.audits.get(audit.follows or "", audit.severity)

    @field_validator("audits")
    @classmethod
    def _known_audits(cls, audits: dict[str, Severity]) -> dict[str, Severity]:
        for name in audits.keys() - cls.SEVERITIES.keys():
            raise ValueError(f"no audit {name!r} can be set. {nearest(name, cls.SEVERITIES)}")
        return audits

    @field_validator("extra_candidates")
    @classmethod
    def _in_one_order(cls, extras: tuple[Extra, ...]) -> tuple[Extra, ...]:
        return tuple(sorted(set(extras)))

    @field_validator("keep_within")
    @classmethod
    def _is_a_guard(cls, entries: tuple[str, ...]) -> tuple[str, ...]:
        Guard.of(entries)
        return entries

    @field_validator("memory_limit")
    @classmethod
    def _is_a_size(cls, limit: str | None) -> str | None:
        if limit is not None and parse_size(limit) < SMALLEST_LIMIT:
            raise ValueError(
                f"{limit} is too small: recsub needs {SMALLEST_LIMIT // MIB}MB or more"
            )
        return limit

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.keep_top > self.links_per_page:
            raise ValueError(
                f"keep_top is {self.keep_top}, but links_per_page is only {self.links_per_page}"
            )
        if self.min_inbound_visits and self.algorithm not in ("greedy", "refined"):
            raise ValueError(
                f"{self.algorithm} cannot optimise for min_inbound_visits: use refined or greedy"
            )
        if self.max_score_loss is not None and self.algorithm != "refined":
            raise ValueError(f"{self.algorithm} cannot keep to max_score_loss: use refined")
        if self.max_score_loss is not None and self.spare_slots == "tail":
            raise ValueError(
                'spare_slots = "tail" gives up score for links that cover nothing, so it cannot '
                "keep to max_score_loss. Remove one of them"
            )
        return self
