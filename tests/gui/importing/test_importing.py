import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from lopviz.formats.tables.kinds import DESCRIPTIONS
from lopviz.gui.importing import importer as importing
from lopviz.gui.importing.sheet import figure_tint, label_tint
from lopviz.source import TableKind
from tests.formats import layouts
from tests.formats.hints import arcs_of
from tests.formats.layouts import FLOWS, NAMES, flows, table
from tests.formats.saving import as_text, save

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def importer(window):
    return window.findChild(importing.Importer)


@pytest.fixture
def dialog_for(window, importer, qtbot, tmp_path):
    def open_dialog(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content) if isinstance(content, bytes) else save(path, content)
        window.session.open(str(path))
        qtbot.waitUntil(lambda: importer.dialog is not None, timeout=20_000)
        return importer.dialog

    return open_dialog


def press_open(dialog, window, qtbot):
    qtbot.waitUntil(lambda: not dialog.busy, timeout=20_000)
    qtbot.mouseClick(dialog.open_button, LEFT)
    return window.model.problem


def drag(qtbot, view, start, row, column):
    end = view.visualRect(view.cells.index(row, column)).center()
    qtbot.mousePress(view.viewport(), LEFT, pos=start)
    qtbot.mouseMove(view.viewport(), end)
    qtbot.mouseRelease(view.viewport(), LEFT, pos=end)


def test_a_clean_file_skips_the_dialog_and_is_read_off_the_gui_thread(
    window, importer, solve_in, tmp_path, monkeypatch, qtbot
):
    threads, look_at = [], importing.look_at
    monkeypatch.setattr(
        importing, "look_at", lambda *a: threads.append(threading.current_thread()) or look_at(*a)
    )
    assert solve_in(save(tmp_path / "clean.csv", layouts.clean())).problem.labels == tuple(NAMES)
    assert importer.dialog is None
    assert threads and threading.main_thread() not in threads
    importer.again.trigger()
    qtbot.waitUntil(lambda: importer.dialog is not None)


def test_the_block_is_tinted_and_enter_opens_it(dialog_for, window, qtbot):
    dialog = dialog_for(layouts.margins())
    cells = dialog.view.cells
    tints = [
        cells.index(*at).data(Qt.ItemDataRole.BackgroundRole) for at in [(1, 1), (0, 1), (8, 1)]
    ]
    assert tints == [figure_tint(), label_tint(), None]
    assert "Left out 3 rows" in dialog.notes.toPlainText()
    qtbot.keyClick(dialog.tables, Qt.Key.Key_Return)
    assert window.model.problem.matrix.tolist() == FLOWS.tolist()


def test_another_table_is_one_click_away(dialog_for, window, qtbot):
    sheets = {f"201{k}": table([NAMES], [NAMES], flows(k).tolist()) for k in range(3)}
    dialog = dialog_for(sheets, "years.xlsx")
    place = dialog.tables.visualItemRect(dialog.tables.item(2)).center()
    qtbot.mouseClick(dialog.tables.viewport(), LEFT, pos=place)
    assert not dialog.open_button.isEnabled()
    problem = press_open(dialog, window, qtbot)
    assert (problem.name, problem.matrix.tolist()) == ("years, 2012", flows(2).tolist())


def test_a_range_is_drawn_and_its_corner_moved(dialog_for, window, qtbot):
    dialog = dialog_for(layouts.margins())
    view = dialog.view
    drag(qtbot, view, view.visualRect(view.cells.index(2, 2)).center(), 4, 3)
    qtbot.waitUntil(lambda: "must be square" in dialog.notes.toPlainText())
    assert not dialog.open_button.isEnabled()
    drag(qtbot, view, view.visualRect(view.cells.index(4, 3)).bottomRight(), 3, 3)
    assert dialog.choices.range.text() == "C3:D4"
    assert press_open(dialog, window, qtbot).matrix.tolist() == FLOWS[1:3, 1:3].tolist()


def test_transpose_decimal_mark_and_encoding(dialog_for, window, qtbot):
    dialog = dialog_for(";é;<b>\né;1;1.234\n<b>;2;3".encode("cp1252"))
    assert "ambiguous" in dialog.notes.toPlainText()
    choices = dialog.choices
    choices.decimal.setCurrentIndex(choices.decimal.findData("point"))
    choices.encoding.setCurrentIndex(choices.encoding.findData("cp1251"))
    choices.transpose.click()
    problem = press_open(dialog, window, qtbot)
    assert (problem.labels, problem.matrix.tolist()) == (("й", "<b>"), [[1, 2], [1.234, 3]])


def test_a_table_that_is_not_found_can_be_pointed_out(dialog_for, window, qtbot):
    dialog = dialog_for(FLOWS[:5].tolist())
    assert "not square" in dialog.notes.toPlainText()
    qtbot.keyClicks(dialog.choices.range, "A1:E5")
    assert press_open(dialog, window, qtbot).n == 5
    assert not window.messages.is_error


def test_cancel_and_bad_files_leave_the_run_on_screen(
    dialog_for, importer, window, solve_in, qtbot, tmp_path
):
    trace = solve_in("example:fence")
    qtbot.keyClick(dialog_for(layouts.margins()), Qt.Key.Key_Escape)
    window.session.open(str(save(tmp_path / "bad.csv", [[1, "two"], [3, 4]])))
    qtbot.waitUntil(lambda: "“two”" in window.messages.text)
    assert importer.dialog is None
    assert window.model.trace is trace


def test_what_is_opened_last_stays(window, importer, dialog_for, solve_in):
    dialog_for(layouts.margins())
    assert solve_in("example:fence").problem.n == 6
    assert importer.dialog is None


def test_pasting(window, importer, qtbot):
    QGuiApplication.clipboard().setText(" ")
    importer.paste.trigger()
    assert "no table on the clipboard" in window.messages.text
    QGuiApplication.clipboard().setText(as_text(layouts.clean(), "\t", "\r\n"))
    with qtbot.waitSignal(window.session.finished, timeout=20_000):
        qtbot.keyClick(window, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    problem = window.model.problem
    assert (problem.name, problem.matrix.tolist()) == ("Pasted table", FLOWS.tolist())


def choose(dialog, qtbot, menu, text):
    """As with the keyboard, and then wait for the new reading."""
    menu.setCurrentIndex(menu.findText(text))
    menu.activated.emit(menu.currentIndex())
    qtbot.waitUntil(lambda: not dialog.busy, timeout=20_000)


GAMES = b"Ayr,Cove,0,2\nCove,Elgin,3,1\nElgin,Ayr,1,1\nAyr,Elgin,4,0\n"


def test_the_kind_is_chosen_in_the_dialogs_own_words(dialog_for, window, qtbot):
    dialog = dialog_for(GAMES)
    assert "use Kind “Results of games”" in dialog.notes.toPlainText()
    assert "--" not in window.messages.text
    choose(dialog, qtbot, dialog.choices.format, "Results of games")
    shown = [menu.currentText() for menu in dialog.meanings.menus.values()]
    assert shown == ["First side", "Second side", "First side’s score", "Second side’s score"]
    assert arcs_of(press_open(dialog, window, qtbot)) == dict.fromkeys(
        ["Cove>Ayr", "Cove>Elgin", "Ayr>Elgin"], 1
    )


def test_each_column_is_given_a_meaning(dialog_for, window, qtbot):
    dialog = dialog_for(GAMES)
    menus = dialog.meanings.menus
    choose(dialog, qtbot, menus[0], "Winner")
    assert not dialog.open_button.isEnabled()
    choose(dialog, qtbot, menus[1], "From")
    assert menus[0].currentText() == "Left out"  # an edge list has no winner
    choose(dialog, qtbot, menus[0], "To")
    choose(dialog, qtbot, menus[3], "Weight or count")
    choose(dialog, qtbot, menus[2], "Weight or count")
    expected = {"Cove>Ayr": 0, "Elgin>Cove": 3, "Ayr>Elgin": 1, "Elgin>Ayr": 4}
    assert arcs_of(press_open(dialog, window, qtbot)) == expected


@pytest.mark.parametrize(
    ("text", "box", "totals"),
    [
        ("# NUMBER ALTERNATIVES: 3\n5: 1,2\n", "unranked_last", (5, 15)),
        ("digraph { a -> b [weight=5]; b -> c [weight=2] }", "unweighted", (7, 2)),
    ],
)
def test_a_file_without_cells_is_read_another_way(
    text, box, totals, window, importer, solve_in, qtbot, tmp_path
):
    (path := tmp_path / "file.txt").write_text(text)
    before = solve_in(path).problem.total
    importer.again.trigger()
    qtbot.waitUntil(lambda: importer.dialog is not None)
    getattr(importer.dialog.choices, box).click()
    assert (before, press_open(importer.dialog, window, qtbot).total) == totals


def test_a_warning_stands_until_it_is_dismissed(window, solve_in, tmp_path):
    (path := tmp_path / "graph.dot").write_text("digraph { a -> b [hops=5]; b -> a [hops=2] }")
    solve_in(path)
    messages = window.messages
    assert "use Weight hops" in messages.text
    messages.note("Saved.")
    messages.dismiss()
    window.session.solve()
    assert "use Weight hops" in messages.text
    messages.dismiss()
    window.session.solve()
    assert messages.text == ""


def test_a_warning_leaves_with_its_instance(window, solve_in, tmp_path):
    (path := tmp_path / "graph.dot").write_text("digraph { a -> A }")
    solve_in(path)
    assert "differ only in case" in window.messages.text
    solve_in("example:fence")
    assert window.messages.text == ""


def test_a_click_on_a_remedy_applies_it(dialog_for, window, qtbot):
    dialog = dialog_for(b"from,to,hops,delay\na,b,2,9\nb,c,3,9\nc,a,4,9\n")
    link = dialog.notes.document().find("Weight hops")
    link.setPosition(link.selectionStart() + 2)
    qtbot.mouseClick(dialog.notes.viewport(), LEFT, pos=dialog.notes.cursorRect(link).center())
    assert dialog.choices.weight.text() == "hops"
    assert press_open(dialog, window, qtbot).total == 9


def test_each_table_is_listed_with_its_kind(dialog_for):
    titled = {
        title: [[title], *table([NAMES], [NAMES], flows(k).tolist())]
        for k, title in enumerate(["Input-output table", "Use table"])
    }
    dialog = dialog_for(titled, "book.xlsx")
    listed = [dialog.tables.item(k).text().split("\n")[1] for k in range(2)]
    assert listed == [DESCRIPTIONS[TableKind.FLOWS], DESCRIPTIONS[TableKind.USE]]
