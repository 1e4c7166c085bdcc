"""Picks a traffic table's two columns: the page, and the count of its visits."""

from collections.abc import Callable
from dataclasses import dataclass

from recsub.read import terms
from recsub.read.tables.table import Findings, Options, Table, mostly, text
from recsub.read.terms import word_set

# How many items some cells match.
CountMatches = Callable[[list[str]], int]

_ADVICE = "Set traffic_columns to say which is the item or page, and which the visits."
_METRICS = {
    "page views": terms.VIEWS,
    "sessions or visits": terms.SESSIONS,
    "clicks": terms.CLICKS,
    "a count": terms.TRAFFIC,
}
# With one of these words, a column is a ratio or a part of the visits.
_DERIVED = terms.AUDIENCE | word_set("""
    per pro par por rate avg average mean duration time share percent pct bounce engaged entry exit
    event events cart checkout converted completed difference change delta rank dauer id
    durchschnittliche interaktionen taux duree moyenne tasa duracion media tasso durata
""")
_UNIQUE = word_set("unique uniques uniq einzelne eindeutige unicas uniche unieke")
_PLAIN = word_set("page pages screen nb total count de di pagina product")
# Search Console calls impressions by these names, where analytics tools mean page views.
_IMPRESSIONS = word_set("wyswietlenia visninger visningar zobrazeni weergaven")
_NO_PAGE = (terms.DESCRIPTIVE - terms.TITLE) | word_set(
    "queries suchanfragen requetes consultas countries devices medium previous"
)


@dataclass
class Plan:
    page: int
    visits: int
    # A column such as the device, if it also has rows that total a page.
    breakdown: int | None
    findings: Findings
    # Decides between the tables of an archive or workbook.
    merit: float


def understand(table: Table, options: Options, count_matches: CountMatches) -> Plan:
    if not table.sample and len(table.columns) > 1:
        raise table.refusal(
            "it has no rows below its header", "Check the export's dates and filters."
        )
    if len(table.columns) < 2:
        first = next(filter(None, table.columns), None) or (table.texts(0) or [""])[0]
        raise table.refusal(
            f"it has no rows of pages and visits, only {first[:80]!r}",
            "Check the export's dates and filters. If it has data, set traffic_separator.",
        )
    given = table.given(options)
    if "visits" in given:
        visits, tier, why = given["visits"], 0, "as set"
    else:
        visits, tier, why = _visits(table, count_matches, given.get("item"))
    pages = [given["item"]] if "item" in given else _page_columns(table, visits)
    if not pages:
        raise table.refusal("no column of pages or item ids is found", _ADVICE)
    page = pages[0]
    if len(pages) > 1:
        page = max(pages[:8], key=lambda i: count_matches(table.texts(i)))
    findings = Findings(
        [f"Pages are in {table.label(page)}, and visits in {table.label(visits)} ({why})."],
        {"traffic_columns": table.references({"item": page, "visits": visits})},
    )
    is_page = _page_tier(table, page) < 3 or mostly("/" in cell for cell in table.texts(page))
    is_entry = _page_tier(table, page) == 2
    merit = is_page + table.named / 2 - (tier > 0) / 4 - is_entry / 8
    return Plan(page, visits, _breakdown(table, page), findings, merit)


def _breakdown(table: Table, page: int) -> int | None:
    for column, name in enumerate(table.columns):
        totalled = {text(row[page]) for row in table.sample if terms.is_total(row[column])}
        if column != page and len(totalled) > 1 and not terms.has(name, terms.TITLE):
            return column
    return None


def _metric_tier(table: Table, column: int) -> int | None:
    name = table.columns[column]
    if terms.has(name, _DERIVED) or "%" in name or ("/" in name and "[" not in name):
        return None
    if terms.has(name, _IMPRESSIONS) and "ctr" in map(terms.key, table.columns):
        return None
    if "visitasapaginas" in terms.key(name):  # Spanish for page views.
        return 0
    for tier, meaning in enumerate(_METRICS.values()):
        if terms.has(name, meaning):
            return 2 * tier + terms.has(name, _UNIQUE)
    return None


def _visits(table: Table, count_matches: CountMatches, page: int | None) -> tuple[int, int, str]:
    """The column, how far down the order of preference it is, and why it was taken."""
    columns = [i for i in range(len(table.columns)) if i != page]
    if not table.named:
        numeric = [i for i in columns if table.is_numeric(i)]
        if len(numeric) == len(table.columns) == 2:
            first, second = (count_matches(table.texts(i)) for i in numeric)
            numeric = [0] if second > 2 * first else [1]
        if len(numeric) != 1:
            raise table.refusal(f"it has {len(numeric)} columns of numbers, not one", _ADVICE)
        return numeric[0], 0, "the only numbers"
    tiers = {
        i: tier
        for i in columns
        if (tier := _metric_tier(table, i)) is not None
        and (table.is_numeric(i) or not terms.has(table.columns[i], terms.ID | terms.PAGE - _PLAIN))
    }
    if not tiers:
        raise table.refusal(
            "no column of page views, sessions, visits or clicks is found",
            f"Users and impressions are not taken for traffic. {_ADVICE}",
        )
    best = min(tiers.values())
    found = [i for i, tier in tiers.items() if tier == best]
    metric, meaning = list(_METRICS.items())[best // 2]
    if len(found) > 1:
        plain = [i for i in found if (meaning | _PLAIN).issuperset(terms.words(table.columns[i]))]
        if len(plain) != 1:
            raise table.refusal(f"each of {table.label(*found)} could be the visits", _ADVICE)
        found = plain
    return found[0], best, f"{metric}, the best measure it has"


def _page_tier(table: Table, column: int) -> int:
    name = table.columns[column]
    if terms.has(name, terms.TITLE):
        return 4
    if terms.has(name, terms.PAGE):
        return 2 if terms.has(name, word_set("landing entry exit landingpage")) else 1
    if terms.has(name, terms.ID):
        return 1 if terms.key(name) == "id" else 0
    return 3


def _page_columns(table: Table, visits: int) -> list[int]:
    """The columns that may hold pages, the likeliest first."""
    columns = [
        i
        for i, name in enumerate(table.columns)
        if i != visits
        and table.values(i)
        and not table.is_index(i)
        and not (terms.has(name, _NO_PAGE) and not terms.has(name, word_set("id path url")))
        and not terms.has(name, word_set("referrer"))
    ]
    # Numbers under another name are metrics, and might match numeric ids by chance.
    likely = [
        i for i in columns if not table.is_numeric(i) or terms.has(table.columns[i], terms.ID)
    ]
    return sorted(likely or columns, key=lambda column: _page_tier(table, column))
