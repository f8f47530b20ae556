"""The base of every picture: it paints with a QPainter, on screen or into a file."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEasingCurve, QEvent, QPointF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QAction, QHelpEvent, QPainter, QPaintEvent, QShowEvent, QSinglePointEvent
from PySide6.QtWidgets import QToolTip, QWidget

from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import Theme, font, look


class View(QWidget):
    """Override `paint`. Its units are pixels at scale 1: `scale` enlarges type and strokes.

    Actions added with `addAction` appear in the panel's menu.
    """

    title = ""
    note_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.note = ""  # a few words beside the title
        self._scale = 1.0
        self._behind = True
        self.setAccessibleName(self.title)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(60, 20)
        look().changed.connect(self.refresh)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        """Draw into `rect`, which starts at the origin and is filled with the panel's colour."""
        raise NotImplementedError

    def tooltip(self, at: QPointF) -> str:
        """Plain text on what lies at this place of the picture."""
        return ""

    def follow(self) -> None:
        """Work out what does not depend on the picture's size. See `invalidate`."""

    def invalidate(self) -> None:
        """Have `follow` called: now, or in a hidden view not until it is next drawn."""
        self._behind = True
        if self.isVisible():
            self._catch_up()
            self.update()

    def _catch_up(self) -> None:
        if self._behind:
            self._behind = False
            self.follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def refresh(self) -> None:
        self.update()

    def offer(self, text: str, slot: Callable[..., object], checked: bool | None = None) -> QAction:
        """Add an entry to the panel's menu. With `checked`, `slot` is given the switch's state."""

        def caught_up() -> None:  # the menu bar also offers the entries of a hidden view
            self._catch_up()
            slot()

        action = make_action(self, text, caught_up if checked is None else slot, checked)
        self.addAction(action)
        return action

    def set_note(self, note: str) -> None:
        if note != self.note:
            self.note = note
            self.note_changed.emit()

    @property
    def for_a_file(self) -> bool:
        """Whether the view is never on a screen, and so has no user to wait for or to click."""
        return self.window().testAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)

    @property
    def theme(self) -> Theme:
        return look().theme

    @property
    def scale(self) -> float:
        return self._scale * look().scale

    def set_scale(self, scale: float) -> None:
        """Make this one view's type and strokes larger, on top of the user's choice for all."""
        self._scale = scale
        self.refresh()

    def at(self, event: QSinglePointEvent) -> QPointF:
        """Where a mouse event falls, in the units of `paint`."""
        return event.position() / self.scale

    def draw(self, painter: QPainter, target: QRectF) -> None:
        """Paint the whole picture into `target` on any device."""
        self._catch_up()
        painter.save()
        try:
            painter.fillRect(target, self.theme.panel)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(target.topLeft())
            painter.scale(self.scale, self.scale)
            painter.setFont(font())
            self.paint(painter, QRectF(QPointF(), target.size() / self.scale))
        finally:
            painter.restore()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw(painter, QRectF(self.rect()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.tooltip(QPointF(event.pos()) / self.scale)
            QToolTip.showText(event.globalPos(), plain_tooltip(text), self)
            return True
        return super().event(event)


class Band(View):
    """A view whose height is set, and grows with its type."""

    def __init__(self, height: float) -> None:
        super().__init__()
        self._height = height
        self.refresh()

    def refresh(self) -> None:
        self.setFixedHeight(round(self._height * self.scale))
        self.update()


class Motion(QVariantAnimation):
    """A share that runs from 0 to 1 and repaints its view; always 1 when animation is off."""

    def __init__(self, view: View, milliseconds: int, eased: bool = True) -> None:
        super().__init__(view)
        self._view = view
        self._held: float | None = None
        self.due = False  # restarted since a film last looked
        self.setStartValue(0.0)
        self.setEndValue(1.0)
        self._milliseconds = milliseconds
        if eased:
            self.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self.valueChanged.connect(view.refresh)

    def restart(self) -> None:
        self.stop()
        self.due = True
        if look().animated and look().haste < 10 and self._view.isVisible():
            self.setDuration(round(self._milliseconds / look().haste))
            self.start()

    def hold(self, share: float | None) -> None:
        """Stand still at `share`, for a frame of a film; None lets go."""
        self._held = share

    @property
    def share(self) -> float:
        if self._held is not None:
            return self._held
        return float(self.currentValue()) if self.state() == self.State.Running else 1.0


class Glide(Motion):
    """An array on its way from `source` to `target`."""

    def __init__(self, view: View, milliseconds: int) -> None:
        super().__init__(view, milliseconds)
        self.jump(np.zeros(0))

    @property
    def now(self) -> np.ndarray:
        return self.source + self.share * (self.target - self.source)

    def jump(self, target: np.ndarray) -> None:
        self.source = self.target = target

    def move(self, target: np.ndarray) -> None:
        """Set out from where the array is now. To an array of another shape, jump."""
        if target.shape != self.target.shape:
            self.jump(target)
        elif not np.array_equal(target, self.target):
            self.source, self.target = self.now, target
            self.restart()
