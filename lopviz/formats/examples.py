"""The instances that ship with the program, opened as "example:NAME"."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lopviz.files import resource
from lopviz.problem import InputError
from lopviz.text import listing

PREFIX = "example:"


@dataclass(frozen=True)
class Example:
    name: str
    file: str
    title: str
    description: str
    credit: str = ""

    @property
    def source(self) -> str:
        """What `read` and the commands take."""
        return PREFIX + self.name

    @property
    def path(self) -> Path:
        return resource("examples", self.file)


@cache
def examples() -> tuple[Example, ...]:
    """In the order of the index, whose first is solved when options are given without a file."""
    index = tomllib.loads(resource("examples", "index.toml").read_text(encoding="utf-8"))
    return tuple(Example(name, **entry) for name, entry in index.items())


def example_named(name: str) -> Example:
    for example in examples():
        if example.name == name.strip().lower():
            return example
    names = listing([example.name for example in examples()])
    raise InputError(f"There is no example “{name}”; there are {names}.")
