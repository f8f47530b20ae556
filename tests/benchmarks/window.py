"""Drives the real window and prints how fast it is.

    python tests/benchmarks/window.py [FOLDER] [--short] [--against CHECKOUT] [--minutes 10]

FOLDER is LOLIB's, with IO and MB in it; without it the instances are generated. --short times only
the start, the changes of round and the frames of the beats, and --against times those in another
checkout too. Set QT_QPA_PLATFORM=offscreen where there is no display.
"""

import argparse
import json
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
from lopviz.solver.run import record  # noqa: E402
from lopviz.trace.beats import Beat  # noqa: E402
from lopviz.trace.options import Options  # noqa: E402
from tests.benchmarks.drawing import instance, problems  # noqa: E402
from tests.instances import paley, uniform  # noqa: E402
from tests.long_run import long_run  # noqa: E402

FIRST_PICTURE = """
import os, time
from lopviz.cli import main
from lopviz.gui.views.timeline import TimelineView
from PySide6.QtCore import QTimer
def done():
    print(time.thread_time(), flush=True)
    os._exit(0)
TimelineView.paint = lambda *_: QTimer.singleShot(0, done)
main([])
"""


def row(what, figure, target=""):
    print(f"{what:<62}{figure:>26}   {target}", flush=True)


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


def run_in(checkout, scratch, *arguments):
    """Run Python on a checkout's lopviz, and give its last line. It may keep its bytecode."""
    command = [sys.executable, "-P", "-X", f"pycache_prefix={scratch}", *map(str, arguments)]
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": str(checkout)}
    done = subprocess.run(command, env=env, check=True, stdout=subprocess.PIPE, timeout=900)
    return json.loads(done.stdout.splitlines()[-1])


def race(checkouts, scratch, folder):
    """Print the GUI thread's CPU time and the wall time in each checkout, side by side."""
    starts = {checkout: [] for checkout in checkouts}
    for checkout in 6 * checkouts:
        began = time.perf_counter()
        cpu = run_in(checkout, scratch, "-c", FIRST_PICTURE)
        starts[checkout].append((1000 * cpu, 1000 * (time.perf_counter() - began)))
    columns = [
        {"First picture, median of 5": np.median(starts[checkout][1:], axis=0)}
        | run_in(checkout, scratch, Path(__file__).with_name("drawing.py"), folder or "")
        for checkout in checkouts
    ]
    print(f"{'In ms; rounds and frames at the 95th percentile':<50}", end="")
    print(
        "".join(f"{checkout.name[-12:] + ' CPU':>16}{'wall':>8}" for checkout in checkouts), end=""
    )
    print("   CPU ratio" if len(checkouts) > 1 else "")
    for what in columns[0]:
        times = [column[what] for column in columns if what in column]
        ratio = f"{times[0][0] / times[1][0]:>12.2f}" if len(times) > 1 else ""
        print(f"{what:<50}" + "".join(f"{cpu:>16.1f}{wall:>8.1f}" for cpu, wall in times) + ratio)
    print("The target for a round or a frame is 16 ms.", flush=True)


def measure(window, folder, minutes):
    large = instance(folder, "MB/r250b0", 250)
    for problem in (*problems(folder), large):
        window.session.adopt(record(problem, Options(preset=preset_for(problem))))
        wait(0.2)
        row(f"Animation, {problem.n} nodes", frame_rate(window), "60 a second")
    row("Change of round, 250 nodes, 95th percentile", jumps(window), "100 ms")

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
    parser.add_argument("--short", action="store_true")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--minutes", type=float, default=0.5, help="of the long solve")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LOPVIZ_SETTINGS"] = str(Path(scratch, "settings.json"))
        app = application()
        print(f"1600 × 960 on Qt's {app.platformName()} platform", flush=True)
        race([ROOT, *filter(None, [args.against and args.against.resolve()])], scratch, args.folder)
        if args.short:
            return
        row("In wall time", "measured", "target")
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
