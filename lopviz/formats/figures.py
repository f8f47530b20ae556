"""Numbers as people write them: 1.234,5 and 1 234.5, (12) and −12, and dashes for nothing.

Cells are judged by their shape, in which every digit is a 9. A million cells have a few dozen
shapes, so the patterns run a few dozen times.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from operator import call
from typing import Any, NamedTuple

import numpy as np

from lopviz.notes import Remedy, doubt
from lopviz.problem import MAX_WEIGHT, Floats, InputError
from lopviz.text import count, elide, listing

Cell = str | float  # a workbook holds numbers; text holds their spelling

EMPTY, PLACEHOLDER, NUMBER, TEXT, FAILED = range(5)

_NINES = str.maketrans("012345678０１２３４５６７８９．，", "9" * 19 + ".,")
_BYTE_NINES = bytes.maketrans(b"012345678", b"9" * 9)  # far faster, for whole rows
_MINUS = "-−–‐‑‒－△▲"  # Japanese tables mark a negative with a triangle
_BLANKS = " \t\n\xa0\u2007\u2009\u202f\u3000\u200b\ufeff"
_GAP = "[ \xa0\u2007\u2009\u202f'’]"
_MONEY = r"(?:\s?[$€£¥]\s?)?"
_FIGURE = re.compile(
    rf"{_MONEY}(?P<open>\()?(?P<sign>[+{re.escape(_MINUS)}])?\s?{_MONEY}"
    rf"(?P<body>[.,]?9(?:[9.,]|{_GAP}(?=9))*)(?P<power>[eE][-+−]?9+)?"
    rf"(?P<percent>\s?%)?{_MONEY}(?(open)\)|(?P<after>-)?)(?P<flag> [bdeprsu]{{1,3}}|\s?\*+)?"
)
_BODY = {
    mark: re.compile(
        rf"(?:9*|9{{1,3}}(?:{_GAP}999)+|9{{1,3}}(?:{group}999)+|99?(?:{group}99)+{group}999)"
        rf"(?:{fraction})?"
    )
    for mark, group, fraction in (("point", ",", r"\.9*"), ("comma", r"\.", ",9+"))
}
_PLAIN = re.compile(r" *[-+]?(?:9+\.?9*|\.9+)(?:[eE][-+]?9+)? *")
_PLACEHOLDER = re.compile(
    r"[-−–‐‑‒－—―.…·:*/]{1,6}|: ?[a-z]{1,2}|[xX×]|\[[a-z]{1,3}\]|\((?:D|S|X|NA)\)"
    r"|[nN](?:\. ?[aApPdD]\.?|/[aA])|NA"
)
_FAILED = re.compile(  # what programs write for a value that they could not work out
    r"[-+]?(?:nan|NaN|NAN|inf|Inf|Infinity|∞)|<NA>|NULL|null|None|(?:Err|Fehler):9+"
    r"|#(?:N/?[AVDB]|[¡¿]?[^\W\d_]+(?:/9)?[!?])"
)
_FRACTIONS = {"½": 0.5, "¼": 0.25, "¾": 0.75}
_MIXED = re.compile(rf"(?:9{{1,6}} ?)?[{''.join(_FRACTIONS)}]")
_IGNORED = "0"  # the shape given to a cell that does not count; no real shape has a 0
_BATCH = 20_000
_LONGEST = 400  # characters; the largest float, written out, has 309 digits


class Form(NamedTuple):
    kind: int
    marks: tuple[str, ...] = ()  # the decimal marks under which it is a number
    plain: bool = False  # whether `float` reads it, given a decimal point
    marked: bool = False  # whether it holds a point or a comma
    failed: bool = False  # whether it is NaN, #DIV/0! or the like


@dataclass(frozen=True)
class Figures:
    values: Floats
    notes: tuple[str, ...]  # placeholders taken as zero, the decimal comma
    doubt: str = ""  # a warning, when the decimal mark was a guess
    mark: str | None = None  # the decimal mark, if any figure showed or needed one


def kind_of(cell: Cell) -> int:
    """EMPTY, PLACEHOLDER, NUMBER (under either decimal mark) or TEXT.

    >>> [kind_of(cell) for cell in (" ", "...", "(1.234,5)", "A01")]
    [0, 1, 2, 3]
    """
    return _form(cell.translate(_NINES)).kind if isinstance(cell, str) else NUMBER


def kinds_of(cells: Sequence[Cell], failed: int = TEXT) -> bytes:
    """`kind_of` each cell, fast. NaN, #DIV/0! and the like are given the kind `failed`."""
    shapes = _shapes(cells)
    kinds = {shape: failed if _form(shape).failed else _form(shape).kind for shape in set(shapes)}
    return bytes(map(kinds.__getitem__, shapes))


def parse_numbers(
    cells: Sequence[Cell],
    place: Callable[[int], str],
    decimal: str | None = None,
    delimiter: str = "",
    placeholders: bool = True,
    published: bool = False,
    diagonal: Sequence[int] = (),
) -> Figures:
    """Read cells that share one decimal mark. `place(k)` names cell k, as in "Line 7".

    A lone “x” or “n.a.” is taken for a slip, unless the table is known to be a `published` one.
    The cells whose indices are in `diagonal` may hold anything, and are zero unless it is a number.

    >>> parse_numbers(["1.234,5", "(12)", "-"], str).values.tolist()
    [1234.5, -12.0, 0.0]
    """
    shapes = _shapes(cells)
    tally = Counter(shapes)
    ignored = 0
    for shape, times in Counter(shapes[k] for k in diagonal).items():
        kind = _form(shape).kind
        # The table's usual sign for nothing is counted with the others.
        usual = kind != TEXT and times < tally[shape] and not any(map(str.isalpha, shape))
        if kind != NUMBER and not usual:
            tally -= Counter({shape: times})
            ignored += times
            for k in diagonal:
                shapes[k] = _IGNORED if shapes[k] == shape else shapes[k]
    forms = {shape: _form(shape) for shape in tally}

    def refuse(k: int, fault: str) -> InputError:
        return InputError(f"{place(k)} holds “{elide(str(cells[k]))}”, which {fault}.")

    for shape, form in forms.items():
        if form.kind == EMPTY and not placeholders:
            raise InputError(f"{place(shapes.index(shape))} is empty where a number should be.")
        slip = tally[shape] == 1 and not published and any(map(str.isalpha, shape))
        if form.kind == TEXT or (form.kind == PLACEHOLDER and (slip or not placeholders)):
            raise refuse(shapes.index(shape), "is not a finite number")
    mark, guess = (decimal, "") if decimal else _decimal_mark(cells, shapes, tally, delimiter)
    for k in diagonal:
        if shapes[k] != _IGNORED and forms[shapes[k]].marks not in ((), (mark,), tuple(_BODY)):
            tally[shapes[k]] -= 1
            shapes[k], ignored = _IGNORED, ignored + 1
    for shape, form in forms.items():
        if form.kind == NUMBER and mark not in form.marks and tally[shape]:
            reason = "was asked for" if decimal else "the other figures have"
            raise refuse(shapes.index(shape), f"does not fit the decimal {mark} that {reason}")

    values = _values(cells, shapes, mark)
    values[[k for k in diagonal if not abs(values[k]) <= MAX_WEIGHT]] = 0
    for k in np.flatnonzero(~(np.abs(values) <= MAX_WEIGHT))[:1].tolist():
        raise refuse(k, f"is not a finite number below {MAX_WEIGHT:g}")
    shown = mark if decimal or any(form.marked for form in forms.values()) else None
    notes = _notes(tally, mark, guess)
    if ignored:
        notes += (
            f"Taken as zero on the diagonal, which counts in no total: {count(ignored, 'cell')}.",
        )
    return Figures(values, notes, guess, shown)


def rough_numbers(cells: Sequence[Cell], decimal: str | None = None, delimiter: str = "") -> Floats:
    """For weighing evidence: what is no number counts as zero."""
    shapes = _shapes(cells)
    tally = Counter(shapes)
    mark = decimal or _decimal_mark(cells, shapes, tally, delimiter)[0]
    values = _values(cells, shapes, mark)
    return np.where(np.abs(values) <= MAX_WEIGHT, values, 0.0)


def _shapes(cells: Sequence[Cell]) -> list[str]:
    shapes: list[str] = []
    remaining: Iterator[Any] = iter(cells)
    while texts := list(islice(remaining, _BATCH)):
        try:
            joined = "\0".join(texts)
        except TypeError:
            texts = [cell if type(cell) is str else "9" for cell in texts]
            joined = "\0".join(texts)
        batch = joined.encode("utf-8", "replace").translate(_BYTE_NINES).decode().split("\0")
        if len(batch) != len(texts):
            batch = [text.translate(_NINES) for text in texts]
        one_of_each: dict[str, str] = {}  # so that equal shapes share their memory
        shapes += map(one_of_each.setdefault, batch, batch)
    return shapes


def _values(cells: Sequence[Cell], shapes: list[str], mark: str) -> Floats:
    readers = {shape: _reader(shape, mark) for shape in set(shapes)}
    if set(readers.values()) == {float}:
        return np.fromiter(map(float, cells), float, len(cells))
    return np.fromiter(map(call, map(readers.__getitem__, shapes), cells), float, len(cells))


@lru_cache(maxsize=4096)
def _form(shape: str) -> Form:
    bare = shape.translate(_NINES).strip(_BLANKS)
    if not bare or shape == _IGNORED:
        return Form(EMPTY)
    if _FAILED.fullmatch(bare):
        return Form(TEXT, failed=True)
    if _MIXED.fullmatch(bare):
        return Form(NUMBER, tuple(_BODY))
    if _PLACEHOLDER.fullmatch(bare):
        return Form(PLACEHOLDER)
    match = _FIGURE.fullmatch(bare) if len(bare) <= _LONGEST else None
    if not match or (match["sign"] and (match["open"] or match["after"])):
        return Form(TEXT)
    marks = tuple(mark for mark, body in _BODY.items() if body.fullmatch(match["body"]))
    marked = "." in bare or "," in bare
    return Form(NUMBER, marks, bool(_PLAIN.fullmatch(shape)), marked) if marks else Form(TEXT)


def _reader(shape: str, mark: str) -> Callable[[Cell], float]:
    form = _form(shape)
    if mark not in form.marks:
        return lambda cell: 0.0
    if form.plain and (mark == "point" or not form.marked):
        return float
    if shape.rstrip(_BLANKS)[-1] in _FRACTIONS:
        return _mixed_number
    start = len(shape) - len(shape.lstrip(_BLANKS))
    match = _FIGURE.fullmatch(shape.translate(_NINES), start, len(shape.rstrip(_BLANKS)))
    assert match
    digits = slice(match.start("body"), max(match.end("body"), match.end("power")))
    negative = match["open"] or match["after"] or match["sign"] not in (None, "+")
    divisor = (-1 if negative else 1) * (100 if match["percent"] else 1)
    table: dict[int, str | None] = dict.fromkeys(map(ord, _GAP[1:-1] + ",.，．"))
    table |= dict.fromkeys(map(ord, ".．" if mark == "point" else ",，"), ".") | {ord("−"): "-"}
    return lambda cell: float(str(cell)[digits].translate(table)) / divisor


def _mixed_number(cell: Cell) -> float:
    text = str(cell).strip(_BLANKS)
    return float(text[:-1] or 0) + _FRACTIONS[text[-1]]


def _decimal_mark(
    cells: Sequence[Cell], shapes: list[str], tally: Counter[str], delimiter: str
) -> tuple[str, str]:
    votes: Counter[str] = Counter()
    for shape, times in tally.items():
        if len(marks := _form(shape).marks) == 1:
            votes[marks[0]] += times
    if votes:
        return votes.most_common(1)[0][0], ""
    open_shapes = {shape for shape in tally if _form(shape).marked}
    if not open_shapes:
        return "point", ""

    # All that is left looks like 1,234 or 1.234.
    example = ""
    for cell in (str(c) for c, shape in zip(cells, shapes, strict=True) if shape in open_shapes):
        example = example or cell.strip()
        if re.match(r"\D*0|.*[eE][-+−]?\d", cell):  # no group of thousands is written so
            return "comma" if "," in cell else "point", ""
    own, other = ("comma", "point") if "," in example else ("point", "comma")
    whole = {shape for shape in tally.keys() - open_shapes if _form(shape).kind == NUMBER}
    mixed = any(
        shape in whole and cell not in ("0", 0) for cell, shape in zip(cells, shapes, strict=True)
    )
    if any("9999" in shape for shape in whole):
        grouped = False  # large numbers are written without groups here
    elif own == "comma":
        grouped = mixed or delimiter != ";"
    else:
        grouped = mixed and delimiter not in (",", " ")
    if own == "point" and delimiter in (",", " ") and not mixed:
        return own, ""
    mark, rival = (other, own) if grouped else (own, other)
    taken = "a thousands separator" if grouped else "the decimal mark"
    return mark, doubt(
        f"Numbers such as “{example}” are ambiguous: the {own} was taken as {taken}; "
        "if it is not, use ",
        Remedy(decimal=rival),
        ".",
    )


def _notes(tally: Counter[str], mark: str, guess: str) -> tuple[str, ...]:
    nothing: Counter[str] = Counter()
    flagged = 0
    for shape, times in tally.items():
        kind, bare = _form(shape).kind, shape.strip(_BLANKS)
        if kind in (EMPTY, PLACEHOLDER):
            nothing[f"“{bare}”" if bare else "empty"] += times
        elif (match := _FIGURE.fullmatch(bare)) and match["flag"]:
            flagged += times
    notes = []
    if nothing:
        parts = [f"{count(times, 'cell')} {what}" for what, times in nothing.most_common()]
        notes.append(f"Placeholders taken as zero: {listing(parts)}.")
    if flagged:
        notes.append(f"Flags and footnote marks after a figure were ignored: {flagged:,}.")
    if mark == "comma" and not guess and any(_form(shape).marked for shape in tally):
        notes.append("Numbers were read with a decimal comma.")
    return tuple(notes)
