"""The web pages, in a real browser."""

import base64
import gzip
import io
import json
import re
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image, ImageFilter
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QImage, QPainter

from lopviz.cli import main
from lopviz.formats import read
from lopviz.gui.canvas.view import View
from lopviz.gui.export.poster import discard, poster
from lopviz.gui.export.run import render
from lopviz.gui.export.web import run as web_run
from lopviz.gui.export.web.page import Page, Pane, Reel, Step
from lopviz.gui.state.model import Model
from lopviz.gui.views.pane import NAMES
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.beats import Beat, beats_of
from lopviz.trace.options import Options
from lopviz.trace.sentence import beat_sentence
from tests.gui.hands import first_round

PHONE = (360, 740)


@pytest.fixture(scope="module")
def trace():
    return record(read("example:m6"), Options(preset="paper"))


@pytest.fixture(scope="module")
def run_file(qapp, trace, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(web_run, "_MOVING", 12 * len(trace))  # few frames are drawn sooner
        render(trace, path := tmp_path_factory.mktemp("run") / "run.html")
    return path


@pytest.fixture(scope="module")
def lesson_page(qapp, lesson_file):
    path = lesson_file.with_name("lesson.html")
    assert main(["slides", str(lesson_file), "-o", str(path)]) == 0
    return path


def content_of(path):
    packed = re.search(r'type="application/gzip">(.*?)<', path.read_text("utf-8"))[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def stop_the_clock(page):
    page.clock.install(time=0)
    page.clock.pause_at(3600)


def said(page):
    return page.text_content("#say")


def figure(page, name):
    return page.text_content(f"dt:text-is('{name}') + dd")


def test_stepping_goes_through_every_beat_with_the_windows_sentences(visit, run_file, trace):
    page, model = visit(run_file), Model(trace)
    for index in range(len(trace)):
        model.set_cursor(index)
        for beat in beats_of(trace, index):
            assert said(page) == beat_sentence(trace, index, beat, model.selection.cut)
            assert figure(page, "Round").split()[0] == str(index + 1)
            page.keyboard.press("ArrowRight")
    assert figure(page, "Gap") == "optimal" and page.is_disabled("#next")
    page.click("#back")
    assert page.text_content("#aside") == "Next LP"
    for key, number in (("Home", "1"), ("PageDown", "2"), ("PageUp", "1"), ("End", len(trace))):
        page.keyboard.press(key)
        assert figure(page, "Round").split()[0] == str(number)


def test_playing_moves_the_pictures_and_ends_at_the_optimum(visit, run_file):
    page = visit(run_file, still=False)
    stop_the_clock(page)
    page.keyboard.press("Space")
    assert page.text_content("#play") == "Pause"
    page.clock.run_for(300)
    page.click("#play")
    paused = page.inner_html("main"), page.input_value("#scrubber")
    assert 1 < float(paused[1]) < 2
    page.clock.run_for(3000)
    assert (page.inner_html("main"), page.input_value("#scrubber")) == paused
    for key in ("+", "+", "Space"):
        page.keyboard.press(key)
    page.clock.run_for(20_000)
    assert (figure(page, "Gap"), page.text_content("#play")) == ("optimal", "Play")


def test_scrubbing_stops_within_a_beat(visit, run_file, trace):
    page, steps = visit(run_file), content_of(run_file)["steps"]
    solving = next(k for k, step in enumerate(steps) if step["aside"] == "Next LP")
    box, bounds = page.locator("#scrubber").bounding_box(), []
    for share in (0.03, 0.5, 0.97):
        x = box["x"] + 8 + (box["width"] - 16) * (solving + share) / len(steps)
        page.mouse.click(x, box["y"] + box["height"] / 2)
        bounds.append(float(figure(page, "Upper bound")))
    assert trace.rounds[0].bound == bounds[0] > bounds[1] > bounds[2] == trace.rounds[1].bound


def test_a_panel_can_be_shown_alone(visit, run_file):
    page = visit(run_file, step=2)
    assert page.locator("figure:visible").count() == 5
    page.click("figcaption:has-text('Cut: dicycle')")
    assert page.locator("figure:visible").bounding_box()["width"] > 1300
    page.keyboard.press("Escape")
    assert page.locator("figure:visible").count() == 5


@pytest.mark.parametrize("name", ["run_file", "lesson_page"])
def test_on_a_phone_the_panels_stand_below_each_other_and_can_be_read(visit, name, request):
    page = visit(request.getfixturevalue(name), PHONE, is_mobile=True, has_touch=True)
    boxes = [each.bounding_box() for each in page.locator("svg").all()]
    assert len(boxes) > 1 and all(box["width"] > 0.9 * PHONE[0] for box in boxes)
    assert all(a["y"] + a["height"] <= b["y"] for a, b in pairwise(boxes))
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    sizes = "all => all.map(t => t.getAttribute('font-size') * t.getScreenCTM().a)"
    assert np.median(page.locator("text").evaluate_all(sizes)) >= 10
    button, before = page.locator("#next").bounding_box(), page.text_content("#words")
    assert button["y"] + button["height"] <= PHONE[1] and button["height"] >= 44
    page.evaluate("scrollTo(0, 400)")
    page.tap("#next")
    words = page.locator("#words").bounding_box()
    assert 0 <= words["y"] < words["y"] + words["height"] <= button["y"]
    assert page.text_content("#words") != before


def test_an_answer_comes_only_when_it_is_asked_for(visit, lesson_page):
    page = visit(lesson_page, step=3, still=False)  # which is the answer's own address
    stop_the_clock(page)

    def hidden():
        return "secret" not in page.content() and "Cut: dicycle" not in page.inner_text("main")

    assert page.text_content("#ask") == "Which comes last?" and hidden()
    for key in ("PageDown", "ArrowLeft", "End", "Home", "Space"):
        page.keyboard.press(key)
        assert hidden()
    page.clock.run_for(15_000)
    assert page.is_visible("#reveal") and hidden()
    for position in np.arange(0, 3.1, 0.5):
        page.fill("#scrubber", f"{position:g}")
        assert hidden()
    page.select_option("#chapters", label="2. A question")
    page.click("text=Show the answer")
    page.clock.run_for(3000)
    assert page.text_content("#answer").startswith("The secret is")
    assert "Cut: dicycle" in page.inner_text("main") and page.is_hidden("#reveal")


def test_labels_and_captions_stay_text(visit, lesson_page):
    page = visit(lesson_page)
    assert page.title() == "Three </title><script>window.hit = 1</script> & $more"
    assert page.text_content("h1") == "First <i>stop</i>"
    assert said(page) == "<img src=x onerror='window.hit = 1'> &amp; <b>"
    page.keyboard.press("End")
    assert {"<b>", "</g>", "&lt;"} <= set(page.locator("svg text").all_text_contents())
    assert page.locator("img, i, script").count() == 2 and page.evaluate("window.hit") is None


def test_without_scripts_the_page_says_what_it_needs(visit, lesson_page):
    assert "with JavaScript on" in visit(lesson_page, java_script_enabled=False).inner_text("body")


def blurred(image):
    return np.asarray(image.convert("RGB").filter(ImageFilter.GaussianBlur(3)), float)


def test_the_browser_shows_what_each_view_paints(visit, example_run, tmp_path):
    size, album, painted = QSize(410, 340), Page("Views", "run"), []
    large = Problem.from_matrix(np.triu(np.ones((101, 101))) * np.arange(101))  # cells as an image
    runs = [(example_run, first_round(example_run, "ladder"), name) for name in NAMES]
    runs += [(record(read("example:imports"), Options()), 0, "graph")]
    runs += [(record(large, Options()), 0, "matrix")]
    for trace, index, name in runs:
        (model := Model(trace)).set_cursor(index, Beat.CUT)
        view, pane = poster(name, model, size), Pane([Reel.of(size)])
        list(album.shoot({view: pane}, lambda share: share, 1))
        album.steps.append(Step(name, [pane]))
        with QPainter(image := QImage(size, QImage.Format.Format_RGB32)) as painter:
            view.draw(painter, QRectF(image.rect()))
        painted.append(Image.frombytes("RGB", (410, 340), bytes(image.constBits()), "raw", "BGRX"))
        discard(view)
    (tmp_path / "views.html").write_bytes(album.to_html())
    page = visit(tmp_path / "views.html", (424, 700))
    for (*_, name), wanted in zip(runs, painted, strict=True):
        shown = Image.open(io.BytesIO(page.locator("svg").screenshot())).crop((0, 0, 410, 340))
        ink = np.abs(blurred(wanted) - 255).sum()
        assert np.abs(blurred(shown) - blurred(wanted)).sum() < 0.25 * ink, name
        assert page.locator("image").count() == (wanted is painted[-1])
        page.keyboard.press("ArrowRight")


def test_a_view_is_painted_until_it_rests_and_the_window_has_a_turn_after_each(qtbot):
    class Bar(View):
        share, paints = 0.0, 0

        def paint(self, painter, rect):
            self.paints += 1
            painter.fillRect(QRectF(0, 0, 10 + 80 * min(self.share, self.stop), 9), self.theme.ink)

    def stand_at(share):
        for bar in panes:
            bar.share = share
        return share

    panes = {Bar(): Pane([Reel.of(QSize(100, 20))]) for _ in range(3)}
    for bar, stop in zip(panes, (0, 0.25, 1), strict=True):
        qtbot.addWidget(bar)
        bar.stop = stop
    pauses = len(list(Page("Bars", "run").shoot(panes, stand_at, 9)))
    still, early, late = (pane.reels[0].pictures for pane in panes.values())
    assert len(still) == 1 and len(set(late)) == 9
    assert early == [*late[:2], *[late[2]] * 7]
    assert [bar.paints for bar in panes] == [2, 4, 9] and pauses == 15


def test_heavy_pictures_leave_room_for_fewer_rounds(example_run, tmp_path, monkeypatch):
    monkeypatch.setattr(web_run, "_WEIGHT", 20_000)
    (remark,) = render(example_run, tmp_path / "a.html", "matrix")
    assert "a sample: 4 of" in remark
    last = content_of(tmp_path / "a.html")["steps"][3:]
    assert all(len(step["panes"][0]["reels"][0]["pictures"]) == 1 for step in last)


def test_a_long_run_is_sampled_and_says_so(visit, example_run, tmp_path, monkeypatch):
    monkeypatch.setattr(web_run, "MOST_ROUNDS", 5)
    monkeypatch.setattr(web_run, "_MOVING", 0)
    remark = f"This page shows a sample: 5 of the run's {len(example_run)} rounds."
    assert render(example_run, tmp_path / "a.html", "tree") == [remark]
    page = visit(tmp_path / "a.html")
    assert page.inner_text("#remark") == remark
    rounds = page.locator("#chapters option").all_text_contents()
    assert (len(rounds), rounds[0], rounds[-1]) == (5, "Round 1", f"Round {len(example_run)}")


def test_the_run_of_twenty_nodes_is_whole_and_under_three_megabytes(example_run, tmp_path):
    path = tmp_path / "run.html"
    assert render(example_run, path) == []
    assert path.stat().st_size < 3_000_000
    steps = content_of(path)["steps"]
    assert len({step["chapter"] for step in steps}) == len(example_run)
    cuts = [step["panes"][1]["reels"][0] for step in steps if step["aside"] == "Cut"]
    assert all(len(set(reel["pictures"])) > 3 for reel in cuts)
