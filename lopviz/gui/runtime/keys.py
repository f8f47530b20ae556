"""Shortcuts as this system has them. Qt itself makes Ctrl the Command key on a Mac."""

from __future__ import annotations

import sys

from PySide6.QtGui import QKeySequence

# A Mac's function keys set the brightness and play music unless Fn is held.
_ON_A_MAC = {
    "F1": "Ctrl+/",
    "F5": "Ctrl+Shift+Return",
    "F6": "Ctrl+T",
    "Shift+F6": "Ctrl+Shift+T",
    "F7": "Ctrl+J",
    "Shift+F7": "Ctrl+Shift+J",
    "F8": "Ctrl+U",
    "F9": "Ctrl+G",
    "Shift+F9": "Ctrl+Shift+G",
}


def key_sequences(*names: str) -> list[QKeySequence]:
    """The shortcuts of these names. On a Mac, those that stand in for function keys come first."""
    others = [_ON_A_MAC[name] for name in names if name in _ON_A_MAC and sys.platform == "darwin"]
    return [QKeySequence(name) for name in (*others, *names)]


def key_text(name: str) -> str:
    """The shortcut as a tooltip names it."""
    return key_sequences(name)[0].toString(QKeySequence.SequenceFormat.NativeText)
