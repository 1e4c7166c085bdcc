"""What a catalog's words for availability mean."""

import re

from recsub.read.terms import key

_YES = """
    true t yes y x on ja j oui si sim wahr vrai verdadero vero waar instock available forsale active
    enabled published publish live online visible public catalog search catalogsearch preorder
    presale backorder onbackorder lowstock limited limitedstock limitedavailability onlineonly
    madetoorder buildtoorder availablefororder auflager vorratig verfugbar lieferbar sofortlieferbar
    aktiv vorbestellbar enstock disponible actif publie precommande activo publicado disponibile
    attivo disponivel emestoque ativo opvoorraad beschikbaar actief
    dostepny aktywny ilager tillganglig
"""
_NO = """
    false f no n off nein non nao nee falsch faux falso onwaar outofstock oos soldout sold
    unavailable notavailable notforsale notinstock nostock discontinued draft archived unlisted
    inactive disabled unpublished hidden private pending future trash deleted removed retired
    offline instoreonly notvisibleindividually temporarilyunavailable ausverkauft nichtauflager
    nichtvorratig nichtverfugbar nichtlieferbar vergriffen inaktiv entwurf archiviert epuise
    indisponible rupture rupturedestock enrupturedestock horsstock nondisponible inactif brouillon
    archive agotado nodisponible sinstock inactivo borrador archivado esaurito nondisponibile
    inattivo bozza archiviato esgotado indisponivel uitverkocht nietopvoorraad nietbeschikbaar
    niedostepny nieaktywny nie nej slut slutsald ejilager
"""
_MEANINGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def meaning_of(value: str, listing: bool, positive: bool) -> bool | None:
    """Whether a value says yes. `positive` is whether a yes in its column means for sale."""
    if listing and not positive:
        # A column such as `deleted_at` has a date, or a database's word for nothing.
        if re.match(r"(#DATE )?(19|20)\d\d-\d\d-\d\d", value):
            return True
        if value in ("NULL", "null", "\\N", "NaT"):
            return False
    if number := re.fullmatch(r"\s*'?(-?\d{1,15})([.,]0+)?\s*", value):
        # Magento's status is 1 for enabled and 2 for disabled, and its visibility goes up to 4.
        return int(number[1]) > 0 and not (listing and number[1] == "2")
    return _MEANINGS.get(key(re.sub(r"^https?://schema\.org/", "", value)))


def are_known(values: list[str]) -> bool:
    spelled = set(values)
    return 0 < len(spelled) <= 10 and all(key(value) in _MEANINGS for value in spelled)


def speaks_of_stock(values: list[str]) -> bool:
    """Whether a column's values are availability, and no mere yes or no to something else."""
    stock = (re.search("stock|sold|lager|verkauft|disponib", key(value)) for value in set(values))
    return are_known(values) and any(stock)
