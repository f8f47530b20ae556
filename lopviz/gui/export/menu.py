"""The Export menu's entries for the window's picture and for the run on screen."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSize
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.figures import copy_picture
from lopviz.gui.canvas.panel import ask_to_save_picture
from lopviz.gui.export.drawing import WindowExport
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.file_dialogs import ask_where

_FILMS = {
    "window": "All panels",
    "graph": "Graph",
    "places": "Places",
    "cut": "Cuts",
    "why": "Why each cut holds",
    "effect": "What each cut does",
    "matrix": "Matrix",
    "tree": "Branch tree",
    "bounds": "Bounds",
}


class ExportMenu(QObject):
    """`body` is what a picture of the window shows."""

    def __init__(self, body: QWidget, menus: Menus, session: Session, messages: MessageBar) -> None:
        super().__init__(body)
        self._body, self._session, self._messages = body, session, messages
        self._model = session.model
        add = partial(menus.add, "Export", section="run")
        add("&Picture of the window…", self._save_picture, "Ctrl+E", section="pictures")
        add("&Copy picture of the window", self._copy, "Ctrl+Shift+C", section="pictures")
        page = add("Run as a &web page…", self._save_page)
        films = menus.submenu("Export", "Run as a &GIF", section="run")
        for name, words in _FILMS.items():
            films.addAction(make_action(self, f"{words}…", partial(self._save_film, name)))
        self._of_a_run = [page, films.menuAction(), add("Branch &tree as VBC…", self._save_vbc)]
        self._of_a_digraph = [
            add("Feed&back arcs…", self._feedback_arcs),
            add("Acyclic &rest…", self._acyclic_rest),
        ]
        self._model.cursor_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        trace = self._model.trace
        digraph = trace is not None and (trace.problem.kind == "digraph" or bool(trace.components))
        for action in self._of_a_run:
            action.setEnabled(bool(trace))
        for action in self._of_a_digraph:
            action.setEnabled(bool(trace) and digraph)

    @property
    def _name(self) -> str:
        return "" if self._model.problem is None else self._model.problem.name

    def _copy(self) -> None:
        copy_picture(self._body)
        self._messages.note("The picture is on the clipboard.")

    def _save_picture(self) -> None:
        ask_to_save_picture(self._body, self._name)

    def _save_page(self) -> None:
        from lopviz.gui.export.web.page import write_page
        from lopviz.gui.export.web.run import run_page

        trace, kinds = self._model.trace, {".html": "Web page that plays"}
        if trace and (path := ask_where(self._body, "Export the run", self._name, kinds)):
            page = run_page(trace, owner=self._body.window())
            WindowExport(self._messages, path, lambda job: page, write_page)

    def _save_film(self, view: str) -> None:
        from lopviz.gui.export.film import film_remark, run_film, write_gif

        trace, kinds = self._model.trace, {".gif": "Animated GIF"}
        if trace and (path := ask_where(self._body, "Save film", self._name, kinds)):
            size = QSize(1280, 768) if view == "window" else QSize(800, 640)
            film = run_film(trace, view, len(trace) - 1, size, self._body.window())
            remark = film_remark(len(trace))

            def write(frames: Iterator[Any], path: Path) -> str:
                write_gif(frames, path)
                return remark

            WindowExport(self._messages, path, lambda job: film, write)

    def _save_vbc(self) -> None:
        from lopviz.trace.vbc import write_vbc

        trace, kinds = self._model.trace, {".vbc": "VBC tree"}
        if trace and (path := ask_where(self._body, "Save branch tree", self._name, kinds)):
            self._session.hold_during(self._messages.save(path, lambda job: write_vbc(trace, path)))

    def _feedback_arcs(self) -> None:
        from lopviz.analysis.feedback import FEEDBACK_KINDS, write_feedback_arcs

        self._export_arcs("feedback arcs", FEEDBACK_KINDS, write_feedback_arcs)

    def _acyclic_rest(self) -> None:
        from lopviz.analysis.feedback import REST_KINDS, write_acyclic_rest

        self._export_arcs("acyclic rest", REST_KINDS, write_acyclic_rest)

    def _export_arcs(self, what: str, kinds: Mapping[str, str], write: Callable[..., None]) -> None:
        """The arcs are those of the best ordering of the whole run, wherever the cursor stands."""
        trace, name = self._model.trace, f"{self._name} {what}"
        if trace and (path := ask_where(self._body, f"Export the {what}", name, kinds)):
            order, last = trace.order(len(trace) - 1), trace.rounds[-1]
            doubt = "" if last.bound <= last.best else "The ordering is not proved optimal."
            self._messages.save(path, lambda job: write(trace.problem, order, path, job), doubt)
