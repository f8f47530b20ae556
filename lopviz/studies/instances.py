"""The instances of a study: files, folders and seeded generators, and their permutations."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lopviz.analysis.posing import Posed, pose, read
from lopviz.analysis.requests import Request
from lopviz.problem import MAX_READ_SECTORS, MAX_SECTORS, Arcs, InputError, Ints, Problem, positions
from lopviz.source import ReadOptions, Source
from lopviz.source.originals import Originals
from lopviz.teaching.generators import generate

_RANDOM = re.compile(r"random:([^:]+):([0-9]{1,9})(?::([0-9]{1,9})(?:-([0-9]{1,9}))?)?")
_MOST_SEEDS = 10_000
# Windows leaves desktop.ini and Thumbs.db in folders.
_NO_INSTANCES = {".py", ".pyc", ".md", ".png", ".svg", ".pdf", ".html", ".ini", ".db"}
_BY_NODE = ("labels", "codes", "levels")


@dataclass(frozen=True)
class Instance:
    """It is read only when its turn comes, so a study holds few in memory."""

    name: str
    set: str  # the folder or the generator that it comes from; "" for one named by itself
    load: Callable[[], Posed]


def find_instances(
    sources: Iterable[str | tuple[str, Problem]],
    reading: ReadOptions | None = None,
    request: Request | None = None,
    outputs: Collection[Path] = (),
) -> list[Instance]:
    """Each source is a file, an example, a folder, random:KIND:N:FIRST-LAST or a named problem.

    A folder gives the files in it and below it, but for hidden ones and the study's own `outputs`.
    """
    asked = request or Request()
    limit = MAX_READ_SECTORS if asked.reshapes else MAX_SECTORS
    found: dict[str, Instance] = {}
    for source in sources:
        for name, group, make in _members(source, reading or ReadOptions(), limit, outputs):
            found.setdefault(name, Instance(name, group, partial(_posed, asked, make)))
    if not found:
        raise InputError("A study needs an instance: a file, a folder or random:KIND:N:SEEDS.")
    return list(found.values())


def _posed(request: Request, make: Callable[[], Problem]) -> Posed:
    return request.put_to(make())


def _members(
    source: str | tuple[str, Problem], reading: ReadOptions, limit: int, outputs: Collection[Path]
) -> Iterator[tuple[str, str, Callable[[], Problem]]]:
    if isinstance(source, tuple):
        name, problem = source
        yield name, "", lambda: problem
    elif source.startswith("random:"):
        kind, n, seeds = _generator(source)
        for seed in seeds:
            yield f"random:{kind}:{n}:{seed}", f"random:{kind}:{n}", partial(_made, kind, n, seed)
    elif source and Path(source).is_dir():
        for path in _files_in(Path(source), [path.resolve() for path in outputs]):
            yield str(path), str(path.parent), partial(read, Source(str(path), reading), limit)
    else:
        yield source, "", partial(read, Source(source, reading), limit)


def _generator(source: str) -> tuple[str, int, range]:
    if (parts := _RANDOM.fullmatch(source)) is None:
        example = "random:uniform:20:1-10"
        raise InputError(f"{source}: A generator is random:KIND:N:SEEDS, such as {example}.")
    kind, n, first = parts[1], int(parts[2]), int(parts[3] or 0)
    seeds = range(first, int(parts[4] or first) + 1)
    if not 0 < len(seeds) <= _MOST_SEEDS:
        raise InputError(f"{source}: The seeds must rise, and be at most {_MOST_SEEDS:,}.")
    try:
        _made(kind, n if not 2 <= n <= MAX_SECTORS else 2, first)
    except InputError as error:
        raise InputError(f"{source}: ", error) from None
    return kind, n, seeds


def _made(kind: str, n: int, seed: int) -> Problem:
    return generate(kind, n, seed, most=MAX_SECTORS).problem()


def _files_in(folder: Path, outputs: list[Path]) -> list[Path]:
    def wanted(path: Path) -> bool:
        hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        inside = [out for out in outputs if not folder.resolve().is_relative_to(out)]
        written = any(path.resolve().is_relative_to(out) for out in inside)
        return path.is_file() and not (hidden or written or path.suffix.lower() in _NO_INSTANCES)

    if not (files := sorted(filter(wanted, folder.rglob("*")))):
        raise InputError(f"The folder {folder} holds no instance.")
    return files


def shuffled(posed: Posed, repeat: int, seed: int) -> Posed:
    """The instance with its nodes in another order, each under its own label.

    Repeat 1 is the order in which it was read. The others depend on `repeat` and `seed` alone, so
    every variant meets the same ones. The caller's own node objects stay behind.
    """
    table = replace(posed.table, originals=Originals())
    if repeat > 1:
        table = _in_order(table, np.random.default_rng([seed, repeat]).permutation(table.n))
        table = replace(table, name=f"{table.name}, permutation {repeat}".lstrip(", "))
    return pose(table, posed.question)


def _in_order(table: Problem, order: Ints) -> Problem:
    changes: dict[str, Any] = {
        name: tuple(entries[node] for node in order)
        for name in _BY_NODE
        if (entries := getattr(table, name)) is not None
    }
    if isinstance(arcs := table.weights, Arcs):
        place = positions(order).astype(np.int32)
        tails, heads = place[arcs.tails], place[arcs.heads]
        by_ends = np.lexsort((heads, tails))
        changes["weights"] = Arcs(tails[by_ends], heads[by_ends], arcs.weights[by_ends])
    else:
        changes["weights"] = table.matrix[np.ix_(order, order)]
    return replace(table, **changes, output=None if table.output is None else table.output[order])
