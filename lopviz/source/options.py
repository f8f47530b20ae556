"""What the user may say about a file, where its content leaves a choice."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from typing import Any

from lopviz.notes import InputError
from lopviz.source.area import Area
from lopviz.source.meanings import Meaning
from lopviz.text import listing

TEXT_TABLES = ("csv", "tsv", "text")
WORKBOOKS = ("xlsx", "xls", "xlsb", "ods")
LISTS = ("edges", "matches", "rankings")
GRAPHS = ("graphml", "gml", "gexf", "dot", "pajek", "dimacs", "mtx")
FORMATS = ("lolib", *TEXT_TABLES, *WORKBOOKS, "npy", "matrix", "long", *LISTS, *GRAPHS, "preflib")
DECIMALS = ("point", "comma")
SUPPLY_ROWS = ("products", "industries")

_SYNONYMS = {
    "txt": "text",
    "lop": "lolib",
    "xlsm": "xlsx",
    "edgelist": "edges",
    "gv": "dot",
    "net": "pajek",
    "paj": "pajek",
    "matrixmarket": "mtx",
    **dict.fromkeys(("soc", "soi", "toc", "toi"), "preflib"),
}


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the choice to the reader.

    >>> ReadOptions(sheet=2015, columns="from, to").columns
    ('from', 'to')
    """

    format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    range: str | None = None  # the figures alone, such as C8:BU78
    columns: Sequence[str] | None = None  # FROM, TO and perhaps WEIGHT; or each as MEANING=COLUMN
    decimal: str | None = None
    transpose: bool = False
    unweighted: bool = False
    unranked_last: bool = False
    weight: str | None = None  # the attribute or column that weighs the arcs
    # The file is a use table, and these name its supply table; a sheet or range alone, in itself.
    supply: str | None = None
    supply_sheet: str | None = None
    supply_range: str | None = None
    supply_rows: str | None = None  # "products" or "industries"
    add_imports: bool = False  # the table of imports is found, unless the following name it
    imports: str | None = None
    imports_sheet: str | None = None
    imports_range: str | None = None

    def __post_init__(self) -> None:
        tidy = {
            "format": _format,
            "encoding": _encoding,
            "sheet": str,
            "weight": str,
            **dict.fromkeys(("range", "supply_range", "imports_range"), _range),
            **dict.fromkeys(("supply", "imports"), _path),
            **dict.fromkeys(("supply_sheet", "imports_sheet"), str),
            "supply_rows": _supply_rows,
            "columns": _columns,
            "decimal": _decimal,
        }
        for name, clean in tidy.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, clean(value))  # type: ignore[operator]

    @property
    def has_supply(self) -> bool:
        return bool(self.supply or self.supply_sheet or self.supply_range or self.supply_rows)

    @property
    def has_imports(self) -> bool:
        return bool(self.add_imports or self.imports or self.imports_sheet or self.imports_range)

    @property
    def combines(self) -> bool:
        """Whether the table is made of several."""
        return self.has_supply or self.has_imports

    @classmethod
    def of(cls, options: dict[str, Any]) -> ReadOptions:
        names = [field.name for field in fields(cls)]
        for name in options.keys() - set(names):
            raise InputError(f"There is no reading option “{name}”; there are {listing(names)}.")
        return cls(**options)

    @property
    def meanings(self) -> list[tuple[Meaning, str]]:
        """What `columns` say each column means; empty if they go by position.

        >>> [(str(m), column) for m, column in ReadOptions(columns="winner=A,loser=3").meanings]
        [('winner', 'A'), ('loser', '3')]
        """
        return _meanings(self.columns or ())

    @property
    def given(self) -> dict[str, Any]:
        """The options that are set, as keywords for `read` and as JSON."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value not in (None, False)}

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> ReadOptions:
        """Undo `given`. Options and values that only a later version knows are passed over."""
        known: dict[str, Any] = {}
        for name, value in dict(record).items():
            with suppress(InputError):
                known |= cls.of({name: value}).given
        return cls(**known)


def _range(value: object) -> str:
    return str(Area.parse(str(value)))


def _path(value: object) -> str:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise InputError(f"A supply or imports table is given by its file's name, not {value!r}.")
    return str(os.fspath(value))


def _supply_rows(value: object) -> str:
    if value not in SUPPLY_ROWS:
        raise InputError(f"A supply table's rows are products or industries, not “{value}”.")
    return str(value)


def _format(value: object) -> str:
    name = str(value).strip().lower().lstrip(".")
    name = _SYNONYMS.get(name, name)
    if name not in FORMATS:
        raise InputError(f"There is no format “{value}”; choose {listing(FORMATS, 'or')}.")
    return name


def _encoding(value: object) -> str:
    try:
        "a".encode(str(value))
    except (LookupError, ValueError):
        raise InputError(
            f"There is no text encoding “{value}”; common ones are utf-8, utf-16, cp1252 and cp932."
        ) from None
    return str(value)


def _columns(value: object) -> tuple[str, ...]:
    parts = value if isinstance(value, list | tuple) else str(value).split(",")
    names = tuple(str(part).strip() for part in parts)
    if _meanings(names):
        return names
    if all("=" in name for name in names):
        known = listing(list(Meaning), "or")
        raise InputError(f"In the columns “{','.join(names)}”, each meaning must be {known}.")
    if len(names) not in (2, 3, 4) or not all(names):
        forms = "FROM,TO or FROM,TO,WEIGHT, or each MEANING=COLUMN"
        raise InputError(f"The columns must be {forms}, not “{','.join(names)}”.")
    if len(set(names)) < len(names):
        raise InputError(f"The columns “{','.join(names)}” name one column twice.")
    return names


def _meanings(columns: Sequence[str]) -> list[tuple[Meaning, str]]:
    parts = [column.partition("=") for column in columns]
    if not all(name.strip().lower() in tuple(Meaning) and column for name, _, column in parts):
        return []
    return [(Meaning(name.strip().lower()), column.strip()) for name, _, column in parts]


def _decimal(value: object) -> str:
    name = {".": "point", ",": "comma"}.get(str(value), str(value).lower())
    if name not in DECIMALS:
        raise InputError(f"The decimal mark must be point or comma, not “{value}”.")
    return name
