"""A lesson made ready to show: its runs solved, its rounds found and its captions filled."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from lopviz.explaining.argument import counting_argument
from lopviz.explaining.featured import featured_cut
from lopviz.problem import InputError
from lopviz.solver.clock import Flag
from lopviz.solver.run import record
from lopviz.teaching.derivation import Derivation, Stage
from lopviz.teaching.exhibit import Place
from lopviz.teaching.facts import fill
from lopviz.teaching.games.catalog import open_game
from lopviz.teaching.games.game import Game
from lopviz.teaching.instances import Instance, load
from lopviz.teaching.lesson import Lesson, Scene, Stop, within
from lopviz.text import count
from lopviz.trace.beats import Beat, beats_of
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

MOST_DRAWN = 40  # nodes, in the views that draw every arc
_DRAWINGS = {"digraph", "point", "ordering", "fixed"}
_STEPS = {"program": 3, "fixed": 2, "sum": len(Stage)}


@dataclass(frozen=True)
class Slide:
    """A stop with a question makes two slides; the second has the `answer` in place of `say`.

    A slide with a `game` has no views. It shows the game, or with an answer its solution.
    """

    stop: int  # from 1
    title: str
    trace: Trace
    places: tuple[Place, ...]  # of the instance's nodes
    cursor: int
    views: tuple[str, ...]
    say: str = ""
    ask: str = ""
    answer: str = ""
    beat: Beat | None = None
    step: int | None = None
    game: str = ""
    opening: int = 0  # the round in which the game opens; its answer may speak of another
    moves: bool = False  # it plays its beat, or slices the cube, which the slide before did not

    def open_game(self) -> Game[Any]:
        return open_game(self.game, self.trace, self.opening, self.places)


def prepare(lesson: Lesson, stop_flag: Flag | None = None) -> list[Slide]:
    runs: dict[tuple[Instance, Options], tuple[Trace, tuple[Place, ...]]] = {}
    slides: list[Slide] = []
    for place, stop in enumerate(lesson.stops, 1):
        with within(f"{lesson.path.name}, stop {place}"):
            if (key := (stop.instance, stop.options)) not in runs:
                problem, places = load(stop.instance, lesson.path.parent)
                runs[key] = record(problem, stop.options, stop_flag), places
            trace, places = runs[key]
            now = slides[-1].cursor if slides and slides[-1].trace is trace else -1
            slides += _slides(stop, Slide(place, "", trace, places, now, ()))
    befores = [None, *slides]
    return [
        replace(now, moves=_moves(before, now))
        for before, now in zip(befores, slides, strict=False)
    ]


def _moves(before: Slide | None, slide: Slide) -> bool:
    if "polytope" in slide.views and (before is None or "polytope" not in before.views):
        return True
    moment = slide.trace, slide.cursor, slide.beat
    again = before is not None and (before.trace, before.cursor, before.beat) == moment
    return slide.beat in (Beat.CUT, Beat.SOLVE) and not again


def _slides(stop: Stop, before: Slide) -> list[Slide]:
    slide = _staged(before, stop.scene)
    title, say, ask = (fill(t, slide.trace, slide.cursor) for t in (stop.title, stop.say, stop.ask))
    slides = [replace(slide, title=title, say=say, ask=ask, opening=slide.cursor)]
    if slide.game:
        slides[0].open_game()  # which refuses an instance that it cannot be played on
    if ask:
        slide = _staged(slides[0], stop.answer_scene)
        slides.append(replace(slide, say="", answer=fill(stop.answer, slide.trace, slide.cursor)))
    return slides


def _staged(slide: Slide, scene: Scene) -> Slide:
    """`slide` with `scene` on its stage, if the run can show that."""
    cursor = scene.round.find(slide.trace, slide.cursor) if scene.round else max(slide.cursor, 0)
    views = () if scene.game else scene.views
    slide = replace(
        slide, cursor=cursor, views=views, beat=scene.beat, step=scene.step, game=scene.game
    )
    if slide.beat is not None and slide.beat not in beats_of(slide.trace, cursor):
        raise InputError(f"Round {cursor + 1} has no beat “{slide.beat.name.lower()}”.")
    _check_views(slide)
    _check_step(slide)
    return slide


def _check_views(slide: Slide) -> None:
    n = slide.trace.problem.n
    for name in slide.views:
        if name in _DRAWINGS and n > MOST_DRAWN:
            raise InputError(
                f"The view “{name}” draws at most {MOST_DRAWN} nodes, and the instance has {n:,}."
            )
        families = {batch.family for batch in slide.trace.rounds[slide.cursor].added}
        if name in ("sum", "ring") and not families & {"ladder", "fence"}:
            raise InputError(
                f"The view “{name}” needs a ladder or fence; round {slide.cursor + 1} adds none."
            )
        if name == "sum" and Derivation.of(featured_cut(slide.trace, slide.cursor)) is None:
            raise InputError(f"The cut of round {slide.cursor + 1} is no sum of dicycles.")


def _check_step(slide: Slide) -> None:
    if slide.step is None:
        return
    steps = {name: _STEPS[name] for name in slide.views if name in _STEPS}
    if "why" in slide.views:
        cut = featured_cut(slide.trace, slide.cursor)
        argument = cut and counting_argument(cut)
        steps["why"] = len(argument.steps) if argument else 1
    if not steps:
        raise InputError("Only the views “program”, “sum”, “why” and “fixed” have steps.")
    for name, most in steps.items():
        if not 1 <= slide.step <= most:
            raise InputError(
                f"The view “{name}” has {count(most, 'step')} here, and so no step {slide.step}."
            )
