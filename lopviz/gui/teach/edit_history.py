"""The draft with its undo history, and the guard that keeps unsaved edits."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lopviz.gui.widgets.file_dialogs import ask_where, may_lose
from lopviz.problem import InputError
from lopviz.teaching.draft import Draft

_KINDS = {".csv": "Table", ".graphml": "Digraph in GraphML"}


class EditHistory(QObject):
    """Keeps every state of the draft for undo and redo, and knows which are saved."""

    changed = Signal()
    said = Signal(str)
    refused = Signal(str)

    def __init__(self, owner: QWidget, draft: Draft) -> None:
        super().__init__(owner)
        self._owner = owner
        self._drafts, self._index = [draft], 0
        self._safe = [draft]  # saved, or to be had again from where they came

    @property
    def draft(self) -> Draft:
        return self._drafts[self._index]

    @property
    def unsaved(self) -> bool:
        return bool(self.draft.n) and not any(map(self.draft.same_instance, self._safe))

    def can_go(self, by: int) -> bool:
        return 0 <= self._index + by < len(self._drafts)

    def go(self, by: int) -> None:
        """Undo with −1, redo with 1."""
        if self.can_go(by):
            self._index += by
            self.changed.emit()

    def edit(self, draft: Draft) -> None:
        if draft != self.draft:
            self._drafts[self._index + 1 :] = [draft]
            self.go(1)

    def replace(self, draft: Draft) -> None:
        if self.may_drop():
            self._safe.append(draft)
            self.edit(draft)

    def save(self) -> bool:
        draft = self.draft
        kinds = dict(reversed(_KINDS.items())) if draft.digraph else _KINDS
        if (path := ask_where(self._owner, "Save the instance", draft.name, kinds)) is None:
            return False
        try:
            draft.save(path)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self._safe.append(draft)
        self.said.emit(f"Saved as {path}.")
        return True

    def may_drop(self) -> bool:
        question = "The instance under “Make an instance” has edits that are not saved. Save them?"
        return not self.unsaved or may_lose(self._owner, question, self.save)
