"""A way to read a list: what its columns mean, and how good the evidence for that is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

from lopviz.formats.lists.listing import Listing
from lopviz.notes import InputError, Remedy
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

Meanings = Mapping[Meaning, Sequence[int]]  # the columns that have each


class Evidence(IntEnum):
    """How far a proposal accounts for the file, and so when it is taken."""

    LACKING = 0  # it needs something that the file does not say: only `columns` supply that
    WEAK = 1  # it is one reading among others: taken when `format` names its kind
    FAIR = 2  # it accounts for every column: taken unless the cells hold a table
    CLEAR = 3  # names or patterns that chance does not make: taken even then


@dataclass(frozen=True)
class Proposal:
    """Below fair evidence, `flaw` completes the sentence “It may be …, but”."""

    kind: SourceKind
    evidence: Evidence
    meanings: Meanings
    notes: Sequence[str] = ()
    flaw: str = ""
    seems: str = ""  # what the file may be, where the kind does not say it well


def columns_remedy(listing: Listing, meanings: Meanings) -> Remedy:
    """The value of `columns` that gives these meanings."""
    if Meaning.FROM in meanings and Meaning.TO in meanings:  # as a long table takes them too
        order = (Meaning.FROM, Meaning.TO, Meaning.WEIGHT)
        return Remedy(
            columns=",".join(listing.reference(k) for m in order for k in meanings.get(m, ()))
        )
    parts = []
    for meaning, columns in meanings.items():
        if len(columns) > 2 and list(columns) == list(range(columns[0], columns[-1] + 1)):
            parts.append(f"{meaning}={columns[0] + 1}-{columns[-1] + 1}")
        else:
            parts += [f"{meaning}={listing.reference(k)}" for k in columns]
    return Remedy(columns=",".join(parts))


def times_of(listing: Listing, columns: Sequence[int], what: str) -> list[int]:
    """For each record, the count in the one of `columns`; or 1, if there is none."""
    if not columns:
        return [1] * len(listing.rows)
    times = []
    for line, row, label in zip(
        listing.lines, listing.rows, listing.column(columns[0]), strict=True
    ):
        digits = label.removesuffix(".0") if len(row) > 1 else "1"
        if not (digits.isdecimal() and len(digits) < 16):
            raise InputError(
                f"Line {line:,} has “{label[:40]}” where a number of {what} should be."
            )
        times.append(int(digits))
    return times
