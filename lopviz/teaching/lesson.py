"""A lesson file, read and checked. Nothing is solved here."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from lopviz.files import StrPath, describe, resource
from lopviz.problem import InputError
from lopviz.solver.options import Options
from lopviz.teaching.facts import check_caption
from lopviz.teaching.moments import Moment
from lopviz.text import listing

RUN_VIEWS = ("graph", "cut", "matrix", "tree", "bounds", "effect", "why", "lp", "places")
VIEWS = (*RUN_VIEWS, "input", "digraph", "point", "ordering", "ring", "fixed", "cube", "polytope")
TIME_LIMIT = 20.0  # seconds a run, unless the lesson sets its own

_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number",
    list: "a list in [ ]",
    dict: "a table",
}
_Kinds = Mapping[str, tuple[type, ...]]
_RUN: _Kinds = {"instance": (str, dict), "solver": (dict,)}
_LESSON: _Kinds = {"title": (str,), "summary": (str,), "stop": (list,), **_RUN}
_STOP: _Kinds = {
    **dict.fromkeys(("title", "round", "say", "ask", "answer", "answer_round"), (str,)),
    **dict.fromkeys(("views", "answer_views"), (list, str)),
    **_RUN,
}
_SOLVER: _Kinds = {
    **dict.fromkeys(("preset", "strategy", "formulation"), (str,)),
    **dict.fromkeys(("max_cuts", "seed"), (int,)),
    "separators": (list, str),
    "time_limit": (float, int),
}
_GENERATED: _Kinds = {"generator": (str,), "nodes": (int,), "seed": (int,)}

Instance = str | tuple[str, int, int]  # a source, or a generator with its size and seed


@dataclass(frozen=True)
class Stop:
    """One step of a lesson, as its file gives it."""

    title: str
    instance: Instance
    options: Options
    round: Moment | None  # None stays where the lesson is
    views: tuple[str, ...]
    say: str
    ask: str
    answer: str
    answer_round: Moment | None
    answer_views: tuple[str, ...]


@dataclass(frozen=True)
class Lesson:
    """A lesson file: its title and its stops."""

    path: Path
    title: str
    summary: str
    stops: tuple[Stop, ...]


def shipped_lessons() -> list[Lesson]:
    return [read_lesson(path) for path in sorted(resource("lessons").glob("*.toml"))]


def lesson_named(source: str) -> Lesson:
    """A file, or "lesson:N" for one that is shipped."""
    if not source.startswith("lesson:"):
        return read_lesson(source)
    lessons = {f"lesson:{k}": lesson for k, lesson in enumerate(shipped_lessons(), 1)}
    if source not in lessons:
        raise InputError(f"There is no “{source}”; the lessons are 1 to {len(lessons)}.")
    return lessons[source]


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` in front of a mistake's sentence."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_lesson(path: StrPath) -> Lesson:
    path = Path(path)
    with within(path.name):
        table = _checked(_load(path), _LESSON)
        if not table.get("title", "").strip():
            raise InputError('The lesson needs a title, as in title = "Fences".')
        if not table.get("stop") or not all(isinstance(stop, dict) for stop in table["stop"]):
            raise InputError("The lesson needs stops, each under a line [[stop]].")
        instance = _instance(table["instance"]) if "instance" in table else None
        options = _options(table.get("solver", {}))
    stops: list[Stop] = []
    views: tuple[str, ...] = ("graph", "cut")
    for place, entry in enumerate(table["stop"], 1):
        with within(f"{path.name}, stop {place}"):
            stops.append(stop := _stop(_checked(entry, _STOP), instance, options, views))
        instance, options, views = stop.instance, stop.options, stop.answer_views
    return Lesson(path, _flowed(table["title"]), _flowed(table.get("summary", "")), tuple(stops))


def _load(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
        return tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"Cannot read it: {describe(error)}.") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(f"Line {line} is not UTF-8; save the file in that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        reason = str(error)
        raise InputError(f"This is not TOML: {reason[0].lower()}{reason[1:]}.") from None


def _checked(table: dict[str, Any], kinds: _Kinds) -> dict[str, Any]:
    for key, value in table.items():
        if key not in kinds:
            near = get_close_matches(key, kinds, 1)
            hint = f"did you mean “{near[0]}”?" if near else f"there are {listing(list(kinds))}."
            raise InputError(f"There is no key “{key}” here; {hint}")
        if type(value) not in kinds[key]:
            wanted = "written [[stop]]" if key == "stop" else _KINDS[kinds[key][0]]
            raise InputError(f"“{key}” must be {wanted}.")
    return table


def _stop(
    table: dict[str, Any], instance: Instance | None, options: Options, views: tuple[str, ...]
) -> Stop:
    """What the stop leaves out is as in the one before."""
    if "instance" in table:
        instance = _instance(table["instance"])
    if instance is None:
        raise InputError('It needs an instance, as in instance = "example:random-20".')
    title, say, ask, answer = (
        _flowed(table.get(key, "")) for key in ("title", "say", "ask", "answer")
    )
    for caption in (title, say, ask, answer):
        check_caption(caption)
    if not say and not ask:
        raise InputError("It needs something to “say” or to “ask”.")
    if ask and not answer:
        raise InputError("It has a question, but no “answer”.")
    for key in table:
        if key.startswith("answer") and not ask:
            raise InputError(f"It has “{key}”, but nothing to “ask”.")
    start, then = (
        Moment.parse(table[k]) if k in table else None for k in ("round", "answer_round")
    )
    views = _views(table.get("views", views))
    answer_views = _views(table.get("answer_views", views))
    options = _options(table["solver"]) if "solver" in table else options
    return Stop(title, instance, options, start, views, say, ask, answer, then, answer_views)


def _instance(value: str | dict[str, Any]) -> Instance:
    if isinstance(value, str):
        return value
    if not {"generator", "nodes"} <= _checked(value, _GENERATED).keys():
        raise InputError("A generated instance needs a “generator” and its number of “nodes”.")
    if value.get("seed", 0) < 0:
        raise InputError("An instance's “seed” must be 0 or more.")
    return value["generator"], value["nodes"], value.get("seed", 0)


def _options(table: dict[str, Any]) -> Options:
    with within("In “solver”"):
        given: dict[str, Any] = {"preset": "paper", "time_limit": TIME_LIMIT}
        given |= _checked(table, _SOLVER)
        if isinstance(given.get("separators"), list):
            given["separators"] = tuple(map(str, given["separators"]))
        return Options(**given)


def _views(value: Any) -> tuple[str, ...]:
    names = (value,) if isinstance(value, str) else tuple(value)
    for name in names:
        if name not in VIEWS:
            raise InputError(f"There is no view “{name}”; choose {listing(VIEWS, 'or')}.")
    if not 1 <= len(set(names)) == len(names) <= 2:
        raise InputError("A stop shows one view, or two different ones.")
    return names


def _flowed(text: str) -> str:
    return " ".join(text.split())
