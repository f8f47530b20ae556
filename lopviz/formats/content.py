"""A file's bytes and its text, within the size limit."""

from __future__ import annotations

import io
import os
import re
import unicodedata
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import IO

from lopviz.files import StrPath, describe
from lopviz.formats.encoding import decode
from lopviz.problem import InputError
from lopviz.text import elide, listing

MAX_BYTES = 350_000_000  # unpacked; room for 4,000 sectors with all their digits
ARC_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol")
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh91AY": "bz2", b"\xfd7zXZ\x00": "lzma"}
ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PART = re.compile(r"(?i)xl[/\\]|content\.xml$")
_HIDDEN = re.compile(r"(?:^|/)(?:\.|__MACOSX/|Thumbs\.db$)")
_ABOUT = re.compile(
    r"(?i)read.?me|licen[cs]e|meta.?data|citation|^notes?\.|\.(?:pdf|md|html?|docx?)$"
)


@dataclass(eq=False)
class Content:
    """What readers start from. Their errors need not name the file: `read` adds that."""

    name: str  # the file's name, without its folder and without .gz
    data: bytes
    encoding: str | None = None  # as the user gave it
    path: str = ""  # as the user gave it; a paste has none
    notes: tuple[str, ...] = ()  # on how it was unpacked
    doubts: list[str] = field(default_factory=list)  # guesses, to be shown as notes

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @cached_property
    def head(self) -> str:
        """The ASCII in the first lines, whatever the encoding."""
        start = self.data[: 1 << 16].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
        text = start.decode("ascii", "replace").replace("\ufffd", "_")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def text(self) -> str:
        """Decoded, without a byte-order mark, with "\\n" at the end of lines."""
        text, guess = decode(self.data, self.encoding)
        if guess:
            self.doubts.append(guess)
        if not text or text.isspace():
            raise InputError("The file is empty.")
        text = unicodedata.normalize("NFC", text)  # so that one name, however typed, is one label
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def load(path: StrPath, encoding: str | None = None) -> Content:
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError("This is a folder, not a file.")
        check_size(file.stat().st_size)
        with file.open("rb") as stream:
            data = _within_limit(stream)
    except OSError as error:
        raise InputError(f"The file cannot be read: {describe(error)}.") from error
    except InputError:
        raise
    except ValueError:
        raise InputError("This is not a possible name for a file.") from None
    name, notes = file.name, list[str]()
    if data.startswith(ZIP):
        name, data = _only_member(name, data, notes)
    for magic, module in _PACKERS.items():
        if data.startswith(magic):
            data = _unpack(data, module)
            name = re.sub(r"(?i)\.(?:gz|bz2|xz)$", "", name)
    if not data:
        raise InputError("The file is empty.")
    return Content(name, data, encoding, os.fspath(path), tuple(notes))


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES // 10**6} MB unpacked.")


def _within_limit(stream: IO[bytes]) -> bytes:
    """Pipes and packed streams do not say how long they are."""
    content = io.BytesIO()
    while chunk := stream.read(1 << 20):
        check_size(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def _unpack(data: bytes, module: str) -> bytes:
    from lzma import LZMAError

    try:
        with import_module(module).open(io.BytesIO(data)) as stream:
            while stream.read(1 << 20):  # measured first, so that nothing is kept of a huge one
                check_size(stream.tell())
            stream.seek(0)
            return bytes(stream.read())
    except (OSError, EOFError, zlib.error, LZMAError):
        raise InputError("The packed file is damaged or cut short.") from None


def _only_member(name: str, data: bytes, notes: list[str]) -> tuple[str, bytes]:
    """The one file of data in a zip archive. A workbook, which is one too, stays as it is."""
    import zipfile
    from lzma import LZMAError

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if any(map(_WORKBOOK_PART.match, archive.namelist())):
                return name, data
            files = [
                m for m in archive.infolist() if not (m.is_dir() or _HIDDEN.search(m.filename))
            ]
            tables = [m for m in files if not _ABOUT.search(Path(m.filename).name)] or files
            if len(tables) != 1:
                held = listing(
                    [f"“{elide(m.filename)}”" for m in tables[:4]] + ["more"] * len(tables[4:5])
                )
                raise InputError(
                    f"This zip archive holds {held or 'nothing'}; unpack it and open one table."
                )
            check_size(tables[0].file_size)
            if tables[0].flag_bits & 1:
                raise InputError("The zip archive has a password; unpack it first.")
            with archive.open(tables[0]) as stream:
                inner = _within_limit(stream)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, LZMAError, OSError, ValueError, RuntimeError, EOFError):
        raise InputError("The workbook or zip archive is damaged or cut short.") from None
    notes.append(f"The zip archive's file “{elide(tables[0].filename, 60)}” was read.")
    return Path(tables[0].filename).name, inner


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, _COMPOUND))
