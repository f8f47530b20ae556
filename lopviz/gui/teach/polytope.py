"""Figure V.5 with its controls: three weights, and the two cuts."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLabel, QSlider

from lopviz.gui.canvas.panel import Panel
from lopviz.gui.teach.captions import Caption
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.section import Section
from lopviz.gui.widgets.forms import Part, carded, column, inset, row
from lopviz.teaching import cube
from lopviz.text import listing, number


class Polytope(Section):
    def __init__(self) -> None:
        super().__init__()
        self.view, self.caption = CubeView(), Caption(56)
        self.sliders: list[QSlider] = []
        self._labels: list[QLabel] = []
        self.cuts = {corner: QCheckBox(text) for corner, text in cube.CUT_TEXTS.items()}
        fields: list[Part] = [QLabel("<b>Weights</b>")]
        for (i, j), start in zip(cube.PAIRS, (5, -2, 4), strict=True):
            slider = QSlider(Qt.Orientation.Horizontal)
            slider.setRange(-9, 9)
            slider.setValue(start)
            slider.setPageStep(1)
            slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            slider.setAccessibleName(f"Weight of {i} before {j}, less that of {j} before {i}")
            slider.valueChanged.connect(self._solve)
            self.sliders.append(slider)
            self._labels.append(QLabel())
            fields += [8, self._labels[-1], slider]
        for switch in self.cuts.values():
            switch.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            switch.toggled.connect(self._solve)
        fields += [24, QLabel("<b>Cuts in the LP</b>"), *self.cuts.values()]
        controls = column(*fields, None, QLabel("Drag the cube to turn it."), spacing=6)
        self.column.addLayout(both := row(spacing=6), 1)
        both.addWidget(Panel(self.view), 7)
        both.addWidget(carded(inset(controls, 14, 12, 14, 12)), 2)
        self.column.addWidget(carded(self.caption))
        self._solve()

    def step(self, by: int) -> None:
        """Add the next cut, or take the last away."""
        wanted = sum(switch.isChecked() for switch in self.cuts.values()) + by
        for k, switch in enumerate(self.cuts.values()):
            switch.setChecked(k < wanted)

    def _solve(self) -> None:
        first, second, third = (slider.value() for slider in self.sliders)
        weights = (first, second, third)
        for (i, j), weight, label in zip(cube.PAIRS, weights, self._labels, strict=True):
            arc = f"{i} before {j}" if weight >= 0 else f"{j} before {i}"
            label.setText(f"{arc} is worth {abs(weight)}")
        removed = tuple(corner for corner, switch in self.cuts.items() if switch.isChecked())
        self.view.set_state(removed, weights)
        optima = self.view.optima
        value = number(cube.kept_weight(weights, optima[0]))
        orderings = [cube.corner_name(corner) for corner in optima if corner not in cube.CUTS]
        if not any(weights):
            words = "Without weights, every point is as good as any other."
        elif not orderings:
            words = (
                f"The LP gives {value} at the corner {cube.corner_name(optima[0])}, which is no "
                f"ordering. The cut {cube.CUT_TEXTS[optima[0]]} removes it."
            )
        elif len(optima) == 1:
            words = (
                f"The LP gives {value} at the ordering {orderings[0]}, which is therefore optimal."
            )
        else:
            names = listing([cube.corner_name(corner) for corner in optima])
            words = f"The LP gives {value} at {names}, and everywhere between them."
        self.caption.set_words(words)
