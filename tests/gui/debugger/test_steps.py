import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

from lopviz.debugging.routine_choices import routine_choices
from lopviz.formats import read
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import look
from lopviz.problem import Problem
from lopviz.separation import fence, ladder
from lopviz.solver.run import record
from lopviz.trace.events import Outcome
from lopviz.trace.file import save
from lopviz.trace.options import Options
from tests.gui.pictures import Drawing
from tests.separation.points import cuts_of


def test_a_ladder_is_found_step_by_step(user, qtbot):
    user.open("example:m6", "ladder")
    steps = user.page.steps
    assert steps.routines.currentText().startswith("Möbius ladders (V.10): found")
    assert "4-cycle" in user.said and steps.code.line == ladder.CYCLE
    user.press("Step ▶")
    assert "chord" in user.said and steps.code.line == ladder.CHORD
    qtbot.keyClick(user.window, Qt.Key.Key_F7, Qt.KeyboardModifier.ShiftModifier)
    assert user.settle().number == 0
    cut = user.press("Next cut")
    assert "sum to 8.5 > 8" in user.said and steps.code.line == cut.line
    assert cut.cut in [each for batch in user.model.round.added for each in batch]
    assert list(user.model.highlight.arcs) == list(cut.cut.arcs)
    assert not user.page.grab().isNull()
    user.window.workspaces.open("Watch")
    assert user.model.highlight is None and steps.walk.stepper is None
    user.window.workspaces.open("Debug")
    assert user.settle().number == cut.number


def test_a_fence_is_tried_in_eight_orientations(user):
    user.open("example:fence", "fence")
    step = user.press("Next cut")
    assert step.line == fence.SUM and "of 8" in user.said and "7.5 > 7" in user.said
    assert user.page.steps.walk.stepper.tally.lines[fence.SUM] % 8 == 0


def test_the_buckets_and_the_reason_for_a_skipped_dicycle_are_shown(user, qtbot):
    matrix = np.random.default_rng(0).integers(0, 9, (9, 9))
    options = Options(preset="paper", strategy="most-violated", max_cuts=3)
    user.open(Problem.from_matrix(matrix), options=options)
    user.press("Step over")
    user.press("Step ▶")
    assert user.said.startswith("Bucket 20")
    qtbot.mouseClick(user.page.counts, Qt.MouseButton.LeftButton, pos=QPoint(20, 10))
    user.settle()
    assert "limit of 3" in user.said
    assert dict(user.page.counts.rows)[""] == 3


def test_running_to_a_candidate_by_node_and_sum(user, qtbot):
    user.open(routine="ladder")
    steps = user.page.steps
    node = user.model.round.added[0][3].nodes[5]
    user.model.select(node=node)
    assert steps.node.currentText() == user.model.problem.labels[node]
    qtbot.keyClicks(steps.threshold, "7,9")
    step = user.press("Run to")
    assert node in step.nodes and step.value > 7.9
    qtbot.waitUntil(lambda: user.page.counts.note == "", timeout=30_000)
    assert dict(user.page.counts.rows)[""] == user.model.round.findings[-1].violated
    steps.threshold.setText("11")
    assert user.press("Run to") is step and "no further candidate" in steps.place.text()
    steps.threshold.setText("many")
    user.press("Run to")
    assert user.window.messages.text == "The sum must be a number, not “many”."


def test_every_routine_can_be_stepped_and_drawn_in_a_saved_run(user, qtbot, tmp_path):
    save(user.open(routine="ladder"), tmp_path / "run.lopviz")
    index = user.model.cursor
    with qtbot.waitSignal(user.window.session.opened):
        user.window.session.open(str(tmp_path / "run.lopviz"))
    user.window.playback.go_to(index)
    steps = user.page.steps
    for title in [steps.routines.itemText(k) for k in range(steps.routines.count())]:
        user.pick(steps.routines, title)
        for move in ("Step ▶", "Step ▶", "Step over", "Next cut"):
            assert user.press(move) is not None and "{" not in user.said
            user.page.candidate.grab()
        assert steps.walk.stepper.error is None


def test_the_round_that_the_manual_shows_misses_ladders(user, qtbot):
    """docs/debugger.md: the first branch of the first-start example was not needed yet."""
    trace = user.open()
    index = [summary.outcome for summary in trace.summaries].index(Outcome.BRANCHED)
    user.window.playback.go_to(index)
    assert [found.violated for found in trace.rounds[index].findings] == [0, 0, 0]
    user.menu("What did it miss?")
    missed = user.page.missed
    qtbot.waitUntil(lambda: missed.result is not None)
    assert missed.result.reasons == {"the 4-cycle has a chord": len(missed.result.misses)}
    assert missed.code.line == ladder.CHORD and "has a chord" in missed.saying.text
    cycle = missed.miss.cut.nodes[:4]
    drawing, theme = Drawing.of(user.page.candidate), look().theme
    corners = [drawing.node(trace.problem.labels[node]).at for node in cycle]
    (chord,) = drawing.lines(theme.tint(theme.backward, 0.45).name())
    ends = [k for k, at in enumerate(corners) if chord.distance(at) < 2]
    assert ends in ([0, 2], [1, 3]) and user.model.point.fractional[cycle[ends[0]], cycle[ends[1]]]
    assert len(drawing.lines(theme.tint(theme.ladder, 0.3).name())) == 4
    user.click(missed.visit)
    assert set(user.settle().nodes) == set(cycle) and user.said.endswith("a chord.")
    user.menu("What did it miss?")
    qtbot.waitUntil(lambda: missed.result is not None)
    steered = user.move(missed.add)
    assert steered.rounds[index + 1].bound < trace.rounds[index].bound
    added = steered.summaries[index + 1].added
    assert user.page.manual_round.amount.text() == f"{added} of {added} ticked"


def test_a_point_goes_out_and_comes_back_and_the_run_stays(user, qtbot, tmp_path):
    trace = user.open("example:m6", "ladder")
    point, subject = user.model.point, user.page.subject
    for entry, name in (("Export the point as CSV…", "x.csv"), ("Export the round's LP…", "x.lp")):
        user.menu(entry, tmp_path / name)
        qtbot.waitUntil(lambda name=name: name in user.window.messages.text)
    assert "Subject To" in (tmp_path / "x.lp").read_text()
    trace = user.open("example:paley-11")
    with qtbot.waitSignal(subject.changed):
        user.menu("Load a point…", tmp_path / "x.csv")
    assert np.array_equal(subject.point.x, point.x) and user.model.trace is trace
    assert user.press("Next cut").value == 8.5
    user.page.grab()
    user.click(user.page.bar.back)
    assert subject.point.n == 11


def test_the_workspace_opens_on_an_empty_window_and_fits_a_laptop(window):
    page = window.workspaces.open("Debug")
    for show in (page.show_missed, page.show_manual_round, lambda: page.show_steps().walk.step()):
        show()
        page.grab()
        assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 700
    assert page.steps.saying.text == "There is no round to step through yet."


def test_a_run_by_arcs_is_stepped_steered_and_exported(user, qtbot, tmp_path):
    user.open("example:fence", "ladder", Options(preset="paper", formulation="arcs"))
    steps = user.page.steps
    assert user.press("Next cut").cut.violation(user.model.point) == pytest.approx(0.5)
    user.page.grab()
    user.menu("Export the point as CSV…", tmp_path / "x.csv")
    qtbot.waitUntil(lambda: "x.csv" in user.window.messages.text)
    with qtbot.waitSignal(user.page.subject.changed):
        user.menu("Load a point…", tmp_path / "x.csv")
    assert user.page.subject.is_loaded and user.press("Next cut").cut.family == "ladder"
    user.page.grab()
    user.window.playback.go_to(0)
    assert steps.routines.currentText().startswith("Dicycles")
    assert user.press("Next cut").cut.family == "dicycle"
    user.menu("What did it miss?")
    assert "formulation by pairs" in user.page.missed.summary.text
    user.menu("Take the wheel")
    user.click(user.page.manual_round.all)
    assert user.move(user.page.manual_round.add).rounds[0].by_hand


def test_an_estimated_round_is_said_to_be_one(user):
    trace = user.open(options=Options(preset="fast"))
    assert "estimate" not in user.page.bar.status.text()
    index = next(k for k in range(len(trace)) if trace.rounds[k].estimated)
    user.window.playback.go_to(index)
    assert "is an estimate" in user.page.bar.status.text() and user.settle() is not None


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_the_routines_on_offer_find_again_what_each_round_recorded(preset):
    model = Model(record(read("example:random-20"), Options(preset=preset)))
    for index in range(len(model)):
        model.set_cursor(index)
        offered = {
            choice.key: choice.routine
            for choice in routine_choices(model.trace, model.cursor, None)
        }
        for found in model.round.findings:
            again = offered[found.routine].separate(model.point)
            assert again.violated == found.violated
            assert set(cuts_of(found)) <= set(cuts_of(again))
