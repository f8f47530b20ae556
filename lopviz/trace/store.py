"""A run's rounds: the newest in memory, and past a budget the oldest in a temporary file."""

from __future__ import annotations

import threading
import weakref
from array import array
from collections.abc import Iterator
from typing import IO, cast

from lopviz.polyhedra.batch import ShapedCuts
from lopviz.trace import codec, record
from lopviz.trace.events import Round

MEMORY_BUDGET = 200_000_000  # bytes


class RoundStore:
    """A list of rounds that only grows. One thread appends; any may read."""

    def __init__(self) -> None:
        self.spilled = 0  # so many of the first rounds are on disk
        self._rounds: list[Round | None] = []
        self._held = 0
        self._budget: float = MEMORY_BUDGET
        self._file: IO[bytes] | None = None
        self._offsets = array("q", [0])
        self._last_read: tuple[int, Round] | None = None  # every view asks for the same round
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._rounds)

    @property
    def nbytes(self) -> int:
        """About the memory that the rounds take."""
        return self._held

    def __iter__(self) -> Iterator[Round]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Round:
        if (event := self._rounds[index]) is not None:
            return event
        index %= len(self)
        with self._lock:
            if self._last_read is None or self._last_read[0] != index:
                assert self._file is not None
                self._file.seek(self._offsets[index])
                data = self._file.read(self._offsets[index + 1] - self._offsets[index])
                self._last_read = index, cast(Round, codec.decode_event(record.from_bytes(data)))
            return self._last_read[1]

    def append(self, event: Round) -> None:
        self._rounds.append(event)
        self._held += _size(event)
        try:
            while self._held > self._budget:
                self._spill_oldest()
        except OSError:  # no room on the disk: memory is then the only place that loses nothing
            self._budget = float("inf")

    def _spill_oldest(self) -> None:
        event = self[self.spilled]
        data = record.to_bytes(codec.encode_event(event))
        with self._lock:
            if self._file is None:
                import tempfile

                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            self._file.seek(self._offsets[-1])
            if self._file.write(data) != len(data):
                raise OSError("short write")
            self._offsets.append(self._offsets[-1] + len(data))
        self._rounds[self.spilled] = None
        self.spilled += 1
        self._held -= _size(event)


def _size(event: Round) -> int:
    """About the bytes that a round takes, its Python objects included."""
    size = 1500 + event.values.bits.nbytes + event.values.fractions.nbytes
    size += sum(300 + fixing.arcs.nbytes for fixing in event.fixings)
    size += 0 if event.dropped is None else event.dropped.nbytes
    for found in event.findings:
        size += 2000 * len(found.rejected)
        for batch in found.added + found.passed_over:
            if isinstance(batch, ShapedCuts):
                size += 300 + batch.nodes.nbytes
            else:
                size += 800 + (100 if batch.rings else 24) * len(batch.tails)
    return size
