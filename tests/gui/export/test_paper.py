"""The deck of slides and the exercise sheets, read back from their PDFs."""

import pytest
from pypdf import PdfReader

from lopviz.cli import main
from lopviz.teaching.course import Course
from lopviz.teaching.exercise import exercises
from lopviz.teaching.exercise_text import answers
from lopviz.teaching.lesson import read_lesson


def texts(path):
    return ["".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_a_lesson_is_one_pdf_with_real_text_and_the_answer_on_its_own_page(lesson_file, tmp_path):
    assert main(["slides", str(lesson_file), "--one-file", "-o", str(tmp_path / "deck.pdf")]) == 0
    first, question, answer, last = texts(tmp_path / "deck.pdf")
    assert "First<i>stop</i>" in first and "Thatisall." in last
    assert "Whichcomeslast?" in question and "secret" not in question and "secret" in answer
    reader = PdfReader(tmp_path / "deck.pdf")
    assert reader.metadata.title == read_lesson(lesson_file).title
    assert not any(page.images for page in reader.pages)


def test_a_game_on_paper_invites_no_click(tmp_path):
    words = ["slides", "lesson:3", "--slide", "1", "--one-file", "-o", str(tmp_path / "a.pdf")]
    assert main(words) == 0
    (page,) = texts(tmp_path / "a.pdf")
    assert "playitinyourheadoronpaper" in page and "Click" not in page


def test_all_lessons_follow_each_other(lesson_file, tmp_path, monkeypatch):
    lessons = [read_lesson(lesson_file)] * 2
    monkeypatch.setattr("lopviz.teaching.lesson.shipped_lessons", lambda: lessons)
    assert main(["slides", "lesson:all", "--one-file", "-o", str(tmp_path / "deck.pdf")]) == 0
    pages = texts(tmp_path / "deck.pdf")
    assert len(pages) == len(Course.of(lessons).slides) == 8 and pages[:4] == pages[4:]


@pytest.mark.parametrize(("paper", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_each_student_has_a_page_and_only_the_key_has_answers(tmp_path, paper, points):
    words = ["--students", "3", "--seed", "4711", "--paper", paper]
    assert main(["exercises", *words, "-o", str(tmp_path / "s.pdf")]) == 0
    sheets, key = texts(tmp_path / "s.pdf"), "".join(texts(tmp_path / "s-key.pdf"))
    assert "seed4711" in key
    for sheet, exercise in zip(sheets, exercises(3, 4711), strict=True):
        assert f"sheet{exercise.number}" in sheet and "4711" not in sheet
        assert "Weight" + "".join(map(str, exercise.weights.values())) in sheet
        for name, point in (("P", exercise.early), ("Q", exercise.late)):
            assert f"xin{name}" + "".join("0½1"[int(2 * x)] for x in point.values()) in sheet
        for _, line in answers(exercise):
            assert "".join(line.split()) in key and "".join(line.split()) not in sheet
    page = PdfReader(tmp_path / "s.pdf").pages[0]
    assert (page.mediabox.width, page.mediabox.height) == points


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        ("exercises -o s.png", "must end in .pdf"),
        ("exercises -o s.pdf --key ./s.pdf", "cannot both go to"),
        ("exercises -o s.pdf --key gone/k.pdf", "there is no folder gone"),
        ("exercises -o s.pdf --students 501", "1 to 500 students, not 501"),
        ("slides lesson:1 --one-file -o a.png", "with --one-file the name must end in .pdf"),
        ("slides polytope -o a.html", "Only lessons play in a browser"),
        ("slides lesson:1 --slide 2 -o a.html", "--slide does not apply to .html"),
        ("slides lesson:1 -o gone/a.html", "there is no folder gone"),
    ],
)
def test_bad_input_gets_a_sentence_and_no_file(tmp_path, monkeypatch, capsys, words, sentence):
    monkeypatch.chdir(tmp_path)
    assert main(words.split()) == 2
    assert sentence in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
