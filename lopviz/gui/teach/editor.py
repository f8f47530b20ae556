"""Make an instance in class: its matrix and its digraph side by side, each one editable."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QComboBox, QInputDialog, QSpinBox, QWidget

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.session import Session
from lopviz.gui.teach.captions import Caption
from lopviz.gui.teach.edit_history import EditHistory
from lopviz.gui.teach.section import Section, bar, halves
from lopviz.gui.teach.sketch import Sketch
from lopviz.gui.teach.sketch_editor import SketchEditor
from lopviz.gui.teach.table import Table
from lopviz.gui.widgets.forms import button, carded
from lopviz.polyhedra.cut import Arc
from lopviz.problem import InputError, Problem, positions
from lopviz.teaching.draft import MAX_NODES, Draft, parse_weight
from lopviz.teaching.generators import GENERATORS, generate
from lopviz.teaching.relaxation import Relaxation, relax
from lopviz.text import all_digits, count, distinct, elide, number

MOST_ARCS = 200  # that are drawn
_SECONDS = 5  # for the dicycle LP, and as many for the best ordering beside it
HINT = (
    "Click to add a node, and drag from one node to another for an arc. Shift-drag moves a node. "
    "Double-click renames or weighs; Delete removes."
)


class Editor(Section):
    on_screen = 1.25

    def __init__(self, session: Session, watch: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._open_watch = session, watch
        self._solved: tuple[Draft, Problem] | None = None
        self._relaxing = LatestTask(self)
        sources = self._build_sources()
        self.history = EditHistory(self, self._generated())
        self.table, self.canvas, self.status = Table(), SketchEditor(), Caption(44, 15)
        self.column.addWidget(sources)
        self.column.addLayout(halves(self.table, self.canvas, "Matrix: from row to column"), 1)
        self.column.addWidget(carded(self.status))
        self.column.addWidget(self._build_actions())
        session.close_vetoes.append(self._may_close)
        self._connect()
        self._show()

    def _build_sources(self) -> QWidget:
        self.kind = QComboBox()
        self.kind.setAccessibleName("Kind of random instance")
        for name, generator in GENERATORS.items():
            self.kind.addItem(generator.title, name)
        self.kind.setCurrentIndex(self.kind.findData("planar"))
        self.nodes = QSpinBox(minimum=2, maximum=MAX_NODES, value=9)
        self.seed = QSpinBox(maximum=999_999, value=4)
        self.generate = button("Generate", lambda: self._replace(self._generated))
        self.take = button("Edit the open instance", self._take, "The one in the other workspaces")
        self.clear = button("Start empty", lambda: self._replace(Draft))
        random = (self.kind, "Nodes", self.nodes, "Seed", self.seed, self.generate)
        return bar(*random, None, self.take, self.clear)

    def _build_actions(self) -> QWidget:
        self.undo = button("Undo", lambda: self.history.go(-1))
        self.redo = button("Redo", lambda: self.history.go(1))
        self.undo.setShortcut(QKeySequence(QKeySequence.StandardKey.Undo))
        self.redo.setShortcut(QKeySequence(QKeySequence.StandardKey.Redo))
        self.add = button("Add a node", lambda: self._edit(Draft.with_node))
        self.remove = button("Remove a node", self._remove_node, "The marked one, or the last")
        self.sparse = QCheckBox("As a digraph")
        self.sparse.setToolTip("Solve with a variable for each arc, and not for each pair")
        self.sparse.clicked.connect(lambda on: self._edit(lambda d: replace(d, digraph=on)))
        self.relaxed = QCheckBox("Dicycle LP")
        self.relaxed.setToolTip("After each edit, show the optimum of the LP over all dicycles")
        self.relaxed.toggled.connect(self._show)
        self.save = button("Save…", self._save)
        self.solve = button("Solve", self._solve, "Show the best ordering here")
        self.watch = button("Solve and watch", lambda: self._solve(watch=True))
        self.backstage.append(self.watch)
        edits = (self.undo, self.redo, self.add, self.remove)
        return bar(*edits, None, self.relaxed, self.sparse, self.save, self.solve, self.watch)

    def _connect(self) -> None:
        canvas, table, edit = self.canvas, self.table, self._edit
        self.history.changed.connect(self._show)
        self.history.said.connect(self.status.set_words)
        self.history.refused.connect(self._refuse)
        self._session.finished.connect(self._show_result)
        table.cells.typed.connect(self._weigh)
        table.cleared.connect(self._remove_arcs)
        table.opened.connect(self._open)
        canvas.opened.connect(self._open)
        canvas.removed.connect(self._remove)
        canvas.node_wanted.connect(lambda place: edit(lambda d: d.with_node(place)))
        canvas.moved.connect(lambda node, place: edit(lambda d: d.with_place(node, place)))
        canvas.arc_wanted.connect(
            lambda arc: edit(lambda d: d.with_weight(arc, d.arcs.get(arc, 0) + 1))
        )

    def claims(self, event: QKeyEvent) -> bool:
        return event.matches(QKeySequence.StandardKey.Save) or super().claims(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Save):
            self.save.click()
        else:
            super().keyPressEvent(event)

    def _may_close(self) -> bool:
        self.table.commit()
        return self.history.may_drop()

    def _refuse(self, sentence: str) -> None:
        self.status.set_words("", sentence)

    def _edit(self, change: Callable[[Draft], Draft]) -> None:
        try:
            self.history.edit(change(self.history.draft))
        except InputError as error:
            self._refuse(str(error))

    def _weigh(self, arc: Arc, text: str) -> None:
        self._edit(lambda draft: draft.with_weight(arc, parse_weight(text)))

    def _remove_arcs(self, arcs: list[Arc]) -> None:
        self._edit(lambda draft: draft.with_weights({a: 0 for a in arcs if a[0] != a[1]}))

    def _remove(self, thing: int | Arc) -> None:
        if isinstance(thing, tuple):
            self._remove_arcs([thing])
        else:
            self._edit(lambda draft: draft.without_node(thing))

    def _remove_node(self) -> None:
        self.table.commit()
        marked = self.canvas.marked
        self._remove(marked if isinstance(marked, int) else self.history.draft.n - 1)

    def _open(self, thing: int | Arc) -> None:
        draft, arc = self.history.draft, isinstance(thing, tuple)
        old = all_digits(draft.arcs[thing]) if isinstance(thing, tuple) else draft.labels[thing]
        prompt = "The arc's weight:" if arc else "The node's name:"
        text, accepted = QInputDialog.getText(self.window(), "lopviz", prompt, text=old)
        if accepted and isinstance(thing, tuple):
            self._weigh(thing, text)
        elif accepted:
            self._edit(lambda draft: draft.with_label(thing, text))  # type: ignore[arg-type]

    def _replace(self, make: Callable[[], Draft]) -> None:
        self.table.commit()
        try:
            self.history.replace(make())
        except InputError as error:
            self._refuse(str(error))

    def _generated(self) -> Draft:
        for box in (self.nodes, self.seed):
            box.interpretText()
        return generate(self.kind.currentData(), self.nodes.value(), self.seed.value())

    def _take(self) -> None:
        if (problem := self._session.model.problem) is None:
            return self._refuse("No instance is open.")
        return self._replace(lambda: Draft.of(problem))

    def _save(self) -> None:
        self.table.commit()
        self.history.save()
        self._show_state()

    def _solve(self, watch: bool = False) -> None:
        self.table.commit()
        draft = self.history.draft
        problem = draft.problem()
        if self._session.solve(problem, play=watch):
            self._solved = draft, problem
            self.status.set_words("Solving… Stop, in the Solve menu, ends it early.")
            if watch:
                self._open_watch()

    def _show(self) -> None:
        draft = self.history.draft
        self.table.set_draft(draft)
        self.canvas.let_go()
        tags = node_tags(draft.problem()) if draft.n else ()
        heaviest = sorted(draft.arcs.items(), key=lambda arc: -abs(arc[1]))[:MOST_ARCS]
        self.canvas.set_sketch(Sketch(tags, draft.places, dict(heaviest)))
        self.status.set_words(HINT)
        self._show_state()
        self._relaxing.drop()
        if self.relaxed.isChecked() and draft.arcs:
            problem = draft.problem()
            self._relaxing.start(lambda job: relax(problem, job.stop, _SECONDS), self._show_lp)
        else:
            self._show_result()

    def _show_lp(self, found: Relaxation | None) -> None:
        if found is None:
            self.status.set_words(f"The dicycle LP was not solved within {_SECONDS} seconds.")
        else:
            self.canvas.set_sketch(replace(self.canvas.sketch, values=found.values))
            self.status.set_words(found.words)

    def _show_state(self) -> None:
        draft = self.history.draft
        size = f"{count(draft.n, 'node')}, {count(len(draft.arcs), 'arc')}"
        if len(draft.arcs) > MOST_ARCS:
            size += f", the {MOST_ARCS} heaviest shown"
        self.canvas.set_note(f"{size} · not saved" if self.history.unsaved else size)
        self.sparse.setChecked(draft.digraph)
        self.undo.setEnabled(self.history.can_go(-1))
        self.redo.setEnabled(self.history.can_go(1))
        for control in (self.remove, self.save, self.solve, self.watch):
            control.setEnabled(draft.n > 0)

    def _show_result(self) -> None:
        """If the window's run is over, and is of the draft as it stands."""
        trace, draft = self._session.model.trace, self.history.draft
        if self._solved is None or trace is None or trace.end is None or not len(trace):
            return
        if trace.problem is not self._solved[1] or not draft.same_instance(self._solved[0]):
            return
        last, found = trace.rounds[-1], trace.order(len(trace) - 1)
        place = positions(found)
        kept = {(i, j): float(place[i] < place[j]) for i, j in draft.arcs}
        self.canvas.set_sketch(replace(self.canvas.sketch, values=kept))
        value, bound = distinct(last.best, last.bound)
        proof = "is optimal" if trace.proved else f"is the best so far (bound {bound})"
        order = elide(", ".join(elide(trace.problem.labels[node], 14) for node in found), 110)
        self.status.set_words(
            f"{order} keeps {value} of {number(trace.problem.total)}, and {proof} after "
            f"{count(len(trace), 'round')}."
        )
