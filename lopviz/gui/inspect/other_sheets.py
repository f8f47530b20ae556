"""The other tables of the file on screen, read once and only when a page wants them."""

from __future__ import annotations

from PySide6.QtCore import QObject

from lopviz.analysis.workbook import Workbook, read_workbook
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.problem import Problem


class OtherSheets(QObject):
    """`workbook` is None until a page has called `want` and the file has been read."""

    def __init__(self, inspection: Inspection) -> None:
        super().__init__(inspection)
        self.workbook: Workbook | None = None
        self.reading = LatestTask(self, report_fault)
        self._inspection = inspection
        self._table: Problem | None = None
        inspection.reset.connect(self._check)
        self._check()

    def _check(self) -> None:
        """Another question to the same figures keeps what was read."""
        table = self._inspection.posed.table if self._inspection.posed else None
        if table is None or self._table is None or table.weights is not self._table.weights:
            self.reading.drop()
            self.workbook = None
        self._table = table

    def want(self) -> None:
        table = self._table
        if (
            self.workbook is None
            and table
            and not self.reading.running
            and not self.reading.trouble
        ):
            self.reading.start(
                lambda job: read_workbook(table), self._take, "Reading the other sheets"
            )

    def _take(self, workbook: Workbook) -> None:
        self.workbook = workbook

    @property
    def year(self) -> int | None:
        """Of the table on screen."""
        return self._table.source.year if self._table else None

    @property
    def name(self) -> str:
        """Of the table on screen."""
        current = self.workbook.current if self.workbook and len(self.workbook.tables) > 1 else ""
        return current or (self._table and self._table.name) or "This table"
