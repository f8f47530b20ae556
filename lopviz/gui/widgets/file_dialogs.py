"""Asks where to save."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget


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
    if not path.exists():
        return True
    box = QMessageBox(QMessageBox.Icon.Question, "lopviz", "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{path.name} already exists. Replace it?")
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    return box.exec() == QMessageBox.StandardButton.Yes
