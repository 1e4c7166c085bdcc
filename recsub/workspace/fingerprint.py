"""Tells whether two runs had the same inputs and settings."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from recsub import read
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

_OF_THE_MACHINE = {"memory_limit", "threads"}


def of_summary(summary: Summary) -> str:
    checksums = {kind: reading.checksum for kind, reading in summary.inputs.items()}
    return _digest(checksums, summary.settings)


def of_exports(locations: Mapping[str, str], settings: Settings) -> str:
    checksums = {kind: read.checksum(location) for kind, location in locations.items()}
    return _digest(checksums, settings.model_dump(mode="json"))


def _digest(checksums: Mapping[str, str], settings: Mapping[str, Any]) -> str:
    # Defaults are left out, so that a version which adds a setting keeps the old fingerprints.
    chosen = {
        name: settings[name]
        for name, default in Settings().model_dump(mode="json", exclude=_OF_THE_MACHINE).items()
        if settings.get(name, default) != default
    }
    return hashlib.sha256(json.dumps([checksums, chosen], sort_keys=True).encode()).hexdigest()
