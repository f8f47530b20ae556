"""How the GUI thread and the workers share one interpreter, and the guard against leaks."""

import gc
import sys
import threading
import weakref

import pytest
from PySide6.QtCore import QTimer, QVariantAnimation
from PySide6.QtWidgets import QWidget
from shiboken6 import delete

from lopviz.gui.app import run_window
from lopviz.gui.runtime import gui_priority as priority
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.state.solver_worker import SolverWorker
from tests.gui.hands import press
from tests.gui.leaks import Leaks


def in_the_program(check):
    """Run `check` inside the real event loop, as the program sets it up, and give its result."""
    results = []

    def begin(window):
        def run():
            try:
                results.append(check())
            finally:
                window.close()

        window.session.finished.connect(run)
        window.session.open("example:fence")

    gc.enable()
    assert run_window(begin) == 0
    return results[0]


class Cycle:
    def __init__(self):
        self.me = self


def test_the_garbage_of_a_worker_is_collected_in_the_gui_thread_alone(qtbot):
    collected_in = []

    def litter():
        weakref.finalize(Cycle(), lambda: collected_in.append(threading.current_thread()))
        for _ in range(20_000):
            Cycle()

    def check():
        (worker := threading.Thread(target=litter)).start()
        worker.join()
        qtbot.waitUntil(lambda: bool(collected_in))
        return collected_in

    assert in_the_program(check) == [threading.main_thread()]
    assert gc.isenabled()


def test_workers_give_up_the_lock_sooner_only_while_the_window_is_open():
    usual = sys.getswitchinterval()
    assert in_the_program(sys.getswitchinterval) < usual / 10
    assert sys.getswitchinterval() == usual


def solver_poll():
    """What the solver does between two of its steps."""
    SolverWorker(lambda stop: [stop.is_set()][:0]).run(TaskControl())


@pytest.mark.parametrize("poll", [lambda: TaskControl().poll(), solver_poll])
@pytest.mark.parametrize("work", ["a change of round", "painting"])
def test_a_worker_waits_while_the_window_works(poll, work, watching, qtbot, monkeypatch):
    monkeypatch.setattr(priority, "_AFTER", -1)
    monkeypatch.setattr(priority, "_UNTIL", 20)
    worker, waited = threading.Thread(target=poll), []

    def meanwhile(*_):
        if not waited:
            worker.start()
            worker.join(0.05)
            waited.append(worker.is_alive())

    if work == "painting":
        monkeypatch.setattr(watching.footer.sentence, "paint", meanwhile)
    else:
        watching.model.cursor_changed.connect(meanwhile)
    press(watching, "PgDown")
    qtbot.waitUntil(lambda: bool(waited) and not worker.is_alive())
    assert waited == [True]


def test_only_the_latest_task_is_heard(window, qtbot):
    latest, heard, go = LatestTask(window), [], threading.Event()
    latest.start(lambda job: go.wait(10) and "stale", heard.append)
    latest.start(lambda job: "fresh", heard.append)
    go.set()
    qtbot.waitUntil(lambda: not latest.children())
    assert (heard, latest.running, latest.trouble) == (["fresh"], False, "")


@pytest.mark.parametrize("kind", [QTimer, QVariantAnimation, QWidget])
def test_the_fixtures_see_a_leak(kind, monkeypatch):
    leaks, leaked = Leaks(monkeypatch.setattr), kind()
    if kind is not QWidget:
        leaked.start()
    assert leaks.found() == [leaked]
    delete(leaked)
    assert leaks.found() == []
