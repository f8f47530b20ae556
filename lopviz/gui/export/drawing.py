"""A long export. Widgets paint only in the GUI thread, so it is drawn a little at a time."""

from __future__ import annotations

import queue
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

from lopviz.analysis.monitor import Monitor
from lopviz.files import StrPath, write_atomically
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.messages import MessageBar

Piece = TypeVar("Piece")
_TURN = 0.03  # seconds of drawing, after which the window gets its events

# It yields the pieces of the file, and between them the share of the work that is done.
Drawing = Generator[float | Piece, None, None]


def pieces(drawing: Iterable[float | Piece], monitor: Monitor, text: str = "") -> Iterator[Piece]:
    """The pieces of a drawing, while `monitor` hears of its progress and may end it."""
    for item in drawing:
        if isinstance(item, float):
            monitor.progress(item, 1, text)
        else:
            yield item


def write_bytes(content: Iterable[bytes], path: StrPath) -> None:
    with write_atomically(path) as stream:
        stream.writelines(content)


class WindowExport(QObject, Generic[Piece]):
    """Draws between the window's events, while `task` writes, shows progress and can be cancelled.

    `begin` runs in the task's thread, where it may solve; the drawing that it gives has not begun.
    `write` runs there too, and may return a remark for the user.
    """

    def __init__(
        self,
        messages: MessageBar,
        path: Path,
        begin: Callable[[TaskControl], Drawing[Piece]],
        write: Callable[[Iterator[Piece], Path], str | None],
    ) -> None:
        super().__init__(messages)
        self.drawing: Drawing[Piece] | None = None
        self._handed = queue.Queue[Any]()

        def work(job: TaskControl) -> str | None:
            self.drawing = begin(job)
            return write(pieces(self._received(job), job), path)

        self.task = messages.save(path, work, lambda remark: remark or "")
        self.task.ended.connect(self._clear_away)
        self._timer = QTimer(self, interval=2)
        self._timer.timeout.connect(self._draw)
        self._timer.start()

    def _received(self, job: TaskControl) -> Iterator[float | Piece]:
        while True:
            job.poll()
            with suppress(queue.Empty):
                if (item := self._handed.get(timeout=0.05)) is None:
                    return
                if isinstance(item, Exception):
                    raise item
                yield item

    def _draw(self) -> None:
        if self.drawing is None or not self._handed.empty() or self.task.job.stop.is_set():
            return
        item: object
        until = time.monotonic() + _TURN
        try:
            item = next(self.drawing, None)
            while isinstance(item, float) and time.monotonic() < until:
                item = next(self.drawing, None)
        except Exception as error:  # the task fails with it, and so leaves no file
            item = error
        self._handed.put(item)
        if item is None or isinstance(item, Exception):
            self._timer.stop()

    def _clear_away(self) -> None:
        self._timer.stop()
        if self.drawing is not None:
            self.drawing.close()
        self.deleteLater()
