"""A merchant's settings in recsub.toml: those of a solve, and those of unattended nights."""

import datetime as dt
import re
from typing import ClassVar, Self
from zoneinfo import ZoneInfo, available_timezones

from cronsim import CronSim, CronSimError
from pydantic import Field, field_validator, model_validator

from recsub.audit import registry
from recsub.audit.definition import Severity
from recsub.kinds import KINDS, what_is_missing
from recsub.memory import MIB, SMALLEST_LIMIT, default_limit, parse_size
from recsub.settings import cron
from recsub.settings.base import nearest
from recsub.settings.delivery import (
    SHOPIFY,
    SHOPIFY_MOST_LINKS,
    DeliverySettings,
    private,
    require_references,
)
from recsub.settings.solve import Settings

DEFAULT_ALERTS = "env:RECSUB_ALERTS"
_PREFECT_BYTES = 150 * MIB


class MerchantSettings(DeliverySettings, Settings):
    SEVERITIES: ClassVar[dict[str, Severity]] = registry.severities(nightly=True)

    similarity: str | None = private(None, "The similarity export: a file, folder, glob or URL.")
    orders: str | None = private(None, "Rows of an order or visit, and an item in it.")
    embeddings: str | None = private(None, "Each item's vector.")
    traffic: str | None = private(None, "The traffic export. Without one, orders are counted.")
    catalog: str | None = private(None, "The catalog, if any.")
    rules: str | None = private(None, "The file of pins and blocks, if any.")

    schedule: str | None = Field(None, description="When to run, as cron.")
    timezone: str = Field("UTC", description="The zone of the schedule and of a run's date.")
    wait_minutes: float = Field(
        60, ge=0, le=1440, description="How long a scheduled run waits for a late export."
    )
    settle_seconds: float = Field(
        20, ge=0, le=86400, description="A scheduled run waits until exports are this old."
    )
    overdue_minutes: float = Field(
        60, ge=0, le=10080, description="A night is missed this long after its wait has ended."
    )
    side_by_side: int = Field(
        1, ge=1, le=256, description="Merchants at once on one machine. They share memory_limit."
    )

    recent_nights: int = Field(7, ge=1, description="Good nights that a run is compared with.")
    decline_days: int = Field(
        90, ge=1, le=36500, description="How far back the decline audit looks for better nights."
    )
    max_fall: float = Field(0.5, ge=0, le=1, description="The audits of size trip past this fall.")
    max_change: float = Field(0.25, ge=0, description="Volume and decline warn past this change.")
    max_drift: float = Field(0.2, ge=0, description="The drift audits trip past this change.")
    max_age_days: float = Field(
        2, ge=0, le=36500, description="An export is stale when it is this much older than its run."
    )
    max_same_nights: int = Field(
        1, ge=1, description="An export is stale when more nights in a row have the same bytes."
    )

    alerts: tuple[str, ...] = private((DEFAULT_ALERTS,), "Where alert addresses are found.")
    alert_on_warnings: tuple[str, ...] = Field(
        registry.alerting(), description="Audits that alert when they only warn."
    )
    keep_releases: int = Field(30, ge=1, description="Releases to keep.")
    keep_runs: int = Field(100, ge=1, description="Runs to keep.")

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def catalog_is_the_shop(self) -> bool:
        """Without a shop, `shopify` is a path like any other."""
        return self.catalog == SHOPIFY and bool(self.shopify)

    def share_of_memory(self) -> Self:
        """These settings with the limit of one job: the merchant's share, less Prefect's part."""
        limit = parse_size(self.memory_limit) if self.memory_limit else default_limit()
        share = limit // self.side_by_side - _PREFECT_BYTES
        if share < SMALLEST_LIMIT:
            needed = (SMALLEST_LIMIT + _PREFECT_BYTES) * self.side_by_side
            raise ValueError(
                f"memory_limit is {limit // MIB}MB, but with side_by_side = {self.side_by_side} "
                f"the nightly flow needs {needed // MIB}MB or more"
            )
        return self.model_copy(update={"memory_limit": f"{share // MIB}MB"})

    @model_validator(mode="after")
    def _links_fit_shopify(self) -> Self:
        if self.shopify and self.links_per_page > SHOPIFY_MOST_LINKS:
            raise ValueError(
                f"links_per_page is {self.links_per_page}, but Shopify holds at most "
                f"{SHOPIFY_MOST_LINKS} related products"
            )
        return self

    @model_validator(mode="after")
    def _memory_suffices(self) -> Self:
        if self.memory_limit:  # The default is left to the machine that does the run.
            self.share_of_memory()
        return self

    @model_validator(mode="after")
    def _exports_suffice(self) -> Self:
        given = [kind for kind in KINDS if getattr(self, kind)]
        if missing := what_is_missing(given, self.extra_candidates):
            raise ValueError(missing)
        return self

    @field_validator(*KINDS)
    @classmethod
    def _is_a_location(cls, location: str | None) -> str | None:
        if location is not None and (not location.strip() or "\0" in location):
            raise ValueError("expected a file, folder, glob or URL")
        for word in set(re.findall(r"\{[^{}]*\}", location or "")) - {"{date}", "{merchant}"}:
            raise ValueError(f"{word} is unknown. {nearest(word, ['{date}', '{merchant}'])}")
        return location

    @field_validator("schedule")
    @classmethod
    def _is_cron(cls, schedule: str | None) -> str | None:
        if not schedule:  # TOML has no null, so "" is how a merchant drops a default schedule.
            return None
        expected = f'expected five cron fields such as "30 2 * * *", found {schedule!r}'
        if len(schedule.split()) != 5:
            raise ValueError(expected)
        try:
            cron.parse(schedule)
        except ValueError as error:
            try:  # What only cron itself can run is for `serve` and `deploy` to refuse.
                CronSim(schedule, dt.datetime(2000, 1, 1))
            except CronSimError:
                raise ValueError(f"{expected} ({error})") from None
        return schedule

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            hint = nearest(name, available_timezones())
            raise ValueError(f"there is no time zone {name!r}. {hint}") from None
        return name

    @field_validator("alerts", "alert_on_warnings", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value

    @field_validator("alerts", mode="before")
    @classmethod
    def _is_a_reference(cls, value: object) -> object:
        return require_references(value)

    @field_validator("alert_on_warnings")
    @classmethod
    def _are_audits(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in set(names) - cls.SEVERITIES.keys():
            raise ValueError(f"there is no audit {name!r}. {nearest(name, cls.SEVERITIES)}")
        return names
