"""Where an instance came from: its file, the options that it was read with, and its kind."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from lopviz.source.kind import SourceKind
from lopviz.source.options import ReadOptions

__all__ = ["ReadOptions", "Source", "SourceKind", "TableKind"]


class TableKind(StrEnum):
    """What the figures of an input-output table are."""

    FLOWS = "flows"  # symmetric: industry by industry, or product by product
    USE = "use"
    SUPPLY = "supply"
    COEFFICIENTS = "coefficients"
    INVERSE = "inverse"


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
        )
