"""The bands that Inspect knows, and the search for those that the page on screen lacks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from lopviz.analysis.captions import told_apart
from lopviz.analysis.contests import is_contest, is_economy
from lopviz.analysis.headline import Fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import Step
from lopviz.analysis.noise import find_bands
from lopviz.analysis.posing import Pairs
from lopviz.bands import Bands, Noise, fingerprint
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.state.session import Session
from lopviz.problem import MAX_SECTORS, Problem

_UNASKED_UP_TO = 100  # sectors
_MOST_KEPT = 80


def has_bands(problem: Problem) -> bool:
    """Noise in proportion is a model of a table's errors, and none of votes, games or arcs."""
    return not is_contest(problem) and problem.n <= MAX_SECTORS


class Sampling(QObject):
    """A page says what it `wants`. Each table's bands are kept as they arrive, by its figures."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.noise = Noise()
        self.asked: bool | None = None  # by the user; False once cancelled, None if left to us
        self.search = LatestTask(self, report_fault)
        self._session = session
        self._known: dict[tuple[str, Noise], Bands] = {}
        self._prints: WeakKeyDictionary[Problem, dict[Pairs, str]] = WeakKeyDictionary()
        self._wanted: Mapping[str, Hierarchy] = {}
        self.search.changed.connect(self._ended)
        session.closing.connect(self.give_up)

    def of(self, hierarchy: Hierarchy | None) -> Bands | None:
        """Its bands under the present noise, if they are known."""
        if hierarchy is None or not self._known or not has_bands(hierarchy.problem):
            return None
        return self._known.get(self._key(hierarchy))

    def kept_for(self, problem: Problem) -> tuple[Bands, ...]:
        """Those to save with a run: all under the present noise, which may be of other years."""
        known = (bands for bands in self._known.values() if bands.noise == self.noise)
        return tuple(known) if has_bands(problem) else ()

    def begin_afresh(self, known: Iterable[Bands]) -> None:
        """For another table, with the bands that were saved with it."""
        self._known, self.asked = {}, None
        for bands in known:
            self._known[bands.about, bands.noise] = bands
            self.noise = bands.noise

    def ask(self, noise: Noise | None = None) -> None:
        if noise not in (None, self.noise):
            self.search.drop()
        self.noise, self.asked = noise or self.noise, True
        self._go_on()
        self.changed.emit()

    def want(self, hierarchies: Mapping[str, Hierarchy]) -> None:
        """Those of the page on screen, by name. A search that has begun is finished first."""
        self._wanted = {name: h for name, h in hierarchies.items() if has_bands(h.problem)}
        self._go_on()

    def leave(self) -> None:
        """Another workspace gets the cores, unless the user has asked for these bands."""
        if not self.asked:
            self.give_up()

    def give_up(self) -> None:
        self._wanted = {}
        self.search.drop()

    def lacking(self, name: str) -> Fact:
        """What to say in place of a figure that needs bands."""
        if self.search.running:
            return Fact(name, "being found…", f"Solving again and again under {self.noise}.")
        why = self.search.trouble if self.asked is False else ""
        advice = "Bands… tells how far a position can be trusted, by solving under noise."
        return Fact(name, "not known", f"{why} {advice}".strip())

    def _key(self, hierarchy: Hierarchy) -> tuple[str, Noise]:
        prints = self._prints.setdefault(hierarchy.problem, {})
        if hierarchy.before not in prints:
            prints[hierarchy.before] = fingerprint(hierarchy.problem, hierarchy.before)
        return prints[hierarchy.before], self.noise

    def _is_due(self, hierarchy: Hierarchy) -> bool:
        """Unasked, only for an input-output table: those take seconds, and other matrices hours."""
        if self.asked is not None:
            return self.asked
        problem = hierarchy.problem
        return is_economy(problem) and hierarchy.proved and 1 < problem.n <= _UNASKED_UP_TO

    def _go_on(self) -> None:
        due = {name: each for name, each in self._wanted.items() if self._is_due(each)}
        missing = {name: each for name, each in due.items() if self.of(each) is None}
        if self.search.running or not missing:
            return
        name, hierarchy = next(iter(missing.items()))
        noise, limit = self.noise, self._session.options.time_limit
        short = dict(zip(due, told_apart(list(due), 12), strict=True))
        text = f"Bands of {short[name]}" if len(due) > 1 else "Bands"
        done, total = len(due) - len(missing), len(due)

        def work(job: TaskControl) -> Bands:
            bands = find_bands(hierarchy, noise, Step(job, done, total, text), limit)
            _ = bands.precedes, bands.percentiles  # worked out while off the GUI thread
            return bands

        self.search.start(work, self._take, text)

    def _take(self, bands: Bands) -> None:
        self._known[bands.about, bands.noise] = bands
        if len(self._known) > _MOST_KEPT:
            del self._known[next(iter(self._known))]
        self._go_on()

    def _ended(self) -> None:
        if self.search.trouble:
            self.asked = False
        self.changed.emit()
