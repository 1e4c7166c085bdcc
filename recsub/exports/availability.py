"""What a catalog's words for availability mean."""

import re

from recsub import sql
from recsub.errors import InputError
from recsub.exports.catalog_columns import Plan
from recsub.exports.export import Export
from recsub.exports.table import Table
from recsub.exports.words import key

_YES = """
    true t yes y x on ja j oui si sim wahr vrai verdadero vero waar instock available forsale active
    enabled published publish live online visible public catalog search catalogsearch preorder
    presale backorder onbackorder lowstock limited limitedstock limitedavailability onlineonly
    madetoorder buildtoorder availablefororder auflager vorratig verfugbar lieferbar sofortlieferbar
    aktiv vorbestellbar enstock disponible actif publie precommande activo publicado disponibile
    attivo disponivel emestoque ativo opvoorraad beschikbaar actief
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
"""
_MEANINGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def decide_words(export: Export, table: Table, plan: Plan) -> None:
    """Make `export_words`: whether each value of each yes-or-no column means for sale."""
    given = {
        key(word): answer == "yes" for word, answer in export.options.settings.availability.items()
    }
    roles, values, verdicts = [], [], []
    for row in sql.rows(export.db, "exports/flag_values"):
        role, value = row["role"], row["value"]
        verdict = given.get(key(value))
        if verdict is None:
            meaning = _meaning(value, listing=role.startswith("listed"))
            if meaning is None:
                part, line = row["first"]
                raise InputError(
                    f"{export.tables[part].name}, line {line}: {table.label(plan.roles[role] or 0)}"
                    f" is {value[:80]!r}, which may or may not mean for sale. Add it to the setting"
                    " availability as yes or no, or name another column in catalog_columns."
                )
            verdict = meaning == plan.flags[role]
        roles.append(role)
        values.append(value)
        verdicts.append(verdict)
    sql.run(export.db, "exports/words", roles=roles, values=values, verdicts=verdicts)


def _meaning(value: str, listing: bool) -> bool | None:
    if number := re.fullmatch(r"\s*'?(-?\d{1,15})([.,]0+)?\s*", value):
        # Magento's status is 1 for enabled and 2 for disabled, and its visibility goes up to 4.
        return int(number[1]) > 0 and not (listing and number[1] == "2")
    return _MEANINGS.get(key(re.sub(r"^https?://schema\.org/", "", value)))
