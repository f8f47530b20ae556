"""The sheets of an .xlsx, .xlsb, .xls or .ods file."""

from __future__ import annotations

import io
import marshal
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from lzma import LZMAError
from pathlib import Path
from typing import Any

from lopviz.formats.content import ZIP, check_size
from lopviz.formats.figures import Cell
from lopviz.formats.tables.error_cells import mark_errors
from lopviz.formats.tables.grid import MAX_CELLS, Grid
from lopviz.formats.tables.oversize import check_archive
from lopviz.problem import InputError
from lopviz.source.options import ReadOptions
from lopviz.text import elide, listing

_DAMAGED = "The workbook is damaged or cut short, or this is no workbook."
_ATTEMPTS = 4  # a sheet that cannot be read ends one attempt


class Workbook:
    """Sheets are read when first asked for. Hidden ones come last."""

    def __init__(self, data: bytes, options: ReadOptions, limit: int) -> None:
        self._data, self._decimal = data, options.decimal
        self._unpacked = _unpacked_size(data, options, limit) if data.startswith(ZIP) else len(data)
        self._grids: dict[str, Grid] = {}
        self.names: list[str] = []
        self.unreadable: list[str] = []

    def grids(self) -> list[Grid]:
        if not self.names or len(self._grids) + len(self.unreadable) < len(self.names):
            self._load(None)
        if not self._grids:
            raise self.fault()
        return [self._grids[name] for name in self.names if name in self._grids]

    def grid(self, wanted: str) -> Grid:
        key = wanted.strip().casefold()
        if not any(name.strip().casefold() == key for name in self._grids):
            self._load(key)
        matches = [name for name in self.names if name.strip().casefold() == key]
        if not matches:
            names = [f"“{elide(name)}”" for name in self.names[:40]]
            raise InputError(f"There is no sheet “{wanted}”; there are {listing(names)}.")
        name = wanted if wanted in matches else matches[0]
        if name not in self._grids:
            raise _unreadable(name)
        return self._grids[name]

    def fault(self) -> InputError:
        """Why nothing of use was read."""
        return _unreadable(self.unreadable[0]) if self.unreadable else InputError(_DAMAGED)

    def _add(self, name: str, rows: list[list[Cell]]) -> None:
        with _archive_faults():
            mark_errors(self._data, name, rows)
        self._grids[name] = Grid(rows, name, "", self._decimal)

    def _load(self, only: str | None) -> None:
        for _ in range(_ATTEMPTS):
            skip = [*self._grids, *self.unreadable]
            begun = None
            for kind, *content in _run((self._data, self._unpacked, only, skip, MAX_CELLS)):
                if kind == "locked":
                    raise InputError("The workbook has a password; save a copy without one.")
                if kind == "names":
                    self.names = content[0]
                elif kind == "start":
                    begun = content[0]
                elif kind == "sheet":
                    self._add(*content)
                else:
                    return
            if begun is None:
                raise InputError(_DAMAGED)
            self.unreadable.append(begun)
        if only is None:
            self.unreadable = [name for name in self.names if name not in self._grids]


def _unreadable(name: str) -> InputError:
    return InputError(
        f"The sheet “{elide(name)}” is damaged, or reaches past the limit of {MAX_CELLS:,} cells, "
        "as a stray entry far from the table makes it do."
    )


def _run(request: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    script = Path(__file__).with_name("calamine_process.py")
    done = subprocess.run(
        [sys.executable, "-P", str(script)], input=marshal.dumps(request), capture_output=True
    )
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError("Reading a workbook needs the package python-calamine; install it.")
    output = memoryview(done.stdout)
    while len(output) > 8 and len(output) >= (end := 8 + int.from_bytes(output[:8])):
        yield marshal.loads(output[8:end])
        output = output[end:]


def _unpacked_size(data: bytes, options: ReadOptions, limit: int) -> int:
    with _archive_faults(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        check_size(size)
        names = [name.lower().replace("\\", "/") for name in archive.namelist()]
        if not any(name.startswith(("xl/", "content.xml")) for name in names):
            raise InputError(
                "This is a zip archive, not a workbook; unpack it and open the table in it."
            )
        if not options.range and not options.sheet:
            check_archive(archive, limit)
        return size


@contextmanager
def _archive_faults() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, LZMAError, OSError, ValueError, RuntimeError, EOFError):
        raise InputError(_DAMAGED) from None
