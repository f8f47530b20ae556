"""Workers stand aside while the GUI thread has a long piece of work, such as a change of round.

Python would share its one lock evenly between them, and drawing would take three times as long.
The work marks itself: the event dispatcher's signals cannot, for under GLib timers fire and widgets
paint after it has said that it is about to sleep.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_AFTER = 0.012  # seconds; a frame of an animation is shorter, and is not worth stopping for
_UNTIL = 0.25  # a GUI thread that is stuck, or waits for a worker, holds nobody up for longer


class GuiPriority:
    """Knows whether the GUI thread is drawing, and makes workers wait while it is."""

    def __init__(self) -> None:
        self._since = 0.0
        self._free = threading.Event()
        self._free.set()

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Mark a piece of the GUI thread's work, for which workers are to stand aside."""
        self._since = time.perf_counter()
        self._free.clear()
        try:
            yield
        finally:
            self._free.set()

    def give(self) -> None:
        """Called by a worker wherever it polls."""
        if (
            not self._free.is_set()
            and _AFTER < (busy := time.perf_counter() - self._since) < _UNTIL
        ):
            self._free.wait(_UNTIL - busy)


gui_priority = GuiPriority()
