"""Drives the real window and prints how fast it is.

    python tests/benchmarks/window.py [FOLDER] [--minutes 10]

FOLDER is LOLIB's, with IO and MB in it; without it the instances are generated. Set
QT_QPA_PLATFORM=offscreen where there is no display.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[0] = str(ROOT)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np  # noqa: E402
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer  # noqa: E402
from PySide6.QtTest import QTest  # noqa: E402

import lopviz  # noqa: E402
from lopviz.gui.runtime.interpreter import application, sharing_with_workers  # noqa: E402
from lopviz.gui.state.session import preset_for  # noqa: E402
from lopviz.gui.widgets.theme import look  # noqa: E402
from lopviz.gui.window import Window  # noqa: E402
from lopviz.solver.options import Options  # noqa: E402
from lopviz.solver.run import record  # noqa: E402
from lopviz.trace.beats import Beat  # noqa: E402
from tests.instances import paley, uniform  # noqa: E402
from tests.long_run import long_run  # noqa: E402

FIRST_PICTURE = """
import os
from lopviz.cli import main
from lopviz.gui.views.timeline import TimelineView
from PySide6.QtCore import QTimer
TimelineView.paint = lambda *_: QTimer.singleShot(0, lambda: os._exit(0))
main([])
"""


def row(what, figure, target=""):
    print(f"{what:<62}{figure:>26}   {target}", flush=True)


def instance(folder, name, n):
    if folder is not None:
        return lopviz.read(folder / name)
    rng = np.random.default_rng(n)
    matrix = rng.integers(0, 101, (n, n)) * (np.tri(n).T + 0.3 * np.tri(n, k=-1))
    order = rng.permutation(n)
    return lopviz.Problem.from_matrix(matrix.round()[np.ix_(order, order)], name=f"{n} nodes")


def wait(seconds, until=lambda: False):
    """Run the event loop, and give the gaps between the ticks of a 2 ms timer, in ms."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if until() or ticks[-1] - ticks[0] > seconds:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * np.diff(ticks)


def painted(actions):
    """The 95th percentile and the most, in ms, from each action until all is painted."""
    times = []
    for action in actions:
        wait(0.01)  # so that a live solver is at work when the action comes
        start = time.perf_counter()
        action()
        application().processEvents()
        times.append(1000 * (time.perf_counter() - start))
    return f"{np.percentile(times, 95):.0f} ms (most {max(times):.0f})"


def jumps(window, times=120):
    window.model.look_ahead(True)
    steps = np.random.default_rng(0).integers(1, max(2, len(window.model)), times)
    model = window.model
    return painted(lambda s=s: model.set_cursor((model.cursor + s) % len(model)) for s in steps)


class PaintCounter(QObject):
    paints = 0

    def eventFilter(self, watched, event):
        self.paints += event.type() == QEvent.Type.Paint
        return False


def frame_rate(window):
    """Of the held cut, while the LP is solved again and all pictures move."""
    counter, view, model = PaintCounter(), window.watch.docks["cut"].content.view, window.model
    look().set(animated=True)
    view.installEventFilter(counter)
    seconds = paints = 0
    for index in range(min(len(model) - 1, 4)):
        model.set_cursor(index, Beat.CUT)
        wait(0.3)  # as in playback, the shadow is ready by now
        before = counter.paints
        window.playback.next_beat()
        seconds += wait(5, lambda: model.share == 1).sum() / 1000
        paints += counter.paints - before
    look().set(animated=False)
    return f"{paints / seconds:.0f} a second"


def stop_time(window):
    window.session.stop()
    return wait(30, lambda: not window.session.solving).sum()


def pan_tree(window):
    window.watch.toggle_maximised("tree")
    tree = window.watch.docks["tree"].content.view
    wait(0.1)
    middle = tree.rect().center()
    for zoom in (2, 6, 6):
        tree.viewport.zoom_at(QPointF(middle), zoom)
        QTest.mousePress(tree, Qt.MouseButton.LeftButton, pos=middle)
        places = [middle + QPoint(9 * k, 0) for k in range(1, 40)]
        figure = painted(lambda at=at: QTest.mouseMove(tree, at) for at in places)
        QTest.mouseRelease(tree, Qt.MouseButton.LeftButton, pos=places[-1])
        row(f"Pan a tree of 20,001 nodes, {len(tree.where):,} of them drawn", figure, "33 ms")
    window.watch.restore()


def peak_megabytes():
    try:
        import resource
    except ImportError:
        return "not measured"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"


def open_many(window):
    """The peak stops rising if what is closed is freed, so this comes before the large runs."""
    peaks = []
    for seed in range(200):
        window.session.solve(lopviz.Problem.from_matrix(uniform(seed, 8 + seed % 12)))
        wait(10, lambda: not window.session.solving)
        window.workspaces.open(("Debug", "Inspect", "Teach", "Watch")[seed % 4])
        wait(0.05)
        peaks.append(peak_megabytes())
    row("Peak memory after 50, 100 and 200 instances", ", ".join(peaks[k] for k in (49, 99, 199)))


def first_picture(scratch):
    start = time.perf_counter()
    command = [sys.executable, "-X", f"pycache_prefix={scratch}", "-c", FIRST_PICTURE]
    warm = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}  # an installed program has its bytecode
    subprocess.run(command, cwd=ROOT, env=warm, check=True, timeout=120)
    return time.perf_counter() - start


def measure(window, folder, minutes):
    large = instance(folder, "MB/r250b0", 250)
    problems = [lopviz.read("example:random-20"), lopviz.read("example:us-71")]
    for problem in (*problems, instance(folder, "IO/usa79", 79), large):
        window.session.adopt(record(problem, Options(preset=preset_for(problem))))
        wait(0.2)
        target = "33 ms" if problem.n <= 80 else "100 ms"
        row(f"Change of round, {problem.n} nodes, 95th percentile", jumps(window), target)
        row(f"Animation, {problem.n} nodes", frame_rate(window), "60 a second")

    look().set(animated=True)
    window.session.solve(large)
    stall = wait(60, lambda: not window.session.solving).max()
    row("Longest stall while 250 nodes are solved", f"{stall:.0f} ms", "100 ms")
    stops = []
    for delay in (0.1, 0.3, 0.5, 0.7):
        window.session.solve(large)
        wait(delay)
        stops.append(stop_time(window))
    row("Stop, 250 nodes, slowest of 4", f"{max(stops):.0f} ms", "300 ms")

    window.session.solve(lopviz.Problem.from_matrix(paley(31)), Options())
    stall = wait(60 * minutes, lambda: not window.session.solving).max()
    look().set(animated=False)
    trace, live = window.model.trace, jumps(window, 60)
    size = f"{len(trace):,} rounds, {len(trace.tree):,} tree nodes"
    row(f"Longest stall in {minutes:g} min of Paley 31 ({size})", f"{stall:.0f} ms", "100 ms")
    row("Any of those rounds, while the solver goes on", live, "100 ms")
    row("Stop, Paley", f"{stop_time(window):.0f} ms", "300 ms")
    row("Peak memory so far", peak_megabytes(), "1,000 MB")

    window.session.adopt(long_run(50_000, 20_001))
    wait(0.3)
    row("Any of 50,000 rounds", jumps(window), "100 ms")
    pan_tree(window)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--minutes", type=float, default=0.5, help="of the long solve")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LOPVIZ_SETTINGS"] = str(Path(scratch, "settings.json"))
        app = application()
        row(f"1600 × 960 on Qt's {app.platformName()} platform", "measured", "target")
        starts = [first_picture(scratch) for _ in range(4)][1:]
        row("First picture, median of 3 warm starts", f"{np.median(starts):.2f} s", "2 s")
        window = Window()
        window.resize(1600, 960)
        window.show()
        look().set(animated=False)
        with sharing_with_workers(window.model.__len__):
            open_many(window)
            measure(window, args.folder, args.minutes)
        window.close()


if __name__ == "__main__":
    main()
