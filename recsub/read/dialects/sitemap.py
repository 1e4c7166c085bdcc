"""A sitemap, as a catalog of URLs."""

from recsub.read.dialects.dialect import Dialect, column_key

# Its XML gives only the first. The others are in one that was saved as a table.
_FIELDS = {"loc", "lastmod", "changefreq", "priority", "image", "link", "video", "news", "mobile"}

SITEMAP = Dialect(
    "a sitemap",
    "catalog",
    lambda table: "loc" in table.columns and _FIELDS.issuperset(map(column_key, table.columns)),
    {"url": "loc"},
    query="sitemap",
)
