"""The theme, carried over to Qt's own controls."""

from __future__ import annotations

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from lopviz.gui.widgets.theme import BODY, DARK, LIGHT, Theme, font, look, mix

SCHEMES = ("system", "light", "dark")

_SHEET = """
QMainWindow::separator {{ background: {window}; width: 6px; height: 6px; }}
QSplitter::handle {{ background: {window}; }}
QFrame#card {{ background: {panel}; border: 1px solid {border}; border-radius: 6px; }}
QWidget#overlay > QFrame {{ background: {panel}; border: 1px solid {muted}; border-radius: 6px; }}
QToolButton#flat, QFrame#card QToolButton {{ border: none; border-radius: 4px; padding: 4px 6px; }}
QToolButton#flat:hover, QToolButton#flat:focus,
QFrame#card QToolButton:hover {{ background: {window}; }}
QToolButton#flat:checked, QFrame#card QToolButton:checked {{ background: {ink}; color: {panel}; }}
QToolButton#flat::menu-indicator, QFrame#card QToolButton::menu-indicator {{ image: none; }}
QToolButton#flat:disabled {{ color: {dimmed}; }}
QScrollBar {{ background: transparent; }}
QScrollBar:vertical {{ width: 10px; }}
QScrollBar:horizontal {{ height: 10px; }}
QScrollBar::handle {{ background: {border}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 20px; }}
QScrollBar::handle:horizontal {{ min-width: 20px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QAbstractItemView::indicator:unchecked,
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {{
    border: 1px solid {dimmed}; border-radius: 2px; background: {panel}; }}
QRadioButton::indicator:unchecked {{ border-radius: 6px; }}
QTableView {{ border: none; }}
QHeaderView::section {{ background: {panel}; color: {muted}; border: none;
    border-bottom: 1px solid {faint}; padding: 2px 4px; }}
"""


def apply_style(scheme: str = "system", scale: float = 1.0) -> None:
    """Give the application the look of `scheme`, one of SCHEMES, with type `scale` times as big."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme().name == "Dark"
    theme = DARK if scheme == "dark" or (scheme == "system" and system_is_dark) else LIGHT
    colours = {role: value.name() for role, value in vars(theme).items() if role != "dark"}
    sheet = _SHEET.format(**colours, dimmed=theme.tint(theme.muted, 0.55).name())
    if app.styleSheet() == sheet and look().scale == scale:
        return
    app.setStyleSheet("")
    app.setStyle("Fusion")  # the native styles ignore parts of a palette
    app.setPalette(_palette(theme))
    app.setFont(font((BODY - 1) * scale))
    app.setStyleSheet(sheet)
    look().set(theme, scale)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(theme.faint if theme.dark else theme.panel, theme.window)
    for roles, colour in (
        ((role.Base, role.ToolTipBase), theme.panel),
        ((role.AlternateBase,), theme.window),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), theme.ink),
        ((role.HighlightedText,), theme.ink),
        ((role.PlaceholderText,), theme.muted),
        ((role.Highlight,), mix(theme.faint, theme.muted, 0.12)),
        ((role.Link,), theme.forward),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.tint(theme.muted, 0.7))
    return palette
