import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QFontDatabase, QGuiApplication

from lopviz.cli import main
from lopviz.gui.canvas.figures import picture
from lopviz.gui.export.poster import poster
from lopviz.gui.export.run import render
from lopviz.gui.state.model import Model
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.file import load, save
from lopviz.trace.options import Options
from tests.gui.hands import entry, will_save_as
from tests.instances import KINDS, matrix_of, uniform

LABELS = ["R&D <b>", 'a "b" &amp;', "非鉄金属・長", "bell\x07"]


@pytest.fixture(scope="module")
def awkward():
    return record(Problem.from_matrix(uniform(0, 4), LABELS), Options())


@pytest.mark.parametrize("view", ["window", "graph", "matrix"])
def test_an_svg_is_shapes_and_text_with_labels_as_typed(awkward, tmp_path, view):
    render(awkward, tmp_path / "a.svg", view)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert not root.findall(".//{*}image")
    assert set(LABELS[:3]) <= {text.text for text in root.findall(".//{*}text")}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_a_pdf_is_shapes_and_text_with_labels_as_typed(awkward, tmp_path):
    render(awkward, tmp_path / "a.pdf")
    assert b"/Subtype /Image" not in (tmp_path / "a.pdf").read_bytes()
    text = subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"], encoding="utf-8")
    japanese = QFontDatabase.families(QFontDatabase.WritingSystem.Japanese)
    assert all(label in text for label in LABELS[: 3 if japanese else 2])


def test_a_saved_run_reopens_to_the_same_pictures(example_run, tmp_path, qtbot):
    save(example_run, tmp_path / "run.lopviz")
    pictures = []
    for trace in (example_run, load(tmp_path / "run.lopviz")):
        qtbot.addWidget(sheet := poster("window", model := Model(trace), QSize(1200, 700)))
        for index in (0, 22, len(trace)):
            model.set_cursor(index)
            pictures.append(picture(sheet))
    assert pictures[:3] == pictures[3:]
    assert pictures[0] != pictures[1]


def test_every_kind_of_weight_and_size_can_be_drawn(qtbot):
    qtbot.addWidget(sheet := poster("window", model := Model(), QSize(700, 480)))
    pictures = [picture(sheet)]
    for k, kind in enumerate(KINDS):
        problem = Problem.from_matrix(matrix_of(kind, k, (1, 2, 7, 8)[k % 4]), name=kind)
        model.set_trace(record(problem, Options(preset="paper")))
        for index in {0, len(model) // 2, len(model) - 1}:
            model.set_cursor(index)
            pictures.append(picture(sheet))
    assert all(pictures.count(each) == 1 for each in pictures)


def test_the_window_saves_copies_and_films(window, solve_in, qtbot, monkeypatch, tmp_path):
    trace = solve_in("example:fence")
    entry(window, "View", "Matrix", "Copy picture").trigger()
    assert QGuiApplication.clipboard().image().width() > 600
    will_save_as(monkeypatch, tmp_path / "graph.svg")
    entry(window, "View", "Graph", "Save picture").trigger()
    assert "Violated dicycles" in (tmp_path / "graph.svg").read_text()
    for name, path in (("a.vbc", ["Branch tree"]), ("a.gif", ["Run as a GIF", "Cuts"])):
        will_save_as(monkeypatch, tmp_path / name)
        entry(window, "File", "Export", *path).trigger()
        qtbot.waitUntil(lambda name=name: name in window.messages.text, timeout=30_000)
    assert (tmp_path / "a.vbc").read_text().startswith("#TYPE")
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames > len(trace)


@pytest.mark.parametrize("view", ["window", "graph", "cut", "matrix", "tree", "bounds"])
def test_render_draws_each_view_at_the_size_and_round_asked_for(example_run, tmp_path, view):
    save(example_run, tmp_path / "run.lopviz")
    images = []
    for more in (["--round", "5"], []):
        words = ["render", str(tmp_path / "run.lopviz"), "-o", str(tmp_path / "a.png"), *more]
        assert main([*words, "--view", view, "--size", "900x640"]) == 0
        with Image.open(tmp_path / "a.png") as image:
            assert image.size == (900, 640)
            images.append(np.array(image))
    assert (images[0] != images[1]).any()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "a.jpg"], "must end in"),
        (["-o", "nowhere/a.png"], "no folder"),
        (["-o", "a.png", "--round", "0"], "no round 0"),
        (["-o", "a.png", "--round", "99"], "no round 99"),
        (["-o", "a.png", "--size", "99999x5"], "like 1600x960"),
        (["-o", "a.gif", "--size", "4000x4000"], "1920x1200"),
    ],
)
def test_render_refuses_in_a_sentence(capsys, monkeypatch, tmp_path, words, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["render", "example:fence", *words]) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="needs librsvg")
def test_the_bounds_keep_their_grid_in_an_svg(tmp_path):
    def ruled_rows(name):
        pixels = np.asarray(Image.open(tmp_path / name).convert("L"))[:, 150:-30]
        ruled = (pixels < pixels.max() - 3).all(axis=1)
        return int((ruled[1:] & ~ruled[:-1]).sum())

    trace = record(Problem.from_matrix(uniform(0, 12)), Options("paper"))
    for name in ("a.png", "a.svg"):
        render(trace, tmp_path / name, "bounds")
    subprocess.check_call(["rsvg-convert", tmp_path / "a.svg", "-o", tmp_path / "svg.png"])
    assert ruled_rows("svg.png") == ruled_rows("a.png") > 5
