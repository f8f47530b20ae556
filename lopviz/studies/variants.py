"""A variant: a name, and a way to solve."""

from __future__ import annotations

import os
import shlex
from argparse import ArgumentParser
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NoReturn

from lopviz.problem import InputError
from lopviz.separation.custom import Separate
from lopviz.solver import flags
from lopviz.trace.options import Options

KEYWORDS = frozenset({field.name for field in fields(Options)} - {"before"} | {"separator"})
Settings = str | Mapping[str, Any]  # options as the command takes them, or as `solve` does


@dataclass(frozen=True)
class Variant:
    name: str
    options: Options
    separator: Path | Separate | None = None

    @classmethod
    def of(cls, name: str, settings: Settings, common: Mapping[str, Any] | None = None) -> Variant:
        """`common` are the keywords of the whole study, which `settings` override."""
        try:
            if not isinstance(settings, str | Mapping):
                raise InputError(f"Its options are a string or a dict, not {settings!r}.")
            own = keywords_of(settings) if isinstance(settings, str) else dict(settings)
            given = {key: value for key, value in (common or {}).items() if value is not None} | own
            for key in sorted(given.keys() - KEYWORDS):
                raise InputError(f"“{key}” is no option for solving.")
            separator = _separator(given.pop("separator", None))
            return cls(name, Options(**given), separator)
        except InputError as error:
            raise InputError(f"The variant “{name}”: ", error) from None


def parse_variants(
    texts: Iterable[str], common: Mapping[str, Any] | None = None
) -> tuple[Variant, ...]:
    """Variants from texts of the form NAME=OPTIONS. Without any there is one, `default`.

    >>> (variant,) = parse_variants(["M6=--separators ladder"], {"preset": "paper"})
    >>> variant.name, variant.options.routines, variant.options.preset
    ('M6', ('dicycle', 'ladder'), 'paper')
    """
    found: dict[str, Variant] = {}
    for text in texts:
        name, equals, settings = (part.strip() for part in text.partition("="))
        if not (name and equals) or name.startswith("--"):
            example = "“paper=--preset paper”"
            raise InputError(f"A variant is NAME=OPTIONS, such as {example}, and not “{text}”.")
        if name in found:
            raise InputError(f"Two variants have the name “{name}”.")
        found[name] = Variant.of(name, settings, common)
    return tuple(found.values()) or (Variant.of("default", "", common),)


def variants_of(
    given: Mapping[str, Settings] | Iterable[str], common: Mapping[str, Any]
) -> tuple[Variant, ...]:
    """Variants from settings by name, or from texts as `parse_variants` takes them."""
    if given and isinstance(given, Mapping):
        return tuple(Variant.of(str(name), settings, common) for name, settings in given.items())
    return parse_variants([given] if isinstance(given, str) else map(str, given), common)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}.")


def split_words(text: str) -> list[str]:
    """Words as a shell splits them, except that a backslash stays, as in a path on Windows."""
    words = shlex.shlex(text, posix=True)
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return list(words)
    except ValueError:
        raise InputError(f"A quotation mark is not closed in “{text}”.") from None


def keywords_of(text: str) -> dict[str, Any]:
    """The keywords of `solve` that these flags stand for."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    flags.add_arguments(parser)
    args, others = parser.parse_known_args(split_words(text))
    for word in others:
        raise InputError(
            f"“{word}” is no option for solving. Those that read a file or put a question hold "
            "for the whole study, so that all variants solve the same problem."
        )
    return flags.options(args) | ({"separator": args.separator} if args.separator else {})


def _separator(given: object) -> Path | Separate | None:
    """A file is only looked for here. Its code runs nowhere but in the process of a run."""
    if given is None or callable(given):
        return given
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"A separator is a file or a function, not a {type(given).__name__}.")
    if not (path := Path(given).expanduser()).is_file():
        raise InputError(f"There is no separator file {given}.")
    return path.absolute()
