"""What the picture of the experiment says."""

import pytest

from lopviz.formats import read
from lopviz.gui.teach.trials_view import TrialsView
from lopviz.gui.widgets.theme import look
from lopviz.studies.experiment import run_trials, strategies
from tests.gui.pictures import Drawing
from tests.gui.scales import Scale, lines_of


@pytest.fixture(scope="module")
def trials():
    problem = read("example:us-15")
    return list(run_trials(problem, strategies(problem.n)))


@pytest.fixture
def drawing(trials, qtbot):
    qtbot.addWidget(view := TrialsView())
    view.resize(1200, 700)
    view.set_trials(trials, "")
    return Drawing.of(view)


@pytest.mark.parametrize("name", ["Upper bound", "Rows in the LP"])
def test_each_strategys_curve_lies_on_the_shared_scales(trials, drawing, name):
    theme, level = look().theme, drawing.text(name).at.imag
    up = Scale.up([t for t in drawing.texts if t.at.real < 128 and 0 < t.at.imag - level < 222])
    assert up.places[0] > up.places[-1]
    colour = theme.ink if name == "Upper bound" else theme.dicycle
    curves = sorted(drawing.lines(colour.name()), key=lambda line: line.at.real)
    curves = [curve for curve in curves if curve.size.real > 10]
    pitch = curves[0].size.real / (len(trials[0].trace) - 1)
    for trial, curve in zip(trials, curves, strict=True):
        rows = [summary.rows for summary in trial.trace.summaries]
        values = trial.trace.curves().bound if name == "Upper bound" else rows
        left = drawing.text(trial.title).start.real
        expected = [complex(left + k * pitch, y) for k, y in enumerate(up.place(values))]
        assert curve.points == pytest.approx(expected, abs=2)
        below = drawing.text_near(complex(curve.points[-1].real, up.places[0] + 12))
        assert below.text == str(len(rows))


def test_a_bar_is_as_long_as_its_figure_and_the_least_is_bold(trials, drawing):
    (line,) = (line for line in lines_of(drawing) if line[0].text == "Cuts added")
    cuts = [trial.trace.cuts.total() for trial in trials]
    assert [text.text for text in line[1:]] == [f"{each:,}" for each in cuts]
    assert [text.bold for text in line[1:]] == [each == min(cuts) for each in cuts]
    bars = drawing.filled(look().theme.faint.name())
    lengths = [next(bar for bar in bars if bar.holds(text.start)).size.real for text in line[1:]]
    assert [each / max(lengths) for each in lengths] == pytest.approx(
        [each / max(cuts) for each in cuts], abs=0.01
    )
