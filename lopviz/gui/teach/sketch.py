"""A small digraph in places of its own, with a style and a text for each arc."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.cut_shape import distance, label_places
from lopviz.gui.canvas.marks import along, draw_arrow, draw_key, draw_node, value_text
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import CENTRE, draw_paragraph, draw_text
from lopviz.gui.widgets.theme import BODY, Theme
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.point import INTEGRAL
from lopviz.teaching.exhibit import Place
from lopviz.text import number

MOST_TEXTS = 48  # more would hide the drawing
MOST_HALVES = 7  # more are left to the key


@dataclass(frozen=True)
class Sketch:
    tags: Sequence[str]
    places: Sequence[Place]
    weights: Mapping[Arc, float]
    values: Mapping[Arc, float] = field(default_factory=dict)  # of an LP point or an ordering
    family: str = ""  # colours the arcs that have no value
    lit: Collection[Arc] | None = None  # the others are pale
    coefficients: bool = False  # the weights are an inequality's, so that a 1 goes without saying

    def text(self, arc: Arc) -> str:
        weighted = self.weights[arc] != 1 or not (self.coefficients or self._unweighted)
        parts = [number(self.weights[arc])] if weighted else []
        if INTEGRAL < (x := self.values.get(arc, 1)) < 1 - INTEGRAL:
            parts.append("½" if abs(x - 0.5) < INTEGRAL else value_text(x))
        return " × ".join(parts)

    @property
    def fractions(self) -> list[float]:
        return [x for x in self.values.values() if INTEGRAL < x < 1 - INTEGRAL]

    @property
    def all_halves(self) -> bool:
        return all(abs(x - 0.5) < INTEGRAL for x in self.fractions)

    @property
    def _unweighted(self) -> bool:
        return all(weight == 1 for weight in self.weights.values())

    def stroke(self, arc: Arc, theme: Theme) -> tuple[QColor, float, bool]:
        """The colour, the width, and whether it is dashed."""
        if self.lit is not None and arc not in self.lit:
            return theme.tint(theme.muted, 0.3), 1.1, False
        if arc not in self.values:
            return theme.family(self.family) if self.family else theme.muted, 2.2, False
        if self.values[arc] <= INTEGRAL:
            return theme.backward, 1.3, True
        whole = self.values[arc] >= 1 - INTEGRAL
        return (theme.forward, 2.2, False) if whole else (theme.ink, 2.6, True)

    def bend(self, arc: Arc) -> float:
        return 0.09 if arc[::-1] in self.weights else 0.0


@dataclass(frozen=True)
class Frame:
    """Where the unit square lies in a picture, and how large the nodes are."""

    box: QRectF
    radius: float

    @classmethod
    def fit(cls, rect: QRectF, n: int, stretch: float = 1.5) -> Frame:
        side = min(rect.width(), rect.height())
        radius = max(
            4.0, min(17.0, side / 12, side / (5.6 * max(n, 1) ** 0.5), 1.25 * side / max(n, 1))
        )
        width, height = (max(1, s - 2 * radius - 12) for s in (rect.width(), rect.height()))
        box = QRectF(0, 0, min(width, stretch * height), min(height, max(stretch - 0.4, 1) * width))
        box.moveCenter(rect.center())
        return cls(box, radius)

    def point(self, place: Place) -> QPointF:
        box = self.box
        return QPointF(box.x() + place.real * box.width(), box.y() + place.imag * box.height())

    def place(self, at: QPointF) -> Place:
        box = self.box
        x, y = (at.x() - box.x()) / box.width(), (at.y() - box.y()) / box.height()
        return complex(min(1, max(0, x)), min(1, max(0, y)))


def draw_sketch(
    painter: QPainter, frame: Frame, sketch: Sketch, theme: Theme, marked: int | Arc | None = None
) -> None:
    where = [frame.point(place) for place in sketch.places]
    crowded = len(sketch.weights) > MOST_TEXTS
    thin = 0.45 if crowded else 0.75 if frame.radius < 11 else 1
    for arc in sorted(
        sketch.weights, key=lambda arc: (arc == marked, sketch.stroke(arc, theme)[1])
    ):
        colour, width, dashed = sketch.stroke(arc, theme)
        draw_arrow(
            painter,
            where[arc[0]],
            where[arc[1]],
            theme.ink if arc == marked else colour,
            4 if arc == marked else width * thin,
            dashed=dashed,
            clear=frame.radius + 2,
            bend=sketch.bend(arc),
        )
    if not crowded:
        _draw_texts(painter, where, sketch, theme)
    for node, at in enumerate(where):
        draw_node(painter, at, frame.radius, sketch.tags[node], theme, selected=node == marked)


def _draw_texts(painter: QPainter, where: list[QPointF], sketch: Sketch, theme: Theme) -> None:
    texts = {arc: sketch.text(arc) for arc in sketch.weights}
    arcs = sorted(texts, key=lambda arc: not texts[arc])  # the first have the best of the places
    lines = [QLineF(where[tail], where[head]) for tail, head in arcs]
    spots = label_places(lines, [sketch.bend(arc) for arc in arcs], BODY)
    many = len(sketch.fractions) > MOST_HALVES
    for arc, line, at in zip(arcs, lines, spots, strict=True):
        half = texts[arc] == "½"
        keyed = half and sketch.all_halves and (many or line.length() < 70)
        if texts[arc] and not keyed and (sketch.lit is None or arc in sketch.lit):
            size = BODY + 3 * half
            draw_text(painter, at, texts[arc], theme.ink, size, CENTRE, backing=theme.panel)


class SketchView(View):
    """Model-free. `footing` is a line of text below the drawing."""

    stretch = 1.5

    def __init__(self, title: str = "") -> None:
        self.title = title
        super().__init__()
        self.sketch = Sketch((), (), {})
        self.footing = ""
        self.marked: int | Arc | None = None
        self.frame = Frame(QRectF(0, 0, 1, 1), 1)

    def set_sketch(self, sketch: Sketch, footing: str = "") -> None:
        self.sketch, self.footing = sketch, footing
        self.setAccessibleDescription(footing)
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, values = self.theme, self.sketch.values.values()
        foot = QRectF(8, rect.bottom() - 32, rect.width() - 16, 30)
        if self.footing:
            draw_paragraph(painter, foot, self.footing, theme.ink, BODY + 1)
        key = QRectF(10, (foot.top() if self.footing else rect.bottom()) - 22, foot.width(), 20)
        if values:
            entries = [("arrow", theme.forward, "kept: x = 1")]
            if self.sketch.fractions:
                entries.append(
                    ("dashed", theme.ink, "x = ½" if self.sketch.all_halves else "0 < x < 1")
                )
            if min(values) <= INTEGRAL:
                entries.append(("dashed", theme.backward, "lost: x = 0"))
            draw_key(painter, key, entries, theme)
        self.frame = Frame.fit(
            QRectF(0, 0, rect.width(), key.top()), len(self.sketch.places), self.stretch
        )
        draw_sketch(painter, self.frame, self.sketch, theme, self.marked)

    def node_at(self, at: QPointF) -> int | None:
        gaps = [QLineF(self.frame.point(place), at).length() for place in self.sketch.places]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= self.frame.radius + 3 else None

    def arc_at(self, at: QPointF) -> Arc | None:
        def gap(arc: Arc) -> float:
            tail, head = (self.frame.point(self.sketch.places[node]) for node in arc)
            bends = [along(tail, head, k / 4, self.sketch.bend(arc)) for k in range(5)]
            return min(distance(at, QLineF(bends[k], bends[k + 1])) for k in range(4))

        nearest = min(self.sketch.weights, key=gap, default=None)
        return nearest if nearest is not None and gap(nearest) <= 8 else None

    def thing_at(self, at: QPointF) -> int | Arc | None:
        return self.arc_at(at) if (node := self.node_at(at)) is None else node

    def mark(self, thing: int | Arc | None) -> None:
        if thing != self.marked:
            self.marked = thing
            self.update()

    def tooltip(self, at: QPointF) -> str:
        if not isinstance(arc := self.thing_at(at), tuple):
            return ""
        sketch = self.sketch
        text = f"{sketch.tags[arc[0]]} → {sketch.tags[arc[1]]}: {number(sketch.weights[arc])}"
        return text + (f", x = {value_text(sketch.values[arc])}" if arc in sketch.values else "")
