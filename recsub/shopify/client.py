"""Calls to the Admin API: credentials, pacing and retries. Every wait has an end.

The credentials go to the shop's host alone, so no redirect is followed. No message quotes an error
of the HTTP library, which can hold a header.
"""

import re
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Thread
from typing import Any, TypeVar

import httpx

from recsub.errors import RecsubError
from recsub.shopify.queries import API_VERSION

Result = TypeVar("Result")

RETRY_DELAYS = (1, 2, 4, 8, 16)
# For one call. An empty bucket is full again in 20 seconds, unless another program drains it.
THROTTLE_SECONDS = 600
_LONGEST_PAUSE = 60
_SILENCE_SECONDS = 60
# For one try, however steadily its answer trickles in.
ANSWER_SECONDS = 120
# A token is renewed this long before it expires.
_RENEWAL_SECONDS = 300
_REFUSALS = {
    402: "The shop is frozen until its bill is paid",
    404: "There is no such shop. Check the setting shopify",
    423: "The shop is locked",
}


class ShopifyError(RecsubError):
    """The shop was not reached, or refused. What could pass has been retried."""


class PassingError(ShopifyError):
    """A failure that may be over in seconds."""


class _ThrottledError(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


class _StaleTokenError(ShopifyError):
    pass


@dataclass(frozen=True)
class Credentials:
    """A fixed token, or the client id and secret that tokens are got with."""

    token: str = field(default="", repr=False)
    client_id: str = field(default="", repr=False)
    client_secret: str = field(default="", repr=False)


class _Bucket:
    """Shopify's leaky bucket, as its last answer reported it."""

    def __init__(self) -> None:
        self.costs: dict[str, float] = {}
        self.available = self.rate = self.at = 0.0

    def note(self, query: str, answer: dict[str, Any]) -> None:
        with suppress(KeyError, TypeError, ValueError):  # Not every answer says.
            cost = answer["extensions"]["cost"]
            self.costs[query] = float(cost["requestedQueryCost"])
            self.available = float(cost["throttleStatus"]["currentlyAvailable"])
            self.rate = float(cost["throttleStatus"]["restoreRate"])
            self.at = time.monotonic()

    def wait_for(self, query: str) -> float:
        """The seconds until the bucket holds what the query cost last time."""
        if self.rate <= 0:
            return 0
        missing = self.costs.get(query, 0) - self.available
        return min(max(missing / self.rate - (time.monotonic() - self.at), 0), _LONGEST_PAUSE)


class Client:
    def __init__(self, address: str, credentials: Credentials) -> None:
        """`address` is the shop's, such as https://acme.myshopify.com."""
        self.address = address
        # Another version than the one asked for, if Shopify answered with one.
        self.other_version: str | None = None
        self._http = self._open()
        self._credentials = credentials
        self._token = credentials.token
        self._renew_at = float("inf")
        self._bucket = _Bucket()

    def _open(self) -> httpx.Client:
        # It has no default headers, so it can fetch from other hosts too. Plain HTTP is a stand-in
        # on loopback, whose token no proxy may see.
        return httpx.Client(timeout=_SILENCE_SECONDS, trust_env=self.address.startswith("https:"))

    def close(self) -> None:
        self._http.close()

    def within(self, seconds: float, exchange: Callable[[httpx.Client], Result]) -> Result:
        """Raises TimeoutError after that long. The HTTP library itself only limits silence."""
        outcome: Future[Result] = Future()

        def run(http: httpx.Client) -> None:
            try:
                outcome.set_result(exchange(http))
            except Exception as error:
                outcome.set_exception(error)

        Thread(target=run, args=[self._http], daemon=True).start()
        try:
            return outcome.result(seconds)
        except TimeoutError:
            self.close()  # The thread ends with its connection.
            self._http = self._open()
            raise

    def now(self) -> float:
        return time.monotonic()

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)

    def remarks(self) -> list[str]:
        if not self.other_version:
            return []
        return [
            f"Shopify answered with API version {self.other_version}, not {API_VERSION}, which it "
            "may have retired. Upgrade recsub."
        ]

    def call(self, query: str, scope: str, /, **variables: object) -> dict[str, Any]:
        """The answer's data. The query must be safe to repeat, and needs the access `scope`."""
        delays, renewed = list(RETRY_DELAYS), False
        patience = self.now() + THROTTLE_SECONDS
        while True:
            self.pause(self._bucket.wait_for(query))
            try:
                return self._call_once(query, scope, variables)
            except _ThrottledError as throttled:
                if self.now() >= patience:
                    raise ShopifyError(
                        f"Shopify throttled a call for {THROTTLE_SECONDS // 60} minutes. Another "
                        "program may be using the same app."
                    ) from None
                self.pause(min(max(throttled.seconds, 1), _LONGEST_PAUSE))
            except _StaleTokenError:
                if renewed or self._credentials.token:
                    raise
                self._token, renewed = "", True
            except PassingError as error:
                if not delays:
                    raise ShopifyError(f"{error} {len(RETRY_DELAYS) + 1} tries failed.") from None
                self.pause(delays.pop(0))

    def _call_once(self, query: str, scope: str, variables: dict[str, object]) -> dict[str, Any]:
        response = self._post(
            f"/admin/api/{API_VERSION}/graphql.json",
            json={"query": query, "variables": variables},
            headers={"X-Shopify-Access-Token": self._valid_token()},
        )
        if (version := response.headers.get("X-Shopify-API-Version", API_VERSION)) != API_VERSION:
            self.other_version = self.quote(version)
        if response.status_code == 401:
            raise _StaleTokenError(
                "Shopify refused the access token (HTTP 401). Check the credentials, and that the "
                "app is installed."
            )
        if response.status_code == 403:
            raise missing_scope(scope)
        answer = _json_of(response)
        self._bucket.note(query, answer)
        if errors := answer.get("errors"):
            raise self._failure(errors, scope)
        if not isinstance(data := answer.get("data"), dict):
            raise PassingError("Shopify's answer holds no data.")
        return data

    def _failure(self, errors: Any, scope: str) -> Exception:
        first = errors[0] if isinstance(errors, list) else errors
        first = first if isinstance(first, dict) else {"message": first}
        code = (first.get("extensions") or {}).get("code")
        if code == "THROTTLED":
            return _ThrottledError(0)
        if code == "ACCESS_DENIED":
            return missing_scope(scope)
        said = self.quote(f"{first.get('message')} ({code})" if code else first.get("message"))
        if code in ("INTERNAL_SERVER_ERROR", "TIMEOUT"):
            return PassingError(f"Shopify failed: {said}.")
        return ShopifyError(" ".join([f"Shopify refused a call: {said}.", *self.remarks()]))

    def _valid_token(self) -> str:
        if not self._token or self.now() >= self._renew_at:
            self._renew()
        if not re.fullmatch(r"[!-~]+", self._token):
            raise ShopifyError("The access token holds a space or a letter that no token has.")
        return self._token

    def _renew(self) -> None:
        form = {
            "grant_type": "client_credentials",
            "client_id": self._credentials.client_id,
            "client_secret": self._credentials.client_secret,
        }
        response = self._post("/admin/oauth/access_token", data=form)
        if "shop_not_permitted" in response.text:
            raise ShopifyError(
                "Shopify gives this app no token for this shop (shop_not_permitted). The two must "
                "be in one organization."
            )
        if response.status_code in (400, 401, 403):
            raise ShopifyError(
                f"Shopify refused the client id and secret (HTTP {response.status_code}). Check "
                "them, and that the app is installed."
            )
        answer = _json_of(response)
        if not isinstance(token := answer.get("access_token"), str):
            raise PassingError("Shopify's answer holds no access token.")
        lasts = float(answer.get("expires_in") or "inf")
        self._token = token
        self._renew_at = self.now() + max(lasts - _RENEWAL_SECONDS, lasts / 2)

    def _post(self, path: str, **request: Any) -> httpx.Response:
        try:
            url = self.address + path
            response = self.within(ANSWER_SECONDS, lambda http: http.post(url, **request))
        except (httpx.HTTPError, TimeoutError) as error:
            raise PassingError(f"Shopify was not reached ({type(error).__name__}).") from None
        if response.status_code == 429:
            asked = re.fullmatch(r"\d+(\.\d+)?", response.headers.get("Retry-After", ""))
            raise _ThrottledError(float(asked[0]) if asked else 0)
        if response.status_code >= 500:
            raise PassingError(f"Shopify answered HTTP {response.status_code}.")
        return response

    def quote(self, said: object) -> str:
        """Shopify's own words, fit for a log."""
        text = str(said)
        for secret in filter(None, (self._token, *vars(self._credentials).values())):
            text = text.replace(secret, "...")
        return " ".join(text.split())[:300].rstrip(".")


def missing_scope(scope: str) -> ShopifyError:
    return ShopifyError(
        f"Shopify denied access: the app needs the scope {scope}. Add it to the app, and approve "
        "the change in the shop's admin."
    )


def _json_of(response: httpx.Response) -> dict[str, Any]:
    if (status := response.status_code) != 200:
        why = _REFUSALS.get(status, "Shopify refused a call")
        if response.is_redirect:
            why = "The shop's address leads elsewhere, and the credentials do not follow"
        raise ShopifyError(f"{why} (HTTP {status}).")
    with suppress(ValueError):
        if isinstance(answer := response.json(), dict):
            return answer
    raise PassingError("Shopify's answer is not JSON.")
