"""What is said about an input: notes, warnings and refusals.

A sentence holds the options that it suggests as data, and each door words them in its own way:
the command names its flag, Python its keyword, and the window its field.
"""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from lopviz.text import printable

Setting = str | bool | None


@dataclass(frozen=True, init=False)
class Remedy:
    """Options that would settle a doubt or a refusal, each with its value.

    The names are Python's keywords. A value of None leaves it to the user to find one.
    """

    settings: tuple[tuple[str, Setting], ...]

    def __init__(self, **options: Setting) -> None:
        object.__setattr__(self, "settings", tuple(options.items()))

    @property
    def options(self) -> dict[str, Setting]:
        return dict(self.settings)

    @property
    def is_complete(self) -> bool:
        """Whether every option has its value, so that the remedy can be applied as it stands."""
        return all(value is not None for _, value in self.settings)


Door = Callable[[Remedy], str]


def as_flags(remedy: Remedy) -> str:
    """Word a remedy for the command line.

    >>> as_flags(Remedy(sheet="Table 2", range="C4:F7", unranked_last=True))
    '--sheet "Table 2" --range C4:F7 --unranked-last'
    """
    words = []
    for name, value in remedy.settings:
        words.append("--" + name.replace("_", "-"))
        if isinstance(value, str):  # double quotes are understood by every shell
            words.append(value if re.fullmatch(r"\w[\w.,:=-]*", value) else f'"{value}"')
    return " ".join(words)


def as_keywords(remedy: Remedy) -> str:
    """Word a remedy for Python.

    >>> as_keywords(Remedy(sheet="Table 2", transpose=True, encoding=None))
    "sheet='Table 2', transpose=True, encoding=…"
    """
    return ", ".join(
        f"{name}={'…' if value is None else repr(value)}" for name, value in remedy.settings
    )


class NoteKind(StrEnum):
    """What a note is about, for code that shows some notes and not others."""

    REMARK = "remark"  # anything else
    READING = "reading"  # the format and size that the input was read as
    TOTAL_OUTPUT = "total_output"  # where total output came from
    WEIGHT = "weight"  # what else might be the weights
    OTHER_TABLES = "other_tables"  # what else the file holds


class Note(str):
    """A sentence about an input, made of text and of the remedies that stand in it.

    As a string it names the command's flags. A warning tells of a doubt that could change a
    number. Notes and errors among the parts keep their remedies, which an f-string would lose.

    >>> note = Note("If it is a comma, use ", Remedy(decimal="comma"), ".", warning=True)
    >>> note
    'If it is a comma, use --decimal comma.'
    >>> note.worded(as_keywords), note.remedies[0].options
    ("If it is a comma, use decimal='comma'.", {'decimal': 'comma'})
    """

    parts: tuple[str | Remedy, ...]
    kind: NoteKind
    warning: bool

    def __new__(
        cls,
        *parts: object,
        kind: NoteKind = NoteKind.REMARK,
        warning: bool = False,
        door: Door = as_flags,
    ) -> Note:
        flat: list[str | Remedy] = []
        for part in parts:
            if isinstance(part, Note | InputError):
                flat += part.parts
            else:
                flat.append(part if isinstance(part, Remedy) else str(part))
        note = super().__new__(cls, "".join(p if isinstance(p, str) else door(p) for p in flat))
        note.parts, note.kind, note.warning = tuple(flat), kind, warning
        return note

    @classmethod
    def of(cls, said: object) -> Note:
        """Take a note as it is, and an error or a plain string as a remark."""
        return said if isinstance(said, Note) else cls(said)

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return tuple(part for part in self.parts if isinstance(part, Remedy))

    def worded(self, door: Door) -> Note:
        """The same note, with its remedies in the words of `door`."""
        return Note(self, kind=self.kind, warning=self.warning, door=door)

    def prefixed(self, prefix: str) -> Note:
        """The same note after `prefix`, such as the name of a file."""
        return Note(prefix, self, kind=self.kind, warning=self.warning)

    def to_json(self) -> dict[str, Any]:
        parts = [part if isinstance(part, str) else part.options for part in self.parts]
        return {"parts": parts, "kind": self.kind.value, "warning": self.warning}

    @classmethod
    def from_json(cls, record: Mapping[str, Any] | str) -> Note:
        """Undo `to_json`. Keys and kinds that a later version has added are passed over."""
        if isinstance(record, str):
            return cls(record)
        parts = (Remedy(**part) if isinstance(part, dict) else part for part in record["parts"])
        kind = next((kind for kind in NoteKind if kind == record.get("kind")), NoteKind.REMARK)
        return cls(*parts, kind=kind, warning=bool(record.get("warning")))


def summary(*parts: object) -> Note:
    """The note that says what the input was read as."""
    return Note(*parts, kind=NoteKind.READING)


def doubt(*parts: object) -> Note:
    """A warning: a note on a guess that could change a number."""
    return Note(*parts, warning=True)


class InputWarning(UserWarning):
    """A doubt about an input that could change a number, as Python is told of it."""


def warn_caller(text: str, category: type[Warning] = UserWarning) -> None:
    """Give a warning, as from the line of the program that called lopviz."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("lopviz."):
        frame, level = frame.f_back, level + 1
    warnings.warn(printable(text), category, level)


class InputError(ValueError):
    """Input that cannot be used. The message is one sentence naming the place and the cause.

    It is made of parts as a `Note` is, and `remedies` holds the options that would help.

    >>> error = InputError("Use ", Remedy(range="B2:C3"), ".")
    >>> InputError("table.csv: ", error).remedies[0].options
    {'range': 'B2:C3'}
    """

    def __init__(self, *parts: object, door: Door = as_flags) -> None:
        sentence = Note(*parts, door=door)
        super().__init__(printable(sentence))  # a traceback prints it
        self.parts, self.remedies = sentence.parts, sentence.remedies

    def worded(self, door: Door) -> InputError:
        """The same error, with its remedies in the words of `door`."""
        return InputError(self, door=door)


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put a file's name ahead of what is wrong with it. With None, an error stays as it is."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        raise InputError(f"{path}: ", error) from None
