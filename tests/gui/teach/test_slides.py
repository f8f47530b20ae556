"""What slides show and what they hold back, read from their drawings."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt

from lopviz.gui.canvas.view import View
from lopviz.gui.teach.sheets import SlideSheet
from lopviz.gui.widgets.theme import LIGHT
from lopviz.teaching.lesson import read_lesson, shipped_lessons
from lopviz.teaching.slides import prepare
from tests.gui.pictures import Drawing

RELEASED = Path(__file__).parents[2] / "teaching" / "released" / "4-ladders.toml"


class Paper(View):
    """A sheet as an export draws it."""

    def paint(self, painter, rect):
        self.sheet.draw(painter)


@pytest.fixture
def sheet(qtbot):
    qtbot.addWidget(sheet := SlideSheet())
    sheet.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    sheet.setFixedSize(900, 640)
    sheet.show()
    return sheet


@pytest.fixture
def drawn(sheet, qtbot):
    qtbot.addWidget(paper := Paper())
    paper.sheet = sheet
    paper.resize(sheet.size())

    def drawn(lesson=None, slide=None):
        if slide is not None:
            sheet.set_slide(lesson, slide)
            qtbot.wait(0)
        return Drawing.of(paper)

    return drawn


@pytest.fixture
def own(tmp_path):
    def own(stops, instance="gallery:fence-3"):
        text = f'title = "T"\ninstance = "{instance}"\nstop = [{stops}]'
        (tmp_path / "own.toml").write_text(text, "utf-8")
        return (lesson := read_lesson(tmp_path / "own.toml")), prepare(lesson)

    return own


@pytest.mark.parametrize(
    ("number", "secret"),
    [(1, "82.2 %"), (3, "7.5"), (4, "8.5"), (5, "ransitivity"), (5, "ranch"), (6, "183")],
)
def test_an_answer_is_on_no_slide_before_its_own(drawn, number, secret):
    lesson = shipped_lessons()[number - 1]
    for slide in prepare(lesson):
        if secret in " ".join(drawn(lesson, slide).words):
            assert slide.answer, slide.title
            return
    pytest.fail("it is never shown")


def test_the_fences_value_is_derived_line_by_line_in_the_picture(drawn, own):
    stops = (
        f'{{round = "first fence", views = "sum", step = {k}, say = "-"}}' for k in range(1, 6)
    )
    lesson, slides = own(", ".join(stops))
    lines = ["2 x(pales) + x(pickets) ≤ 9", "2 x(all) ≤ 15", "x(all) ≤ 7.5", "x(all) ≤ 7"]
    counts = [(0, 0), (6, 3), (0, 9), (9, 0), (9, 0)]
    for k, slide in enumerate(slides):
        words = list(drawn(lesson, slide).words)
        assert [line for line in lines if line in words] == lines[:k]
        assert (words.count("1"), words.count("2")) == counts[k]


def test_the_cube_is_sliced_in_motion(sheet, drawn, own):
    lesson, (cube, polytope) = own(
        '{views = "cube", ask = "?", answer = "!", answer_views = "polytope"}'
    )
    drawn(lesson, cube)
    assert sheet.seconds == 0
    drawn(lesson, polytope)
    assert sheet.seconds > 1
    limits, edges = [], []
    for share in (0, 0.25, 0.5, 1):
        sheet.hold(share)
        drawing = drawn()
        limits.append(re.findall(r"≤ ([\d.]+)", " ".join(drawing.words)))
        edges.append(len(drawing.lines(LIGHT.ink.name())))
    assert limits[0] == [] and 2 < float(*limits[1]) < 3 and limits[2:] == [["2"], ["2", "2"]]
    assert edges[1] > edges[0]


def test_a_beat_moves_the_point_to_the_next_lps(sheet, drawn, own):
    lesson, (slide,) = own('{round = "first fence", views = "point", beat = "solve", say = "-"}')
    assert "value 7" in drawn(lesson, slide).words
    sheet.hold(0)
    assert "value 7.5" in drawn().words


def test_the_program_is_stated_with_the_instances_sizes(drawn, own):
    lesson, (cube, whole) = own('{views = "program", step = 1, say = "-"}, {say = "-"}')
    first, second = (" ".join(drawn(lesson, slide).words) for slide in (cube, whole))
    assert "15 pairs" in first and "dicycles" not in first
    assert "40 dicycles" in second and "is 0 or 1" in second


def test_the_numbers_on_arcs_are_named(drawn, own):
    lesson, (slide,) = own('{views = "digraph", say = "-"}', "example:outing")
    assert "numbers: weights" in drawn(lesson, slide).words


def test_a_games_solution_leaves_the_classs_position_alone(sheet, drawn, own):
    lesson, (question, answer) = own('{game = "keep", ask = "?", answer = "!"}')
    drawn(lesson, question)
    board = sheet.boards.board
    board.play(lambda: board.game.click((0, 3)))
    assert not board.buttons.isVisibleTo(sheet)
    assert "✓" in drawn(lesson, answer).words and board.game.position[0, 3] == 1
    assert "✓" not in drawn(lesson, question).words and board.game.moves == 1


def test_a_lesson_of_the_first_release_plays_with_its_old_views(drawn, own):
    lesson = read_lesson(RELEASED)
    drawings = [drawn(lesson, slide) for slide in prepare(lesson)]
    assert len(drawings) == 11
    assert sum(words.startswith("x(") for words in drawings[0].words) == 5  # the ring's dicycles
    stop = '{round = "first transitivity", views = ["tree", "fixed"], say = "-"}'
    lesson, (slide,) = own(stop, "example:random-20")
    assert any("by transitivity" in words for words in drawn(lesson, slide).words)
