"""The sortable table of the round's cuts, and the panel that has the chosen one below it."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.views.cuts.rows import (
    ADDED,
    COLUMNS,
    FAMILY,
    NODES,
    REMOVED,
    VIOLATION,
    CutRows,
    Index,
)
from lopviz.gui.widgets.text import LEFT, RIGHT, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, font, look


class _Cell(QStyledItemDelegate):
    """Paints a cell in a third of the style's time, and the chosen row in its family's colour."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, theme, column = index.model(), look().theme, index.column()
        assert isinstance(rows, CutRows)
        texts, rect = rows.texts(index.row()), QRectF(option.rect)
        colour = theme.family(texts[-1])
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, theme.tint(colour, 0.18))
        align, room = LEFT if column <= NODES else RIGHT, rect.width() - 8
        at = QPointF(rect.left() + 4 + align * room, rect.center().y())
        ink = colour if column == FAMILY else theme.ink
        bold = column == NODES and rows.is_marked(index.row())
        draw_text(
            painter, at, texts[column], ink, SMALL * look().scale, align, bold=bold, room=room
        )


class CutTable(QTableView):
    reloaded = Signal()

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._shared = model
        self._following = False
        self.rows = CutRows(model, self)
        self.setModel(self.rows)
        self.setItemDelegate(_Cell(self))
        self.setAccessibleName("Cuts of this round")
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionResizeMode(NODES, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(VIOLATION, Qt.SortOrder.DescendingOrder)
        self.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # Qt's takes room in every column; ours is in the text
        header.sortIndicatorChanged.connect(self._mark)
        self.selectionModel().currentRowChanged.connect(self._choose)
        model.cursor_changed.connect(self._reload)
        model.selection_changed.connect(self._mark)
        model.grew.connect(self.rows.update_removals)
        look().changed.connect(self._fit_type)
        self._fit_type()
        self._reload()

    def _fit_type(self) -> None:
        size = SMALL * look().scale
        self.setFont(font(size))
        self.horizontalHeader().setStyleSheet(f"font-size: {round(size - 1)}px")
        self.verticalHeader().setDefaultSectionSize(round(1.7 * size))
        self._fit_columns()

    def _fit_columns(self) -> None:
        size = SMALL * look().scale
        family = max([*self.rows.families, "△ dicycle"], key=len)[:16] + " "
        narrow = self.width() < 31 * size
        self.setColumnHidden(ADDED, narrow and self.rows.added == self.rows.rowCount())
        self.setColumnHidden(REMOVED, self.width() < 26 * size)
        for column, title in enumerate(COLUMNS):
            widest = {FAMILY: family, VIOLATION: "Violation ▾"}.get(column, title)
            self.setColumnWidth(column, round(text_width(widest, size - 1)) + 10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _reload(self) -> None:
        self.rows.reload()
        self._fit_columns()
        self._mark()
        self.reloaded.emit()

    def _mark(self) -> None:
        self.viewport().update()
        cut, current = self._shared.selection.cut, self.currentIndex()
        if current.isValid() and self.rows.cut(current.row()) == cut:
            return
        self._following = True
        row = self.rows.row_of(cut)
        self.setCurrentIndex(QModelIndex() if row is None else self.rows.index(row, 0))
        self._following = False

    def _choose(self, current: QModelIndex) -> None:
        if current.isValid() and not self._following:
            self._shared.select(cut=self.rows.cut(current.row()))


class CutsPane(QWidget):
    note_changed = Signal()

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.table = CutTable(model)
        self.view = CutView(model)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.table)
        column.addWidget(self.view, 1)
        self.table.reloaded.connect(self._share_height)
        self._share_height()

    @property
    def note(self) -> str:
        added, violated = self.table.rows.added, self.table.rows.violated
        if added == violated or not self.table.rows.rowCount():
            return f"{added:,} added" if added else ""
        return f"{added:,} of {violated:,} added"

    def _share_height(self) -> None:
        """The table takes as many whole rows as suit the panel, and none in a round without."""
        table = self.table
        pitch = table.verticalHeader().defaultSectionSize()
        rows = max(2, int(0.3 * self.height() / pitch) - 1)
        table.setMaximumHeight(table.horizontalHeader().sizeHint().height() + rows * pitch)
        table.setVisible(table.rows.rowCount() > 0)
        self.note_changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()
