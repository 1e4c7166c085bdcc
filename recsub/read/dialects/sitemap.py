"""A sitemap, as a catalog of URLs."""

from recsub.read.dialects.dialect import Dialect, column_key

_FIELDS = {"loc", "lastmod", "changefreq", "priority", "image", "link", "video", "news", "mobile"}

SITEMAP = Dialect(
    "a sitemap",
    "catalog",
    lambda table: "loc" in table.columns and _FIELDS.issuperset(map(column_key, table.columns)),
    {"url": "loc"},
    query="sitemap",
)
