"""Reads what a picture says from its exported SVG or its pixels, knowing nothing of its painter.

All places are in the widget's own pixels, so a click can be aimed at whatever is found. A place is
a complex number, x + yj, with y growing downwards. Colours are strings such as "#c2202b", which
`QColor.name()` gives. Clipping is ignored: use `pixel` to ask whether something can be seen.
"""

import re
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QFontMetricsF, QTransform

from lopviz.gui.canvas.figures import save_picture

_NUMBER = r"-?\d*\.?\d+(?:e[-+]?\d+)?"


@dataclass(frozen=True)
class Text:
    text: str
    at: complex  # its middle
    start: complex  # the two ends of its middle line
    end: complex
    size: float
    colour: str
    bold: bool


@dataclass(frozen=True)
class Shape:
    """A line, curve, polygon, rectangle or ellipse, as a chain of points."""

    points: tuple[complex, ...]
    fill: str | None
    stroke: str | None
    width: float
    dashes: tuple[float, ...]  # the lengths of dash and gap, in widths; empty if solid
    opacity: float
    rounded: bool

    @property
    def box(self):
        """The top left and the bottom right corner."""
        xs, ys = np.real(self.points), np.imag(self.points)
        return complex(xs.min(), ys.min()), complex(xs.max(), ys.max())

    @property
    def at(self):
        return sum(self.box) / 2

    @property
    def size(self):
        return self.box[1] - self.box[0]

    def holds(self, at):
        low, high = self.box
        return low.real <= at.real <= high.real and low.imag <= at.imag <= high.imag

    def distance(self, at):
        """How far the outline passes from a place."""
        return min(_from_segment(at, a, b) for a, b in pairwise(self.points))


@dataclass(frozen=True)
class Arrow:
    tail: complex
    tip: complex
    shaft: Shape

    @property
    def colour(self):
        return self.shaft.stroke

    @property
    def style(self):
        """Whether it is "solid", "dashed" or "dotted"."""
        if not self.shaft.dashes:
            return "solid"
        dash, gap = self.shaft.dashes[:2]
        return "dashed" if dash > gap else "dotted"


@dataclass(frozen=True)
class Node:
    """A filled round shape, and the text in it, if any."""

    text: str
    at: complex
    shape: Shape

    @property
    def fill(self):
        return self.shape.fill


class Drawing:
    """The texts and shapes of an SVG, each in the order of painting."""

    def __init__(self, svg):
        self.texts, self.shapes = [], []
        self._read(ElementTree.fromstring(svg), {}, QTransform())

    @classmethod
    def of(cls, widget):
        """Export a widget as the user would, and read it.

        The export of a titled view has a heading, which the screen has not. It is left out, so
        that places agree with the screen's.
        """
        title = getattr(widget, "title", None)
        with tempfile.TemporaryDirectory() as folder:
            if isinstance(title, str):
                widget.title = ""
            try:
                save_picture(widget, path := Path(folder, "picture.svg"))
            finally:
                if isinstance(title, str) and not widget.title:
                    widget.title = title
            return cls(path.read_bytes())

    @property
    def words(self):
        return [text.text for text in self.texts]

    def text(self, words):
        """The one text that reads just so."""
        found = [text for text in self.texts if text.text == words]
        assert len(found) == 1, f"{words!r} is written {len(found)} times among {self.words}"
        return found[0]

    def text_near(self, at):
        return min(self.texts, key=lambda text: abs(text.at - at))

    def lines(self, colour=None):
        """The shapes that are stroked and not filled, but for the shafts of arrows."""
        shafts = {id(arrow.shaft) for arrow in self.arrows()}
        strokes = (s for s in self.shapes if s.stroke and not s.fill and id(s) not in shafts)
        return [shape for shape in strokes if colour in (None, shape.stroke)]

    def filled(self, colour):
        return [shape for shape in self.shapes if shape.fill == colour]

    def arrows(self):
        """Each stroke that has a filled triangle of its colour at one end."""
        heads = [s for s in self.shapes if s.fill and not s.rounded and len(set(s.points)) == 3]
        strokes = [s for s in self.shapes if s.stroke and not s.fill]
        if not heads or not strokes:
            return []
        ends = np.array([(shape.points[0], shape.points[-1]) for shape in strokes])
        colours = np.array([shape.stroke for shape in strokes])
        arrows = []
        for head in heads:
            corners = list(set(head.points))
            tip = max(corners, key=lambda c: sum(abs(c - other) for other in corners))
            neck = 0.2 * tip + 0.4 * (sum(corners) - tip)
            apart = np.abs(ends - neck) + np.where(colours == head.fill, 0, np.inf)[:, None]
            stroke, end = np.unravel_index(apart.argmin(), apart.shape)
            if apart[stroke, end] <= abs(tip - neck):
                arrows.append(Arrow(complex(ends[stroke, 1 - end]), tip, strokes[stroke]))
        return arrows

    def nodes(self):
        """The discs and pills. Of several at one place, the last painted counts."""
        found = {}
        for shape in self.shapes:
            if shape.rounded and shape.fill:
                near = (t.text for t in self.texts if abs(t.at - shape.at) < 0.25 * t.size)
                place = round(shape.at.real), round(shape.at.imag)
                found[place] = Node(next(near, ""), shape.at, shape)
        return list(found.values())

    def node(self, text):
        """The last painted of the nodes with this text in them."""
        return [node for node in self.nodes() if node.text == text][-1]

    def arcs(self):
        """The arrows that run from node to node, by the texts of their tail and head."""
        nodes, arcs = self.nodes(), {}
        for arrow in self.arrows():
            tail, head = _node_by(nodes, arrow.tail), _node_by(nodes, arrow.tip)
            if tail and head and tail is not head:
                arcs[tail.text, head.text] = arrow
        return arcs

    def edges(self):
        """The plain lines that run from node to node, by the set of those nodes' texts."""
        nodes, edges = self.nodes(), {}
        for line in self.lines():
            first, last = _node_by(nodes, line.points[0]), _node_by(nodes, line.points[-1])
            if first and last and first is not last:
                edges[frozenset((first.text, last.text))] = line
        return edges

    def _read(self, element, style, transform):
        tag = element.tag.rpartition("}")[2]
        if tag in ("defs", "clipPath"):
            return
        style = style | element.attrib
        if own := element.get("transform"):
            transform = QTransform(*_numbers(own)) * transform
        if tag == "text":
            self.texts.append(_text(element.text or "", style, transform))
        for points in _outlines(tag, element.attrib):
            rounded = tag in ("circle", "ellipse") or "C" in element.get("d", "")
            self.shapes.append(_shape(points, style, transform, rounded))
        for child in element:
            self._read(child, style, transform)


def pixels(widget):
    """The widget as on the screen: an array of rows, in which each pixel is 0xRRGGBB."""
    image = widget.grab().toImage()
    image = image.convertToFormat(image.Format.Format_RGB32)
    rows = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return rows[:, : image.width()] & 0xFFFFFF


def pixel(image, at):
    """The colour at a place of what `pixels` gave."""
    return f"#{image[int(at.imag), int(at.real)]:06x}"


def places_of(image, colour):
    """The places of all pixels of just this colour."""
    ys, xs = np.nonzero(image == int(colour[1:], 16))
    return xs + 0.5 + 1j * (ys + 0.5)


def point(at):
    """A place as Qt wants it, to aim the mouse."""
    return QPointF(at.real, at.imag)


def _numbers(text):
    return [float(number) for number in re.findall(_NUMBER, text)]


def _points(text):
    numbers = _numbers(text)
    return [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]


def _mapped(transform, at):
    return complex(*transform.map(point(at)).toTuple())


def _outlines(tag, attributes):
    def get(*names):
        return complex(*(float(attributes.get(name, attributes.get("r", 0))) for name in names))

    if tag in ("polyline", "polygon"):
        return [_points(attributes["points"])]
    if tag == "rect":
        corner, size = get("x", "y"), get("width", "height")
        return [[corner + step for step in (0, size.real, size, 1j * size.imag, 0)]]
    if tag in ("circle", "ellipse"):
        radii, turns = get("rx", "ry"), np.linspace(0, 2 * np.pi, 17)
        return [get("cx", "cy") + radii.real * np.cos(turns) + 1j * radii.imag * np.sin(turns)]
    if tag == "path":
        return [_flattened(part) for part in attributes["d"].split("M")[1:]]
    return []


def _flattened(part):
    points = []
    for command, numbers in re.findall(r"([LC]?)([^LC]+)", part):
        if command == "C":
            a, (b, c, d), t = points[-1], _points(numbers), np.linspace(0, 1, 9)[1:]
            points.extend((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
        else:
            points.extend(_points(numbers))
    return points


def _shape(points, style, transform, rounded):
    fill, stroke = (style.get(key, "none") for key in ("fill", "stroke"))
    width = float(style.get("stroke-width", 1)) or 1.0
    dashes = tuple(length / width for length in _numbers(style.get("stroke-dasharray", "")))
    if style.get("vector-effect") != "non-scaling-stroke":
        width *= abs(transform.determinant()) ** 0.5
    return Shape(
        tuple(_mapped(transform, at) for at in points),
        None if fill == "none" else fill,
        None if stroke == "none" else stroke,
        width,
        dashes,
        float(style.get("stroke-opacity" if fill == "none" else "fill-opacity", 1)),
        rounded,
    )


def _text(words, style, transform):
    size, bold = float(style["font-size"]), style.get("font-weight") in ("bold", "600", "700")
    face = QFont(style["font-family"])
    face.setPixelSize(max(1, round(size)))
    face.setBold(bold)
    face.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    left = complex(float(style["x"]), float(style["y"]) - 0.36 * size)
    right = left + QFontMetricsF(face).horizontalAdvance(words)
    start, end = _mapped(transform, left), _mapped(transform, right)
    size *= abs(transform.determinant()) ** 0.5
    return Text(words, (start + end) / 2, start, end, size, style["fill"], bold)


def _from_segment(at, a, b):
    share = ((at - a) * (b - a).conjugate()).real / (abs(b - a) ** 2 or 1)
    return abs(at - a - min(1, max(0, share)) * (b - a))


def _node_by(nodes, at):
    """The node that a line's end lies in or touches."""

    def apart(node):
        return min(abs(node.at - at), node.shape.distance(at))

    node = min(nodes, key=apart, default=None)
    return node if node is not None and apart(node) <= 16 else None
