"""A menu for each column of a list, to say what it means."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QScrollArea, QWidget

from lopviz.formats.lists.ranks import without_question
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.source import SourceKind
from lopviz.source.area import column_name
from lopviz.source.meanings import Meaning
from lopviz.text import elide

WORDS = {
    Meaning.FROM: "From",
    Meaning.TO: "To",
    Meaning.WEIGHT: "Weight or count",
    Meaning.WINNER: "Winner",
    Meaning.LOSER: "Loser",
    Meaning.SIDE1: "First side",
    Meaning.SIDE2: "Second side",
    Meaning.SCORE1: "First side’s score",
    Meaning.SCORE2: "Second side’s score",
    Meaning.WINS1: "First side’s wins",
    Meaning.WINS2: "Second side’s wins",
    Meaning.RESULT: "Result: 2-1, H, a name",
    Meaning.DRAW: "Whether drawn",
    Meaning.JUDGE: "Judge",
    Meaning.ITEM: "Item",
    Meaning.RANK: "Ranks: 1 is best",
    Meaning.POINTS: "Points: most is best",
    Meaning.PLACE: "Items in the next place",
    Meaning.ORDER: "Items, best at the top",
    Meaning.RANKING: "Ranking: A > B > C",
}
_KINDS = (SourceKind.DIGRAPH, SourceKind.MATCHES, SourceKind.RANKINGS)


class ColumnMeanings(QScrollArea):
    """The menus show what the reader took the columns for, until the user changes one."""

    changed = Signal()  # by the user

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("What the columns mean")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.menus: dict[int, QComboBox] = {}
        self._shown: tuple[Mapping[int, str], SourceKind | None] | None = None

    def offer(self, names: Mapping[int, str], kind: SourceKind | None) -> None:
        """Show these columns, with the meanings of one kind of list or of all."""
        if self._shown == (names, kind):
            return
        self._shown, self.menus = (names, kind), {}
        page = QWidget()
        grid = QGridLayout(page)
        for row, (column, name) in enumerate(names.items()):
            title = f"{column_name(column)}  {elide(without_question([name])[0], 13)}"
            label = QLabel(title, textFormat=Qt.TextFormat.PlainText)
            label.setToolTip(plain_tooltip(elide(name, 300)))
            self.menus[column] = menu = _menu(kind)
            menu.setAccessibleName(f"Meaning of column {title}")
            menu.activated.connect(partial(self._take, column))
            grid.addWidget(label, row, 0)
            grid.addWidget(menu, row, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(len(names), 1)
        self.setWidget(page)

    def mark(self, meanings: Mapping[Meaning, Sequence[int]]) -> None:
        of_column = {k: meaning for meaning, columns in meanings.items() for k in columns}
        for column, menu in self.menus.items():
            meaning = of_column.get(column)
            menu.setCurrentIndex(max(menu.findData(meaning.value), 0) if meaning else 0)

    @property
    def meanings(self) -> dict[Meaning, list[int]]:
        found: dict[Meaning, list[int]] = {}
        for column, menu in self.menus.items():
            if menu.currentData():
                found.setdefault(Meaning(menu.currentData()), []).append(column)
        return found

    def _take(self, column: int, _index: int) -> None:
        """The other columns give up what cannot stand beside the new meaning."""
        if chosen := self.menus[column].currentData():
            for meaning, columns in self.meanings.items():
                for other in set(columns) - {column}:
                    if not meaning.goes_with(Meaning(chosen)):
                        self.menus[other].setCurrentIndex(0)
        self.changed.emit()


class _Menu(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the list of columns, and changes no meaning on its way."""
        event.ignore()


def _menu(kind: SourceKind | None) -> QComboBox:
    menu = _Menu(maxVisibleItems=30)
    menu.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    menu.addItem("Left out", "")
    for own in [kind] if kind else _KINDS:
        menu.insertSeparator(menu.count())
        for meaning, words in WORDS.items():
            if meaning.kind is own or (meaning is Meaning.WEIGHT and menu.findData("weight") < 0):
                menu.addItem(words, meaning.value)
    menu.view().setMinimumWidth(menu.view().sizeHintForColumn(0))
    return menu
