"""Keeps a merchant's live links in its Shopify shop, product by product.

Each sync reads what the shop holds, and sends the difference. So it needs no memory of how far the
last one got, only a record of which links are recsub's.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from recsub.errors import ConfigError
from recsub.release import tables
from recsub.release.versions import refuse_future
from recsub.shopify import catalog, links, metafields
from recsub.shopify.client import Client, Credentials
from recsub.shopify.ownership import FORMAT_VERSION, Change, Ownership, Plan
from recsub.shopify.products import Products
from recsub.workspace.alerting.addresses import DeliveryError, SecretReader, look_up
from recsub.workspace.alerting.incidents import some_of
from recsub.workspace.destinations.protocol import Delivery, Destination, Synced
from recsub.workspace.store import disk
from recsub.workspace.store.merchant import Merchant

# A refusal mostly means that the shop changed since it was read, so it is read again.
_ROUNDS = 3


class Shopify(Destination):
    """It has no `check`: only the shop can say which items are its products."""

    name = "shopify"
    title = "Shopify"

    def sync(self, delivery: Delivery) -> Synced:
        with connect(delivery.merchant, delivery.read_secret) as client:
            return Push(delivery, client, read_ownership(delivery.merchant)).run()


class Push:
    def __init__(self, delivery: Delivery, client: Client, ownership: Ownership) -> None:
        self.delivery, self.client, self.ownership = delivery, client, ownership
        self.merchant = delivery.merchant
        self.shop = Products([])
        self.plan = Plan()
        self.unknown: list[str] = []

    def look(self) -> None:
        """Read the shop, and plan. It writes nothing."""
        release, wanted = self.delivery.release, links.Wanted({}, [])
        self.shop = Products.read(self.client)
        if not self.ownership.restored:
            self.delivery.require_intact(tables.files_of(release.summary))
            most = release.summary.settings["links_per_page"]
            wanted = links.by_product(release.folder, self.shop, most)
        overwrite = self.merchant.settings.shopify_hand_edits == "overwrite"
        self.plan = self.ownership.plan(self.shop, wanted.links, overwrite)
        self.unknown = wanted.unknown

    def run(self) -> Synced:
        ownership, name = self.ownership, self.merchant.name
        notes, changed = [], False
        if self.merchant.settings.shopify_dry_run:
            self.look()
            would = (
                f"shopify_dry_run is on, so nothing is sent. {len(self.plan.changes):,} products "
                f"would change: see `recsub shopify push {name} --dry-run`."
            )
            return Synced(False, [would, *self.remarks()], on_hold=True)
        if not ownership.restored or ownership.written or ownership.before:
            self.look()
            changed = bool(self.plan.changes)
            if any(change.new for change in self.plan.changes):
                notes += metafields.enable_definition(self.client)
            self._converge()
        if ownership.restored:
            write_ownership(self.merchant, Ownership(restored=True))
            notes.append(f"Shopify has its old links back, until `recsub shopify push {name}`.")
        return Synced(changed, notes + self.remarks(), on_hold=ownership.restored)

    def remarks(self) -> list[str]:
        shop, remarks = self.shop, []
        if edited := self.plan.hand_edits:
            remarks.append(
                "Products whose links were chosen by hand in Shopify, and are left alone: "
                f"{some_of([shop.name(each.product) for each in edited])}."
            )
        withdrawn = set(map(shop.find, self.delivery.release.summary.withdrawn))
        planned = {change.product for change in self.plan.changes}
        if still := [
            found.handle
            for product, found in shop.by_id.items()
            if product not in planned and withdrawn.intersection(found.links)
        ]:
            remarks.append(
                "Products whose links, chosen by hand in Shopify, still lead to a withdrawn item: "
                f"{some_of(sorted(still))}."
            )
        if self.unknown:
            remarks.append(
                "Items whose links are left out, as they name no product in Shopify, or several: "
                f"{some_of(self.unknown)}."
            )
        return remarks + self.client.remarks()

    def _converge(self) -> None:
        refused: metafields.Refusals = {}
        for _ in range(_ROUNDS):
            # The same change to the same value would only be refused again.
            latest = self._send([change for change in self.plan.changes if change not in refused])
            if not latest:
                left = [change for change in self.plan.changes if change in refused]
                break
            refused |= latest
            self.look()
            left = self.plan.changes
        if left:
            self.delivery.on_progress(len(left))
            why = refused.get(left[0], "it keeps changing")
            names = some_of([self.shop.name(change.product) for change in left])
            raise DeliveryError(f"Shopify refused the links of {names}. Of the first: {why}.")

    def _send(self, changes: list[Change]) -> metafields.Refusals:
        refused: metafields.Refusals = {}
        pending = len(self.plan.changes)
        self.ownership.intend(self.shop, changes)
        write_ownership(self.merchant, self.ownership)
        self.delivery.on_progress(pending)
        for made, faults in metafields.send(self.client, changes):
            self.ownership.confirm(made)
            refused |= faults
            self.delivery.on_progress(pending := pending - len(made))
        write_ownership(self.merchant, self.ownership)
        return refused


@contextmanager
def connect(merchant: Merchant, read_secret: SecretReader) -> Iterator[Client]:
    settings = merchant.settings
    references = settings.shopify_token, settings.shopify_client_id, settings.shopify_client_secret
    credentials = Credentials(*(look_up(each, read_secret) if each else "" for each in references))
    with closing(Client(address_of(merchant), credentials)) as client:
        yield client


def save_catalog(merchant: Merchant, read_secret: SecretReader) -> None:
    """Replace the merchant's snapshot of its shop."""
    merchant.scratch.mkdir(parents=True, exist_ok=True)
    merchant.snapshot.parent.mkdir(parents=True, exist_ok=True)
    draft = merchant.snapshot.with_name(".products.tmp")
    with connect(merchant, read_secret) as client:
        limit = merchant.settings.share_of_memory().memory_limit
        catalog.save(client, draft, merchant.scratch, limit)
    disk.flush(draft)
    disk.rename(draft, merchant.snapshot)


def address_of(merchant: Merchant) -> str:
    if not merchant.settings.shopify:
        raise ConfigError(f'{merchant.name} has no shop. Set shopify = "NAME.myshopify.com".')
    return merchant.settings.shopify


def read_ownership(merchant: Merchant) -> Ownership:
    path = _ownership_file(merchant)
    try:
        refuse_future(path, FORMAT_VERSION)
        return Ownership.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        return Ownership()
    except ValueError:
        raise DeliveryError(
            f"{path} is damaged. Restore it. If you delete it, every link in the shop counts as "
            "chosen by hand, and what recsub overwrote cannot be put back."
        ) from None


def write_ownership(merchant: Merchant, ownership: Ownership) -> None:
    disk.replace_text(_ownership_file(merchant), ownership.model_dump_json() + "\n")


def _ownership_file(merchant: Merchant) -> Path:
    """One for each shop, so that a trial on another leaves this one's alone."""
    host = address_of(merchant).partition("://")[2].replace(":", "-")
    return merchant.root / "state" / "shopify" / merchant.name / f"{host}.json"
