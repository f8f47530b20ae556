"""Expands *, ? and ~ in the names of files, which the shells of Windows leave to the program."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Iterator
from itertools import islice

from lopviz.files import matching


def expanded(parser: ArgumentParser, words: list[str]) -> Iterator[str]:
    """The words, but for options and their values: `--leave-out "Other*"` names a sector."""
    options, rest = parser._option_string_actions, iter(words)
    for word in rest:
        if word in options:
            values = options[word].nargs
            yield word
            yield from islice(rest, values if isinstance(values, int) else 1)
        elif word.startswith("-"):
            yield word
        else:
            yield from matching(word)
