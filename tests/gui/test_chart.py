"""The one chart, on the screen and in files."""

import json
import os
import re
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.theme import look
from lopviz.layout.axis import Axis
from tests.gui.pictures import Drawing, pixels, places_of, point
from tests.gui.scales import Scale

RED, GREEN, BLUE, PINK = "#ff0000", "#00ff00", "#0000ff", "#ff00ff"


class Sample(View):
    """One mark of each kind, with values in multiples of `size` above `base`."""

    title = "Sample"

    def __init__(self, size=1.0, base=0.0, reverse=False):
        super().__init__()
        self.y = lambda value: base + size * np.asarray(value)
        self.reverse = reverse
        self.resize(600, 400)

    def paint(self, painter, rect):
        y, x = self.y, Axis(0, 10, "<i>the sum of its arcs", reverse=self.reverse)
        up = Axis(y(0), y(50), "<b>R&D", reverse=self.reverse, grid=True)
        self.chart = chart = Chart(rect, x, up)
        chart.polygon([0, 3, 3], y([-20, -20, 20]), QColor(PINK))
        chart.bars(([5, 8], [6, 9]), (y(0), y([10, 20])), QColor(GREEN), keys=[7, 8])
        line = y([40, 45, np.nan, 30, 35])
        chart.curve([1, 2, 3, 4, 5], line, QColor(BLUE), 3, name="<u>line", keys=[3])
        chart.dots([7, 11], y([30, 30]), QColor(RED), 6, keys=[1, 2])
        chart.text(7, y(40), "<s>here", QColor(BLUE), key=9)
        chart.draw(painter)


def sample(qtbot, *args, **kwargs):
    qtbot.addWidget(view := Sample(*args, **kwargs))
    return view


def placer(view, drawing):
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    return lambda x, y: complex(across.place(x), up.place(view.y(y)))


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(("size", "base"), [(1, 0), (1e-14, 0), (1e14, 0), (1e-3, 1e9), (1, -50)])
def test_every_mark_lies_at_its_ticks(qtbot, size, base, reverse):
    view = sample(qtbot, size, base, reverse)
    drawing = Drawing.of(view)
    at = placer(view, drawing)
    way = at(1, 1) - at(0, 0)
    assert (way.real < 0, way.imag > 0) == (reverse, reverse)
    assert [dot.at for dot in drawing.filled(RED)] == pytest.approx([at(7, 30)], abs=1)
    assert places_of(pixels(view), RED).mean() == pytest.approx(at(7, 30), abs=1)
    first, second, _legend = drawing.lines(BLUE)
    assert first.distance(at(1.5, 42.5)) < 1 and second.distance(at(4.5, 32.5)) < 1
    assert min(first.distance(at(3, 37.5)), second.distance(at(3, 37.5))) > 40
    bars = [bar.at for bar in drawing.filled(GREEN)]
    assert bars == pytest.approx([at(5.5, 5), at(8.5, 10)], abs=1)
    assert drawing.text("<s>here").start == pytest.approx(at(7, 40), abs=1)
    assert view.chart.value_at(point(at(7, 30))) == pytest.approx((7, view.y(30)), rel=0.01)


def test_each_label_has_a_tick_mark_and_no_text_is_taken_as_html(qtbot):
    view = sample(qtbot)
    drawing = Drawing.of(view)
    assert {"<b>R&D", "<i>the sum of its arcs", "<u>line"} <= set(drawing.words)
    marks = [line for line in drawing.lines() if abs(line.size) == pytest.approx(4)]
    ys = sorted(mark.at.imag for mark in marks if mark.size.real)
    xs = sorted(mark.at.real for mark in marks if mark.size.imag)
    assert ys == pytest.approx(sorted(Scale.up(drawing.texts).places), abs=1)
    assert xs == pytest.approx(sorted(Scale.across(drawing.texts).places), abs=1)
    grid = sorted(line.at.imag for line in drawing.lines(look().theme.faint.name()))
    assert grid == pytest.approx(ys, abs=0.1)


def test_what_lies_beyond_the_axes_is_cut_off(qtbot):
    view = sample(qtbot)
    bottom = placer(view, Drawing.of(view))(0, 0).imag
    assert places_of(pixels(view), PINK).imag.max() == pytest.approx(bottom, abs=2)


def test_the_pointer_picks_the_mark_under_it(qtbot):
    view = sample(qtbot)
    at = placer(view, Drawing.of(view))
    places = (7, 30.5), (5.5, 5), (8.5, 15), (1.5, 43), (7.2, 40), (3, 37.5), (5.5, 15)
    assert [view.chart.pick(point(at(*each))) for each in places] == [1, 7, 8, 3, 9, None, None]
    assert [view.chart.nearest_x(QPointF(x, 0)) for x in (-99, at(3.6, 0).real, 999)] == [0, 4, 10]


def test_type_and_strokes_follow_the_views_scale(qtbot):
    view = sample(qtbot)
    view.set_scale(2)
    drawing = Drawing.of(view)
    assert drawing.lines(BLUE)[0].width == 6 and drawing.text("30").size == 22
    assert drawing.filled(RED)[0].size == pytest.approx(24 + 24j, abs=0.1)


def test_names_that_would_overlap_are_thinned_out(qtbot):
    class Years(View):
        def paint(self, painter, rect):
            names = tuple(f"year {k}" for k in range(30))
            Chart(rect, Axis(-1, 30, names=names), Axis(0, 1, hidden=True)).draw(painter)

    qtbot.addWidget(view := Years())
    view.resize(500, 100)
    texts = Drawing.of(view).texts
    assert len(texts) > 5
    assert all(a.end.real < b.start.real for a, b in pairwise(texts))


def test_in_an_svg_no_clip_outlives_its_mark(qtbot, tmp_path):
    save_picture(sample(qtbot), tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert not root.findall(".//{*}image")
    clips = {f"url(#{clip.get('id')})": clip[0].get("d") for clip in root.findall(".//{*}clipPath")}
    for group in root.findall(".//*[@clip-path]"):
        words = [text.text for text in group.findall(".//{*}text")]
        corners = np.array(re.findall(r"[-\d.]+", clips[group.get("clip-path")]), float)
        assert "Sample" not in words
        assert not words or np.ptp(corners[::2]) >= 600


SCREEN = {"name": "s", "x": 0, "y": 0, "width": 1440, "height": 900, "dpr": 2}
EXPORT = """
import sys
from PySide6.QtWidgets import QApplication
from tests.gui.test_chart import Sample, save_picture
app = QApplication([])
assert app.primaryScreen().logicalDotsPerInch() == 72
for path in sys.argv[1:]:
    save_picture(Sample(), path)
"""


def test_files_are_the_same_from_a_screen_of_72_dpi(qtbot, tmp_path):
    screen = SCREEN | {"logicalDpi": 72, "logicalBaseDpi": 72}
    (tmp_path / "screen.json").write_text(json.dumps({"screens": [screen]}))
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screen.json"}
    env["PYTHONPATH"] = str(Path(__file__).parents[2])
    command = [sys.executable, "-c", EXPORT, "72.svg", "72.pdf"]
    subprocess.run(command, env=env, cwd=tmp_path, check=True, timeout=120)
    view, drawing = sample(qtbot), Drawing((tmp_path / "72.svg").read_bytes())
    dot = drawing.filled(RED)[0]
    assert dot.at == pytest.approx(placer(view, drawing)(7, 30), abs=1)
    assert dot.size == pytest.approx(12 + 12j, abs=0.1)
    if shutil.which("pdftoppm"):
        subprocess.run(
            ["pdftoppm", "-r", "96", "-singlefile", "72.pdf", "72"], cwd=tmp_path, check=True
        )
        with Image.open(tmp_path / "72.ppm") as image:
            ys, xs = np.nonzero((np.asarray(image) == (255, 0, 0)).all(axis=2))
        assert complex(xs.mean(), ys.mean()) == pytest.approx(dot.at, abs=1.5)
        boxes = subprocess.check_output(
            ["pdftotext", "-bbox", "72.pdf", "-"], cwd=tmp_path, text=True
        )
        top, bottom = re.search(r'yMin="(\S+)" \S+ yMax="(\S+)">30<', boxes).groups()
        assert (float(top) + float(bottom)) / 2 * 96 / 72 == pytest.approx(dot.at.imag, abs=1.5)


def test_pyqtgraph_is_not_imported_before_a_chart_is_drawn():
    code = "import sys, lopviz.gui.window; sys.exit('pyqtgraph' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
