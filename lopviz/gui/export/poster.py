"""A view, or all of them, made only to be drawn into a file."""

from __future__ import annotations

from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget
from shiboken6 import isValid

from lopviz.gui.canvas.view import Motion
from lopviz.gui.shell.strips import Footer, Header
from lopviz.gui.state.model import Model
from lopviz.gui.views.pane import ViewClass, view_class
from lopviz.gui.watch.page import WatchPage
from lopviz.gui.widgets.forms import column, inset

SIZES = {"window": QSize(1600, 960), "tree": QSize(1200, 600), "bounds": QSize(1200, 600)}
_SQUARE = QSize(1000, 1000)


def poster(
    name: str,
    model: Model,
    size: QSize | None = None,
    owner: QWidget | None = None,
    kind: ViewClass | None = None,
) -> QWidget:
    """The view of this name, or for "window" all the panels without their buttons.

    `kind` takes the place of the view's usual class.
    """
    size = size or SIZES.get(name, _SQUARE)
    widget: QWidget
    if name == "window":
        widget = _all_panels(model)
    else:
        widget = view = (kind or view_class(name, model.trace))(model)
        crowded = name in ("graph", "matrix") and model.problem is not None and model.problem.n > 40
        usual = 300 if name in ("tree", "bounds") else 1000 if crowded else 560
        view.set_scale(max(1.0, min(size.width() / 600, size.height() / usual)))
    widget.setParent(owner, Qt.WindowType.Window)
    widget.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    widget.setFixedSize(size)
    widget.show()
    settle()
    return widget


def settle() -> None:
    """Let layouts catch up, as they would in the event loop."""
    for _ in range(3):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


def glides(widget: QWidget) -> bool:
    """Whether something in `widget` has set out for a new place."""
    return any(motion.due for motion in widget.findChildren(Motion))


def hold_motions(widget: QWidget, share: float) -> None:
    """Nodes glide to new places in their own time on screen; stop them at `share` of their way."""
    for motion in widget.findChildren(Motion):
        if motion.due:
            motion.hold(share * share * (3 - 2 * share))


def release_motions(widget: QWidget) -> None:
    """Bring what `hold_motions` has held to its end."""
    for motion in widget.findChildren(Motion):
        motion.stop()
        motion.hold(None)
        motion.due = False


def discard(widget: QWidget) -> None:
    """Destroy a widget now, for there may be no event loop to do it. Its owner may have done so."""
    if isValid(widget):
        widget.deleteLater()
        QCoreApplication.sendPostedEvents(widget, QEvent.Type.DeferredDelete)


def _all_panels(model: Model) -> QWidget:
    sheet = QWidget()
    parts = Header(model), WatchPage(model), Footer(model)
    sheet.setLayout(inset(column(*parts, stretch=1, spacing=6), 6))
    for button in sheet.findChildren(QToolButton):
        button.hide()
    return sheet
