"""Where shipped files are found, and how users' files are named and written."""

from __future__ import annotations

import errno
import glob
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lopviz.problem import InputError

StrPath = str | os.PathLike[str]

_WAITS = (0.02, 0.05, 0.1, 0.2)  # seconds between tries to replace a file on Windows


def resource(*parts: str) -> Path:
    """A shipped file or folder: inside the package in a wheel, beside it in a checkout."""
    from importlib.resources import files

    package = Path(str(files("lopviz")))
    inside = package / "resources"
    return (inside if inside.is_dir() else package.parent / "resources").joinpath(*parts)


def matching(word: str) -> list[str]:
    """The files that a word with *, ? or ~ stands for. Brackets are part of a name.

    A word that names a file, or matches none, stays as it is.
    """
    if os.path.lexists(word):
        return [word]
    pattern = os.path.expanduser(word).replace("[", "[[]")  # noqa: PTH111
    names = sorted(glob.glob(pattern))  # noqa: PTH207 (a Path's glob takes no absolute pattern)
    # Excel keeps a file ~$NAME beside each workbook that is open.
    names = [name for name in names if not Path(name).name.startswith("~$")]
    return [f".{os.sep}{name}" if name.startswith("-") else name for name in names] or [word]


@contextmanager
def write_atomically(path: StrPath) -> Iterator[BinaryIO]:
    """Give a stream whose content replaces `path` only once all of it is on the disk."""
    target = Path(os.path.realpath(path))  # through a link, not over it
    draft = target.parent / f".{target.name[:40]}.{os.urandom(4).hex()}.part"
    try:
        if target.exists() and not (target.is_file() or target.is_dir()):
            raise OSError("it is a device or a pipe, not a file")
        stream = draft.open("x+b")
        try:
            with stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            _replace(target, draft)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {describe(error)}.") from error


def _replace(target: Path, draft: Path) -> None:
    """Windows replaces no file that is open: for a moment in a virus scanner, or long in Excel."""
    if sys.platform != "win32":
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
        return
    for wait in (0.0, *_WAITS):
        time.sleep(wait)
        with suppress(PermissionError):
            draft.replace(target)
            return
    raise OSError("it is open in another program, or is read-only")


def describe(error: OSError) -> str:
    """The system's reason, fit to end a sentence."""
    if error.errno in (errno.ENOENT, errno.EINVAL) and {"*", "?"} & set(str(error.filename)):
        return "no file matches that"  # Windows calls such a name an invalid argument
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]
