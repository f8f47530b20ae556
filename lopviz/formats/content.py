"""A file's bytes and its text, within the size limit."""

from __future__ import annotations

import io
import os
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from lopviz.files import StrPath, describe
from lopviz.formats.encoding import decode
from lopviz.problem import InputError

MAX_BYTES = 250_000_000  # unpacked
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh91AY": "bz2", b"\xfd7zXZ\x00": "lzma"}
ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(eq=False)
class Content:
    """What readers start from. Their errors need not name the file: `read` adds that."""

    name: str  # the file's name, without its folder and without .gz
    data: bytes
    encoding: str | None = None  # as the user gave it
    path: str = ""  # as the user gave it; a paste has none
    doubts: list[str] = field(default_factory=list)  # guesses, to be shown as notes

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        """Decoded, without a byte-order mark, with "\\n" at the end of lines."""
        text, guess = decode(self.data, self.encoding)
        if guess:
            self.doubts.append(guess)
        if not text or text.isspace():
            raise InputError("The file is empty.")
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
    name = file.name
    for magic, module in _PACKERS.items():
        if data.startswith(magic):
            data = _unpack(data, module)
            name = file.stem if file.suffix.lower() in (".gz", ".bz2", ".xz") else name
    if not data:
        raise InputError("The file is empty.")
    return Content(name, data, encoding, os.fspath(path))


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES // 10**6} MB unpacked.")


def _within_limit(stream: BinaryIO) -> bytes:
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


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, _COMPOUND))
