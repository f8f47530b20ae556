"""Asks where to save, and whether to."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def ask_where(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """A path to write to that has one of the endings in `kinds`, or None if the user cancels."""
    filters = {f"{words} (*{ending})": ending for ending, words in kinds.items()}
    stem = re.sub(r"[^\w.-]+", "-", name).strip("-.").lower()[:60] or "lopviz"
    chosen, kind = QFileDialog.getSaveFileName(parent.window(), title, stem, ";;".join(filters))
    if not chosen:
        return None
    if Path(chosen).suffix.lower() in kinds:
        return Path(chosen)
    path = Path(chosen + filters.get(kind, next(iter(kinds))))
    # The dialog has asked about overwriting only the name as it was typed.
    return path if may_overwrite(parent, path) else None


def may_overwrite(parent: QWidget, path: Path) -> bool:
    """Ask the user, if there is such a file."""
    question = f"{path.name} already exists. Replace it?"
    return not path.exists() or _ask(parent, question, "", Button.No, Button.Yes) == Button.Yes


def may_lose(parent: QWidget, question: str, save: Callable[[], bool], remark: str = "") -> bool:
    """Ask whether to save first. `save` tells whether it has saved."""
    answer = _ask(parent, question, remark, Button.Save, Button.Discard | Button.Cancel)
    return save() if answer == Button.Save else answer == Button.Discard


def _ask(parent: QWidget, question: str, remark: str, usual: Button, others: Button) -> int:
    box = QMessageBox(QMessageBox.Icon.Question, "lopviz", "", usual | others, parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    box.setInformativeText(remark)
    box.setDefaultButton(usual)
    answer = box.exec()
    box.deleteLater()
    return answer
