"""What the margins of a table are called, in the languages of many statistical offices.

Words are one kind of evidence. Sums that add up are the other, and need no language.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from lopviz.formats.tables.keys import loose, split_code

_TOTAL = re.compile(
    r"\b(?:(?:sub|sous |sub )?tota(?:l|ls|le|li|lt|al|les|ux|is)|tot|sum|sums|summe|suma|soma|somme"
    r"|summa|zwischensumme|insgesamt|gesamt|zusammen|ensemble|razem|ogolem|celkem|spolu|osszesen"
    r"|ukupno|skupaj|yhteensa|i alt|toplam|jumlah|kokku|kopa|is viso|итого|всего|усього|общо|συνολο"
    r"|all (?:industries|products|sectors|commodities)"
    r"|intermediate (?:uses?|consumption|demand|inputs?))\b"
    r"|(?:^|[合小総总總]|部門|需要|投入|輸[出入])[計计]$|합계|총계|소계|(?:투입|수요)계"
)
_OUTPUT = (
    re.compile(
        r"^(?:(?:total|gross|domestic|industry|australian) )+(?:outputs?|production)\b"
        r"|^(?:output|production|produccion|producao|produzione|produktion|productie) "
        r"(?:at |bp|aux? prix|a prec|al? prezz|precios?|total|bruta|des branches|zu )"
        r"|^(?:gross |total )?value of (?:gross )?(?:production|output)|^total (?:\w+ )?output$"
        r"|^produc(?:cion|ao) (?:de la economia|bruta|interna)|^production (?:totale|effective)"
        r"|^(?:gesamt|brutto)?produktionswert|^valor (?:bruto )?d[ae] (?:la )?produc"
        r"|生産額|总产出|總產出|총산출|产出合计|^выпуск|^produkcja globalna"
    ),
    re.compile(
        r"^(?:outputs?|production|produccion|producao|produzione|produktion|productie|p 1|go|out)$"
        r"|^total inputs?$|总投入|총투입"
    ),
)
_QUALIFIED = r"^(?:(?:gross|net|less|other|total|of which) )*"
# Rows below the sectors that final uses do not buy.
_VALUE_ADDED = re.compile(
    rf"{_QUALIFIED}(?:value added|compensation|wages|operating surplus|mixed income|gva"
    r"|primary inputs?)\b"
    r"|\bvalor a(?:gregado|nadido|dicionado|crescentado)|valeur ajoutee|valore aggiunto"
    r"|wertschopfung|arbeitnehmerentgelt|^remunera|toegevoegde waarde"
    r"|付加価値|增加值|雇用者所得|부가가치"
)
_FINAL_USE = re.compile(
    rf"{_QUALIFIED}(?:exports?|(?:fixed )?capital formation|fixed investment|changes? in"
    r"|inventories|(?:personal |private |household |government )?consumption(?! of fixed))\b"
    r"|\bfinal (?:demand|uses?|consumption|expenditure)|(?:demand[ae]|domanda|emplois|mation) fina"
    r"|^export(?:e|ations?|aciones|acoes|acao)\b|^esportazioni|konsumausgaben|endnachfrage"
    r"|letzte verwendung|^consumo\b|最終需要|最终使用|消費支出|消费支出|輸出|出口|최종수요"
)
_OTHER_MARGIN = re.compile(
    rf"{_QUALIFIED}(?:imports?|imported|taxes|subsidies|output$|gdp|consumption of fixed)\b"
    r"|^import(?:e|ations?|aciones|acoes|acao|azioni)\b|gutersteuern|^imp(?:uestos|ostos|ots)\b"
    r"|^margem de |^(?:trade|transport)(?: and transport)? margins|輸入|进口"
)
# Codes of the national accounts and everyday words, any of which might also name a sector.
_PERHAPS_ADDED = re.compile(r"labou?r|capital|va|valu|b [123] (?:a 3 )?[gn]|d 1")
_PERHAPS_FINAL = re.compile(
    r"households?|government|investments?|demand|konsum|hh|fd|hfce|npish|ggfc|gfcf|invnt|inven"
    r"|dpabr|expo?|cons (?:h|np|g|abr|nonres)|p 3 s .*|p 5(?: m|[123](?: g)?)|p 6(?: [bdsu].*)?"
)
_PERHAPS_OTHER = re.compile(
    r"impo?|tu|tls|taxsub|txs(?: .*)?|d 2[19] [xm].*|p 7(?: [bdsu].*)?|op n?res|cif ?fob.*"
    r"|(?:direct )?purchases (?:abroad|on the domestic|by) .*|use of imported .*"
    r"|statistical discrepancy|re exports?"
)
_TALLY = re.compile(r"pts|points|punkte|puntos|score|rank|place|wins")
_WON_AND_LOST = {"w", "l"}, {"won", "lost"}, {"wins", "losses"}
_STANDING = {
    "pts",
    "points",
    "pct",
    "gf",
    "gd",
    "goals for",
    "played",
    "pld",
    "mp",
    "gp",
    "d",
    "drawn",
}
_PRODUCT_CODE = re.compile(r"CPA_|[pP]_")
_UNMADE = re.compile(r"used$|scrap used|noncomparable imports")  # products of no industry
_HEADING = re.compile(
    r"\b(?:se[ck]t|industr|produ|commodit|branch|activit|name|code|label|node|(?:id|from|to|row)\b)"
)
_PART = re.compile(r"(?:of which|o w|dont|darunter|de los cuales|di cui|waarvan|w tym)\b|うち|其中")
_BEA_CODE = re.compile(r"[FV]0\d[\dA-Z]")


def is_total(labels: Iterable[str]) -> bool:
    """`labels` are those of one row or column: its code, its name and so on."""
    return any(map(_is_total, labels))


def is_only_total(labels: Iterable[str]) -> bool:
    return any(_TOTAL.fullmatch(form) for label in labels for form in _forms(label))


def is_part(labels: Iterable[str]) -> bool:
    """Whether it is said to be contained in another line."""
    return any(_PART.match(form) for label in labels for form in _forms(label))


def is_heading(label: str) -> bool:
    """Whether it says what the labels under it are, as “Sector” does."""
    return bool(_HEADING.search(_forms(label)[0]))


def output_rank(labels: Iterable[str]) -> int:
    """2 where total output is plainly named, 1 where it may be, else 0."""
    forms = [form for label in labels for form in _forms(label)]
    return next((2 - k for k in (0, 1) if any(map(_OUTPUT[k].search, forms))), 0)


def is_margin(labels: Iterable[str]) -> bool:
    """Whether final demand, value added, trade or output is named.

    >>> is_margin(["P6", "Exports"]), is_margin(["Activities of households as employers"])
    (True, False)
    """
    return any(map(_is_margin, labels))


def is_value_added(labels: Iterable[str]) -> bool:
    return any(_names(label, _VALUE_ADDED, _PERHAPS_ADDED) for label in labels)


def is_final_use(labels: Iterable[str]) -> bool:
    return any(_names(label, _FINAL_USE, _PERHAPS_FINAL) for label in labels)


def direction(rows: Iterable[Iterable[str]], columns: Iterable[Iterable[str]]) -> int:
    """From 2, where value added is among the rows and final uses among the columns, to −2."""
    rows, columns = list(rows), list(columns)
    return sum(
        any(map(test, usual)) - any(map(test, other))
        for test, usual, other in ((is_value_added, rows, columns), (is_final_use, columns, rows))
    )


def are_products(row: Iterable[str], column: Iterable[str]) -> bool:
    """Whether a sector's row is coded as a product, as in CPA_A01, and its column is not."""
    coded = [any(_PRODUCT_CODE.match(label) for label in labels) for labels in (row, column)]
    return coded == [True, False]


def is_tally(labels: Iterable[str]) -> bool:
    """Whether it is a column that stands beside a tournament's cross table."""
    return any(_TALLY.fullmatch(plain(label)) for label in labels)


def are_standings(headings: Sequence[str]) -> bool:
    """Whether columns begin with games won and lost, and have draws, goals or points too."""
    names = list(map(plain, headings))
    counted = any(pair <= set(names[:4]) for pair in _WON_AND_LOST)
    return counted and not _STANDING.isdisjoint(names)


def is_unmade(labels: Iterable[str]) -> bool:
    """Whether it is a product that no industry is named after, such as scrap."""
    return any(_UNMADE.match(form) for label in labels for form in _forms(label))


def is_expected(labels: Iterable[str]) -> bool:
    """Whether it is no surprise that a line of this name has no partner on the other axis.

    >>> is_expected(["AUS_HFCE"]), is_expected(["VA+TAXSUB"]), is_expected(["AUS_D01"])
    (True, True, False)
    """
    return any(map(_is_expected, labels))


def plain(text: str) -> str:
    """In lower case, without accents and punctuation."""
    return _forms(text)[0]


@lru_cache(maxsize=1 << 14)
def _is_total(label: str) -> bool:
    return bool(re.fullmatch(r"T0\d\d", label)) or any(map(_TOTAL.search, _forms(label)))


@lru_cache(maxsize=1 << 14)
def _is_margin(label: str) -> bool:
    patterns = (_VALUE_ADDED, _FINAL_USE, _OTHER_MARGIN, _OUTPUT[0])
    return any(pattern.search(form) for form in _forms(label) for pattern in patterns)


@lru_cache(maxsize=1 << 14)
def _is_expected(label: str) -> bool:
    tests = (is_total, output_rank, is_value_added, is_final_use, is_unmade, is_tally)
    if _BEA_CODE.fullmatch(label) or any(test([label]) for test in tests):
        return True
    return _names(label, _OTHER_MARGIN, _PERHAPS_OTHER)


@lru_cache(maxsize=1 << 14)
def _names(label: str, phrases: re.Pattern[str], codes: re.Pattern[str]) -> bool:
    """A code may have a region before or after it, as in AUS_HFCE and HFCE_AUS."""
    forms = _forms(label)
    if any(map(phrases.search, forms)) or (" " in label and codes.fullmatch(forms[-1])):
        return True
    code = (split_code(label) or (label,))[0]
    parts = [code]
    if code.isupper() and " " not in code:
        parts += [*re.split("[_+]", code, maxsplit=1), *code.rsplit("_", 1)]
    # D01 is a sector's code, and so may D1 be if it has a name beside it.
    parts = [p for p in parts if p.isalpha() or (code == label and not re.match(r"\D+0", p))]
    return any(codes.fullmatch(loose(part)) for part in parts)


@lru_cache(maxsize=1 << 14)
def _forms(label: str) -> tuple[str, ...]:
    """The label and its name without the code, both without accents."""
    parts = [label, *(split_code(label) or ())[1:]]
    if len(set(levels := label.split("_"))) == 1:  # OUT_OUT_OUT fills every level of a header
        parts[0] = levels[0]
    bare = (
        "".join(
            c for c in unicodedata.normalize("NFD", loose(part)) if not "\u0300" <= c < "\u0370"
        )
        for part in parts
    )
    return tuple(unicodedata.normalize("NFC", form).replace("ł", "l") for form in bare)
