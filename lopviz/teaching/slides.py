"""A lesson made ready to show: its runs solved, its rounds found and its captions filled."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from lopviz import formats
from lopviz.formats.examples import PREFIX
from lopviz.layout.geometry import circle
from lopviz.problem import InputError, Problem
from lopviz.solver.clock import Flag
from lopviz.solver.options import Options
from lopviz.solver.run import record
from lopviz.teaching.exhibit import Place
from lopviz.teaching.facts import fill
from lopviz.teaching.gallery import exhibit_named
from lopviz.teaching.generators import generate
from lopviz.teaching.lesson import Instance, Lesson, Stop, within
from lopviz.trace.trace import Trace

MOST_DRAWN = 40  # nodes, in the views that draw every arc
_DRAWINGS = {"digraph", "point", "ordering", "fixed"}


@dataclass(frozen=True)
class Slide:
    """A stop with a question makes two slides; the second has the `answer` in place of `say`."""

    stop: int  # from 1
    title: str
    trace: Trace
    places: tuple[Place, ...]  # of the instance's nodes
    cursor: int
    views: tuple[str, ...]
    say: str = ""
    ask: str = ""
    answer: str = ""


def prepare(lesson: Lesson, stop_flag: Flag | None = None) -> list[Slide]:
    runs: dict[tuple[Instance, Options], tuple[Trace, tuple[Place, ...]]] = {}
    slides: list[Slide] = []
    for place, stop in enumerate(lesson.stops, 1):
        with within(f"{lesson.path.name}, stop {place}"):
            if (key := (stop.instance, stop.options)) not in runs:
                problem, places = _load(stop.instance, lesson.path.parent)
                runs[key] = record(problem, stop.options, stop_flag), places
            trace, places = runs[key]
            now = slides[-1].cursor if slides and slides[-1].trace is trace else -1
            slides += _slides(place, stop, trace, places, now)
    return slides


def _slides(
    place: int, stop: Stop, trace: Trace, places: tuple[Place, ...], now: int
) -> list[Slide]:
    cursor = stop.round.find(trace, now) if stop.round else max(now, 0)
    title, say, ask = (fill(text, trace, cursor) for text in (stop.title, stop.say, stop.ask))
    slides = [Slide(place, title, trace, places, cursor, stop.views, say, ask)]
    if ask:
        cursor = stop.answer_round.find(trace, cursor) if stop.answer_round else cursor
        answer = fill(stop.answer, trace, cursor)
        slides.append(
            Slide(place, title, trace, places, cursor, stop.answer_views, "", ask, answer)
        )
    for slide in slides:
        _check_views(slide)
    return slides


def _check_views(slide: Slide) -> None:
    n = slide.trace.problem.n
    for name in slide.views:
        if name in _DRAWINGS and n > MOST_DRAWN:
            raise InputError(
                f"The view “{name}” draws at most {MOST_DRAWN} nodes, and the instance has {n:,}."
            )
        families = {batch.family for batch in slide.trace.rounds[slide.cursor].added}
        if name == "ring" and not families & {"ladder", "fence"}:
            raise InputError(
                f"The view “ring” needs a ladder or fence; round {slide.cursor + 1} adds none."
            )


def _load(instance: Instance, folder: Path) -> tuple[Problem, tuple[Place, ...]]:
    if not isinstance(instance, str):
        draft = generate(*instance)
        return draft.problem(), draft.places
    if instance.startswith("gallery:"):
        exhibit = exhibit_named(instance.removeprefix("gallery:"))
        return exhibit.problem(), exhibit.places
    problem = formats.read(instance if instance.startswith(PREFIX) else folder / instance)
    return problem, circle(problem.n)
