"""Workers stand aside while the GUI thread has a long piece of work, such as a change of round.

Python would share its one lock evenly between them, and drawing would take three times as long.
"""

from __future__ import annotations

import threading
import time

_AFTER = 0.012  # seconds; a frame of an animation is shorter, and is not worth stopping for
_UNTIL = 0.25  # a GUI thread that is stuck, or waits for a worker, holds nobody up for longer


class GuiPriority:
    """Knows whether the event loop is busy, and makes workers wait while it is."""

    def __init__(self) -> None:
        self._since = 0.0
        self._free = threading.Event()
        self._free.set()

    def claim(self) -> None:
        """The event loop has woken."""
        self._since = time.perf_counter()
        self._free.clear()

    def release(self) -> None:
        """The event loop is about to sleep."""
        self._free.set()

    def give(self) -> None:
        """Called by a worker wherever it polls."""
        if (
            not self._free.is_set()
            and _AFTER < (busy := time.perf_counter() - self._since) < _UNTIL
        ):
            self._free.wait(_UNTIL - busy)


gui_priority = GuiPriority()
