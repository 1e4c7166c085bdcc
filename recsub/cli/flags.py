"""A flag for every setting, made from the settings' own fields."""

import argparse
from collections.abc import Collection
from typing import Any, Literal, get_args, get_origin

from recsub.settings.base import BaseSettings

_SHORT = {"links_per_page": ["-c"], "min_inbound": ["-a"]}


def _name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, found {text!r}")
    return name, value


def _comma_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def _shape(kind: Any) -> dict[str, Any]:
    """How argparse takes a value of this type. Checking it is left to the settings."""
    if kind is bool:
        return {"action": argparse.BooleanOptionalAction}
    if get_origin(kind) is dict:
        return {"action": "append", "type": _name_and_value, "metavar": "NAME=VALUE"}
    if get_origin(kind) is tuple:
        one = _shape(get_args(kind)[0])["metavar"]
        return {"action": "extend", "type": _comma_list, "metavar": f"{one},..."}
    if get_origin(kind) is Literal:
        return {"metavar": "{" + "|".join(get_args(kind)) + "}"}
    if type(None) in get_args(kind):
        return _shape(get_args(kind)[0])
    return {"metavar": {int: "N", float: "X"}.get(kind, "TEXT")}


def add_settings(
    parser: argparse.ArgumentParser, model: type[BaseSettings], skip: Collection[str] = ()
) -> None:
    """Add a flag per field, grouped by the class that declares it."""
    for owner in model.__mro__[: model.__mro__.index(BaseSettings)]:
        group = parser.add_argument_group((owner.__doc__ or "settings").splitlines()[0].rstrip("."))
        for name in owner.__annotations__:
            if name in skip or (field := model.model_fields.get(name)) is None:
                continue
            purpose = field.description or ""
            if type(field.default) in (int, float, str):
                purpose += f" Default: {field.default}."
            group.add_argument(
                *_SHORT.get(name, []),
                f"--{name.replace('_', '-')}",
                default=argparse.SUPPRESS,
                help=purpose.replace("%", "%%"),
                **_shape(field.annotation),
            )


def given_settings(args: argparse.Namespace, model: type[BaseSettings]) -> dict[str, Any]:
    """The settings that the user gave as flags, ready for `model.parse`."""
    given = {name: value for name, value in vars(args).items() if name in model.model_fields}
    for name, value in given.items():
        if isinstance(value, list) and value and isinstance(value[0], tuple):
            given[name] = dict(value)
    return given
