"""However little room the docks or large type leave a view, it still paints."""

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from lopviz.gui.canvas.view import View
from tests.gui.hands import first_round

# Margins are whole pixels, so only a sweep finds the size that leaves a plot exactly none.
SIZES = [(width, 150) for width in range(20, 130)] + [(200, height) for height in range(8, 90)]


@pytest.mark.parametrize("example", ["random-20", "imports"])
def test_every_view_paints_at_every_small_size(window, solve_in, qtbot, example):
    trace = solve_in(f"example:{example}")
    window.playback.go_to(first_round(trace, "ladder"))
    image, painted = QImage(200, 150, QImage.Format.Format_RGB32), set()
    for workspace in ("Watch", "Debug", "Inspect", "Teach"):
        window.workspaces.open(workspace)
        for view in window.findChildren(View):
            if type(view) not in painted:
                painted.add(type(view))
                for width, height in SIZES:
                    with QPainter(image) as painter:
                        view.draw(painter, QRectF(0, 0, width, height))
    assert len(painted) > 15
