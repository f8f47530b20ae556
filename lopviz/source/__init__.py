"""Where an instance came from: its file, the options that it was read with, and its kind."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from lopviz.source.kind import SourceKind
from lopviz.source.options import ReadOptions

__all__ = ["Origin", "ReadOptions", "Source", "SourceKind", "TableKind"]


class TableKind(StrEnum):
    """What the figures of an input-output table are."""

    FLOWS = "flows"  # symmetric: industry by industry, or product by product
    USE = "use"
    SUPPLY = "supply"
    COEFFICIENTS = "coefficients"
    INVERSE = "inverse"


class Origin(StrEnum):
    """Whose products a table holds, where it does not hold both."""

    DOMESTIC = "domestic"
    IMPORTED = "imported"


@dataclass(frozen=True)
class Source:
    """`read(source.file, **source.options.given)` reads the instance again.

    An instance that was built in code has the empty `Source()`.
    """

    file: str = ""  # as it was named, or "example:NAME"; empty for a paste or a Python object
    options: ReadOptions = ReadOptions()  # noqa: RUF009 (it is frozen)
    kind: SourceKind | None = None
    table_kind: TableKind | None = None  # None where nothing shows it, or it is no such table
    sheet: str = ""  # the one that was taken, whether or not the options name it
    title: str = ""  # this and the following are empty where the file does not state them
    year: int | None = None
    unit: str = ""
    origin: Origin | None = None

    @property
    def counts_preferences(self) -> bool:
        """Whether the weights count voters, so that the best ordering is Kemeny's ranking."""
        return self.kind in (SourceKind.BALLOTS, SourceKind.RANKINGS)

    def to_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "options": self.options.given,
            "kind": self.kind and self.kind.value,
            "table_kind": self.table_kind and self.table_kind.value,
            "sheet": self.sheet,
            "title": self.title,
            "year": self.year,
            "unit": self.unit,
            "origin": self.origin and self.origin.value,
        }

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Source:
        """Undo `to_json`. Keys and kinds that a later version has added are passed over."""
        return cls(
            str(record.get("file", "")),
            ReadOptions.from_json(record.get("options", {})),
            next((kind for kind in SourceKind if kind == record.get("kind")), None),
            next((kind for kind in TableKind if kind == record.get("table_kind")), None),
            str(record.get("sheet", "")),
            str(record.get("title", "")),
            year if isinstance(year := record.get("year"), int) else None,
            str(record.get("unit", "")),
            next((origin for origin in Origin if origin == record.get("origin")), None),
        )
