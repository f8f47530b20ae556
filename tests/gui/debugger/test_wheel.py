import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lopviz.debugging.breakpoints import BreakpointTest
from lopviz.trace.events import Outcome, Status


def test_chosen_cuts_move_the_bound_and_can_be_undone_or_finished(user, qtbot):
    original = user.open(routine="ladder")
    index, wheel = user.model.cursor, user.page.manual_round
    user.menu("Take the wheel")
    user.click(wheel.none)
    assert not wheel.add.isEnabled()
    QTest.mouseClick(wheel.list.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(10, 10))
    chosen = wheel.cuts[0]
    steered = user.move(wheel.add)
    assert [list(batch) for batch in steered.rounds[index].added] == [[chosen]]
    assert len(steered) == index + 2 == user.model.cursor + 1
    assert "You added 1 cut" in wheel.saying.text and "went from" in wheel.saying.text
    assert user.move(wheel.undo) is original and user.model.cursor == index
    assert not wheel.undo.isEnabled()

    user.pick(wheel.source, "Long ladders")
    qtbot.waitUntil(lambda: bool(wheel.cuts))
    user.click(wheel.all)
    steered = user.move(wheel.add)
    with qtbot.waitSignal(user.window.session.finished, timeout=30_000):
        user.click(wheel.finish)
    assert steered.end.status is Status.OPTIMAL and user.model.at_end
    assert steered.curves().best[-1] == original.curves().best[-1]


def test_clicked_nodes_make_a_cut_or_a_branch(user):
    user.open("example:fence", "fence")
    index, picking = user.model.cursor, user.page.manual_round.picking
    user.menu("Take the wheel")
    user.click_nodes([4, 0, 2])
    assert "not violated" in picking.saying.text and not picking.add.isEnabled()
    user.click_nodes([5, 1, 3])
    assert picking.kind.currentText() == "3-fence: 7.5 > 7"
    assert user.move(picking.add).rounds[index + 1].lp_value == pytest.approx(7)
    user.move(user.page.manual_round.undo)
    user.click_nodes([3, 1, 0, 1])
    steered = user.move(picking.branch)
    assert steered.rounds[index].children[0].arc == (3, 0) and steered.point(index + 1).x[3, 0] == 1


def test_the_solver_waits_at_a_breakpoint_and_steps_and_continues(user, qtbot):
    original = user.open(routine="ladder")
    first_ladder, bar, session = user.model.cursor, user.page.bar, user.window.session
    user.page.commands.breakpoints.switches["ladder"].trigger()
    with qtbot.waitSignal(session.hit, timeout=30_000):
        user.click(bar.again)
    assert bar.status.text() == "Paused: the first Möbius ladder is added."
    assert user.model.cursor == first_ladder == len(user.model) - 1
    assert user.press("Next cut").cut.family == "ladder"
    with qtbot.waitSignal(session.hit, timeout=30_000):
        user.click(bar.next_round)
    assert len(user.model) == first_ladder + 2
    with qtbot.waitSignal(session.finished, timeout=30_000):
        user.click(bar.proceed)
    assert len(user.model) == len(original)


def test_each_kind_of_breakpoint_holds_in_its_own_rounds(user):
    rounds = list(user.open().rounds)

    def hits(kind):
        watch = BreakpointTest(frozenset([kind]))
        return [event for event in rounds if watch(event)]

    assert hits("round") == rounds and hits("dicycle") == rounds[:1] and not hits("custom")
    assert hits("branch") == [r for r in rounds if r.outcome is Outcome.BRANCHED] != []
    assert [r.best for r in hits("best")] == sorted({r.best for r in rounds})
    assert hits("nothing") == [r for r in rounds if len(r.findings) == 3] != []


def test_the_undo_key_belongs_to_the_workspace_in_front(user):
    user.open("example:fence", "fence")
    user.menu("Take the wheel")
    user.click(user.page.manual_round.all)
    user.move(user.page.manual_round.add)
    undo = user.page.commands.undo
    user.window.workspaces.open("Teach")
    assert not undo.isEnabled()  # or the editor's own Ctrl+Z would be ambiguous
    user.window.workspaces.open("Debug")
    assert undo.isEnabled()


def test_the_round_holds_still_when_the_workspace_opens(user):
    user.open()
    user.window.workspaces.open("Watch")
    user.window.playback.play()
    user.window.workspaces.open("Debug")
    assert not user.window.playback.playing
