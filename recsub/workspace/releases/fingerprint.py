"""Tells whether two runs had the same inputs and settings."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from recsub import read
from recsub.memory import parse_size
from recsub.release import versions
from recsub.release.summary import Summary
from recsub.settings.merchant import MerchantSettings
from recsub.settings.solve import Settings

_OF_THE_MACHINE = {"memory_limit", "threads"}
# These move neither the head nor how many links and covered pages there are.
_OF_NO_EFFECT = {"audits", "coverage_threshold", "churn_threshold", "outputs", *_OF_THE_MACHINE}


def of_summary(summary: Summary) -> str:
    checksums = {kind: reading.checksum for kind, reading in summary.inputs.items()}
    return _digest(checksums, summary.settings)


def of_exports(locations: Mapping[str, str], settings: Settings) -> str:
    checksums = {kind: read.checksum(location) for kind, location in locations.items()}
    return _digest(checksums, settings.model_dump(mode="json"))


def could_improve(earlier: Summary, settings: MerchantSettings) -> bool:
    """Whether the same inputs and settings may do better now: upgraded, or in more memory."""
    if earlier.recsub_version != versions.installed():
        return True
    had = earlier.settings.get("memory_limit")
    if not (earlier.fallback and had):
        return False
    return parse_size(settings.share_of_memory().memory_limit or had) > parse_size(had)


def changed_settings(
    one: Mapping[str, Any], other: Mapping[str, Any], ignored: set[str] = _OF_NO_EFFECT
) -> set[str]:
    """Those that can shape a result, and differ. One that a summary lacks had its default."""
    return {
        name
        for name, default in Settings().model_dump(mode="json", exclude=ignored).items()
        if one.get(name, default) != other.get(name, default)
    }


def _digest(checksums: Mapping[str, str], settings: Mapping[str, Any]) -> str:
    # Defaults are left out, so that a version which adds a setting keeps the old fingerprints.
    chosen = {name: settings[name] for name in changed_settings(settings, {}, _OF_THE_MACHINE)}
    return hashlib.sha256(json.dumps([checksums, chosen], sort_keys=True).encode()).hexdigest()
