"""What recsub wrote to a shop and what was there before, and so which changes it may make."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pydantic import BaseModel, Field

from recsub.shopify.products import Links, Products

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Change:
    product: str
    old: Links
    new: Links
    digest: str | None


@dataclass
class Plan:
    changes: list[Change] = field(default_factory=list)
    # Those that are not made, as a person chose the product's links.
    hand_edits: list[Change] = field(default_factory=list)


class Ownership(BaseModel, defer_build=True):
    format_version: int = FORMAT_VERSION
    # The shop is to have its old links back, and no release's.
    restored: bool = False
    # By product: what recsub wrote. A change is listed before it is sent, beside the links that it
    # replaces, so that after a kill either is known as recsub's.
    written: dict[str, list[Links]] = Field(default_factory=dict)
    # By product: the last links that recsub overwrote and had not written.
    before: dict[str, Links] = Field(default_factory=dict)

    def owns(self, product: str, shop: Products) -> bool:
        """Shopify may take a deleted product out of the lists that name it. That is no edit."""
        links = shop.existing(shop.by_id[product].links)
        return any(shop.existing(each) == links for each in self.written.get(product, []))

    def plan(self, shop: Products, wanted: Mapping[str, Links], overwrite: bool) -> Plan:
        """How to give the shop the `wanted` links, or its old ones if it is to be restored."""
        if self.restored:
            wanted = {each: shop.existing(links) for each, links in self.before.items()}
            overwrite = False
        plan = Plan()
        for product in sorted((wanted.keys() | self.written.keys()) & shop.by_id.keys()):
            found = shop.by_id[product]
            change = Change(product, found.links, wanted.get(product, ()), found.digest)
            if change.old == change.new:
                continue
            if not change.old or self.owns(product, shop) or (overwrite and change.new):
                plan.changes.append(change)
            else:
                plan.hand_edits.append(change)
        return plan

    def intend(self, shop: Products, changes: Iterable[Change]) -> None:
        """List the changes that are about to be sent, and keep what they overwrite."""
        for change in changes:
            ours = self.owns(change.product, shop)
            if change.old and not ours:
                self.before[change.product] = change.old
            either = [change.old if ours else (), () if self.restored else change.new]
            self.written[change.product] = [links for links in either if links]

    def confirm(self, changes: Iterable[Change]) -> None:
        for change in changes:
            self.written.pop(change.product, None)
            if change.new and not self.restored:
                self.written[change.product] = [change.new]
