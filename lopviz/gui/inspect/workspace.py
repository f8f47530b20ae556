"""Adds the Inspect workspace and its menu entries. The page is loaded on first use."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.state.settings import Settings
from lopviz.gui.widgets.file_dialogs import ask_where

if TYPE_CHECKING:
    from lopviz.gui.inspect.combine_dialog import CombineDialog
    from lopviz.gui.inspect.inspection import Inspection
    from lopviz.gui.inspect.page import InspectPage

_LOWER = "lower_triangle"


class InspectWorkspace(QObject):
    def __init__(
        self,
        workspaces: Workspaces,
        menus: Menus,
        session: Session,
        playback: Playback,
        settings: Settings,
        messages: MessageBar,
    ) -> None:
        super().__init__(workspaces)
        self._session, self._playback = session, playback
        self._settings, self._messages = settings, messages
        self.open = workspaces.add("Inspect", self._build, timeline=False, figures=False)
        add = menus.add
        entries: list[tuple[str, str, str | None, Callable[[InspectPage], object]]] = [
            ("ask", "Choose the &question…", "Ctrl+K", lambda page: page.choose_question()),
            ("ask", "Find the ban&ds…", None, lambda page: page.bands.click()),
            ("ask", "&Find a sector", "Ctrl+F", lambda page: page.hierarchy().table.find_sector()),
            ("optima", "&Next optimal ordering", "Alt+Right", lambda page: page.step(1)),
            ("optima", "&Previous optimal ordering", "Alt+Left", lambda page: page.step(-1)),
            ("move", "Move the sector &earlier", "Alt+Up", lambda page: page.nudge(-1)),
            ("move", "Move the sector &later", "Alt+Down", lambda page: page.nudge(1)),
            ("move", "&Back to the solved order", None, lambda page: page.inspection.restore()),
            (
                "compare",
                "&Compare with a file…",
                None,
                lambda page: page.compare_file(),
            ),
            ("compare", "Follow the &years", None, lambda page: page.years()),
        ]
        self._needing_a_run = [
            add("&Inspect", text, self._on_page(slot), keys, section=section)
            for section, text, keys, slot in entries
        ]
        lower = settings.get(_LOWER, False)
        self.lower = add("&Inspect", "Lower &triangle", self._set_lower, checked=lower)
        self._needing_a_run += [
            add("Export", "&Figure for print…", self._figure, "Ctrl+Shift+F", section="hierarchy"),
            add("Export", "Triangulated t&able…", self._export_table, section="hierarchy"),
            add("Export", "Sector tab&le…", self._export_sectors, section="hierarchy"),
        ]
        add("File", "Co&mbine tables…", self.combine, section="open")
        session.model.cursor_changed.connect(self._enable)
        self._enable()

    @cached_property
    def inspection(self) -> Inspection:
        from lopviz.gui.inspect.inspection import Inspection

        return Inspection(self._session, self._playback)

    def _build(self) -> InspectPage:
        from lopviz.gui.inspect.page import InspectPage

        return InspectPage(self.inspection, self.lower, self._messages)

    def _on_page(self, slot: Callable[[InspectPage], object]) -> Callable[[], object]:
        return lambda: slot(self.open())

    def _enable(self) -> None:
        for action in self._needing_a_run:
            action.setEnabled(len(self._session.model) > 0)

    def _set_lower(self, lower: bool) -> None:
        self._settings.set(_LOWER, lower)

    def combine(self) -> CombineDialog:
        from lopviz.gui.inspect.combine_dialog import CombineDialog

        dialog = CombineDialog(self._session, self._messages)
        dialog.open()
        return dialog

    def _figure(self) -> None:
        self.open().preview_figure()

    def _export_table(self) -> None:
        self._export("triangulated")

    def _export_sectors(self) -> None:
        self._export("sectors")

    def _export(self, what: str) -> None:
        from lopviz.analysis.export import Export
        from lopviz.analysis.table_files import KINDS

        hierarchy = self.inspection.to_export()
        bands = self.inspection.sampling.of(hierarchy)
        export = Export(hierarchy, self.inspection.optima, self.lower.isChecked(), bands)
        write = export.write_sectors if what == "sectors" else export.write_table
        if path := ask_where(
            self._messages, "Export", f"{hierarchy.problem.name[:40]} {what}", KINDS
        ):
            self._messages.save(path, lambda job: write(path, job), f"It holds: {export.solved}.")
