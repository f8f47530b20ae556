"""What the window remembers between starts. A damaged file counts as an empty one."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QStandardPaths

from lopviz.files import write_atomically
from lopviz.problem import InputError

T = TypeVar("T")

_MOST_BYTES = 1 << 20


def settings_path() -> Path:
    if given := os.environ.get("LOPVIZ_SETTINGS"):
        return Path(given)
    folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
    return Path(folder, "lopviz", "settings.json")


class Settings:
    """The values of `settings.json`. Each change is written at once."""

    def __init__(self) -> None:
        self._path = settings_path()
        self._values: dict[str, Any] = {}
        with (
            suppress(OSError, ValueError, TypeError, RecursionError),
            self._path.open("rb") as file,
        ):
            self._values = dict(json.loads(file.read(_MOST_BYTES)))

    def get(self, key: str, default: T) -> T:
        """The stored value if it is of the default's type, and else the default."""
        value = self._values.get(key, default)
        return value if default is None or type(value) is type(default) else default

    def set(self, key: str, value: Any) -> None:
        self._values[key] = value
        with suppress(OSError, InputError):  # a read-only home must not get in the way of a lecture
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with write_atomically(self._path) as stream:
                stream.write(json.dumps(self._values, indent=1).encode())
