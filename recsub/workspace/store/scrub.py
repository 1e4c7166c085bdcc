"""Takes absolute paths and passwords out of text that is stored or sent."""

import datetime as dt
import re
from pathlib import Path

from recsub.workspace.store.merchant import Merchant

_PATH = re.compile(r"""(?<![\w./:~*-])(?:/[^\s/'"]+){2,}""")


def scrub(text: str, merchant: Merchant) -> str:
    """Paths in the workspace become relative to it, and others keep their last parts."""
    text = re.sub(r"(?<=://)[^/\s@]+@", "", text)
    for root in {merchant.root.absolute(), merchant.root.resolve()} - {Path("/")}:
        text = re.sub(rf"(?<![\w.]){re.escape(str(root))}/", "", text)
    tops = {Path(location).parts[:2] for location in merchant.locations(dt.date.min).values()}

    def shorten(match: re.Match[str]) -> str:
        parts = Path(match[0]).parts
        on_disk = parts[:2] in tops or parts[1] in {top.name for top in Path("/").iterdir()}
        # Anything else is the path of a shop's URL, such as /products/mug.
        return "/".join(["...", *parts[2:][-3:]]) if on_disk else match[0]

    return _PATH.sub(shorten, text)
