import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from lopviz.cli import main
from lopviz.teaching.facts import FACTS
from lopviz.teaching.lesson import VIEWS
from lopviz.teaching.moments import EVENTS

MANUAL = (Path(__file__).parents[3] / "docs" / "lessons.md").read_text(encoding="utf-8")


def text_of(path):
    nodes = ElementTree.parse(path).iter()
    return "".join(node.text or "" for node in nodes if node.tag.endswith("}text"))


def test_the_manuals_lesson_becomes_numbered_slides(tmp_path):
    (tmp_path / "own.toml").write_text(re.search(r"```toml\n(.*?)```", MANUAL, re.S)[1], "utf-8")
    assert main(["slides", str(tmp_path / "own.toml"), "-o", str(tmp_path / "own.svg")]) == 0
    question, answer = map(text_of, sorted(tmp_path.glob("own-0?.svg")))
    assert "105 pairs" in question and "10,031,636" not in question
    assert "10,031,636, which is 82.2 % of the total." in answer


def test_the_manual_names_every_view_event_and_placeholder():
    names = [*VIEWS, *EVENTS, *(f"{{{name}}}" for name in FACTS)]
    assert [name for name in names if f"`{name}`" not in MANUAL] == []


def test_labels_and_captions_come_out_as_typed(tmp_path):
    table = ",a<b,R&D,鉄鋼\na<b,0,2,0\nR&D,0,0,3\n鉄鋼,1,0,0\n"
    lesson = """title = '<b>"T"</b> & 表'
        instance = "t.csv"
        stop = [{views = ["point", "ordering"], say = "<i>{first}</i> &amp; {last}"}]"""
    (tmp_path / "t.csv").write_text(table, "utf-8")
    (tmp_path / "l.toml").write_text(lesson, "utf-8")
    assert main(["slides", str(tmp_path / "l.toml"), "-o", str(tmp_path / "l.svg")]) == 0
    text = text_of(tmp_path / "l.svg")
    assert '<b>"T"</b> & 表' in text and "<i>a<b</i> &amp; 鉄鋼" in text
    assert text.count("R&D") == 2


@pytest.mark.parametrize(
    ("what", "words"),
    [
        ("gallery:fence-4", "14 > 13"),
        ("polytope", "3 2 1"),
        ("experiment:example:us-15", "Arc-disjoint10,031,636 is optimal"),
    ],
)
def test_the_gallery_the_polytope_and_the_experiment_are_drawn(tmp_path, what, words):
    assert main(["slides", what, "-o", str(tmp_path / "out.svg")]) == 0
    assert words in text_of(tmp_path / "out.svg")


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        (["lesson:9"], "the lessons are 1 to 6"),
        (["lesson:3", "--slide", "99"], "no slide 99 among 13 slides"),
        (["gallery:gate"], "has no “gate”"),
        (["gone.toml"], "gone.toml: Cannot read it"),
    ],
)
def test_bad_input_gets_a_sentence_and_no_file(tmp_path, capsys, words, sentence):
    assert main(["slides", *words, "-o", str(tmp_path / "out.png")]) == 2
    assert sentence in capsys.readouterr().err
    assert not list(tmp_path.glob("out*"))
