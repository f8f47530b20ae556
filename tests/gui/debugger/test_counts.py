"""What the debugger's bars and lists of cuts say."""

import pytest

from lopviz.gui.debug.counts import CountsView
from lopviz.gui.widgets.theme import look
from tests.gui.hands import click
from tests.gui.pictures import Drawing, point
from tests.gui.scales import rows_of


def test_each_reason_has_a_bar_as_long_as_its_count(qtbot):
    qtbot.addWidget(view := CountsView())
    view.resize(400, 200)
    view.show_counts({"too light": 300, "<b>a chord": 1200}, 60, "too light", True, clickable=True)
    drawing, theme = Drawing.of(view), look().theme
    assert rows_of(drawing) == [
        ["<b>a chord", "1,200"],
        ["too light", "300"],
        ["became cuts", "60"],
    ]
    assert [text.text for text in drawing.texts if text.bold] in (
        ["300", "too light"],
        ["too light", "300"],
    )
    bars = drawing.filled(theme.faint.name()) + drawing.filled(
        theme.tint(theme.highlight, 0.3).name()
    )
    for bar, reason, share in zip(
        bars, ("<b>a chord", "too light", "became cuts"), (1, 0.25, 0.05), strict=True
    ):
        assert bar.holds(drawing.text(reason).start)
        assert bar.size.real == pytest.approx(share * bars[0].size.real, abs=1)
    with qtbot.waitSignal(view.chosen) as chosen:
        click(view, point(drawing.text("300").at))
    assert chosen.args == ["too light"]


def test_a_cut_to_choose_is_listed_with_its_own_violation(user):
    user.open()
    user.window.playback.go_to(19)
    user.menu("Take the wheel")
    panel, labels = user.page.manual_round, user.model.problem.labels
    rows = rows_of(Drawing.of(panel.list))[1:]
    cuts = {" ".join(labels[v] for v in cut.nodes): cut for cut in panel.cuts}
    assert len({row[2] for row in rows}) > 1
    for _, nodes, violation in rows:
        assert float(violation) == pytest.approx(cuts[nodes].violation(user.model.point), abs=1e-4)
