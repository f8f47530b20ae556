"""Long work at the terminal: Ctrl-C or the time limit ends it, and a bar shows how far it is."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TypeVar

from lopviz.analysis.monitor import Monitor
from lopviz.cli.streams import bare
from lopviz.problem import Problem
from lopviz.separation.routine import Interrupted, Routine
from lopviz.solver.clock import Clock, Flag
from lopviz.solver.run import run
from lopviz.text import distinct, elide
from lopviz.trace.events import Round, Status
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

T = TypeVar("T")

_BAR_AFTER = 0.5  # seconds; most runs are over before tqdm would have loaded


@contextmanager
def stop_on_ctrl_c() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event; a second one raises as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def handle(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


class TerminalMonitor:
    """The one progress bar. Use it with `contextlib.closing`, which takes the bar away."""

    def __init__(
        self, stop: Flag | None = None, time_limit: float | None = None, quiet: bool = False
    ) -> None:
        self._clock = Clock(time_limit, stop)
        self.shown = not quiet and sys.stderr.isatty()
        self._bar: Any = None
        self._state = (0.0, "")

    @property
    def reason(self) -> str:
        """Why the work ended early."""
        timed = self._clock.reason is Status.TIME_LIMIT
        return "the time limit was reached" if timed else "the search was interrupted"

    def poll(self) -> None:
        self._clock.poll()
        if self.shown and self._state[1] and self._clock.seconds > _BAR_AFTER:
            if self._bar is None:
                self._bar = _new_bar()
            self._bar.n, self._bar.desc = self._state
            self._bar.update(0)

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        self._state = (done / total if total else 0.0, elide(text, 200))
        self.poll()

    def clear(self) -> None:
        """Take the bar off its line, so that something else can be printed."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _new_bar() -> Any:
    """On Windows tqdm loads colorama, which keeps the streams that it finds to send them codes."""
    with redirect_stdout(bare(sys.stdout)), redirect_stderr(bare(sys.stderr)):
        from tqdm import tqdm

        return tqdm(total=1, leave=False, bar_format="{desc} |{bar}| {elapsed}", miniters=0)


def attempt(
    work: Callable[[Monitor], T], stop: Flag, time_limit: float | None = None, quiet: bool = False
) -> tuple[T | None, str]:
    """What `work` gives under the bar; or None, and why it was cut short."""
    with closing(TerminalMonitor(stop, time_limit, quiet)) as monitor:
        try:
            return work(monitor), ""
        except Interrupted:
            return None, monitor.reason


def record_with_bar(
    problem: Problem,
    options: Options,
    stop: Flag,
    separator: Routine | None = None,
    quiet: bool = False,
) -> Trace:
    """Run to the end, while the bar shows the gap closing. `stop` keeps the best result."""
    trace, widest = Trace(problem, options), 0.0
    with closing(TerminalMonitor(quiet=quiet)) as monitor:
        for event in run(problem, options, stop, separator):
            trace.append(event)
            if monitor.shown and isinstance(event, Round) and event.seconds > _BAR_AFTER:
                gap = event.bound - event.best
                widest = max(widest, gap)
                best, bound = distinct(event.best, event.bound)
                text = f"round {len(trace):,}: {best} ≤ optimum ≤ {bound}"
                monitor.progress(widest - gap, widest, text)
    return trace
