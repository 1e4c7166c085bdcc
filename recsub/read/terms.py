"""What column names mean, in the main European languages. Words are lowercase and unaccented."""

import re
import unicodedata
from functools import lru_cache


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


ID = word_set("""
    id ids item items sku skus product products handle handles slug asin isbn ean gtin upc mpn
    barcode code key pid uid uuid article articles artikel artikelnummer artnr produkt produkte
    produit produits producto productos prodotto prodotti produto articulo articolo artigo reference
    referencia ref codigo codice identifiant ugs node doc document listing book movie
""")
PAGE = word_set("""
    page pages url urls uri path pathname link permalink loc location address seite seiten
    seitenpfad zielseite landingpage pfad adresse chemin pagina paginas pagine ruta percorso caminho
    pad paginapad bestemmingspagina strona strony sciezka sida sidor side sider sivu sivut
""")
SOURCE = word_set("""
    source src query from seed anchor origin original base input antecedent antecedents for left lhs
    main parent current trigger quelle quell von ausgangs origen origine origem sorgente bron
""")
TARGET = word_set("""
    target targets tgt dst dest destination to neighbor neighbors neighbour neighbours nbr nbrs nn
    knn nearest similar similars related recommended recommendation recommendations recommend rec
    recs reco recos candidate candidates match matches matched consequent consequents right rhs
    linked other output result results suggestion suggestions suggested crosssell upsell upsells
    sells also ziel nach ahnlich ahnliche ahnlicher ahnliches empfehlung empfehlungen empfohlen
    empfohlene empfohlener nachbar cible similaire similaires voisin recommande recommandation
    recommandations associe associes destino similares relacionado relacionados recomendado
    recomendados recomendacion recomendaciones destinazione simile simili correlato correlati
    consigliato consigliati doel gerelateerd gerelateerde aanbeveling aanbevelingen
""")

SCORE = word_set("""
    score scores similarity similarities sim sims relevance ahnlichkeit relevanz similarite
    pertinence similitud similaridad puntuacion similarita somiglianza punteggio similaridade
    pontuacao gelijkenis
""")
WEIGHT = word_set("""
    prediction purchases orders baskets
    weight weights cosine cos jaccard confidence lift support affinity strength probability prob
    correlation corr rating ratings certainty count counts cnt frequency freq pmi npmi llr
    cooccurrence cooccurrences dot value values wert gewicht bewertung poids peso
""")
DISTANCE = word_set("""
    distance distances dist dists dissimilarity euclidean manhattan hamming angular distanz abstand
    entfernung distancia distanza afstand
""")
RANK = word_set("""
    rank ranks ranking rnk rn position pos order slot rang platz reihenfolge classement ordre
    posicion orden rango posizione ordine posicao positie volgorde
""")

VIEWS = word_set("""
    viewed views view pageviews pageview pv pvs hits aufrufe seitenaufrufe seitenansichten
    ansichten vues
    affichages vistas visualizaciones visualizzazioni visualizacoes exibicoes weergaven
    paginaweergaven wyswietlenia odslony visningar sidvisningar visninger sidevisninger katselut
    nayttokerrat zobrazeni
""")
SESSIONS = word_set("""
    sessions visits sitzungen besuche visites sesiones visitas sessioni visite sessoes sessies
    bezoeken sesje wizyty sessioner besok okter istunnot relace navstevy
""")
CLICKS = word_set(
    "clicks klicks clics clic cliques klikken kliks klikniecia klick klik klikk prokliky"
)
TRAFFIC = word_set("traffic trafic trafico traffico popularity count")
# Counts that are never traffic.
AUDIENCE = word_set("""
    users user visitors impressions nutzer besucher impressionen utilisateurs visiteurs usuarios
    visitantes impresiones utenti visitatori impressioni impressoes gebruikers bezoekers vertoningen
    uzytkownicy customer ctr
""")
TITLE = word_set("""
    title titles name names titel seitentitel bezeichnung produktname artikelname titre nom titulo
    nombre titolo nome naam
""")
CATEGORY = word_set(
    "category categories kategorie kategorien categorie categoria categorias warengruppe"
)
IMAGE = word_set(
    "image images img thumbnail picture photo bild bilder imagen immagine imagem afbeelding"
)
TIME = word_set("""
    date day week month year hour time timestamp created updated datum monat jour mois fecha dia
    giorno
""")
_DETAILS = word_set("""
    description desc price preis prix brand vendor type model version algorithm method reason error
    status stock availability available published quantity qty country device locale language
    embedding vector tags referrer note notes comment
""")
DESCRIPTIVE = TITLE | CATEGORY | IMAGE | TIME | AUDIENCE | VIEWS | SESSIONS | CLICKS | _DETAILS
ACTION = word_set("action rule aktion regel regle accion regla azione regola acao actie")
TOTALS = (
    "total", "totals", "grand total", "sum", "subtotal", "summary", "summe", "gesamt",
    "gesamtsumme", "gesamtergebnis", "insgesamt", "totaux", "total général", "total general",
    "totale", "totale complessivo", "totaal", "eindtotaal", "total geral", "suma", "razem",
    "totalt",
)  # fmt: skip

IDENTITY = ID | PAGE | SOURCE | TARGET | ACTION
NUMERIC = SCORE | WEIGHT | DISTANCE | RANK
_MEANINGFUL = IDENTITY | NUMERIC | DESCRIPTIVE | TRAFFIC
_KNOWN = _MEANINGFUL | word_set("nb nr no number nummer top list label index variant screen cross")


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """The words of a name: `relatedSKUs`, `Related SKUs` and `RELATEDSKUS` have the same."""
    letters = unicodedata.normalize("NFKD", name[:200].replace("ł", "l").replace("ø", "o"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    found: list[str] = []
    for run in re.findall(r"\d+|[^\W\d_]+", plain):
        parts = _split(run.lower())
        if not _KNOWN.issuperset(parts):
            humps = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", run).lower().split()
            parts = tuple(part for hump in humps for part in _split(hump))
        found += parts
    return tuple(found)


@lru_cache(maxsize=4096)
def _split(word: str) -> tuple[str, ...]:
    if word not in _KNOWN:
        for cut in range(len(word) - 2, 1, -1):
            if word[:cut] in _KNOWN and _KNOWN.issuperset(rest := _split(word[cut:])):
                return (word[:cut], *rest)
    return (word,)


def key(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(words(name))


def has(name: str, meaning: frozenset[str]) -> bool:
    return not meaning.isdisjoint(words(name))


def is_label(cell: object) -> bool:
    """Whether a cell is made of nothing but words that columns are named by."""
    return may_be_label(cell) and _KNOWN.issuperset(words(str(cell)))


def may_be_label(cell: object) -> bool:
    """Whether a cell has a word that columns are named by, and is no URL or list."""
    return (
        isinstance(cell, str)
        and len(cell) < 100
        and not re.search(r"^\s*[/\[{]|://", cell)
        and has(cell, _MEANINGFUL)
    )


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip(" :").lower() in TOTALS
