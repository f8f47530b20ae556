import re
from itertools import pairwise

import pytest

from lopviz.problem import InputError
from lopviz.solver.highs import lp
from lopviz.teaching.facts import FACTS
from lopviz.teaching.gallery import exhibit_named
from lopviz.teaching.lesson import read_lesson, shipped_lessons
from lopviz.teaching.slides import prepare
from lopviz.trace.events import Outcome
from tests.oracle import best_value

HEAD = 'title = "T"\ninstance = "gallery:fence-3"\n'
STOP = HEAD + "[[stop]]\n"
ASKED = STOP + 'ask = "a"\nanswer = "b"\n'


@pytest.fixture
def slides_of(tmp_path):
    def slides(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
        return prepare(read_lesson(tmp_path / "mine.toml"))

    return slides


def shipped(number):
    return prepare(shipped_lessons()[number - 1])


@pytest.mark.parametrize("number", range(1, 7))
def test_a_shipped_lesson_asks_before_it_answers(number):
    slides = shipped(number)
    assert sum(bool(slide.answer) for slide in slides) >= 3
    for before, slide in pairwise(slides):
        if slide.answer:
            assert (before.ask, before.answer) == (slide.ask, "")
    for slide in slides:
        text = " ".join([slide.title, slide.say, slide.ask, slide.answer])
        assert not re.search(r"\b[IV]+\.\d", text)  # the paper's sections mean nothing to a class
        assert not re.search(r"[{}]|\b[01] (pairs|rounds|cuts|arcs|fences|ladders|others)", text)


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_lessons_hold_however_ties_in_the_lp_fall(seed, monkeypatch):
    def new_highs(usual=lp.new_highs):
        (highs := usual()).setOptionValue("random_seed", seed)
        return highs

    monkeypatch.setattr(lp, "new_highs", new_highs)
    for number in range(2, 7):
        test_a_shipped_lesson_asks_before_it_answers(number)
    assert shipped(4)[1].answer.startswith("8, so 3 arcs")
    slide = next(slide for slide in shipped(5) if "is pruned, and" in slide.answer)
    pruned = slide.trace.rounds[slide.cursor]
    assert pruned.lp_value <= pruned.best + 1e-6


def test_the_fence_lesson_stands_on_the_vertex_that_it_describes():
    slide = next(slide for slide in shipped(3) if "Half of each pale" in slide.answer)
    x = slide.trace.point(slide.cursor).x
    assert [x[i, 3 + i] for i in range(3)] == [0.5] * 3
    assert "leaves 7.5" in slide.answer


def test_where_the_class_branches_any_pair_will_do_and_a_longer_ladder_is_violated():
    slide = next(slide for slide in shipped(5) if slide.game and slide.answer)
    assert "ladder of seven dicycles, which rounds 10.5 down to 10" in slide.answer
    played, ladder = slide.open_game(), exhibit_named("triangles").cut
    point = played.position.point
    assert (len(ladder.ring), ladder.lhs(point), ladder.rhs) == (7, pytest.approx(10.5), 10)
    assert "branch" in played.standing().words and not played.violated()
    pairs = list(zip(*point.fractional_arcs()[:2], strict=True))
    assert len(pairs) >= 7
    for pair in pairs:
        for node in pair:
            played.pick(int(node))
        played.branch()
        assert played.solution().standing().figures[0] == ("Upper bound", 10)
        played.restart()


def test_the_planar_lesson_ends_integral_with_dicycles_alone():
    slides = shipped(6)
    planar, fence, broken, _ = dict.fromkeys(slide.trace for slide in slides)
    for trace in (planar, broken):
        assert trace.components and set(trace.cuts) == {"dicycle"} and len(trace.tree) == 1
        assert trace.rounds[-1].outcome is Outcome.INTEGRAL
        assert trace.rounds[-1].best == best_value(trace.problem.matrix)
    assert len(fence.tree) > 1


def test_captions_take_their_numbers_from_the_lecturers_own_table(slides_of, tmp_path):
    (tmp_path / "t.csv").write_text(",a,{b},c\na,0,5,0\n{b},0,0,4\nc,3,0,0\n")
    text = """title = "T"
        instance = "t.csv"
        [[stop]]
        ask = "{{{total}}}: {lp}, {violated}, {cut_sum} > {cut_rhs}?"
        answer = "{first}…{last} keeps {optimum}, {share}, and loses {lost}."
        answer_round = "last"
    """
    question, answer = slides_of(text)
    assert question.ask == answer.ask == "{12}: 12, 1, 3 > 2?"
    assert answer.answer == "a…c keeps 9, 75 %, and loses 3."


def test_every_placeholder_has_a_value_somewhere(slides_of):
    branch = [name for name in FACTS if name.startswith("branch")]
    says = [" ".join(f"{{{n}}}" for n in names) for names in (FACTS.keys() - branch, branch)]
    text = f"""title = "T"
        instance = "example:random-20"
        stop = [{{round = "first ladder", say = "{says[0]}"}},
                {{round = "next branching", say = "{says[1]}"}}]
    """
    first, second = slides_of(text)
    assert "{" not in first.say + second.say
    assert first.cursor < second.cursor


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_notepad_is_read(slides_of, encoding):
    text = (STOP + 'say = "Möbius"\n').replace("\n", "\r\n")
    assert slides_of(text, encoding)[0].say == "Möbius"


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("", "mine.toml: The lesson needs a title"),
        ('title = "T\n', "mine.toml: This is not TOML: .*line 1"),
        ("title = 3", "“title” must be text in quotes"),
        (HEAD, "needs stops"),
        (HEAD + '[stop]\nsay = "a"', r"“stop” must be written \[\[stop\]\]"),
        ('title = "T"\n[[stop]]\nsay = "a"', "stop 1: It needs an instance"),
        (STOP, "stop 1: It needs something to “say”"),
        (STOP + 'say = "a"\n[[stop]]\nview = "cut"', "stop 2: .* did you mean “views”"),
        (STOP + 'ask = "a"', "no “answer”"),
        (STOP + 'say = "a"\nanswer_round = "last"', "nothing to “ask”"),
        (STOP + 'say = "a"\nround = 3', "“round” must be text"),
        (STOP + 'say = "a"\nround = "3"', "“3” names no round"),
        (STOP + 'say = "a"\nround = "first branching"', "no round that is “first branching”"),
        (STOP + 'say = "a"\nviews = ["grpah"]', "no view “grpah”"),
        (STOP + 'say = "a"\nviews = []', "one view, or two"),
        (STOP + 'say = "a"\nviews = ["ring"]', "needs a ladder"),
        (STOP + 'say = "a"\ngame = "keep"', "A game needs something to “ask”"),
        (ASKED + 'game = "chess"', "no game “chess”"),
        (ASKED + 'game = "keep"\nviews = "cut"', "cannot have “views”"),
        (ASKED + 'game = "keep"\ninstance = "example:us-71"', "3 to 16 nodes"),
        (ASKED + 'game = "cut"\nround = "last"', "no cut to find"),
        (ASKED + 'game = "cut"\nsolver = {preset = "fast"}', "needs the preset “paper”"),
        (ASKED + 'beat = "drop"', "no beat “drop”"),
        (ASKED + 'beat = "cut"\nround = "last"', "has no beat “cut”"),
        (ASKED + "step = 1", "Only the views .* have steps"),
        (ASKED + 'views = "why"\nanswer_step = 4', "has 3 steps here, and so no step 4"),
        (ASKED + 'instance = {source = "example:us-15"}', "2 or more as “largest”"),
        (STOP + 'say = "{optimun}"', "did you mean {optimum}"),
        (STOP + 'say = "{n.__class__}"', "no placeholder"),
        (STOP + 'say = "a { b"', "stands alone"),
        (STOP + 'say = "{branch_first}"', "has no value in round 1"),
        (STOP + 'say = "a"\ninstance = "gone.csv"', "stop 1: .*gone.csv"),
        (STOP + 'say = "a"\ninstance = "gallery:gate"', "has no “gate”"),
        (STOP + 'say = "a"\ninstance = {generator = "flat", nodes = 5}', "no generator “flat”"),
        (STOP + 'say = "a"\ninstance = {generator = "planar"}', "number of “nodes”"),
        (STOP + 'say = "a"\ninstance = "example:us-71"\nviews = "point"', "at most 40 nodes"),
        (STOP + 'say = "a"\nsolver = {preset = "slow"}', "In “solver”: There is no preset"),
        (STOP + 'say = "{optimum}"\nsolver = {time_limit = 0}', "{optimum} has no value"),
    ],
)
def test_each_mistake_gets_one_sentence(slides_of, text, sentence):
    with pytest.raises(InputError, match=sentence) as raised:
        slides_of(text)
    assert str(raised.value).startswith("mine.toml")
    assert "\n" not in str(raised.value)


def test_a_file_in_a_legacy_encoding_is_refused_with_its_line(slides_of):
    with pytest.raises(InputError, match="Line 4 is not UTF-8"):
        slides_of(STOP + 'say = "Möbius"', "cp1252")
