"""The one table."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.widgets.table import Column, Table, amounts
from tests.gui.hands import LEFT
from tests.gui.pictures import Drawing, point
from tests.gui.scales import lines_of, rows_of

SIZES = np.random.default_rng(0).permutation(50_000).astype(float)


@pytest.fixture
def table(qtbot):
    qtbot.addWidget(table := Table("Sample", tickable=True))
    table.asked = set()
    name = Column("Name", lambda key: table.asked.add(key) or f"<b>{key}")
    wide = Column("Wide", str, "00000", numeric=True, needs=40)
    table.fill([name, amounts("Size", SIZES), wide], np.arange(len(SIZES)))
    table.resize(400, 200)
    table.show()
    return table


def click_on(table, at):
    part = table.childAt(at := point(at).toPoint())
    QTest.mouseClick(part, LEFT, pos=part.mapFrom(table, at))


def test_a_heading_sorts_both_ways_and_only_rows_in_sight_are_made(table):
    for heading, sizes in (("Size ▾", (49_999, 49_998)), ("Size ▴", (0, 1))):
        click_on(table, lines_of(Drawing.of(table))[0][1].at)
        rows = [[f"<b>{SIZES.tolist().index(size)}", f"{size:,}"] for size in sizes]
        assert rows_of(Drawing.of(table))[:3] == [["Name", heading], *rows]
    assert len(table.asked) < 60


def test_a_row_keeps_its_key_its_mark_and_its_tick_when_sorted(table, qtbot):
    click_on(table, lines_of(Drawing.of(table))[0][1].at)
    key, (name, size) = int(SIZES.argmax()), lines_of(Drawing.of(table))[1]
    with qtbot.waitSignal(table.chosen) as chosen:
        click_on(table, size.at)
    assert chosen.args == [key] and table.ticked == set()
    click_on(table, complex(10, name.at.imag))
    assert table.ticked == {key}
    with qtbot.assertNotEmitted(table.chosen):
        click_on(table, lines_of(Drawing.of(table))[0][1].at)
        assert table.currentIndex().row() == 49_999
        assert table.currentIndex().siblingAtColumn(0).data(Qt.ItemDataRole.CheckStateRole)
        table.mark(1234)
    assert "<b>1234" in Drawing.of(table).words


def test_figures_line_up_and_a_lesser_column_needs_room(table):
    ends = [line[1].end.real for line in lines_of(Drawing.of(table))[1:]]
    assert np.ptp(ends) < 0.5
    table.resize(600, 200)
    assert rows_of(Drawing.of(table))[0] == ["Name", "Size", "Wide"]


def test_an_empty_table_says_why(table):
    table.clear("Nothing was found.")
    QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(10, 10))
    assert Drawing.of(table).words == ["Nothing was found."]


def test_a_table_is_exported_as_text_and_shapes(qtbot, tmp_path):
    qtbot.addWidget(table := Table("Sample"))
    table.fill([Column("Name", str), amounts("Size", SIZES)], np.arange(3))
    table.show()
    for name, bitmap in (("a.svg", b"<image"), ("a.pdf", b"/Subtype /Image")):
        save_picture(table, tmp_path / name)
        assert bitmap not in (tmp_path / name).read_bytes()
