"""A Shopify shop on loopback, with state, a leaky bucket, tokens that expire, and faults to order.

It answers from Shopify's documented and recorded behaviour. Bulk results come shuffled, from a
second port. Given Shopify's schema, it holds every query and every answer of its own against it.
"""

import gzip
import hashlib
import json
import random
from collections import Counter, defaultdict
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

import graphql
from graphql.utilities import value_from_ast_untyped

from tests.servers import running

NAMESPACE, KEY = "shopify--discovery--product_recommendation", "related_products"
TOKEN, CLIENT_ID, CLIENT_SECRET = "shpat_f1xed70ken", "c11ent1d", "shpss_c11ent5ecret"
BUCKET, RATE = 2000, 100
_MUTATION_COST = 10
parse = cache(graphql.parse)


class Clock:
    """Stands in for the module `time`. Only sleeping moves it."""

    def __init__(self):
        self.seconds = 0.0

    def monotonic(self):
        return self.seconds

    def sleep(self, seconds):
        self.seconds += seconds


@dataclass
class Product:
    number: int
    handle: str
    skus: list
    title: str = "A product"
    description: str = ""
    status: str = "ACTIVE"
    published: bool = True
    gift_card: bool = False
    price: str = "10.00"
    sold_out: set = field(default_factory=set)
    links: list | None = None

    @property
    def id(self):
        return f"gid://shopify/Product/{self.number}"

    def variant_number(self, index):
        return self.number * 10 + index


class DeniedError(Exception):
    pass


class Shop:
    def __init__(self, products, clock, schema=None):
        self.products = {product.id: product for product in products}
        self.clock, self.schema = clock, schema
        self.scopes = {"read_products", "write_products"}
        self.version, self.token_seconds, self.bulk_seconds = "2026-10", 86399, 2
        # What Shopify's docs leave open.
        self.refuses_dead_targets, self.prunes_dead_targets, self.has_password = True, False, False
        self.reports_cost, self.definition = True, False
        self.tokens = {TOKEN: float("inf")}
        self.available, self.refilled = float(BUCKET), 0.0
        self.operations, self.bulk_endings, self.busy = [], [], 0
        self.calls, self.written, self.points = Counter(), 0, 0
        self.downloads, self.cut_downloads = [], 0
        self.violations = []
        self._before, self._after = defaultdict(list), defaultdict(list)

    # What a test does to it.

    def links(self):
        return {each.id: each.links for each in self.products.values() if each.links is not None}

    def delete(self, product):
        del self.products[product]
        for each in self.products.values() if self.prunes_dead_targets else ():
            each.links = [link for link in each.links or [] if link != product] or None

    def before(self, operation, *actions):
        """Run one action before each next call. One that returns an answer replaces the call."""
        self._before[operation] += actions

    def after(self, operation, *actions):
        """The same once the call has taken effect."""
        self._after[operation] += actions

    # HTTP. An answer is a status, a body, and headers.

    def post(self, path, headers, body):
        if path == "/admin/oauth/access_token":
            return self._grant(dict(parse_qsl(body.decode())))
        assert path == "/admin/api/2026-10/graphql.json", path
        if self.tokens.get(headers.get("X-Shopify-Access-Token"), -1) < self.clock.seconds:
            self.calls["401"] += 1
            return 401, {"errors": "[API] Invalid API key or access token"}, {}
        request = json.loads(body)
        name = parse(request["query"]).definitions[0].name.value
        self.calls[name] += 1
        if answer := _next(self._before[name]):
            return answer
        answer = 200, self._execute(**request), {"X-Shopify-API-Version": self.version}
        return _next(self._after[name]) or answer

    def get(self, path, headers):
        self.downloads.append(str(headers))
        lines = self.operations[int(path.split("/")[-1].partition(".")[0])]["lines"]
        if self.cut_downloads:
            self.cut_downloads -= 1
            lines = lines[: len(lines) // 2]
        return 200, "".join(json.dumps(line) + "\n" for line in lines), {}

    def _grant(self, form):
        self.calls["token"] += 1
        if answer := _next(self._before["token"]):
            return answer
        ours = {"client_id": CLIENT_ID, "client_secret": CLIENT_SECRET}
        if form != {"grant_type": "client_credentials", **ours}:
            return 400, {"error": "invalid_client"}, {}
        token = f"shpat_granted{len(self.tokens)}"
        self.tokens[token] = self.clock.seconds + self.token_seconds
        return 200, {"access_token": token, "expires_in": self.token_seconds}, {}

    def _execute(self, query, variables):
        operation = parse(query).definitions[0]
        cost = 1 + 2 * len(variables.get("ids", []))
        cost = _MUTATION_COST if operation.operation.value == "mutation" else cost
        self.available = min(BUCKET, self.available + RATE * (self.clock.seconds - self.refilled))
        self.refilled = self.clock.seconds
        if cost > 1000:
            answer = failure("MAX_COST_EXCEEDED")
        elif cost > self.available + 1e-6:
            self.calls["throttled"] += 1
            answer = failure("THROTTLED")
        else:
            self.available -= cost
            self.points += cost
            try:
                answer = {"data": _select(self, operation, variables)}
                self._validate(query, variables, answer["data"])
            except DeniedError:
                answer = failure("ACCESS_DENIED")
        if self.reports_cost:
            status = {"maximumAvailable": BUCKET, "currentlyAvailable": int(self.available)}
            status["restoreRate"] = RATE
            answer["extensions"] = {"cost": {"requestedQueryCost": cost, "throttleStatus": status}}
        return answer

    def _validate(self, query, variables, data):
        """Run on the schema, with the answer as its data, the query must give that answer."""
        if self.schema:
            assert not _mistakes(self.schema, query), _mistakes(self.schema, query)
            result = graphql.execute_sync(
                self.schema,
                parse(query),
                root_value=data,
                variable_values=variables,
                type_resolver=lambda _, __, kind: {"Media": "MediaImage"}.get(kind.name, "Product"),
            )
            assert (result.errors, result.data) == (None, data), result.errors
            self.calls["validated"] += 1

    def _require(self, scope):
        if scope not in self.scopes:
            raise DeniedError

    # The fields of the API, under Shopify's names.

    def nodes(self, ids):
        self._require("read_products")
        return [self._node(self.products[id]) if id in self.products else None for id in ids]

    def metafieldDefinition(self, identifier):
        assert identifier == {"ownerType": "PRODUCT", "namespace": NAMESPACE, "key": KEY}
        return {"id": "gid://shopify/MetafieldDefinition/1"} if self.definition else None

    def standardMetafieldDefinitionEnable(self, ownerType, namespace, key):
        self._require("write_products")
        self.definition = (ownerType, namespace, key) == ("PRODUCT", NAMESPACE, KEY)
        return {"userErrors": []}

    def metafieldsSet(self, metafields):
        self._require("write_products")
        if len(metafields) > 25:
            return {"userErrors": [user_error("LESS_THAN_OR_EQUAL_TO")]}
        errors = [self._fault(str(index), each) for index, each in enumerate(metafields)]
        if not any(errors):
            self.written += len(metafields)
            for each in metafields:
                self.products[each["ownerId"]].links = json.loads(each["value"])
        return {"userErrors": list(filter(None, errors))}

    def _fault(self, index, given):
        kind = given["namespace"], given["key"], given["type"]
        assert kind == (NAMESPACE, KEY, "list.product_reference")
        product, links = self.products.get(given["ownerId"]), json.loads(given["value"])
        if product is None:
            return user_error("INVALID_VALUE", index, "ownerId")
        if given.get("compareDigest", _digest(product)) != _digest(product):
            return user_error("STALE_OBJECT", index)
        sound = 0 < len(set(links)) == len(links) <= 10 and all("/Product/" in x for x in links)
        if not sound or (self.refuses_dead_targets and not set(links) <= self.products.keys()):
            return user_error("INVALID_VALUE", index, "value")
        return None

    def metafieldsDelete(self, metafields):
        self._require("write_products")
        assert len(metafields) <= 250
        for each in metafields:
            assert (each["namespace"], each["key"]) == (NAMESPACE, KEY)
            if each["ownerId"] in self.products:
                self.written += 1
                self.products[each["ownerId"]].links = None
        return {"userErrors": []}

    def bulkOperationRunQuery(self, query):
        if self.busy:
            self.busy -= 1
            return {"bulkOperation": None, "userErrors": [user_error("OPERATION_IN_PROGRESS")]}
        root = {"products": _connection(map(self._node, self.products.values()))}
        data = _select(root, parse(query).definitions[0], {})
        self._validate(query, {}, data)
        lines = []
        for product in (edge["node"] for edge in data["products"]["edges"]):
            variants = product.pop("variants")["edges"]
            lines += [product, *(v["node"] | {"__parentId": product["id"]} for v in variants)]
        random.Random(len(self.operations)).shuffle(lines)
        ending = self.bulk_endings.pop(0) if self.bulk_endings else ("COMPLETED", None)
        if "read_products" not in self.scopes:
            ending = "FAILED", "ACCESS_DENIED"
        ready = self.clock.seconds + self.bulk_seconds
        self.operations.append({"lines": lines, "ending": ending, "ready": ready})
        started = {"id": f"gid://shopify/BulkOperation/{len(self.operations) - 1}"}
        return {"bulkOperation": started, "userErrors": []}

    def bulkOperation(self, id):
        operation = self.operations[number := int(id.rpartition("/")[2])]
        running = self.clock.seconds < operation["ready"]
        status, code = ("RUNNING", None) if running else operation["ending"]
        count = sum("__parentId" not in line for line in operation["lines"])
        url = f"{self.files}/bulk/{number}.jsonl?Signature=s1gnature"
        return {
            "status": status,
            "errorCode": code,
            "rootObjectCount": str(count),
            "url": url if status == "COMPLETED" and count else None,
        }

    def bulkOperationCancel(self, id):
        self.operations[int(id.rpartition("/")[2])].update(ending=("CANCELED", None), ready=0)
        return {"userErrors": []}

    def _node(self, product):
        def metafield(namespace, key):
            if product.links is None or (namespace, key) != (NAMESPACE, KEY):
                return None
            value = json.dumps(product.links, separators=(",", ":"))
            return {"value": value, "compareDigest": _digest(product)}

        online = product.published and not self.has_password
        image = {"preview": {"image": {"url": f"https://cdn.example/{product.number}.jpg"}}}
        return {
            "id": product.id,
            "handle": product.handle,
            "title": product.title,
            "description": product.description,
            "productType": "",
            "vendor": "Acme",
            "tags": [],
            "status": product.status,
            "isGiftCard": product.gift_card,
            "onlineStoreUrl": f"https://shop.example/products/{product.handle}" if online else None,
            "publishedAt": "2024-01-01T00:00:00Z" if product.published else None,
            "category": None,
            "featuredMedia": image if product.number % 2 else None,
            "metafield": metafield,
            "variants": _connection(
                {
                    "id": f"gid://shopify/ProductVariant/{product.variant_number(index)}",
                    "sku": sku,
                    "price": product.price,
                    "availableForSale": sku not in product.sold_out,
                }
                for index, sku in enumerate(product.skus)
            ),
        }


def failure(code, message="It failed."):
    return {"errors": [{"message": message, "extensions": {"code": code}}]}


def user_error(code, *path):
    return {"code": code, "field": ["metafields", *path], "message": f"It is {code.lower()}."}


def _next(actions):
    action = actions.pop(0) if actions else None
    return action() if callable(action) else action


def _digest(product):
    return product.links and hashlib.sha256(json.dumps(product.links).encode()).hexdigest()


def _connection(nodes):
    return {"edges": [{"node": node} for node in nodes]}


def _select(value, node, variables):
    """The parts of `value` that the query's `node` asks for."""
    if value is None or not node.selection_set:
        return value
    if isinstance(value, list):
        return [_select(each, node, variables) for each in value]
    chosen = {}
    for part in node.selection_set.selections:
        if isinstance(part, graphql.InlineFragmentNode):
            chosen |= _select(value, part, variables)
            continue
        name = part.name.value
        found = value[name] if isinstance(value, dict) else getattr(value, name)
        if callable(found):
            given = {each.name.value: each.value for each in part.arguments}
            found = found(**{key: _argument(each, variables) for key, each in given.items()})
        chosen[name] = _select(found, part, variables)
    return chosen


def _argument(node, variables):
    if isinstance(node, graphql.VariableNode):
        return variables[node.name.value]
    return value_from_ast_untyped(node)


@cache
def _mistakes(schema, query):
    rules = [*graphql.specified_rules, graphql.NoDeprecatedCustomRule]
    return graphql.validate(schema, parse(query), rules)


def load_schema(path):
    with gzip.open(path) as file:
        return graphql.build_client_schema(json.load(file)["data"], assume_valid=True)


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self._answer(lambda shop: shop.post(self.path, self.headers, body))

    def do_GET(self):
        self._answer(lambda shop: shop.get(self.path, self.headers))

    def _answer(self, ask):
        try:
            status, body, headers = ask(self.server.shop)
        except Exception as error:
            self.server.shop.violations.append(repr(error))
            status, body, headers = 400, "", {}
        if status is None:  # The connection is dropped.
            return
        body = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving(shop):
    """Gives the shop its `address`, and that of its `files`."""
    api, files = (ThreadingHTTPServer(("127.0.0.1", 0), _Handler) for _ in range(2))
    shop.address, shop.files = (f"http://127.0.0.1:{each.server_port}" for each in (api, files))
    api.shop = files.shop = shop
    with running(api), running(files):
        yield shop
    assert not shop.violations, shop.violations
