"""What all settings share: they are frozen, and a mistake names the nearest valid spelling."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator
from pydantic_core import ErrorDetails

from recsub.errors import ConfigError

_LETTERS = {"c": "links_per_page", "a": "min_inbound"}


def nearest(word: object, valid: Iterable[str]) -> str:
    """A "Did you mean" sentence with the valid word that is closest to `word`."""
    matches = get_close_matches(str(word).lower(), list(valid), n=1, cutoff=0)
    return f"Did you mean {matches[0]!r}?" if matches else ""


class BaseSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def parse(cls, values: Mapping[str, Any], where: str = "") -> Self:
        """Validate `values`, or raise a ConfigError that starts with `where`."""
        try:
            return cls.model_validate(dict(values))
        except ValidationError as error:
            problems = " ".join(cls._explain(problem) for problem in error.errors())
            raise ConfigError(f"{where}: {problems}" if where else problems) from None

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_no_number(cls, value: object, info: ValidationInfo) -> object:
        kind = cls.model_fields[str(info.field_name)].annotation
        kinds = {kind, *get_args(kind)}
        if isinstance(value, bool) and kinds & {int, float} and bool not in kinds:
            raise ValueError(f"expected a number, found {str(value).lower()}")
        return value

    @classmethod
    def _explain(cls, problem: ErrorDetails) -> str:
        key = ".".join(map(str, problem["loc"]))
        found = problem["input"]
        match problem["type"]:
            case "extra_forbidden":
                return (
                    f"Unknown setting {key!r}. {nearest(_LETTERS.get(key, key), cls.model_fields)}"
                )
            case "missing":
                return f"The setting {key!r} is missing."
            case "tuple_type" | "list_type":
                return f"{key} is {found!r}, expected a list such as [{found!r}]."
            case "literal_error":
                expected = problem["ctx"]["expected"]
                hint = nearest(found, expected.split("'")[1::2])
                return f"{key} is {found!r}, expected {expected}. {hint}"
            case "value_error":
                cause = str(problem["ctx"]["error"])
                cause += "" if cause.endswith((".", "?")) else "."
                return f"{key}: {cause}" if key else cause
        return f"{key} is {found!r}: {problem['msg'].removeprefix('Input ')}."
