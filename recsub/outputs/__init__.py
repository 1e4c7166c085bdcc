"""The files that shops import. A new format is one file here and one line in `FORMATS`."""

from collections.abc import Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub.outputs.format import Format, write
from recsub.outputs.jsonl import JSONL
from recsub.outputs.magento import MAGENTO
from recsub.outputs.woocommerce import WOOCOMMERCE

FORMATS: dict[str, Format] = {
    "jsonl": JSONL,
    "magento": MAGENTO,
    "woocommerce": WOOCOMMERCE,
}


def write_outputs(db: DuckDBPyConnection, names: Sequence[str], folder: Path) -> None:
    """Write the named outputs from the tables `links`, `pages`, `emptied` and `release_ids`."""
    for name in dict.fromkeys(names):
        write(db, name, FORMATS[name], folder)
