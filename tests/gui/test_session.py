import threading

import pytest

from lopviz.gui.runtime.tasks import Task
from lopviz.gui.state.model import Model
from lopviz.gui.state.session import Session
from lopviz.gui.views.graph.content import graph_content
from lopviz.problem import Problem
from lopviz.separation.custom import load
from lopviz.trace.events import Status
from lopviz.trace.file import load as load_run
from lopviz.trace.options import Options
from tests.gui.hands import entry, nodes_of, press, view_of, will_save_as
from tests.instances import paley, uniform


@pytest.fixture
def busy(window, qtbot):
    """The window in the middle of a solve that would take hours."""
    window.session.solve(Problem.from_matrix(paley(43)))
    qtbot.waitUntil(lambda: len(window.model) > 0, timeout=20_000)
    assert window.session.solving
    return window


def test_stop_keeps_the_best_ordering_and_a_bound(busy, qtbot):
    with qtbot.waitSignal(busy.session.finished):
        press(busy, "Ctrl+.")
    model = busy.model
    assert model.trace.end.status is Status.INTERRUPTED
    assert model.at_end
    assert model.problem.value(model.order) == model.round.best < model.round.bound
    assert "Round (stopped)" in busy.header.standing.figures
    assert graph_content(model).title == "Best ordering"


def test_another_instance_opens_in_the_middle_of_a_solve(busy, solve_in, qtbot):
    assert solve_in("example:fence").curves().best[-1] == 7
    qtbot.waitUntil(lambda: all(t.name != "lopviz" for t in threading.enumerate()))


def test_the_window_closes_in_the_middle_of_a_solve(busy):
    assert busy.close()
    assert all(thread.name != "lopviz" for thread in threading.enumerate())


def test_a_live_run_can_be_saved(busy, qtbot, monkeypatch, tmp_path):
    will_save_as(monkeypatch, tmp_path / "live")
    rounds = len(busy.model)
    entry(busy, "File", "Save run…").trigger()
    qtbot.waitUntil(lambda: busy.messages.text.startswith("Saved"), timeout=20_000)
    assert len(load_run(tmp_path / "live.lopviz")) == rounds


def test_closing_waits_for_a_save(watching, example_run, qtbot, monkeypatch, tmp_path):
    will_save_as(monkeypatch, tmp_path / "run.lopviz")
    entry(watching, "File", "Save run…").trigger()
    with qtbot.waitSignal(watching.closed, timeout=20_000):
        watching.close()
    assert len(load_run(tmp_path / "run.lopviz")) == len(example_run)


def test_a_veto_keeps_the_instance_and_the_window(watching, example_run):
    watching.session.vetoes.append(lambda: False)
    assert not watching.session.solve(Problem.from_matrix([[0]]))
    assert not watching.close()
    assert watching.model.trace is example_run


def test_the_solver_waits_at_a_breakpoint_then_steps_then_goes_on(example_run, qtbot):
    session = Session(model := Model())
    session.set_breakpoint(lambda event: "branched" if event.children else None)
    with qtbot.waitSignal(session.hit, timeout=20_000) as hit:
        session.solve(example_run.problem)
    assert hit.args == ["branched"]
    assert len(model) == example_run.tree[0].closed + 1 == model.cursor + 1
    with qtbot.waitSignal(session.hit):
        session.step()
    assert len(model) == example_run.tree[0].closed + 2
    session.set_breakpoint(None)
    with qtbot.waitSignal(session.finished, timeout=20_000):
        session.proceed()
    assert len(model) == len(example_run)


def test_after_a_crash_in_the_worker_the_run_is_viewable_and_savable(
    window, solve_in, example_run, qtbot, monkeypatch, tmp_path
):
    (tmp_path / "mine.py").write_text("def separate(point, probe):\n    return 1 / 0\n")
    window.session.separator = load(tmp_path / "mine.py")
    trace = solve_in(example_run.problem)
    assert trace.end.status is Status.FAILED
    assert window.messages.is_error
    assert "1 / 0" in window.messages.details.toPlainText()
    assert window.workspaces.current == "Debug"
    press(window, "Ctrl+1")
    assert nodes_of(view_of(window, "graph"))
    will_save_as(monkeypatch, tmp_path / "failed.lopviz")
    entry(window, "File", "Save run…").trigger()
    qtbot.waitUntil(lambda: window.messages.text.startswith("Saved"))
    assert len(load_run(tmp_path / "failed.lopviz")) == len(trace) > 1


def test_solving_again_keeps_a_requirement(window, solve_in, qtbot):
    problem = Problem.from_matrix(uniform(3, 7))
    first, *_, last = solve_in(problem).order(99).tolist()
    solve_in(problem, Options(before=((last, first),)))
    with qtbot.waitSignal(window.session.finished):
        press(window, "Ctrl+R")
    order = window.model.trace.order(99).tolist()
    assert order.index(last) < order.index(first)


def test_a_cancelled_task_calls_nobody(window, qtbot):
    def forever(job):
        while not job.stop.wait(0.01):
            job.progress(1, 2, "half")

    heard = []
    task = Task(window, forever, heard.append, heard.append)
    window.messages.progress.follow(task)
    qtbot.waitUntil(lambda: window.messages.progress.bar.value() == 500)
    with qtbot.waitSignal(task.ended):
        window.messages.progress.button.click()
    assert not heard


def test_a_fault_in_a_task_is_shown(window, qtbot, caplog):
    Task(window, lambda job: {}["<b>"])
    qtbot.waitUntil(lambda: window.messages.is_error)
    assert "KeyError: '<b>'" in window.messages.text
    caplog.clear()
