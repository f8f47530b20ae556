"""What a header calls the two ends of a flow or an arc."""

from __future__ import annotations

import re
from collections.abc import Iterable

_FROM = (
    "from|source|src|tail|origin|orig|parent|winner|actor|sender|ego|caller|citing|predator"
    "|predecessor|supplier|seller|exporter|upstream|aggressor|dominant|von|quelle|origen"
)
_TO = (
    "to|target|tgt|dst|dest|destination|head|sink|child|loser|recipient|receiver|alter|callee"
    "|cited|prey|successor|buyer|importer|downstream|dependency|victim|subordinate|nach|ziel"
    "|destino"
)
# These give a direction in a table only: an edge list of “user, product” must not be reversed.
_ROW = (
    "row|rows|supply|supplying|selling|delivering|producing|producer|input|prod na|ava|product"
    "|commodity|produit|producto|prodotto|fournisseur|liefernder?|aufkommen|zeile|ligne|fila"
    "|sells?|sales|vendor|provider|providing|shipper|exporting|lieferant|liefersektor|absender"
    "|herkunft|vendeur|fournisseuse|origine|vendedora?|proveedora?|oferente|oferta|fornecedor|origem"
    "|linha|produto|venditore|fornitore|riga|leverancier|van|rij|ref area|行|行部門|供給部門"
)
_COLUMN = (
    "col|cols|column|use|user|using|buying|receiving|purchasing|purchaser|consuming|consumer"
    "|customer|output|induse|utilisat(?:eur|rice)|empfangender?|verwendung|spalte|colonne|columna"
    "|buys?|purchases|demand|demanding|client|importing|abnehmer|empfänger|käufer|verwender"
    "|acheteur|acheteuse|compradora?|demandante|demanda|consumidor|usuario|coluna|acquirente"
    "|destinazione|colonna|afnemer|naar|kolom|counterpart area|列|列部門|需要部門"
)
# Trade data marks these with _o for the origin and _d for the destination, as in “iso3_o”.
_PLACE = "iso|country|country id|region|code|id|name"
# As patterns, in lower case and without accents.
PRODUCT = r"(?:products?|commodit(?:y|ies)|productos?|produtos?|produits?|prodott[oi]|guter)"
INDUSTRY = (
    r"(?:industr(?:y|ies|ias?)|activit(?:y|ies|es?)|a[ck]?tividad(?:es?)?|branches?|branca"
    r"|aktivitaten|wirtschaftsbereiche)"
)
ONLY_BLOCKS = "such a table is read only as a block: pivot it to a row for each product"


def role(name: str, in_table: bool = False) -> int:
    """1 for from, −1 for to, else 0.

    >>> role("FromNodeId"), role("buyer"), role("user"), role("user", in_table=True)
    (1, -1, 0, -1)
    """
    words = words_of(name)
    if re.fullmatch(rf"(?:{_PLACE}) ?\d? [od]", words):
        return 1 if words.endswith("o") else -1
    sides = (f"{_FROM}|{_ROW}", f"{_TO}|{_COLUMN}") if in_table else (_FROM, _TO)
    start, end = (bool(re.search(rf"\b(?:{side})(?:node)?\b", words)) for side in sides)
    return start - end


def has_both_ends(names: Iterable[str], in_table: bool = False) -> bool:
    """Whether one of these names says from, and another to."""
    return {1, -1} <= {role(name, in_table) for name in names}


def are_supply_axes(first: str, second: str) -> bool:
    """Whether one name says products and the other industries, as in a supply or use table."""
    names = words_of(first), words_of(second)
    return any(
        re.match(rf"(?:{PRODUCT}|prod na|prd)\b", a)
        and re.match(rf"(?:{INDUSTRY}|induse|ind use|sectors?)\b", b)
        for a, b in (names, names[::-1])
    )


def words_of(name: str) -> str:
    """
    >>> words_of("FromNode_ID")
    'from node id'
    """
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()))
