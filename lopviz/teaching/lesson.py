"""A lesson file, read and checked. Nothing is solved here."""

from __future__ import annotations

import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from lopviz.files import StrPath, describe, resource
from lopviz.problem import InputError
from lopviz.teaching.facts import check_caption
from lopviz.teaching.games.catalog import GAMES
from lopviz.teaching.instances import Generated, Instance, Largest
from lopviz.teaching.moments import Moment
from lopviz.text import listing
from lopviz.trace.beats import Beat
from lopviz.trace.options import Options

RUN_VIEWS = ("graph", "cut", "matrix", "tree", "bounds", "effect", "why", "lp", "places")
VIEWS = (
    *RUN_VIEWS,
    "input",
    "digraph",
    "point",
    "ordering",
    "fixed",
    "program",
    "sum",
    "ring",
    "cube",
    "polytope",
)
BEATS = {beat.name.lower(): beat for beat in Beat}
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
    **dict.fromkeys(("game", "beat", "answer_beat"), (str,)),
    **dict.fromkeys(("step", "answer_step"), (int,)),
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
_LARGEST: _Kinds = {"source": (str,), "largest": (int,)}


@dataclass(frozen=True)
class Scene:
    """What is on the stage for a stop, or for its answer: a game, or else the views."""

    round: Moment | None  # None stays where the lesson is
    views: tuple[str, ...]
    beat: Beat | None = None  # None shows the round whole
    step: int | None = None  # of a view that is built up, from 1; None is the last
    game: str = ""


@dataclass(frozen=True)
class Stop:
    """One step of a lesson, as its file gives it."""

    title: str
    instance: Instance
    options: Options
    scene: Scene
    say: str
    ask: str
    answer: str
    answer_scene: Scene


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
        instance, options, views = stop.instance, stop.options, stop.answer_scene.views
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
    if "game" in table and not ask:
        raise InputError("A game needs something to “ask”; its solution comes with the answer.")
    for key in ("views", "beat", "step"):
        if "game" in table and key in table:
            raise InputError(f"A game fills the stage, so the stop cannot have “{key}”.")
    scene = _scene(table, Scene(None, views))
    own = {key.removeprefix("answer_"): table[key] for key in table if key.startswith("answer_")}
    answer_scene = _scene(
        own, replace(scene, round=None, game="" if "views" in own else scene.game)
    )
    options = _options(table["solver"]) if "solver" in table else options
    return Stop(title, instance, options, scene, say, ask, answer, answer_scene)


def _scene(table: dict[str, Any], scene: Scene) -> Scene:
    """`scene`, with what `table` changes. Another round is shown whole, other views complete."""
    if "round" in table:
        scene = replace(scene, round=Moment.parse(table["round"]), beat=None)
    if "views" in table:
        scene = replace(scene, views=_views(table["views"]), step=None)
    if "beat" in table:
        scene = replace(scene, beat=BEATS[_one_of("beat", table["beat"], BEATS)])
    if "game" in table:
        scene = replace(scene, game=_one_of("game", table["game"], GAMES))
    return replace(scene, step=table.get("step", scene.step))


def _one_of(what: str, name: Any, names: Collection[str]) -> str:
    if not isinstance(name, str) or name not in names:
        raise InputError(f"There is no {what} “{name}”; choose {listing(list(names), 'or')}.")
    return name


def _instance(value: str | dict[str, Any]) -> Instance:
    if isinstance(value, str):
        return value
    if value.keys() & _LARGEST.keys():
        if _checked(value, _LARGEST).keys() != _LARGEST.keys() or value["largest"] < 2:
            raise InputError("Part of an instance needs a “source”, and 2 or more as “largest”.")
        return Largest(value["source"], value["largest"])
    if not {"generator", "nodes"} <= _checked(value, _GENERATED).keys():
        raise InputError("A generated instance needs a “generator” and its number of “nodes”.")
    if value.get("seed", 0) < 0:
        raise InputError("An instance's “seed” must be 0 or more.")
    return Generated(value["generator"], value["nodes"], value.get("seed", 0))


def _options(table: dict[str, Any]) -> Options:
    with within("In “solver”"):
        given: dict[str, Any] = {"preset": "paper", "time_limit": TIME_LIMIT}
        given |= _checked(table, _SOLVER)
        if isinstance(given.get("separators"), list):
            given["separators"] = tuple(map(str, given["separators"]))
        return Options(**given)


def _views(value: Any) -> tuple[str, ...]:
    given = [value] if isinstance(value, str) else value
    names = tuple(_one_of("view", name, VIEWS) for name in given)
    if not 1 <= len(set(names)) == len(names) <= 2:
        raise InputError("A stop shows one view, or two different ones.")
    return names


def _flowed(text: str) -> str:
    return " ".join(text.split())
