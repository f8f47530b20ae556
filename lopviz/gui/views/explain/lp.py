"""Why the bound holds: the losses that the LP's cuts force, and at the end the whole proof."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from lopviz.explaining.account import (
    Account,
    Line,
    lp_account,
    parts_account,
    row_name,
    tree_account,
)
from lopviz.explaining.closing import ClosedTree, SolvedPart, closed_tree, solved_parts
from lopviz.explaining.losses import Losses, losses_of
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.account_picture import PITCH, draw_account
from lopviz.gui.views.explain.base import ExplainingView, Work
from lopviz.gui.views.explain.lp_tables import fixed_columns, row_columns
from lopviz.gui.widgets.table import Table
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL
from lopviz.separation.routine import Poll
from lopviz.text import count
from lopviz.trace.trace import Trace

_MOST_LINES = 12  # between the first value and the bound; the table has all
_TABS = 24  # the height of their strip


class Page(StrEnum):
    PARTS = "Parts"
    TREE = "Tree"
    LOSSES = "Losses"
    ROWS = "Rows"
    FIXED = "Fixed"


_TABLES = (Page.ROWS, Page.FIXED)


@dataclass(frozen=True)
class _Found:
    index: int
    losses: Losses
    optimal: bool  # this is the last round of a proved run
    tree: ClosedTree | None
    parts: tuple[float, tuple[SolvedPart, ...]] | None

    @property
    def pages(self) -> list[Page]:
        """Those that have something to show. The first answers the round's question."""
        lp = self.losses
        there = (self.parts, self.tree, True, len(lp.slacks), len(lp.fixed.arcs))
        return [page for page, content in zip(Page, there, strict=True) if content]


def _work_out(trace: Trace, index: int, optimal: bool, poll: Poll) -> _Found:
    parts = solved_parts(trace) if optimal and len(trace.components) > 1 else None
    return _Found(index, losses_of(trace, index, poll), optimal, closed_tree(trace, index), parts)


class LPView(ExplainingView[_Found]):
    """A table that the user has turned to stays from round to round."""

    title = "Why the bound holds"
    meanwhile = "Solving this round's LP again…"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._wanted: Page | None = None
        self._tabs: dict[Page, QRectF] = {}
        self._lines: list[tuple[QRectF, Line]] = []
        self._listing = False  # whether the table is on show
        self.offer("Turn to the LP's next page", self._turn)
        Gestures(self).clicked.connect(self._click)

    @cached_property
    def table(self) -> Table:
        """It is made when first asked for, which takes as long as drawing a round."""
        table = Table("The LP's cuts or fixed pairs")
        table.setParent(self)
        table.hide()
        table.chosen.connect(self._choose_in_table)
        return table

    @property
    def page(self) -> Page:
        pages = [Page.LOSSES] if self.result is None else self.result.pages
        return self._wanted if self._wanted is not None and self._wanted in pages else pages[0]

    def turn_to(self, page: Page | None) -> None:
        self._wanted = page
        self._tell()
        self._fill_table()
        self.update()

    def _turn(self) -> None:
        if self.result is not None:
            pages = self.result.pages
            self.turn_to(pages[(pages.index(self.page) + 1) % len(pages)])

    def follow(self) -> None:
        trace, index = self.model.trace, self.model.cursor
        if trace is not None and self.model.round is not None:
            optimal = self.model.at_end and trace.proved
            key = index, optimal, self.has_next_round
            self.want(key, partial(_work_out, trace, index, optimal))

    def next_round(self) -> tuple[Hashable, Work[_Found]] | None:
        trace, index = self.model.trace, self.model.cursor + 1
        assert trace is not None
        last = index + 1 == len(trace)
        optimal = last and trace.proved
        return (index, optimal, not last), partial(_work_out, trace, index, optimal)

    def took(self, result: _Found | None) -> None:
        if self._wanted not in _TABLES:
            self._wanted = None
        self._tell()
        self._fill_table()

    def _tell(self) -> None:
        found, note = self.result, ""
        if found and found.losses.value is not None and self.page in (Page.LOSSES, Page.ROWS):
            slacks = found.losses.slacks
            if len(slacks) > 1:
                note = f"{np.count_nonzero(slacks == 0):,} of {len(slacks):,} cuts bind"
        self.set_heading("Why it is optimal" if found and found.optimal else LPView.title, note)

    def _fill_table(self) -> None:
        problem, listed = self.model.problem, self.page in _TABLES
        if listed and self.result is not None and problem is not None:
            losses, names = self.result.losses, (node_tags(problem), problem.labels)
            self.table.current = None
            if self.page is Page.ROWS:
                self.table.fill(row_columns(losses, *names), losses.ranking)
            else:
                keys = np.lexsort((-losses.fixed.reduced_costs, -losses.fixed.losses))
                self.table.fill(fixed_columns(losses.fixed, *names), keys)
            self._place_table()
        if listed != self._listing:
            self._listing = listed
            self.table.setVisible(listed)

    def _place_table(self) -> None:
        self.table.set_scale(self.scale)
        self.table.setGeometry(self.rect().adjusted(2, round(_TABS * self.scale), -2, -2))

    def refresh(self) -> None:
        if self._listing:  # the size of type may have changed
            self._place_table()
        super().refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._listing:
            self._place_table()

    def show_result(self, painter: QPainter, rect: QRectF, result: _Found) -> None:
        self._lines, self._tabs = [], {}
        page = self.page
        if page in _TABLES and not isinstance(painter.device(), QWidget):
            page = result.pages[0]  # a picture for a file has no table in it
        if not self.for_a_file:
            self._draw_tabs(painter, result, page)
            rect = rect.adjusted(0, _TABS, 0, 0)
        if page in _TABLES:
            return
        brief = self._account(result, page, 0)
        field = self.draw_caption(painter, rect, brief.caption).adjusted(10, 2, -10, 0)
        most = int(field.height() / PITCH) - 2 - (brief.reached is not None)
        account = self._account(result, page, min(max(most, 1), _MOST_LINES))
        self._lines = draw_account(painter, field, account, self.theme, self._is_chosen)

    def _account(self, found: _Found, page: Page, most: int) -> Account:
        trace = self.model.trace
        assert trace is not None
        names: Sequence[str] = node_tags(trace.problem)
        if page is Page.PARTS and found.parts is not None:
            return parts_account(*found.parts, trace.rounds[-1].best, most)
        if page is Page.TREE and found.tree is not None:
            return tree_account(trace, found.tree, names, most)
        return lp_account(trace, found.index, found.losses, names, most)

    def _draw_tabs(self, painter: QPainter, found: _Found, shown: Page) -> None:
        names = {
            Page.ROWS: count(len(found.losses.slacks), "cut"),
            Page.FIXED: count(len(found.losses.fixed.arcs), "fixed pair"),
        }
        left, theme = 8.0, self.theme
        for page in found.pages:
            text = names.get(page, page)
            self._tabs[page] = box = QRectF(left, 2, text_width(text) + 14, _TABS - 5)
            if current := page is shown:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.faint)
                painter.drawRoundedRect(box, 4, 4)
            ink = theme.ink if current else theme.muted
            draw_text(painter, box.center(), text, ink, SMALL, CENTRE)
            left = box.right() + 2

    def _is_chosen(self, line: Line) -> bool:
        chosen = self.model.selection
        if line.cut is not None:
            return line.cut == chosen.cut
        return line.pair is not None and line.pair == chosen.pair

    def _line_at(self, at: QPointF) -> Line | None:
        return next((line for box, line in self._lines if box.contains(at)), None)

    def _click(self, at: QPointF) -> None:
        if page := next((page for page, box in self._tabs.items() if box.contains(at)), None):
            self.turn_to(page)
        elif (line := self._line_at(at)) is None or self.result is None:
            return
        elif line.cut is not None:
            self.model.select(cut=line.cut)
        elif line.pair is not None:
            self.model.select(pair=line.pair, node=None)
        elif line.round == self.model.cursor:
            self._turn()
        elif line.round is not None:
            self.model.set_cursor(line.round)
        elif self.page is Page.LOSSES:
            self.turn_to(Page.ROWS if line.family else Page.FIXED)

    def _choose_in_table(self, key: int) -> None:
        assert self.result is not None
        if self.page is Page.ROWS:
            self.model.select(cut=self.result.losses.lp.cut(key))
        else:
            self.model.select(pair=tuple(self.result.losses.fixed.arcs[key].tolist()), node=None)

    def tooltip(self, at: QPointF) -> str:
        if (line := self._line_at(at)) is None or self.model.problem is None:
            return ""
        if line.cut is None:
            return line.text
        return f"{row_name(line.cut, self.model.problem.labels)}\nClick to light it."
