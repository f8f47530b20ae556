"""Times the drawing of whichever lopviz is first on the path, and prints the figures as JSON.

window.py runs it, once for each checkout. It uses only what the first release has too.
"""

import importlib
import json
import sys
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

import lopviz
from lopviz.gui.window import Window


def find(name, *modules):
    """The first release keeps these in other modules."""
    for module in modules:
        try:
            return getattr(importlib.import_module(f"lopviz.gui.{module}"), name)
        except ModuleNotFoundError:
            continue
    raise ImportError(name)


application = find("application", "runtime.interpreter", "runtime")
sharing_with_workers = find("sharing_with_workers", "runtime.interpreter", "runtime")
preset_for = find("preset_for", "state.session", "session")
look = find("look", "widgets.theme", "theme")
SAMPLES = 40
PACE = 100  # milliseconds between two presses of Page Down
SIZE = 1600, 960


def instance(folder, name, n):
    if folder:
        return lopviz.read(Path(folder, name))
    rng = np.random.default_rng(n)
    matrix = rng.integers(0, 101, (n, n)) * (np.tri(n).T + 0.3 * np.tri(n, k=-1))
    order = rng.permutation(n)
    return lopviz.Problem.from_matrix(matrix.round()[np.ix_(order, order)], name=f"{n} nodes")


def rest(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def timed(window, action):
    """The GUI thread's CPU time and the wall time, in ms, from `action` until all is painted.

    That includes the pictures that a worker has to work out first, such as the LP's shadow.
    """
    app = application()
    cpu, wall = time.thread_time(), time.perf_counter()
    action()
    app.processEvents()
    app.processEvents()
    ended = time.thread_time(), time.perf_counter()
    views = [w for w in window.findChildren(QWidget) if hasattr(w, "ready") and w.isVisible()]
    if not all(view.ready for view in views):
        cpu += time.thread_time() - ended[0]  # the search for them is not the window's work
        while not all(view.ready for view in views):
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        app.processEvents()
        ended = time.thread_time(), time.perf_counter()
    return 1000 * (ended[0] - cpu), 1000 * (ended[1] - wall)


def steps(window, trace):
    """Each round for the first time, as by Page Down. The window may work ahead meanwhile."""
    times = []
    while len(times) < SAMPLES:
        timed(window, lambda: window.model.set_trace(trace))
        for index in range(1, len(trace)):
            rest(PACE)
            times.append(timed(window, lambda index=index: window.model.set_cursor(index)))
    return times


def jumps(window, trace):
    """Rounds at random, with no time to work ahead."""
    model, times = window.model, []
    look_ahead = getattr(model, "look_ahead", lambda _: None)
    timed(window, lambda: look_ahead(True))
    for step in np.random.default_rng(0).integers(1, len(trace), SAMPLES):
        rest(5)
        index = (model.cursor + step) % len(trace)
        times.append(timed(window, lambda index=index: model.set_cursor(index)))
    look_ahead(False)
    return times


def frames(window, trace):
    """Twelve frames of each beat of the first six rounds."""
    model, times = window.model, []
    if not hasattr(model, "beats"):
        return times
    model.set_trace(trace)
    for index in range(min(len(trace), 6)):
        timed(window, lambda index=index: model.set_cursor(index, model.beats[0], 0))
        for beat in model.beats:
            for share in np.linspace(0, 1, 13)[1:].tolist():
                times.append(timed(window, lambda b=beat, s=share: model.set_beat(b, s)))
    return times


def problems(folder):
    yield from map(lopviz.read, ("example:random-20", "example:us-71"))
    yield instance(folder, "IO/be75np", 44)
    yield instance(folder, "IO/usa79", 79)


def main(folder=""):
    application()
    window, figures = Window(), {}
    window.resize(*SIZE)
    window.show()
    look().set(animated=False)
    with sharing_with_workers(
        window.model.__len__ if hasattr(window.model, "beats") else window.model
    ):
        for problem in sorted(problems(folder), key=lambda problem: problem.n):
            trace = lopviz.solve(problem, preset=preset_for(problem)).trace
            window.session.adopt(trace)
            rest(200)
            for what, measure in (("Next round", steps), ("Any round", jumps), ("Frame", frames)):
                if times := measure(window, trace):
                    figures[f"{what}, {problem.n} nodes"] = np.percentile(times, 95, 0).tolist()
    window.close()
    print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
