import html
import re

from tests.pipeline.helpers import write_csv

MARKUP = "</script><img src=x onerror=alert(1)>"
LONG = "W" * 3000


def hostile_shop(folder):
    """Its files, and rules that cannot be applied."""
    tail = [f"{MARKUP}2", LONG, "{{ 7 * 7 }}", "\x1b[2Jwiped", "lonely"]
    pairs = [(head, page, 0.5) for head in (MARKUP, "plain") for page in tail[:4]]
    pairs += [("lonely", "plain", 0.1)]
    catalog = [
        (MARKUP, "", "javascript:alert(1)", MARKUP),
        ("plain", f"Mug {MARKUP}", 'https://shop.example/?a="><b>', MARKUP),
        (tail[0], "", "data:text/html,x", MARKUP),
        (LONG, LONG, f"https://shop.example/{LONG}", LONG),
        ("lonely", "", "//shop.example/lonely", "Mugs"),
    ]
    files = {
        "similarity": write_csv(folder / "similarity.csv", "source,target,score", pairs),
        "traffic": write_csv(folder / "traffic.csv", "item,visits", [(MARKUP, 6), ("plain", 5)]),
        "catalog": write_csv(folder / "catalog.csv", "item,title,url,category", catalog),
    }
    rules = [("pin", "plain", f"{MARKUP}3"), ("pin", "plain", f"{LONG}3")]
    return files, write_csv(folder / "rules.csv", "action,source,target", rules)


def text_of(path):
    """A page's words, without its markup."""
    body = path.read_text(encoding="utf-8").partition("<main>")[2]
    body = re.sub(r"</?(a|b|span|code)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def reasons_in(path):
    found = re.findall(r'data-reason="(\w+)">([\d,]+)<', path.read_text(encoding="utf-8"))
    return {reason: int(pages.replace(",", "")) for reason, pages in found}
