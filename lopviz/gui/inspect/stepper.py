"""The line below the matrix: whether the optimum is proved and unique, and the way to its ties."""

from __future__ import annotations

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QWidget

from lopviz.analysis.contests import is_contest
from lopviz.analysis.headline import optimum_fact
from lopviz.gui.inspect.inspection import MOST_ALTERNATIVES, Inspection
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import plain_label, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.text import plain_tooltip, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.problem import MAX_SECTORS


class Stepper(QWidget):
    def __init__(self, inspection: Inspection, lower: QAction) -> None:
        super().__init__()
        self._inspection = inspection
        self.previous = tool_button("◀", name="Previous optimal ordering")
        self.next = tool_button("▶", name="Next optimal ordering")
        self.label = plain_label(wrap=True)
        self.back = QPushButton("Back to the solved order")
        self.search = QPushButton("Find all optima")
        self.progress = TaskProgress()
        self.previous.clicked.connect(lambda: inspection.step(-1))
        self.next.clicked.connect(lambda: inspection.step(1))
        self.back.clicked.connect(inspection.restore)
        self.search.clicked.connect(inspection.search)
        inspection.searching.started.connect(self.progress.follow)
        inspection.changed.connect(self._follow)
        parts = self.previous, self.next, self.label, self.progress, self.back, self.search
        self._lower = tool_button("Lower triangle", lower)
        self.setLayout(box := row(*parts, self._lower, stretch=2))
        box.setContentsMargins(6, 0, 2, 2)
        self.label.setFixedHeight(2 * self.label.fontMetrics().height())
        self._follow()

    def _follow(self) -> None:
        inspection, best = self._inspection, self._inspection.best
        many, by_hand = len(inspection.alternatives) > 1, inspection.alternative is None
        for button in (self.previous, self.next):
            button.setVisible(many and not by_hand)
        self.back.setVisible(by_hand)
        self._lower.setVisible(best is not None and best.problem.n <= MAX_SECTORS)
        possible = best is not None and not best.why_no_optima and inspection.optima is None
        self.search.setVisible(possible and not inspection.searching.running)
        if by_hand and inspection.shown is not None:
            hierarchy = inspection.shown.hierarchy
            free = hierarchy.obeys and not hierarchy.loss
            text = "Rearranged, at no loss." if free else f"R{hierarchy.status[1:]}."
            linearity = inspection.shown.linearity
            if linearity.low is not None and not is_contest(hierarchy.problem):
                text = f"{text[:-1]}; linearity {linearity}."
        elif best is None:
            text = ""
        else:
            solving = inspection.session.solving
            name, value, remark = optimum_fact(
                best, inspection.optima, inspection.free_value, solving
            )
            more = self._which() if many else inspection.searching.trouble
            text = f"{name} {value}. {remark} {more}".strip()
        self.label.setText(text)
        whole = f"{text} {inspection.optima.ties.statement}" if inspection.optima else text
        self.label.setToolTip(plain_tooltip("\n".join(wrapped(whole, 520, SMALL))))

    def _which(self) -> str:
        inspection = self._inspection
        listed, index = len(inspection.alternatives), (inspection.alternative or 0) + 1
        whole = inspection.optima and inspection.optima.one_family and listed < MOST_ALTERNATIVES
        return f"This is optimal ordering {index} of {'' if whole else 'at least '}{listed}."
