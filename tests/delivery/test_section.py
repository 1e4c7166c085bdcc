"""The theme's section, rendered by a Liquid engine."""

import json
import re
from html.parser import HTMLParser

import liquid
import pytest

from recsub.cli import main
from tests.delivery.shop import KEY, NAMESPACE

MARKUP = """<script>alert("1")</script> Tom & Jerry's <b>mug</b>"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [dict(attributes)["href"]] if tag == "a" else []

    def handle_data(self, text):
        self.texts.append(text.strip())


@pytest.fixture
def render(capsys):
    assert main(["shopify", "section"]) == 0
    # Shopify takes the schema out, and adds the two filters.
    text, schema, _ = re.split(r"{% (?:end)?schema %}", capsys.readouterr().out)
    settings = {each["id"]: each["default"] for each in json.loads(schema)["settings"]}
    engine = liquid.Environment()
    engine.add_filter("money", lambda cents: f"${cents / 100:.2f}")
    engine.add_filter("image_url", lambda image, width: f"{image}?v=1&width={width}")

    def render(*related):
        fields = {NAMESPACE: {KEY: {"value": list(related)}}} if related else {}
        return engine.from_string(text).render(
            product={"metafields": fields}, section={"settings": settings}
        )

    return render


def product(handle, title="A cup", **more):
    return {"url": f"/products/{handle}", "title": title, "price": 950, "available": True} | more


def test_the_links_are_in_the_html_and_a_title_stays_text(render):
    mug = product("mug", MARKUP, featured_image="/mug.jpg")
    page = Page(render(mug, product("sold-out", available=False), None, product("cup")))
    assert page.links == ["/products/mug", "/products/cup"]
    assert {MARKUP, "You may also like", "$9.50"} <= set(page.texts)
    assert "img" in page.tags
    assert not {"script", "b"} & page.tags


def test_a_product_without_links_shows_no_heading(render):
    assert render().strip() == render(product("sold-out", available=False)).strip() == ""
