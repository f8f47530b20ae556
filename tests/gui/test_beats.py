"""A round is played in beats, and nothing is given away before playback reaches it."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QSize

from lopviz.formats import read
from lopviz.gui.canvas.figures import picture
from lopviz.gui.canvas.view import View
from lopviz.gui.export.film import beat_frames, write_gif
from lopviz.gui.export.poster import poster
from lopviz.gui.state import playback
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.lp import LPView
from lopviz.gui.widgets.theme import look
from lopviz.solver.run import record
from lopviz.trace.beats import Beat
from lopviz.trace.options import Options
from tests.gui.hands import (
    click,
    drag,
    first_round,
    look_ahead,
    nodes_of,
    press,
    unfold_cuts,
    view_of,
)
from tests.gui.pictures import Drawing, point
from tests.gui.scales import figure


def place(model):
    return model.cursor, model.beat, model.share


def test_the_arrow_keys_step_through_the_beats_and_back(window, solve_in):
    solve_in("example:fence")
    press(window, "Home")
    seen = [place(window.model)]
    for _ in range(9):
        press(window, "Right")
        seen.append(place(window.model))
    assert seen == [*((k, beat, 1) for k in range(3) for beat in Beat), (3, Beat.POINT, 1)]
    press(window, "Right")
    for earlier in reversed(seen):
        assert place(window.model) == earlier
        press(window, "Left")


def test_a_stepped_beat_moves_and_then_stops(watching, qtbot, monkeypatch):
    monkeypatch.setattr(playback, "timing", lambda model: playback.Timing(0.3, 0))
    look().set(animated=True)
    shares = []
    watching.model.beat_changed.connect(lambda: shares.append(watching.model.share))
    press(watching, "Right")
    qtbot.waitUntil(lambda: place(watching.model) == (0, Beat.SOLVE, 1))
    assert shares[0] == 0 and shares == sorted(shares)
    assert not any(
        timer.isActive() for timer in watching.playback.children() if timer.inherits("QTimer")
    )


def test_the_bar_of_beats_is_clicked_and_dragged(watching):
    bar = watching.footer.beats
    view_of(watching, "cut")
    click(bar, bar.part(Beat.POINT).center())
    assert place(watching.model) == (0, Beat.POINT, 1)
    drag(bar, bar.part(Beat.POINT).center(), bar.part(Beat.SOLVE).center())
    assert place(watching.model) == (0, Beat.SOLVE, pytest.approx(0.5, abs=0.02))


@pytest.mark.parametrize("share", [0.5, 1])
def test_the_cut_is_held_while_its_sum_drains_and_the_bound_drops(watching, example_run, share):
    index, theme = first_round(example_run, "ladder"), look().theme
    watching.model.set_cursor(index, Beat.CUT)
    cut, places = watching.model.selection.cut, nodes_of(view_of(watching, "cut"))
    watching.model.set_beat(Beat.SOLVE, share)
    before, after = (np.array(cut.values(example_run.point(k))) for k in (index, index + 1))
    now = before + share * (after - before)
    assert nodes_of(view_of(watching, "cut")) == places
    drawing, labels = Drawing.of(view_of(watching, "cut")), example_run.problem.labels
    moving = [
        [figure(x) for x in re.split("[↗↘]", w)]
        for w in drawing.words
        if re.fullmatch(r"[\d.]+[↗↘][\d.]+", w)
    ]
    changed = abs(after - before) > 0.005
    assert np.allclose(
        sorted(moving), sorted(zip(before[changed].round(2), now[changed], strict=True)), atol=0.006
    )
    arrows = [drawing.arcs()[labels[i], labels[j]] for i, j in cut.arcs]
    assert [arrow.colour == theme.ladder.name() for arrow in arrows] == changed.tolist()
    assert np.corrcoef([arrow.shaft.width for arrow in arrows], now)[0, 1] > 0.99
    (said,) = (words for words in drawing.words if words.startswith("sum "))
    sums = [float(x) for x in re.findall(r"\d[\d.]*", said)]
    assert sums == pytest.approx([before.sum(), now.sum(), 8], abs=0.006)
    (bar,) = (shape for shape in drawing.filled(theme.ladder.name()) if shape.size.real > 60)
    low, limit = bar.box[0].real, drawing.text("8").at.real
    assert 7 + (bar.box[1].real - low) / (limit - low) == pytest.approx(now.sum(), abs=0.01)
    old, new = (example_run.rounds[k].bound for k in (index, index + 1))
    bound = pytest.approx(old + share * (new - old), abs=0.01 if share == 1 else 1)
    assert figure(watching.header.standing.figures["Upper bound"]) == bound
    (written,) = (w for w in Drawing.of(view_of(watching, "bounds")).words if ", down " in w)
    assert figure(written.split(", ")[0]) == bound


def test_a_picture_does_not_depend_on_the_way_to_its_moment(qtbot, example_run):
    pictures = []
    for detour in ([], [(0, Beat.SOLVE, 0.3), (2, Beat.SOLVE, 0.9), (2, Beat.CUT, 0.2)]):
        model = Model(example_run)
        qtbot.addWidget(sheet := poster("window", model, QSize(1100, 700)))
        for moment in (*detour, (2, Beat.POINT, 0.5)):
            model.set_cursor(*moment)
            picture(sheet)
        views = [v for v in sheet.findChildren(View) if v.isVisible()]
        pictures.append(
            {(type(v), v.title): picture(v) for v in views if type(v).__name__ != "StandingView"}
        )
    assert pictures[0] == pictures[1]


def test_the_matrix_slides_with_the_point(watching, example_run):
    index = next(k for k in range(1, len(example_run)) if example_run.rounds[k].reordering)
    old, new = (np.argsort(example_run.order(k)) for k in (index - 1, index))
    node = int(abs(new - old).argmax())
    for share in (0, 0.5, 1):
        watching.model.set_cursor(index, Beat.POINT, share)
        matrix = view_of(watching, "matrix")
        assert matrix.row_span(node)[0] == pytest.approx(
            matrix.grid.y(old[node] + share * (new - old)[node])
        )


def with_another_future(trace, rounds):
    """The first rounds of `trace`, followed by copies of the last of them and no branching."""
    other = trace.before(rounds)
    for _ in range(9):
        other.append(replace(trace.rounds[rounds - 1], findings=(), dropped=None))
    other.append(trace.end)
    return other


def test_what_is_on_screen_does_not_depend_on_later_rounds(window, example_run):
    unfold_cuts(window)
    pictures = []
    for trace in (example_run, with_another_future(example_run, 5)):
        window.session.adopt(trace, cursor=3)
        parts = [view_of(window, name).parentWidget() for name in ("graph", "cut", "bounds")]
        pictures.append([picture(w) for w in (*parts, window.header, window.footer)])
        assert window.watch.docks["tree"].isHidden()
    assert pictures[0] == pictures[1]
    look_ahead(window)
    assert picture(window.footer) != pictures[0][-1]


def test_the_tree_comes_with_the_first_branching_and_home_hides_it_again(watching, example_run):
    dock, index = watching.watch.docks["tree"], example_run.tree[1].opened
    watching.playback.go_to(index - 1)
    assert dock.isHidden()
    watching.model.set_cursor(index, Beat.POINT)
    assert dock.isHidden()
    press(watching, "Right")
    watching.watch.toggle_maximised("tree")
    tree = view_of(watching, "tree")
    assert set(tree.where) == {0, 1, 2}
    bounds = [figure(w[2:]) for w in Drawing.of(tree).words if w.startswith("≤")]
    assert bounds == pytest.approx([example_run.rounds[index].node_bound] * 3, abs=0.01)
    click(tree, tree.where[2])
    assert watching.model.cursor == index
    watching.watch.restore()
    press(watching, "Home")
    assert dock.isHidden()


def test_each_panel_shows_what_answers_the_rounds_question(watching, example_run):
    def shown():
        return [watching.watch.docks[name].content.shown for name in ("matrix", "effect")]

    assert shown() == ["matrix", "effect"]
    watching.playback.go_to(ladder := first_round(example_run, "ladder"))
    assert shown() == ["why", "effect"]
    press(watching, "End")
    assert shown() == ["matrix", "lp"]
    watching.playback.go_to(ladder)
    watching.watch.docks["matrix"].content.switch.trigger()
    watching.playback.go_to(first_round(example_run, "fence"))
    assert shown() == ["matrix", "effect"]


def test_a_row_of_the_last_lp_is_lit_also_when_the_beats_have_led_there(watching, example_run):
    watching.model.set_cursor(last := len(example_run) - 1, Beat.POINT)
    cut = next(example_run.lp_rows(last))[1][0]
    watching.model.select(cut=cut)
    ink, labels = look().theme.ink.name(), example_run.problem.labels
    assert len(Drawing.of(view_of(watching, "matrix")).lines(ink)) == len(cut.arcs)
    drawn = Drawing.of(view_of(watching, "cut")).arcs()
    assert {drawn[labels[i], labels[j]].colour for i, j in cut.arcs} == {
        look().theme.family(cut.family).name()
    }
    assert watching.watch.docks["effect"].content.shown == "lp"


def test_a_click_on_a_cut_of_the_lp_outlines_its_cells_in_the_matrix(window, solve_in, qtbot):
    trace = solve_in("example:six")
    press(window, "End")
    lp, labels = view_of(window, "effect"), trace.problem.labels
    qtbot.waitUntil(lambda: lp.ready)
    line = next(text for text in Drawing.of(lp).texts if text.text.startswith("dicycle "))
    click(lp, point(line.at / lp.scale))
    nodes = line.text.removeprefix("dicycle ").split(" → ")
    drawing = Drawing.of(view_of(window, "matrix"))
    heads = [text for text in drawing.texts if text.text in labels]
    left, top = min(text.at.real for text in heads), min(text.at.imag for text in heads)
    rows = [text for text in heads if text.at.real < left + 8]
    columns = [text for text in heads if text.at.imag < top + 8]
    outlined = {
        (
            min(rows, key=lambda text: abs((text.at - box.at).imag)).text,
            min(columns, key=lambda text: abs((text.at - box.at).real)).text,
        )
        for box in drawing.lines(look().theme.ink.name())
    }
    assert outlined == set(zip(nodes, [*nodes[1:], nodes[0]], strict=True))


def test_at_its_point_a_round_names_no_cut_and_its_tracing_no_verdict(window, solve_in, qtbot):
    solve_in("example:six")
    press(window, "Home")
    window.model.set_cursor(2, Beat.POINT)
    qtbot.waitUntil(lambda: view_of(window, "effect").ready)
    assert not re.search("ladder|limit| M ", " ".join(Drawing.of(window.body).words))
    window.model.set_beat(Beat.CUT, 0.5)
    assert {"M", "Möbius ladders", "△", "dicycles"} <= set(Drawing.of(window.footer.timeline).words)
    words = Drawing.of(view_of(window, "cut")).words
    assert "adding up arc 6 of 11: 4.00 so far" in words
    assert any(re.fullmatch(r"x\(A→E\) \+ .* ≤ 8", text) for text in words)
    window.model.set_beat(Beat.SOLVE)
    assert window.header.standing.figures["Round"] == "3 to 4"


def test_a_digraph_shows_no_dicycle_before_it_is_found(window, solve_in):
    solve_in("example:imports")
    press(window, "Home")
    view, violet = view_of(window, "graph"), look().theme.dicycle.name()
    assert not any("dicycle" in words for words in Drawing.of(view).words)
    press(window, "Right")
    assert "other dicycles" in Drawing.of(view).words
    assert violet in {arrow.colour for arrow in Drawing.of(view).arrows()}


def test_the_last_rounds_proof_is_worked_out_before_the_panel_turns_to_it(window, solve_in, qtbot):
    solve_in("example:six")
    window.playback.go_to(2)
    deck = window.watch.docks["effect"].content
    qtbot.waitUntil(lambda: any(view._results for view in deck.findChildren(LPView)))
    assert deck.shown == "effect"
    press(window, "PgDown")
    assert deck.view.ready and deck.view.title == "Why it is optimal"


def test_a_digraphs_arcs_take_the_next_rounds_values(window, solve_in):
    trace = solve_in("example:imports")
    for moment, index in (((Beat.CUT, 1), 0), ((Beat.SOLVE, 1), 1), ((Beat.POINT, 1), 0)):
        window.model.set_beat(*moment)
        view = view_of(window, "graph")
        arcs = [
            view.scene.excerpt.nodes[ends]
            for ends in (view.scene.excerpt.tails, view.scene.excerpt.heads)
        ]
        wanted = trace.point(index).at(*arcs)
        assert np.array_equal(view.strokes.values[~np.isnan(wanted)], wanted[~np.isnan(wanted)])


def test_a_crowded_circle_gives_its_room_to_fractional_pairs_and_draws_each_node_once(
    window, shared
):
    trace = record(read(shared / "lolib" / "IO" / "be75np"), Options("paper"))
    window.session.adopt(trace, cursor=first_round(trace, "ladder"))
    deck = window.watch.docks["graph"].content
    assert deck.shown == "places"
    deck.switch.trigger()
    drawing, labels = Drawing.of(view_of(window, "graph")), trace.problem.labels
    touched = np.flatnonzero(window.model.point.fractional.any(axis=0))
    tags = [words for words in drawing.words if words in labels]
    assert sorted(tags) == sorted(labels[v] for v in {*touched, *window.model.selection.cut.nodes})
    assert len([s for s in drawing.shapes if s.rounded and s.fill]) == trace.problem.n


def test_a_film_of_a_beat_is_smooth_and_stored_faithfully(qtbot, example_run, tmp_path):
    model = Model(example_run)
    model.set_cursor(first_round(example_run, "ladder"))
    qtbot.addWidget(view := poster("cut", model, QSize(420, 380)))
    film = list(beat_frames(view, model, Beat.SOLVE, 12))
    write_gif(film, tmp_path / "beat.gif")
    with Image.open(tmp_path / "beat.gif") as gif:
        assert gif.n_frames == 12
        for k, (image, milliseconds) in enumerate(film):
            gif.seek(k)
            wanted = np.frombuffer(image.constBits(), np.uint8).reshape(380, 420, 4)[..., 2::-1]
            assert abs(np.asarray(gif.convert("RGB"), int) - wanted).max() < 70
            assert gif.info["duration"] == milliseconds
