"""What the bounds, the timeline, the header and the table of cuts say."""

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.gui.views.cuts.table import CutTable
from lopviz.gui.widgets.style import apply_style
from lopviz.gui.widgets.theme import look
from lopviz.solver.run import record
from lopviz.trace.events import Outcome
from lopviz.trace.options import Options
from lopviz.trace.sentence import sentence
from tests.gui.hands import click, entry, first_round, look_ahead, unfold_cuts, view_of, wheel
from tests.gui.pictures import Drawing, pixel, pixels, places_of, point
from tests.gui.scales import Scale, figure, heights_at, lines_of, rows_of
from tests.long_run import long_run


@pytest.fixture
def bounds(watching):
    look_ahead(watching)
    watching.watch.toggle_maximised("bounds")
    return view_of(watching, "bounds")


def curves_in(drawing):
    """The lines of the upper bound and of the best ordering, without the legend's samples."""
    return [
        [line for line in drawing.lines(colour.name()) if line.size.real > 50]
        for colour in (look().theme.ink, look().theme.best)
    ]


@pytest.mark.parametrize(("scheme", "scale"), [("light", 1), ("dark", 1.5)])
def test_the_bounds_of_each_round_lie_at_their_ticks(watching, bounds, example_run, scheme, scale):
    apply_style(scheme, scale)
    entry(watching, "View", "Bounds", "Even scale").trigger()
    drawing = Drawing.of(bounds)
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    assert up.places[0] > up.places[-1] and across.places[0] < across.places[-1]
    bound, best = curves_in(drawing)
    assert bound[0].width == pytest.approx(1.6 * scale)
    dots = [dot.at for dot in drawing.filled(look().theme.muted.name())]
    for k, event in enumerate(example_run.rounds):
        x = across.place(k + 1)
        assert heights_at(bound, x + 2) == [pytest.approx(up.place(event.bound), abs=2)]
        assert heights_at(best, x + 2) == [pytest.approx(up.place(event.best), abs=2)]
        if (value := example_run.curves().lp_value[k]) >= event.best:
            assert min(abs(dot - complex(x, up.place(value))) for dot in dots) < 2.5


def test_a_stretched_scale_is_true_and_says_that_it_is_stretched(bounds, example_run):
    drawing, best = Drawing.of(bounds), example_run.rounds[-1].best
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    assert bounds.note == f"scale stretched near {best:,.0f}"
    assert best in up.values and len(up.values) > 5
    for k, event in enumerate(example_run.rounds):
        for lines, value in zip(curves_in(drawing), (event.bound, event.best), strict=True):
            assert up.agrees(value, *heights_at(lines, across.place(k + 1) + 2))


def test_the_legend_of_the_bounds_names_each_colour(bounds):
    drawing, theme = Drawing.of(bounds), look().theme
    for words, colour in (
        ("upper bound: no ordering is worth more", theme.ink),
        ("best ordering found", theme.best),
    ):
        start = drawing.text(words).start
        assert min(drawing.lines(), key=lambda line: line.distance(start)).stroke == colour.name()


def test_the_cursor_stands_at_the_round_that_was_clicked(watching, bounds, example_run):
    at = complex(Scale.across(Drawing.of(bounds).texts).place(18), 200)
    click(bounds, point(at))
    assert watching.model.cursor == 17
    drawing = Drawing.of(bounds)
    (cursor,) = (line for line in drawing.lines() if line.dashes)
    assert cursor.distance(at) < 1.5
    (dot,) = drawing.filled(look().theme.ink.name())
    assert heights_at(curves_in(drawing)[0], at.real + 2) == [pytest.approx(dot.at.imag, abs=1)]
    lines = bounds.tooltip(point(at)).splitlines()
    assert lines[0] == "Round 18"
    assert figure(lines[2].removeprefix("upper bound ")) == pytest.approx(
        example_run.rounds[17].bound, abs=0.01
    )


def test_zoomed_bounds_show_the_rounds_on_their_axis(watching, bounds, example_run):
    wheel(bounds, point(complex(Scale.across(Drawing.of(bounds).texts).place(32), 200)), 6)
    drawing = Drawing.of(bounds)
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    assert 20 < across.values[0] < across.values[-1] < 40
    for k in across.values[1:-1].astype(int):
        height = heights_at(curves_in(drawing)[0], across.place(k) + 2)
        assert up.agrees(example_run.rounds[k - 1].bound, *height)
        assert height == [pytest.approx(up.place(example_run.rounds[k - 1].bound), abs=2)]


def test_the_rounds_after_the_cursor_are_veiled(watching, bounds):
    watching.model.set_cursor(19)
    cursor = Scale.across(Drawing.of(bounds).texts).place(20)
    strong = places_of(pixels(bounds), look().theme.best.name())
    strong = strong[strong.imag > 30].real  # below the legend
    assert strong.min() < 100 and strong.max() == pytest.approx(cursor, abs=5)


def test_a_long_runs_lp_values_are_a_line_that_reaches_their_extremes(window):
    look_ahead(window)
    window.session.adopt(trace := long_run(4_000, 1_501))
    window.watch.toggle_maximised("bounds")
    entry(window, "View", "Bounds", "Even scale").trigger()
    drawing = Drawing.of(view_of(window, "bounds"))
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    (line,), values = drawing.lines(look().theme.muted.name()), trace.curves().lp_value
    values = values[:2_000]
    k = int(np.nanargmax((trace.curves().bound[:2_000] - values) * (values > up.values[0])))
    assert line.distance(complex(across.place(k + 1), up.place(values[k]))) < 2
    assert len(line.points) < 3_000


def cells_of(timeline):
    shapes = Drawing.of(timeline).shapes
    cells = [s for s in shapes if s.fill and 12 < s.size.real < 60 and s.size.imag > 14]
    return sorted(cells, key=lambda cell: cell.at.real)


def test_a_cell_of_the_timeline_has_its_familys_colour_and_sign(watching, example_run):
    look_ahead(watching)
    watching.resize(1700, 768)
    timeline, theme = watching.footer.timeline, look().theme
    cursor = first_round(example_run, "fence")
    watching.model.set_cursor(cursor)
    drawing, cells = Drawing.of(timeline), cells_of(timeline)
    looks = {"dicycle": ("△", theme.dicycle), "ladder": ("M", theme.ladder)}
    looks["fence"] = "F", theme.fence
    for k, (cell, summary) in enumerate(zip(cells, example_run.summaries, strict=True)):
        signs = [text.text for text in drawing.texts if cell.holds(text.at)]
        if summary.family:
            sign, colour = looks[summary.family]
            assert signs == [sign]
            assert (cell.fill == colour.name()) == (k <= cursor)  # later rounds are pale
        else:
            assert not signs
            (mark,) = (s for s in drawing.shapes if cell.holds(s.at) and s.size.real < 13)
            assert mark.rounded == (summary.outcome is Outcome.BRANCHED)
    (frame,) = (line for line in drawing.lines(theme.ink.name()) if line.size.imag > 14)
    assert abs(frame.at - cells[cursor].at) < 1
    said = timeline.tooltip(point(cells[cursor].at))
    assert said.startswith(f"Round {cursor + 1}: {example_run.summaries[cursor].added} ")


def test_the_strip_of_a_long_run_marks_where_the_cursor_is(window):
    look_ahead(window)
    window.session.adopt(long_run(1_000, 301), cursor=250)
    timeline = window.footer.timeline
    (mark,) = (s for s in Drawing.of(timeline).filled(look().theme.ink.name()) if s.size.real < 4)
    assert mark.at.real / timeline.width() == pytest.approx(0.25, abs=0.01)


def test_the_strip_has_a_rare_family_at_its_round(window, example_run):
    look_ahead(window)
    window.session.adopt(example_run)
    timeline, theme = window.footer.timeline, look().theme
    timeline.setFixedWidth(400)
    (fence,) = Drawing.of(timeline).filled(theme.tint(theme.fence, 0.6).name())
    share = (first_round(example_run, "fence") + 0.5) / len(example_run)
    assert fence.at.real / 400 == pytest.approx(share, abs=0.01)


def header_figures(window):
    drawing = Drawing.of(window.header.standing)
    names, values = lines_of(drawing)
    assert [text.start.real for text in names] == pytest.approx([t.start.real for t in values])
    return {name.text: value.text for name, value in zip(names, values, strict=True)}


def test_the_header_has_the_figures_of_the_round_under_their_names(watching, example_run):
    look_ahead(watching)
    watching.resize(1700, 768)
    index = example_run.tree[1].home_round
    watching.model.set_cursor(index)
    view_of(watching, "graph")
    said, event = header_figures(watching), example_run.rounds[index]
    assert said["Round"] == f"{index + 1} of {len(example_run)}"
    assert said["Tree node"] == f"2 of {len(example_run.tree)}"
    assert figure(said["Upper bound"]) == pytest.approx(event.bound, abs=0.01)
    assert figure(said["Best ordering"]) == event.best
    watching.model.set_cursor(0)
    event = example_run.rounds[0]
    gap = 100 * (event.bound - event.best) / event.best
    assert figure(header_figures(watching)["Gap"]) == pytest.approx(gap, abs=0.051)
    watching.model.set_cursor(len(example_run) - 1)
    assert header_figures(watching)["Gap"] == "optimal"


def test_the_footer_writes_the_sentence_of_the_round(watching, example_run):
    watching.model.set_cursor(5)
    assert " ".join(Drawing.of(watching.footer.sentence).words) == sentence(example_run, 5)


def test_a_row_of_the_table_shows_its_cut_and_a_click_chooses_that(watching, example_run):
    look_ahead(watching)
    unfold_cuts(watching)
    watching.watch.toggle_maximised("cut")
    watching.model.set_cursor(index := first_round(example_run, "ladder"))
    view_of(watching, "cut")
    table, model, theme = watching.findChild(CutTable), watching.model, look().theme
    cuts = [cut for batch in model.round.added for cut in batch]
    dropped = example_run.dropped_in(example_run.summaries[index].first_cut, len(cuts))
    names = [" ".join(model.problem.labels[v] for v in cut.nodes) for cut in cuts]
    drawing = Drawing.of(table)
    head, *rows = rows_of(drawing)
    assert head == ["Family", "Nodes", "Violation ▾", "Removed"]
    assert len(rows) > 3
    for family, nodes, violation, removed in rows:
        k = names.index(nodes)
        assert family == "M ladder"
        assert float(violation) == pytest.approx(cuts[k].violation(model.point), abs=1e-3)
        assert removed == (f"in {dropped[k] + 1}" if dropped[k] >= 0 else "–")
    family, nodes = lines_of(drawing)[3][:2]
    assert family.colour == theme.ladder.name()
    before, beside = pixels(table), nodes.end + 20
    viewport = table.viewport()
    viewport.scale = 1
    click(viewport, point(nodes.at) - viewport.pos().toPointF())
    assert model.selection.cut == cuts[names.index(nodes.text)]
    assert pixel(before, beside) == theme.panel.name()
    assert pixel(pixels(table), beside) == theme.tint(theme.ladder, 0.18).name()
    model.select(node=(node := model.selection.cut.nodes[0]))
    marked = [line[1] for line in lines_of(Drawing.of(table))[1:]]
    label = model.problem.labels[node]
    assert np.array_equal([t.bold for t in marked], [label in t.text.split() for t in marked])


def test_the_table_tells_the_added_cuts_from_those_passed_over(window):
    trace = record(read("example:us-15"), Options("paper", "most-violated", 2))
    window.session.adopt(trace, cursor=0)
    unfold_cuts(window)
    window.watch.toggle_maximised("cut")
    view_of(window, "cut")
    rows = rows_of(Drawing.of(window.findChild(CutTable)))[1:6]
    assert [row[3] for row in rows] == ["yes", "yes", "no", "no", "no"]
    assert window.watch.docks["cut"].content.note.startswith("2 of ")
