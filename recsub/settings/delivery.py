"""The settings that say where a merchant's live links go."""

import re
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from recsub.settings.base import BaseSettings

REFERENCE = r"env:[A-Za-z_][A-Za-z0-9_]*|secret:[a-z0-9-]+"
# The value of `catalog` that stands for the shop itself.
SHOPIFY = "shopify"
SHOPIFY_MOST_LINKS = 10


def private(default: Any, description: str) -> Any:
    """A setting that is never stored, as it can hold an absolute path or lead to a secret."""
    return Field(default, description=description, exclude=True)


def require_references(value: object, what: str = "an address") -> object:
    # The value is never quoted back: it is most likely the secret itself.
    for one in value if isinstance(value, list | tuple) else [value] if value else []:
        if not (isinstance(one, str) and re.fullmatch(REFERENCE, one)):
            raise ValueError(
                f'{what} does not belong in this file. Write "env:NAME" for an environment '
                'variable that holds it, or "secret:name" for a Prefect secret'
            )
    return value


class DeliverySettings(BaseSettings):
    postgres: str | None = private(None, "Where PostgreSQL's connection string is found.")
    postgres_table: str = Field("recsub_links", description="The table that the shop reads.")

    mirror: str | None = private(None, "The URL or folder that live releases are copied to.")

    shopify: str | None = private(None, "The shop, as NAME.myshopify.com.")
    shopify_client_id: str | None = private(None, "Where the app's client id is found.")
    shopify_client_secret: str | None = private(None, "Where the app's client secret is found.")
    shopify_token: str | None = private(None, "Where an older app's access token is found.")
    shopify_hand_edits: Literal["keep", "overwrite"] = Field(
        "keep", description="What becomes of related products that recsub did not write."
    )
    shopify_dry_run: bool = Field(False, description="Say what would change, and write nothing.")

    @field_validator("postgres", mode="before")
    @classmethod
    def _address_is_a_reference(cls, value: object) -> object:
        return require_references(value)

    @field_validator("shopify_client_id", "shopify_client_secret", "shopify_token", mode="before")
    @classmethod
    def _credential_is_a_reference(cls, value: object) -> object:
        return require_references(value, "a credential")

    @field_validator("postgres_table")
    @classmethod
    def _is_a_table(cls, name: str) -> str:
        # PostgreSQL cuts names at 63 bytes, and the companion table's name is longer by a suffix.
        if not re.fullmatch(r"([^.\0%]+\.)?[^.\0%]+", name) or len(name.encode()) > 54:
            raise ValueError(f"expected table or schema.table, in 54 bytes at most, found {name!r}")
        return name

    @field_validator("mirror")
    @classmethod
    def _is_a_mirror(cls, location: str | None) -> str | None:
        if not (location := (location or "").strip()):
            return None
        if re.search(r"://([^/]*:[^@]*@|.*\?)|^(env|secret):", location):
            require_references(location, "a URL with a password or a query")
        if re.search(r"[{}*\[\0]", location):
            raise ValueError("expected a plain URL or folder. Each merchant gets a folder in it")
        return location

    @field_validator("shopify")
    @classmethod
    def _is_a_shop(cls, shop: str | None) -> str | None:
        """Its address. The credentials go there, so it is Shopify's or a stand-in on loopback."""
        if not (shop := (shop or "").strip().lower().rstrip("/")):
            return None
        if re.fullmatch(r"http://127\.0\.0\.1:\d{1,5}", shop):
            return shop
        if match := re.fullmatch(r"(?:https://)?([a-z0-9][a-z0-9-]*)(?:\.myshopify\.com)?", shop):
            return f"https://{match[1]}.myshopify.com"
        raise ValueError(
            'expected "NAME.myshopify.com", which is under Settings > Domains in the shop\'s admin'
        )

    @model_validator(mode="after")
    def _has_credentials(self) -> Self:
        given = self.shopify_token, self.shopify_client_id, self.shopify_client_secret
        if self.shopify and tuple(map(bool, given)) not in ((1, 0, 0), (0, 1, 1)):
            raise ValueError(
                "shopify needs shopify_client_id and shopify_client_secret, or else shopify_token"
            )
        return self
