"""Reads recsub.toml: defaults, overridden per merchant."""

import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from recsub.errors import ConfigError
from recsub.settings.base import nearest
from recsub.settings.merchant import MerchantSettings
from recsub.workspace.store.merchant import Merchant

FILE = "recsub.toml"
_SECTIONS = ("defaults", "merchants")
_NO_EXPORTS = {"similarity": "-", "traffic": "-", "catalog": "-"}


@dataclass(frozen=True)
class Workspace:
    root: Path
    # Those with a mistake in their own settings too, which fails them and no others.
    everyone: dict[str, Merchant]

    @property
    def merchants(self) -> dict[str, Merchant]:
        """Those that can run."""
        return {name: each for name, each in self.everyone.items() if not each.mistake}

    @classmethod
    def load(cls, root: str | Path = ".") -> Self:
        root = Path(root)
        path = root / FILE
        config = _read(path)
        for key in sorted(config.keys() - _SECTIONS):
            hint = nearest(key, _SECTIONS)
            if key in MerchantSettings.model_fields:
                hint = "Put it under [defaults]."
            raise ConfigError(f"{path}: unknown key {key!r}. {hint}")
        defaults = _table(config.get("defaults", {}), f"{path}: defaults")
        # Checked alone first, so that a mistake in the defaults is not blamed on a merchant.
        MerchantSettings.parse(_NO_EXPORTS | defaults, f"{path} [defaults]")
        tables = _table(config.get("merchants", {}), f"{path}: merchants")
        _check_names(list(tables), path)
        return cls(root, {name: _merchant(root, name, defaults, tables[name]) for name in tables})

    def merchant(self, name: str) -> Merchant:
        """One that can run."""
        merchant = self.find(name)
        if merchant.mistake:
            raise ConfigError(merchant.mistake)
        return merchant

    def find(self, name: str) -> Merchant:
        if name not in self.everyone:
            hint = nearest(name, self.everyone)
            raise ConfigError(f"{self.root / FILE} has no merchant {name!r}. {hint}".strip())
        return self.everyone[name]

    def select(self, names: Sequence[str] | None) -> list[Merchant]:
        """The merchants named, or all of them, with or without a mistake."""
        if not self.everyone:
            raise ConfigError(
                f"{self.root / FILE} has no merchants. Add a [merchants.NAME] table with its "
                "exports."
            )
        return [self.find(name) for name in dict.fromkeys(names or self.everyone)]


def _merchant(root: Path, name: str, defaults: dict[str, Any], table: object) -> Merchant:
    where = f"{root / FILE} [merchants.{name}]"
    own: dict[str, Any] = {}
    try:
        own = _table(table, where)
        if "side_by_side" in own:
            raise ConfigError(f"{where}: side_by_side is for all. Put it under [defaults].")
        return Merchant(root, name, MerchantSettings.parse(_override(defaults, own), where))
    except ConfigError as error:
        return Merchant(root, name, _enough_to_alert(defaults, own), mistake=str(error))


def _enough_to_alert(defaults: dict[str, Any], own: dict[str, Any]) -> MerchantSettings:
    """The defaults with no schedule, and the merchant's channels and zone."""
    usable = _NO_EXPORTS | defaults | {"schedule": None}
    for key in own.keys() & {"alerts", "timezone"}:
        with suppress(ConfigError):
            MerchantSettings.parse(usable | {key: own[key]})
            usable[key] = own[key]
    return MerchantSettings.parse(usable)


def _read(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")  # As Windows PowerShell writes files.
        return tomllib.loads(data.decode("utf-16" if utf16 else "utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        raise ConfigError(
            f"{path.parent.absolute()} is no workspace: it has no {FILE}. Name one with "
            "--workspace, or start one with `recsub init`."
        ) from None
    except UnicodeDecodeError:
        raise ConfigError(f"{path} is not UTF-8. Save it again as UTF-8.") from None
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise ConfigError(f"{path} cannot be read: {error}.") from None


def _table(value: object, where: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ConfigError(f"{where}: expected a table, such as [defaults] or [merchants.acme].")
    return value


def _override(defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = defaults | own
    if isinstance(own.get("audits"), dict):
        merged["audits"] = defaults.get("audits", {}) | own["audits"]
    if "head_traffic_share" in own and "head_page_share" not in own:
        merged.pop("head_page_share", None)  # It would overrule the merchant's own choice.
    return merged


def _check_names(names: list[str], path: Path) -> None:
    """A name is a folder's name, on any file system."""
    seen: dict[str, str] = {}
    for name in names:
        if not re.fullmatch(r"\w([\w.-]*\w)?", name) or len(name.encode()) > 100:
            raise ConfigError(
                f"{path}: {name!r} cannot name a merchant. Use up to 100 letters, digits and "
                "underscores, with dots or dashes between them."
            )
        if (other := seen.setdefault(name.casefold(), name)) != name:
            raise ConfigError(f"{path}: the merchants {other!r} and {name!r} differ only in case.")
