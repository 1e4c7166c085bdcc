"""Settings that overrule what recsub would work out about an export."""

import re
from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from recsub.settings.base import BaseSettings, nearest

Direction = Literal["higher", "lower", "rank", "order"]
Mark = Literal["point", "comma"]

# What a column can be, in each kind of export.
ROLES = {
    "similarity": ("source", "target", "score"),
    "orders": ("order", "item", "date"),
    "embeddings": ("item", "vector"),
    "traffic": ("item", "visits"),
    "catalog": ("item", "title", "url", "image", "category", "availability"),
    "rules": ("action", "source", "target"),
}

_SHEET = "The sheet, or the file in an archive or folder, to read."
_ENCODING = "The file's encoding, such as cp1250."
_SEPARATOR = "The character between fields, or tab or space."
_HEADER = "The line with the column names. 0 means that there is none."
_DECIMAL = "The decimal mark, for numbers such as 1.234."


def _columns(kind: str) -> str:
    return f"A column's name or number, for any of: {', '.join(ROLES[kind])}."


class ExportSettings(BaseSettings):
    """How to read the exports, where recsub cannot tell."""

    similarity_columns: dict[str, str] = Field({}, description=_columns("similarity"))
    similarity_sheet: str | None = Field(None, description=_SHEET)
    similarity_encoding: str | None = Field(None, description=_ENCODING)
    similarity_separator: str | None = Field(None, description=_SEPARATOR)
    similarity_header_line: int | None = Field(None, ge=0, description=_HEADER)
    similarity_decimal: Mark | None = Field(None, description=_DECIMAL)
    score_direction: Direction | None = Field(
        None, description="Which is better: higher scores, lower ones, a low rank, or coming first."
    )
    list_separator: str | None = Field(
        None, description="The character between the ids of a list in one cell, or none."
    )

    orders_columns: dict[str, str] = Field({}, description=_columns("orders"))
    orders_sheet: str | None = Field(None, description=_SHEET)
    orders_encoding: str | None = Field(None, description=_ENCODING)
    orders_separator: str | None = Field(None, description=_SEPARATOR)
    orders_header_line: int | None = Field(None, ge=0, description=_HEADER)
    orders_days: int | None = Field(
        None, ge=1, le=36500, description="Use only the last so many days of the orders."
    )

    embeddings_columns: dict[str, str] = Field({}, description=_columns("embeddings"))
    embeddings_sheet: str | None = Field(None, description=_SHEET)
    embeddings_encoding: str | None = Field(None, description=_ENCODING)
    embeddings_separator: str | None = Field(None, description=_SEPARATOR)
    embeddings_header_line: int | None = Field(None, ge=0, description=_HEADER)

    traffic_columns: dict[str, str] = Field({}, description=_columns("traffic"))
    traffic_sheet: str | None = Field(None, description=_SHEET)
    traffic_encoding: str | None = Field(None, description=_ENCODING)
    traffic_separator: str | None = Field(None, description=_SEPARATOR)
    traffic_header_line: int | None = Field(None, ge=0, description=_HEADER)
    traffic_decimal: Mark | None = Field(None, description=_DECIMAL)
    url_pattern: str | None = Field(
        None, description="A regular expression whose first group is the item's id in a URL."
    )

    catalog_columns: dict[str, str] = Field({}, description=_columns("catalog"))
    catalog_sheet: str | None = Field(None, description=_SHEET)
    catalog_encoding: str | None = Field(None, description=_ENCODING)
    catalog_separator: str | None = Field(None, description=_SEPARATOR)
    catalog_header_line: int | None = Field(None, ge=0, description=_HEADER)
    availability: dict[str, Literal["yes", "no"]] = Field(
        {}, description="Whether a word in the catalog means for sale, such as backorder=no."
    )

    rules_columns: dict[str, str] = Field({}, description=_columns("rules"))
    rules_sheet: str | None = Field(None, description=_SHEET)
    rules_encoding: str | None = Field(None, description=_ENCODING)
    rules_separator: str | None = Field(None, description=_SEPARATOR)
    rules_header_line: int | None = Field(None, ge=0, description=_HEADER)

    merge_ids: bool = Field(
        True, description="Take a product's variants, and spellings of one id or URL, as one page."
    )

    max_unreadable_share: float = Field(
        0.02, ge=0, le=1, description="Refuse an export with more unreadable rows than this share."
    )
    min_matched_share: float = Field(
        0.05, ge=0, le=1, description="Refuse traffic or a catalog that matches less than this."
    )

    @field_validator(*(f"{kind}_columns" for kind in ROLES), mode="before")
    @classmethod
    def _known_roles(cls, columns: object, info: ValidationInfo) -> object:
        if not isinstance(columns, dict):
            return columns
        roles = ROLES[str(info.field_name).removesuffix("_columns")]
        for role in columns.keys() - set(roles):
            raise ValueError(f"{role!r} is none of {', '.join(roles)}. {nearest(role, roles)}")
        return {role: str(name) if type(name) is int else name for role, name in columns.items()}

    @field_validator(*(f"{kind}_encoding" for kind in ROLES))
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode("utf-8" if encoding is None else encoding)
        except (LookupError, ValueError):
            raise ValueError(f"{encoding!r} is no encoding. Try utf-8, utf-16 or cp1252") from None
        return encoding

    @field_validator("list_separator", *(f"{kind}_separator" for kind in ROLES))
    @classmethod
    def _one_character(cls, text: str | None, info: ValidationInfo) -> str | None:
        if text is None or (text == "none" and info.field_name == "list_separator"):
            return text
        text = {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)
        if (
            len(text) != 1
            or text == '"'
            or (text in "\r\n" and info.field_name != "list_separator")
        ):
            raise ValueError(f"expected one character, tab or space, found {text!r}")
        return text

    @field_validator("url_pattern")
    @classmethod
    def _has_a_group(cls, pattern: str | None) -> str | None:
        try:
            if pattern is not None and not re.compile(pattern).groups:
                raise ValueError("put the id in brackets, as in /p/([0-9]+)")
        except re.error as error:
            raise ValueError(f"{pattern!r} is no regular expression: {error}") from None
        return pattern
