"""The pictures of a page, as shapes. A shape that many pictures share is kept once."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Hashable, Iterator
from itertools import groupby, pairwise
from typing import Any

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.figures import svg_of
from lopviz.gui.canvas.heatmap.view import Heatmap
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import text_width

# Qt writes a flat list of groups, one for each state of the painter, and escapes all text.
_CLIP = re.compile(r'<clipPath id="(\w+)">\s*<path [^>]*? d="([^"]*)"')
_CLIPPED = re.compile(r'url\(#(\w+)\)"><g ')
_GROUP = re.compile(r"<g ([^>]*)>\s*(<[^/g].*)", re.S)
_ELEMENT = re.compile(r"<(\w+) ([^>]*)>([^<]*)")
_ATTRIBUTE = re.compile(r'([\w:-]+)="([^"]*)"')
_FRACTION = re.compile(r"-?\d+(?:\.\d+)?e[-+]\d+|-?\d+\.\d+")
_UNMOVED = "matrix(1,0,0,1,0,0)"
_OF_TEXT = ("fill", "fill-opacity", "font-size", "font-weight", "font-style", "opacity")
_MOST_ROWS = 100  # of a matrix in shapes; more take seconds a frame, and cells too small to see
_REMEMBERED = 50_000  # groups

Attributes = dict[str, str]


def painted(view: View, size: QSize) -> str:
    """Have `view` paint itself as SVG, with `size` in the units of its `paint`."""
    if isinstance(view, Heatmap):
        view.most_shapes = _MOST_ROWS

    def paint(painter: QPainter) -> None:
        painter.scale(1 / view.scale, 1 / view.scale)
        view.draw(painter, QRectF(0, 0, *(QSizeF(size) * view.scale).toTuple()))

    return svg_of(paint, size).decode(errors="replace")


class _Numbered(dict[Hashable, int]):
    """Gives each new thing the next number."""

    def __missing__(self, thing: Hashable) -> int:
        self[thing] = len(self)
        return self[thing]


class Album:
    """A picture is a list of shapes, and a shape is the number of its style with a geometry.

    The geometry is a path; or x, y, width and a text; or x, y, width, height and an image.
    """

    def __init__(self) -> None:
        self.weight = 0  # about as many bytes as `to_json` takes before it is compressed
        self._styles, self._shapes, self._pictures = _Numbered(), _Numbered(), _Numbered()
        self._groups: dict[tuple[str, str], list[int]] = {}

    def add(self, svg: str) -> int:
        """Take in a picture that was `painted`, and give its number."""
        if len(self._groups) > _REMEMBERED:
            self._groups.clear()
        clips, shapes = dict(_CLIP.findall(svg)), list[int]()
        for markup in svg.split("</g>"):
            clip = clips[found[1]] if clips and (found := _CLIPPED.search(markup)) else ""
            if (known := self._groups.get((clip, markup))) is None:
                known = [self._number(shape) for shape in self._read(clip, markup)]
                self._groups[clip, markup] = known
            shapes += known
        if tuple(shapes) not in self._pictures:
            self.weight += 2 * len(shapes)
        return self._pictures[tuple(shapes)]

    def to_json(self) -> dict[str, Any]:
        """A picture gives each shape's number less the one before, which compresses far better."""
        styles: list[Any] = list(self._styles)
        pictures: list[Any] = list(self._pictures)
        return {
            "styles": [dict(style) for style in styles],
            "shapes": list(self._shapes),
            "pictures": [[b - a for a, b in pairwise((0, *shapes))] for shapes in pictures],
        }

    def _number(self, shape: tuple[Any, ...]) -> int:
        if shape not in self._shapes:
            self.weight += 12 + len(shape[-1])
        return self._shapes[shape]

    def _style(self, attributes: Attributes) -> int:
        return self._styles[tuple(attributes.items())]

    def _read(self, clip: str, markup: str) -> Iterator[tuple[Any, ...]]:
        if (group := _GROUP.search(markup)) is None:
            return
        state, body = group.groups()
        given = dict(_ATTRIBUTE.findall(state))
        transform = given.pop("transform", _UNMOVED)
        across, down, *_ = map(float, transform[len("matrix(") : -1].split(","))
        digits = 1 + max(0, round(math.log10(math.hypot(across, down) or 1)))
        placed = {"clip": _rounded(clip, 1)} if clip else {}
        if transform != _UNMOVED:
            placed["transform"] = transform
        drawn = {name: value for name, value in given.items() if not name.startswith("font")}
        solid = drawn.get("stroke") == "none" and drawn.get("fill-opacity") == "1"
        for tag, elements in groupby(_ELEMENT.findall(body), key=lambda element: element[0]):
            parts = [(dict(_ATTRIBUTE.findall(words)), text) for _, words, text in elements]
            if tag == "rect" and solid:  # the cells of a matrix that have one colour
                outline = "".join(_outline(tag, own) for own, _ in parts)
                yield self._style(drawn | placed), _rounded(outline, digits)
                continue
            for own, text in parts:
                if tag == "text":
                    yield self._text(given | own, placed, html.unescape(text), digits)
                elif tag == "image":
                    box = (float(own[name]) for name in ("x", "y", "width", "height"))
                    yield self._style(placed), *box, own["xlink:href"]
                else:
                    kept = {n: own[n] for n in ("fill", "fill-rule", "vector-effect") if n in own}
                    yield self._style(drawn | kept | placed), _rounded(_outline(tag, own), digits)

    def _text(self, own: Attributes, placed: Attributes, text: str, digits: int) -> tuple[Any, ...]:
        """The width goes with it, so that a device with other fonts keeps the picture's layout."""
        style = self._style({name: own[name] for name in _OF_TEXT if name in own} | placed)
        width = text_width(text, float(own["font-size"]), int(own["font-weight"]) > 500)
        return style, *(round(float(v), digits) for v in (own["x"], own["y"], width)), text


def _outline(tag: str, own: Attributes) -> str:
    match tag:
        case "path":
            return own["d"]
        case "polyline":
            return f"M{own['points']}"
        case "polygon":
            return f"M{own['points']}Z"
        case "rect":
            return f"M{own['x']},{own['y']}h{own['width']}v{own['height']}H{own['x']}Z"
        case "circle" | "ellipse":
            across, down = (round(float(own.get("r") or own[name]), 1) for name in ("rx", "ry"))
            half = f"a{across},{down} 0 0 0 "
            start = f"M{float(own['cx']) - across},{own['cy']}"
            return f"{start}{half}{2 * across},0{half}{-2 * across},0Z"
    raise ValueError(f"A page cannot hold the SVG element {tag}.")


def _rounded(path: str, digits: int) -> str:
    return _FRACTION.sub(lambda number: f"{round(float(number[0]), digits):g}", path).strip()
