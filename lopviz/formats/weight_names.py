"""Which names of a column or an attribute speak of a weight, and which of something else."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lopviz.formats.ends import words_of

_WEIGHTS = (  # the plainest first
    *("weight", "weights", "gewicht", "poids", "peso", "w", "value", "val", "wert", "valeur"),
    *("valor", "count", "counts", "cost", "flow", "amount", "wins", "capacity", "strength"),
    *("frequency", "freq", "anzahl", "times", "volume", "quantity", "n"),
)
_NUMBER_OF = re.compile(r"(?:number|num|no|nr|n)(?: of)? [a-z]+s")
_OTHER = re.compile(
    r"\b(?:id|key|index|idx|row|no|nr|num|number|code|unnamed|type|kind|group|class|layer|level"
    r"|time|timestamp|ts|datetime|date|year|yr|season|quarter|month|week|wk|day|period|wave|step"
    r"|round|rnd|matchday|match|game|bout|trial|session|seq|sequence|order|rank|start|end|age"
    r"|jahr|saison|runde|spieltag|datum|année|año|temporada|jornada|[pq] val\w*"
    r"|colou?r|t|font\w*|\w*(?:width|size)|(?:min)?len|label\w+)\b|^$"
)


def is_no_weight(name: str) -> bool:
    """Whether it names an id, a time, a round or a hint for drawing.

    >>> [is_no_weight(name) for name in ("Match Number", "season", "number.wins", "hops")]
    [True, True, False, False]
    """
    words = words_of(name)
    counts = _NUMBER_OF.fullmatch(words) or re.search(r"\b(?:weight|count)$", words)
    return bool(_OTHER.search(words)) and not counts


def weights_among(names: Sequence[str]) -> list[str]:
    """Those that speak of a weight, the plainest first.

    >>> weights_among(["year", "hops", "cost", "Weight", "p value"])
    ['Weight', 'cost']
    """

    def plainness(name: str) -> tuple[int, int] | None:
        words = words_of(name).split()
        if is_no_weight(name):
            return None
        for k, word in enumerate(_WEIGHTS):
            if words == [word] or (len(word) > 1 and word in words):
                return k, len(words)
        return (len(_WEIGHTS), 0) if _NUMBER_OF.fullmatch(" ".join(words)) else None

    ranks = {name: rank for name in names if (rank := plainness(name))}
    return sorted(ranks, key=ranks.__getitem__)
