"""Reads a chart as its reader does, from the labels on its axes, and a table from its lines."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np


def figure(words):
    """The number that a label such as "−1,200" or "77.5 %" stands for, or None."""
    plain = words.replace(",", "").replace("−", "-").removesuffix(" %")
    return float(plain) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", plain) else None


@dataclass(frozen=True)
class Scale:
    """The labelled values of an axis, rising, and the pixel at which each stands."""

    values: np.ndarray
    places: np.ndarray

    @classmethod
    def up(cls, texts):
        """From the longest column of figures that end flush."""
        return cls._of(texts, lambda text: text.end.real, lambda text: text.at.imag)

    @classmethod
    def across(cls, texts):
        """From the longest line of figures."""
        return cls._of(texts, lambda text: text.at.imag, lambda text: text.at.real)

    @classmethod
    def _of(cls, texts, shared, own):
        figures = [text for text in texts if figure(text.text) is not None]
        groups = ([t for t in figures if abs(shared(t) - shared(one)) < 1.5] for one in figures)
        ticks = sorted((figure(text.text), own(text)) for text in max(groups, key=len))
        assert len(ticks) > 1, "an axis needs two labels"
        return cls(*np.array(ticks).T)

    def place(self, value):
        """Where a value lies if the scale is even, which is checked."""
        slope, start = np.polyfit(self.values - self.values[0], self.places, 1)
        assert np.abs(start + slope * (self.values - self.values[0]) - self.places).max() < 1
        return start + slope * (np.asarray(value) - self.values[0])

    def agrees(self, value, place):
        """Whether a place is on the right side of every label of a rising, uneven scale."""
        return bool(
            (place >= self.places[self.values >= value] - 1.5).all()
            and (place <= self.places[self.values <= value] + 1.5).all()
        )


def heights_at(shapes, x):
    """The heights at which the outlines of these shapes cross an upright line."""
    return [
        a.imag + (b.imag - a.imag) * (x - a.real) / (b.real - a.real)
        for shape in shapes
        for a, b in zip(shape.points, shape.points[1:], strict=False)
        if min(a.real, b.real) <= x < max(a.real, b.real)
    ]


def lines_of(drawing):
    """The texts of a table, line by line from the top, and in each from the left."""
    lines = defaultdict(list)
    for text in sorted(drawing.texts, key=lambda text: text.at.imag):
        level = next((y for y in lines if abs(y - text.at.imag) < 5), text.at.imag)
        lines[level].append(text)
    return [sorted(line, key=lambda text: text.at.real) for line in lines.values()]


def rows_of(drawing):
    """The words of a table, line by line."""
    return [[text.text.strip() for text in line] for line in lines_of(drawing)]
