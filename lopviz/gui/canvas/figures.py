"""Any view or widget as PNG, as SVG or PDF with real text, or on the clipboard."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from contextlib import closing
from functools import cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import (
    QFont,
    QFontInfo,
    QGuiApplication,
    QImage,
    QPageSize,
    QPaintEngine,
    QPainter,
    QPdfWriter,
    QPicture,
    QRegion,
)
from PySide6.QtWidgets import QWidget

from lopviz.files import StrPath, write_atomically
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_heading
from lopviz.gui.widgets.theme import look
from lopviz.problem import InputError

_DPI = 96
_RADICALS = str.maketrans(
    "‧⺠⻄⻑⻘⻤⻨⻩⻫⻭⻯⻲", "・民西長青鬼麦黄斉歯竜亀"
)  # which NFKC leaves alone
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")  # Qt lets them through


def picture(widget: QWidget, size: QSize | None = None, density: float = 1) -> QImage:
    """`density` is the number of the image's pixels to one of the widget's."""
    size = size or widget.size()
    image = QImage(size * density, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    image.fill(look().theme.window)
    with QPainter(image) as painter:
        _paint(widget, painter, size)
    return image


def copy_picture(widget: QWidget) -> None:
    QGuiApplication.clipboard().setImage(picture(widget, density=2))


def save_picture(
    widget: QWidget, path: StrPath, size: QSize | None = None, density: float = 1
) -> None:
    """The ending of `path` chooses the format. Only a View can be given a size not its own."""
    size = size or widget.size()
    match Path(path).suffix.lower():
        case ".png":
            buffer = _buffer()
            picture(widget, size, density).save(buffer, "PNG")  # type: ignore[call-overload]
            content = bytes(buffer.data().data())
        case ".svg":
            content = svg_of(lambda p: _paint(widget, p, size), size, widget.accessibleName())
        case ".pdf":
            content = _pdf(widget, size)
        case _:
            raise InputError(f"Cannot write {path}: a picture's name ends in .png, .svg or .pdf.")
    with write_atomically(path) as stream:
        stream.write(content)


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def svg_of(paint: Callable[[QPainter], object], size: QSize, title: str = "") -> bytes:
    """What `paint` draws, as an SVG file."""
    from PySide6.QtSvg import QSvgGenerator

    device = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the version that can clip
    device.setOutputDevice(buffer := _buffer())
    device.setResolution(_DPI)
    device.setSize(size)
    device.setViewBox(QRect(QPoint(), size))
    device.setTitle(title or "lopviz")
    device.setDescription("Drawn by lopviz")
    with QPainter(device) as painter:
        paint(painter)
    drawing = _NOT_XML.sub(b" ", buffer.data().data())
    return re.sub(rb'(?<=font-family=")[^"]*', lambda named: _known_elsewhere(named[0]), drawing)


@cache
def _known_elsewhere(families: bytes) -> bytes:
    """Qt names the font as only this system knows it, and a browser would then fall back to Times.

    On Linux that is an alias such as "Sans Serif", and on a Mac a name that begins with a dot.
    """
    names = families.decode().split(",")
    if len(names) == 1:
        names = ["system-ui"] if names[0].startswith(".") else [QFontInfo(QFont(names)).family()]
    usable = [name for name in names if re.fullmatch(r"[^\W\d][\w-]*( [^\W\d][\w-]*)*", name)]
    fixed = QFontInfo(QFont(names)).fixedPitch()
    return ",".join([*usable, "monospace" if fixed else "sans-serif"]).encode()


def _pdf(widget: QWidget, size: QSize) -> bytes:
    with closing(Pdf(QSizeF(size))) as pdf:
        _paint(widget, pdf.new_page(), size)
        return pdf.finish()


class Pdf:
    """A PDF that is being drawn. Its pages have one size, in pixels of which 96 make an inch."""

    def __init__(self, size: QSizeF, title: str = "") -> None:
        self._buffer = _buffer()
        self._device = device = QPdfWriter(self._buffer)
        self._painter = QPainter()
        device.setCreator("lopviz")
        device.setTitle(title)
        device.setResolution(_DPI)
        exact = QPageSize.SizeMatchPolicy.ExactMatch
        device.setPageSize(QPageSize(size * 72 / _DPI, QPageSize.Unit.Point, "", exact))
        device.setPageMargins(QMarginsF())

    def new_page(self) -> QPainter:
        if self._painter.isActive():
            self._device.newPage()
        else:
            self._painter.begin(self._device)
        return self._painter

    def close(self) -> None:
        if self._painter.isActive():
            self._painter.end()

    def finish(self) -> bytes:
        self.close()
        return re.sub(rb"(?s)beginbfrange.*?endbfrange", _as_typed, self._buffer.data().data())


def _as_typed(table: re.Match[bytes]) -> bytes:
    """Mend a PDF's table from glyphs to text, so that searching and copying find Japanese.

    Of the characters that share a glyph Qt names the lowest, which for many kanji is a radical.
    """

    def mended(code: re.Match[bytes]) -> bytes:
        sign = chr(int(code[1], 16)).translate(_RADICALS)
        return b"<%04X>" % ord(unicodedata.normalize("NFKC", sign))

    return re.sub(rb"(?i)<(2027|2E[89A-F].|2F[0-9A-D].)>", mended, table[0])


def _paint(widget: QWidget, painter: QPainter, size: QSize) -> None:
    if isinstance(widget, View):
        whole = QRectF(QPoint(), size)
        heading = 28 * widget.scale if widget.title and size.height() > 150 * widget.scale else 0
        widget.draw(painter, whole.adjusted(0, heading, 0, 0))
        painter.fillRect(QRectF(0, 0, whole.width(), heading + 1), widget.theme.panel)
        if heading:  # its note says what is left out, and how the scale is bent
            painter.scale(widget.scale, widget.scale)
            box = QRectF(2, 0, whole.width() / widget.scale - 8, 28)
            draw_heading(painter, box, widget.title, widget.note, widget.theme)
        widget.update()  # it has just laid itself out for the file, and clicks need the screen's
    elif painter.paintEngine().type() == QPaintEngine.Type.SVG:
        painter.fillRect(widget.rect(), look().theme.window)
        _paint_nested(widget, painter)
    else:
        widget.render(painter, QPoint())


def _paint_nested(widget: QWidget, painter: QPainter) -> None:
    """Qt's SVG engine misplaces the clips of child widgets, so each is painted by itself."""
    if isinstance(widget, View):
        widget.draw(painter, QRectF(widget.rect()))
    else:
        recording = QPicture()
        with QPainter(recording) as recorder:
            flags = QWidget.RenderFlag.IgnoreMask
            widget.render(recorder, QPoint(), QRegion(), flags)
        painter.save()
        painter.scale(recording.logicalDpiX() / _DPI, recording.logicalDpiY() / _DPI)
        recording.play(painter)
        painter.restore()
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible() and not child.isWindow():
            painter.save()
            painter.translate(child.pos())
            if not isinstance(child, View) and not child.findChild(View):  # nor can it nest clips
                painter.setClipRect(child.rect(), Qt.ClipOperation.IntersectClip)
            _paint_nested(child, painter)
            painter.restore()
