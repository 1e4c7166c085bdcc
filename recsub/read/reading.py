"""The record of how one export was read."""

from typing import Any

from pydantic import BaseModel, Field


class Reading(BaseModel, defer_build=True, validate_by_name=True, serialize_by_alias=True):
    """`rows_read` is `rows_kept` plus the sum of `dropped`."""

    # File names only: nothing stored holds an absolute path or a secret.
    files: list[str]
    # SHA-256 over the bytes of those files.
    checksum: str
    # When the newest of them was changed, in seconds since the epoch, where that is known.
    modified: float | None = None
    rows_read: int
    rows_kept: int
    dropped: dict[str, int] = Field(default_factory=dict)
    # What was understood and why, as sentences, and the settings that would read it so every time.
    understood: list[str] = Field(default_factory=list)
    suggested_settings: dict[str, Any] = Field(default_factory=dict, alias="pin")
    warnings: list[str] = Field(default_factory=list)
    # The tool whose layout it has, if that is known.
    dialect: str | None = None
    # For a catalog: the kind of its ids that the items are, such as sku.
    item_kind: str | None = None
    # For traffic: the share of the export's visits that matched an item.
    matched_share: float | None = None

    @property
    def name(self) -> str:
        """The files, for a message."""
        first, *others = self.files
        return f"{first} (and {len(others)} more files)" if others else first
