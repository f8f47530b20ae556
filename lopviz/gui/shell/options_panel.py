"""The solver's options. They hold from the next run on."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from lopviz.gui.state.session import PAPER_UP_TO, Session
from lopviz.gui.widgets.forms import (
    Part,
    button,
    column,
    inset,
    named,
    plain_label,
)
from lopviz.trace.options import FORMULATIONS, PRESETS, SEPARATORS, STRATEGIES, Options

_PRESETS_CHOICE = "as the method has it"
METHODS = {"paper": "Textbook", "fast": "Fastest"}
PRESET_WORDS = {
    "paper": "Solves each LP exactly, and adds dicycles, ladders and fences (--preset paper).",
    "fast": "Adds only the most promising cuts, and estimates large LPs first (--preset fast).",
}
_WORDS = {
    "paper": "Textbook: every LP exact",
    "fast": "Fastest: the quickest proof",
    "all": "all that are violated",
    "most-violated": "the k most violated",
    "arc-disjoint": "arc disjoint",
    "weighted": "by violation and weight",
    "ladder": "Möbius ladders M6",
    "fence": "3-fences",
    "odd-cycle": "ladders by odd cycles",
    "k-fence": "k-fences",
    "auto": "to suit the input",
    "pairs": "one for each pair",
    "arcs": "one for each arc",
}
_GAPS = {
    None: "none: prove the optimum",
    1e-6: "a millionth",
    1e-4: "0.01 %",
    1e-3: "0.1 %",
    1e-2: "1 %",
}


def _choice(names: tuple[str, ...], default: str = "") -> QComboBox:
    box = QComboBox()
    if default:
        box.addItem(default, None)
    for name in names:
        box.addItem(_WORDS.get(name, name), name)
    return box


class OptionsPanel(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._showing = False
        self.preset = _choice(PRESETS, f"Textbook up to {PAPER_UP_TO} nodes")
        self.strategy = _choice(STRATEGIES, _PRESETS_CHOICE)
        self.max_cuts = QSpinBox(minimum=0, maximum=10**7, singleStep=10)
        self.max_cuts.setSpecialValueText(_PRESETS_CHOICE)
        self.own_routines = QCheckBox("Choose the other cuts")
        self.routines = {name: QCheckBox(_WORDS.get(name, name)) for name in SEPARATORS[1:]}
        self.formulation = _choice(FORMULATIONS)
        self.time_limit = QDoubleSpinBox(minimum=0, maximum=10**6, decimals=1, suffix=" s")
        self.time_limit.setSpecialValueText("none")
        self.gap = QComboBox()
        for gap, words in _GAPS.items():
            self.gap.addItem(words, gap)
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1)
        self.solve = button("Solve with these", session.solve)
        self._lay_out()
        self.show_options()
        for box in (self.preset, self.strategy, self.formulation, self.gap):
            box.currentIndexChanged.connect(self._store)
        for spin in (self.max_cuts, self.time_limit, self.seed):
            spin.valueChanged.connect(self._store)
        for check in (self.own_routines, *self.routines.values()):
            check.toggled.connect(self._store)
        session.model.trace_changed.connect(self.show_options)

    def _lay_out(self) -> None:
        self.setFrameShape(self.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setWidget(body := QWidget())
        body.setBackgroundRole(QPalette.ColorRole.Base)
        fields: list[Part] = []
        for words, control in (
            ("Method", self.preset),
            ("Dicycles to add", self.strategy),
            ("Most dicycles a round", self.max_cuts),
            ("Variables", self.formulation),
            ("Time limit", self.time_limit),
            ("Stop at a gap of", self.gap),
            ("Seed of the local search", self.seed),
        ):
            fields += [plain_label(words), named(control, words), 6]
        checks = self.own_routines, *self.routines.values()
        body.setLayout(inset(column(*fields, *checks, 10, self.solve, None, spacing=3), 9))
        self.setMinimumWidth(body.sizeHint().width() + 16)

    def show_options(self) -> None:
        session, problem = self._session, self._session.model.problem
        options = session.options if problem is None else session.options_for(problem)
        self._showing = True
        preset = None if session.preset_by_size else options.preset
        if options.gap and self.gap.findData(options.gap) < 0:  # from the command line
            self.gap.addItem(f"{100 * options.gap:g} %", options.gap)
        for box, value in (
            (self.preset, preset),
            (self.strategy, options.strategy),
            (self.formulation, options.formulation),
            (self.gap, options.gap),
        ):
            box.setCurrentIndex(max(0, box.findData(value)))
        self.max_cuts.setValue(min(options.max_cuts or 0, self.max_cuts.maximum()))
        self.time_limit.setValue(options.time_limit or 0)
        self.seed.setValue(min(options.seed, self.seed.maximum()))
        self.own_routines.setChecked(options.separators is not None)
        self._show_routines(options)
        self._showing = False

    def _show_routines(self, options: Options) -> None:
        for name, check in self.routines.items():
            check.setEnabled(options.separators is not None)
            check.setChecked(name in options.routines)

    def _store(self) -> None:
        if self._showing:
            return
        session = self._session
        ticked = tuple(name for name, check in self.routines.items() if check.isChecked())
        session.preset_by_size = self.preset.currentData() is None
        session.options = replace(
            session.options,
            preset=self.preset.currentData() or session.options.preset,
            strategy=self.strategy.currentData(),
            max_cuts=self.max_cuts.value() or None,
            separators=ticked if self.own_routines.isChecked() else None,
            formulation=self.formulation.currentData(),
            time_limit=self.time_limit.value() or None,
            gap=self.gap.currentData(),
            seed=self.seed.value(),
        )
        if (problem := session.model.problem) is not None:
            self._showing = True
            self._show_routines(session.options_for(problem))
            self._showing = False
