"""The panel that walks through one routine at the subject's point."""

from __future__ import annotations

import math
from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit

from lopviz.debugging.listing import line_counts
from lopviz.debugging.routine_choices import RoutineChoice, most_telling, routine_choices
from lopviz.gui.debug.actions import DebugActions
from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.counts import CountsView
from lopviz.gui.debug.parts import PointPanel, TextBand
from lopviz.gui.debug.pseudocode import Pseudocode
from lopviz.gui.debug.step_driver import StepDriver
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.forms import (
    button,
    column,
    combo,
    inset,
    plain_label,
    row,
)
from lopviz.gui.widgets.theme import BODY
from lopviz.separation.custom import SeparatorError
from lopviz.separation.missed import Blame
from lopviz.separation.stepping import Step, Stepper
from lopviz.text import count


class StepsPanel(PointPanel):
    """The buttons that step through a routine, the step's sentence, and the pseudocode."""

    def __init__(
        self,
        commands: DebugActions,
        subject: StudiedPoint,
        candidate: CandidateView,
        counts: CountsView,
        messages: MessageBar,
    ) -> None:
        super().__init__(subject)
        self._commands, self._candidate, self._counts = commands, candidate, counts
        self._messages = messages
        self.walk = StepDriver(self)
        self._choices: list[RoutineChoice] = []
        self._wish = ""  # the routine that the user chose; it is kept from round to round
        self._place: tuple[object, object, int] = (None, None, 0)  # point, routine and step left
        self._labels: Sequence[str] = ()
        self._shown: Step | None = None
        self.routines = combo("Routine", 12)
        self.reload = button("Reload", commands.reload)
        self.place, self.saying, self.code = (
            plain_label(yielding=True),
            TextBand(4, BODY + 1),
            Pseudocode(),
        )
        self.cancel = button("Cancel", self.walk.cancel)
        self.node = combo("Node that the candidate must have", 7)
        self.threshold = QLineEdit(placeholderText="any")
        self.threshold.setAccessibleName("Sum that the candidate must exceed")
        self.threshold.setMaximumWidth(64)
        self._lay_out()
        self.routines.activated.connect(self._chosen)
        self.node.activated.connect(self._choose_node)
        self.threshold.returnPressed.connect(self.candidate)
        self.code.line_chosen.connect(self._run_to_line)
        counts.chosen.connect(self._run_to_death)
        subject.node_chosen.connect(self._show_node)
        self.walk.changed.connect(self._show)
        self.walk.failed.connect(messages.error)

    def _lay_out(self) -> None:
        do = self._commands
        moves = {"|◀": do.first, "◀ Back": do.back, "Step ▶": do.step, "Step over": do.over}
        moves |= {"Next cut": do.next_cut, "▶|": do.last}
        self.buttons = {text: button(text, action) for text, action in moves.items()}
        self.buttons["Run to"] = button("Run to", do.candidate)
        *moving, run_to = self.buttons.values()
        routine = row(plain_label("Routine"), self.routines, self.reload, stretch=1)
        wanted = [run_to, plain_label("node"), self.node, plain_label("sum above"), self.threshold]
        rows = row(*moving, None), row(*wanted, stretch=2), row(self.place, self.cancel, stretch=0)
        box = column(routine, *rows, self.saying, self.code, stretch=5, spacing=6)
        self.setLayout(inset(box, 8, 4, 8, 4))
        self.place.setMinimumHeight(self.cancel.sizeHint().height())

    def choose(self, key: str) -> None:
        """Step through this routine, in this round and in others."""
        self._wish = key
        self.renew()

    def begin(self) -> None:
        subject, own = self.subject, self._commands.own
        self._choices = routine_choices(subject.model.trace, subject.model.cursor, own.routine)
        self.routines.clear()
        self.routines.addItems([choice.title for choice in self._choices])
        self.reload.setVisible(own.path is not None)
        if (labels := subject.labels) != self._labels or not self.node.count():
            self._labels = labels
            self.node.clear()
            self.node.addItems(["any", *labels])
        self._show_node()
        if self._wish == "custom" and isinstance(own.failure, SeparatorError):
            self._show_load_failure(own.failure)
            return
        if not self._choices or subject.point is None:
            self.code.show_code(())
            self._show()
            return
        keys = [choice.key for choice in self._choices]
        key = self._wish if self._wish in keys else most_telling(subject.model.round, keys)
        self.routines.setCurrentIndex(keys.index(key))
        routine = self._choices[keys.index(key)].routine
        self.code.show_code(routine.pseudocode, source=routine.name == "custom")
        point, name, number = self._place
        same = point is subject.point and name == routine.name and name != "custom"
        self.walk.start(routine, subject.point, number if same else 0)

    def _show_load_failure(self, failure: SeparatorError) -> None:
        self._show()
        self.routines.setCurrentIndex(-1)
        self.saying.say(f"{failure} Mend it, and press Reload.")
        self.code.show_code(failure.source, source=True)
        self.code.show_counts({})
        self.code.mark(None, failure.line)

    def end(self) -> None:
        if (stepper := self.walk.stepper) is not None:
            self._place = stepper.point, stepper.routine.name, stepper.number
        self.walk.stop()
        self._shown = None
        self._candidate.show_step(None)
        self.subject.light(None)

    def candidate(self) -> None:
        """Run to the next candidate that has the chosen node and a sum above the threshold."""
        node, typed = self.subject.model.selection.node, self.threshold.text().strip()
        try:
            least = float(typed.replace(",", ".").replace("−", "-")) if typed else None
        except ValueError:
            least = math.nan
        if least is not None and math.isnan(least):
            self._messages.error(f"The sum must be a number, not “{typed}”.")
            return

        def wanted(step: Step) -> bool:
            if least is not None and (step.value is None or step.value <= least + 1e-6):
                return False
            judged = step.value is not None or bool(step.died) or step.depth == 0
            return judged and (node is None or node in step.nodes)

        self.threshold.clearFocus()
        self.walk.find(wanted, "candidate that matches")

    def _chosen(self, index: int) -> None:
        self._place = (None, None, 0)
        self.walk.stop()
        self.choose(self._choices[index].key)

    def _choose_node(self, index: int) -> None:
        self.subject.model.select(node=index - 1 if index else None)

    def _show_node(self) -> None:
        node = self.subject.model.selection.node
        self.node.setCurrentIndex(0 if node is None else node + 1)

    def _run_to_line(self, line: int) -> None:
        self.walk.find(lambda step: step.line == line, "step in that line")

    def _run_to_death(self, reason: str) -> None:
        if reason:
            self.walk.find(lambda step: step.died == reason, "candidate that dies so")
        else:
            self.walk.find(lambda step: step.cut is not None, "cut")

    def _show(self) -> None:
        stepper, step = self.walk.stepper, self.walk.current
        self.cancel.setVisible(self.walk.can_cancel)
        if stepper is None:
            self.place.clear()
            self.saying.say("There is no round to step through yet.")
            self._counts.show_counts({}, 0, None, True)
            return
        tally, complete = self.walk.counts
        self.place.setText(_place(stepper, tally.steps, complete, self.walk.sought))
        said = step.sentence(self._labels) if step else _no_step(stepper)
        line, error = step.line if step else None, stepper.error
        if error is not None and stepper.number >= stepper.tally.steps - 1:
            said, line = f"{said} {error}" if step else str(error), None
        self.saying.say(said)
        self.code.show_counts(line_counts(stepper.routine, tally.lines))
        self.code.mark(line, error.line if isinstance(error, SeparatorError) else None)
        fate = None if step is None else step.died or ("" if step.cut else None)
        self._counts.show_counts(tally.deaths, tally.cuts, fate, complete, clickable=True)
        if step is not self._shown:
            self._shown = step
            self._candidate.show_step(step, stepper.routine.name, step and Blame.of(step))
            self.subject.light(step)


def _place(stepper: Stepper, steps: int, complete: bool, sought: str) -> str:
    if stepper.seeking:
        return f"Running: {count(stepper.passed, 'step')} so far"
    if stepper.current is None:
        return ""
    text = f"Step {stepper.number + 1:,} of {'' if complete else 'at least '}{steps:,}"
    return text if stepper.found else f"{text}. There is no further {sought}."


def _no_step(stepper: Stepper) -> str:
    if not stepper.complete:
        return "Waiting for the routine's first step." if stepper.busy else "It was cancelled."
    if not len(stepper.point.fractional_arcs()[0]):
        return "This point is integral, so the routine has nothing to look at. Try a later round."
    if stepper.routine.name == "ladder":
        return "The fractional pairs close no 4-cycle, so the heuristic has no candidate."
    return "The routine ends without a step or a cut at this point."
