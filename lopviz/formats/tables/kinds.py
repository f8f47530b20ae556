"""Whether a table holds flows, use, supply, coefficients or an inverse."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from lopviz.formats.ends import INDUSTRY, PRODUCT
from lopviz.formats.tables import words
from lopviz.formats.tables.accounts import Accounts
from lopviz.problem import Floats
from lopviz.source import TableKind

_INDUSTRY = rf"(?:{INDUSTRY}|atividades?|sectors?|setor)"
_BY = "(?: groups?)? (?:by|x|por|par|per) "
_SYMMETRIC = re.compile(
    rf"\b(?:symm?etri|simetri|simmetri|ixi\b|pxp\b|siot\b|{PRODUCT}{_BY}{PRODUCT}"
    rf"|{_INDUSTRY}{_BY}{_INDUSTRY})"
)
_TITLES = {
    TableKind.INVERSE: re.compile(
        r"\b(?:invers[ae]?|leontief|ghosh|total requirements?|multipliers|direct and indirect"
        r"|dire[ct]+os e indire[ct]+os)\b|逆行列|完全消耗|생산유발"
    ),
    TableKind.COEFFICIENTS: re.compile(
        r"\bcoeff?icient|koeffizient|\bdirect requirements?|係数|系数|계수"
    ),
    TableKind.SUPPLY: re.compile(
        r"\b(?:supply|make|oferta|recursos|ressources|risorse|aanbod|matriz de produc\w+)\b"
        r"|aufkommen|供給表|供给表"
    ),
    TableKind.USE: re.compile(
        r"(?<!final )(?<!total )(?<!intermediate )"
        r"\b(?:use|usos|demanda(?! final| inter| total)|emplois(?! fina)|impieghi)\b"
        rf"|\butiliza(?:cion|cao)(?! total)"
        rf"|verwendungstab|gebruiktab|使用表|\b{PRODUCT}{_BY}{_INDUSTRY}"
    ),
    TableKind.FLOWS: re.compile(
        r"\b(?:input output|iots?|flows?|transactions?|insumo produc?to|entrees sorties"
        r"|inter ?industry|mip)\b|取引|産業連関|投入产出"
    ),
}
# These have the shape of a use table, and hold what lies between two valuations of it.
_VALUATION = re.compile(
    r"^(?!.*\b(?:includ|excl|incl|ohne)).*"
    r"(?:\b(?:margins?|margenes|margem|marges|taxes|subsidies|impuestos|impostos)\b|spannen|steuern)"
)
_AXES = re.compile(rf"{PRODUCT} {_INDUSTRY}|{_INDUSTRY} {PRODUCT}")

DESCRIPTIONS = {
    TableKind.FLOWS: "symmetric flows",
    TableKind.USE: "use table",
    TableKind.SUPPLY: "supply table",
    TableKind.COEFFICIENTS: "coefficients",
    TableKind.INVERSE: "inverse",
}
CAUTIONS = {
    TableKind.USE: (
        "This is a use table, not symmetric flows: its rows are products and its columns "
        "industries, and each product was taken for the industry of its label."
    ),
    TableKind.SUPPLY: (
        "This is a supply table, not symmetric flows: it says who makes each product, and not "
        "who buys it."
    ),
    TableKind.COEFFICIENTS: (
        "These are coefficients, not flows: every sector counts alike, whatever its size."
    ),
    TableKind.INVERSE: (
        "This is an inverse of total requirements, not flows: it counts indirect deliveries too, "
        "and has no total output."
    ),
}


def kind_of_table(accounts: Accounts, headings: Sequence[str], products: bool) -> TableKind | None:
    """The figures rule kinds out, and `headings`, the likeliest title first, choose among the rest.

    `products` is whether the rows alone are coded as products.
    """
    called = kinds_called(headings)
    if _is_inverse(accounts):
        return TableKind.INVERSE
    if _are_coefficients(accounts, called):
        return TableKind.COEFFICIENTS
    if _is_supply(accounts, called):
        return TableKind.SUPPLY
    texts = list(map(words.plain, headings))
    if any(map(_VALUATION.search, texts[:2])) and not accounts.is_balanced:
        return None
    if is_called_symmetric(headings):
        return TableKind.FLOWS
    # “Supply and use tables” is the name of a publication, which has symmetric tables too.
    if TableKind.USE in called and not (TableKind.SUPPLY in called and accounts.is_balanced):
        return TableKind.USE
    if accounts.is_balanced:
        return TableKind.FLOWS
    titled = TableKind.FLOWS in called
    coded = products and not titled and bool(accounts.rows.parts and accounts.columns.parts)
    if coded or any(map(_AXES.fullmatch, texts)) or _is_unbalanced(accounts):
        return TableKind.USE
    return TableKind.FLOWS if titled or _has_accounts(accounts) else None


def kind_of_rectangle(values: Floats, headings: Sequence[str]) -> TableKind | None:
    """A product is mostly made by one industry, and used by many."""
    called, sizes = kinds_called(headings), np.abs(values)
    if not sizes.any() or any(_VALUATION.search(words.plain(text)) for text in headings[:2]):
        return None
    if sizes.max() <= 1.001:
        return TableKind.COEFFICIENTS
    if (
        len(called & {TableKind.SUPPLY, TableKind.USE}) == 1
        and kinds_called(headings[:1]) == called
    ):
        return TableKind.USE if TableKind.USE in called else TableKind.SUPPLY
    products = sizes if len(sizes) >= len(sizes.T) else sizes.T
    products = products[products.any(axis=1)]
    concentrated = np.median(products.max(axis=1) / products.sum(axis=1)) >= 0.85
    return TableKind.SUPPLY if concentrated else TableKind.USE


def is_called_symmetric(headings: Sequence[str]) -> bool:
    return any(_SYMMETRIC.search(words.plain(text)) for text in headings[:4])


def kinds_called(headings: Sequence[str]) -> set[TableKind]:
    """The kinds that the first telling heading names; a publication's name tells least."""
    found = [
        {kind for kind, pattern in _TITLES.items() if pattern.search(text)}
        for text in map(words.plain, headings)
    ]
    general = ({TableKind.FLOWS}, {TableKind.SUPPLY, TableKind.USE})
    telling = [kinds for kinds in found if kinds and kinds - {TableKind.FLOWS} != general[1]]
    specific = [kinds for kinds in telling if kinds not in general]
    return next(iter([*specific, *telling, *filter(None, found)]), set())


def _is_inverse(accounts: Accounts) -> bool:
    """A unit of final demand takes that unit, a little more, and less of everything else."""
    own, bought = accounts.own, accounts.bought
    if accounts.n < 2 or not ((own >= 0.99).all() and 1 < own.max() < 10 and np.median(own) < 2):
        return False
    others = np.count_nonzero(bought) - len(own)
    large = np.count_nonzero(np.abs(bought) >= 0.99) - len(own)
    return bool(others and large <= 0.05 * others)


def _are_coefficients(accounts: Accounts, called: set[TableKind]) -> bool:
    """Shares of output: of 1 without a word, and of 100 or 1,000 if a title or a total says so."""
    used, sold = accounts.rows.inner, accounts.columns.inner
    if accounts.n < 2 or not used.any():
        return False
    totals = [line.values for line in accounts.rows.margins if line.values.any()]
    for whole in (1, 100, 1000):
        summed = any(np.allclose(total[total != 0], whole, 0.002) for total in totals)
        within = min(np.quantile(used, 0.9), np.quantile(sold, 0.9)) <= 1.01 * whole
        summed = summed and (whole > 1 or bool((accounts.bought % 1).any()))
        if within and (TableKind.COEFFICIENTS in called or (summed and len(used) > 2)):
            return True
    # Chances of winning have no diagonal to speak of, and those of moving add up to 1.
    shares = np.quantile(used, 0.9) < 0.999 and np.abs(accounts.bought).max() < 1
    return bool(shares and accounts.has_diagonal and accounts.output is None)


def _is_supply(accounts: Accounts, called: set[TableKind]) -> bool:
    """Each industry mostly makes its own product, and all that it makes is its output."""
    made = np.abs(accounts.bought).sum(axis=0)
    if not made.any() or any(words.is_value_added(row.labels) for row in accounts.rows.margins):
        return False
    own = float(np.median(np.abs(accounts.own)[made != 0] / made[made != 0]))
    if TableKind.SUPPLY in called and own >= (0.5 if TableKind.USE in called else 0.3):
        return True
    sides = (accounts.rows, accounts.columns)
    summed = any(s.same(line.values, s.inner) for line in accounts.called_output for s in sides)
    return own >= 0.7 and summed


def _is_unbalanced(accounts: Accounts) -> bool:
    """Whether some products are used less than their industries make, and some more."""
    made = next((row for row in accounts.called_output if row in accounts.rows.margins), None)
    totals = [column for column in accounts.columns.margins if column in accounts.columns.sums]
    if made is None or not totals or not accounts.could_be_output(made):
        return False
    used = totals[-1].values
    if not 0.9 < used.sum() / made.values.sum() < 1.5:
        return False
    return bool(min((used < 0.99 * made.values).mean(), (used > 1.01 * made.values).mean()) > 0.15)


def _has_accounts(accounts: Accounts) -> bool:
    margins = (*accounts.rows.margins, *accounts.columns.margins)
    return accounts.output is not None or any(words.is_margin(line.labels) for line in margins)
