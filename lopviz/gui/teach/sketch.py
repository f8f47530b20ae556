"""A small digraph in places of its own, with a style and a text for each arc."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, Frame
from lopviz.gui.canvas.marks import draw_key, value_text
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_paragraph, draw_text
from lopviz.gui.widgets.theme import BODY, Theme
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.point import INTEGRAL
from lopviz.teaching.exhibit import Place
from lopviz.text import number

MOST_TEXTS = 48  # more would hide the drawing
MOST_HALVES = 7  # more are left to the key
_SHORT = 70  # an arc with less length has no room for its ½


def fraction_text(x: float) -> str:
    """
    >>> fraction_text(0.5), fraction_text(0.25), fraction_text(1)
    ('½', '0.25', '')
    """
    if not INTEGRAL < x < 1 - INTEGRAL:
        return ""
    return "½" if abs(x - 0.5) < INTEGRAL else value_text(x)


@dataclass(frozen=True)
class Sketch:
    """A digraph with a place in the unit square for each node, and perhaps values on its arcs."""

    tags: Sequence[str]
    places: Sequence[Place]
    weights: Mapping[Arc, float]
    values: Mapping[Arc, float] = field(default_factory=dict)  # of an LP point or an ordering
    family: str = ""  # colours the arcs that have no value
    lit: Collection[Arc] | None = None  # the others are pale
    coefficients: bool = False  # the weights are an inequality's, so that a 1 goes without saying

    def text(self, arc: Arc) -> str:
        weighted = self.weights[arc] != 1 or not (self.coefficients or self._unweighted)
        weight = number(self.weights[arc]) if weighted else ""
        return " × ".join(filter(None, [weight, fraction_text(self.values.get(arc, 1))]))

    @property
    def numbers(self) -> str:
        """What the numbers on the arcs are, where the key to the values does not say it."""
        if self._unweighted or len(self.weights) > MOST_TEXTS:
            return ""
        weight = "coefficient" if self.coefficients else "weight"
        return f"numbers: {weight} × x" if self.fractions else f"numbers: {weight}s"

    @property
    def fractions(self) -> list[float]:
        return [x for x in self.values.values() if INTEGRAL < x < 1 - INTEGRAL]

    @property
    def all_halves(self) -> bool:
        return all(abs(x - 0.5) < INTEGRAL for x in self.fractions)

    @property
    def _unweighted(self) -> bool:
        return all(weight == 1 for weight in self.weights.values())

    def arrow(self, arc: Arc, theme: Theme) -> Arrow:
        if self.lit is not None and arc not in self.lit:
            return Arrow(*arc, theme.tint(theme.muted, 0.3), 1.1)
        if (x := self.values.get(arc)) is None:
            colour, width, x = theme.family(self.family) if self.family else theme.muted, 2.2, 1
        elif x <= INTEGRAL:
            colour, width = theme.backward, 2.1
        else:
            colour, width = (theme.forward, 2.2) if x >= 1 - INTEGRAL else (theme.ink, 2.6)
        return Arrow(*arc, colour, width, x, self.text(arc), size=BODY)


def draw_sketch(
    painter: QPainter, frame: Frame, sketch: Sketch, theme: Theme, marked: int | Arc | None = None
) -> Diagram:
    discs = [
        Disc.round(v, frame.on_paper(place), frame.radius, sketch.tags[v], selected=v == marked)
        for v, place in enumerate(sketch.places)
    ]
    arrows = [sketch.arrow(arc, theme) for arc in sketch.weights]
    crowded = len(arrows) > MOST_TEXTS
    # Halves are all written or all left to the key, or the bare ones would look like other values.
    lengths = [abs(discs[a.head].at - discs[a.tail].at) for a in arrows if a.text == "½"]
    cramped = len(sketch.fractions) > MOST_HALVES or min(lengths, default=_SHORT) < _SHORT
    for arrow in arrows:
        arrow.width *= 0.45 if crowded else 0.75 if frame.radius < 11 else 1
        if (arrow.tail, arrow.head) == marked:
            arrow.colour, arrow.width = theme.ink, 4
        if crowded:
            arrow.text = ""
        elif arrow.text == "½":
            arrow.text, arrow.size = "" if sketch.all_halves and cramped else "½", BODY + 3
    diagram = Diagram(dict(enumerate(discs)), sorted(arrows, key=lambda arrow: arrow.width))
    diagram.paint(painter, theme)
    return diagram


class SketchView(View):
    """Draws a sketch, and needs no model. `footing` is a line of text below the drawing."""

    stretch = 1.5
    reach = 8  # within which an arc is hit

    def __init__(self, title: str = "") -> None:
        self.title = title
        super().__init__()
        self.sketch = Sketch((), (), {})
        self.footing = ""
        self.marked: int | Arc | None = None
        self.frame, self.diagram = Frame(QRectF(0, 0, 1, 1), 1), Diagram()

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
                entries.append(("dotted", theme.backward, "lost: x = 0"))
            draw_key(painter, key, entries, theme)
        if numbers := self.sketch.numbers:
            key.translate(0, -17 if values else 0)
            draw_text(painter, QPointF(key.left(), key.center().y()), numbers, theme.muted)
        self.frame = Frame.fit(
            QRectF(0, 0, rect.width(), key.top()), len(self.sketch.places), self.stretch
        )
        self.diagram = draw_sketch(painter, self.frame, self.sketch, theme, self.marked)

    def node_at(self, at: QPointF) -> int | None:
        """Find the node that was painted there, unless an edit has since taken it away."""
        node = self.diagram.node_at(at)
        return node if node in range(len(self.sketch.places)) else None

    def thing_at(self, at: QPointF) -> int | Arc | None:
        if (node := self.node_at(at)) is not None:
            return node
        arc = self.diagram.arc_at(at, self.reach)
        return arc if arc in self.sketch.weights else None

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
