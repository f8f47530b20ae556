"""Draw a lesson, a gallery entry, the polytope or the experiment. No display is needed."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lopviz.cli import warn
from lopviz.cli.reading import for_terminal
from lopviz.cli.render import parse_size
from lopviz.problem import InputError
from lopviz.text import count, listing

_ENDINGS = (".png", ".svg", ".pdf")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    kinds = "a lesson file, lesson:N, gallery:NAME, polytope, experiment or experiment:FILE"
    add("what", metavar="WHAT", help=kinds)
    add("-o", "--out", required=True, type=Path, help=f"ends in {listing(_ENDINGS, 'or')}")
    add("--slide", type=int, metavar="N", help="only this one, from 1; else OUT is numbered")
    add("--size", default="1280x720", metavar="1280x720", help="in pixels")
    add("--dark", action="store_true", help="light on dark")


def run(args: Namespace) -> int:
    from lopviz.gui.runtime.system import check_qt

    out, what = args.out, args.what
    if out.suffix.lower() not in _ENDINGS:
        raise InputError(f"Cannot write {out}: the name must end in {listing(_ENDINGS, 'or')}.")
    size = parse_size(args.size, film=False)
    check_qt()
    from lopviz.formats import read
    from lopviz.gui.export import slides as render
    from lopviz.studies.experiment import USUAL_INSTANCE, run_trials, strategies
    from lopviz.teaching.examination import examine
    from lopviz.teaching.gallery import exhibit_named
    from lopviz.teaching.lesson import lesson_named
    from lopviz.teaching.slides import prepare

    kind, _, name = what.partition(":")
    if what == "polytope":
        render.render_polytope(_paths(out, 1, args.slide)[0], size, args.dark)
    elif kind == "gallery":
        found = examine(exhibit_named(name))
        render.render_exhibit(found, _paths(out, 1, args.slide)[0], size, args.dark)
    elif kind == "experiment":
        path, problem = _paths(out, 1, args.slide)[0], read(name or USUAL_INSTANCE)
        for note in problem.notes:
            warn(for_terminal(note))
        trials = list(run_trials(problem, strategies(problem.n)))
        render.render_trials(trials, path, size, args.dark)
    else:
        slides = prepare(lesson := lesson_named(what))
        paths = _paths(out, len(slides), args.slide)
        render.render_slides(lesson, {paths[k]: slides[k] for k in paths}, size, args.dark)
        print(*paths.values(), sep="\n")
    return 0


def _paths(out: Path, slides: int, only: int | None) -> dict[int, Path]:
    """Where each slide that is wanted goes, by its index."""
    if only is not None and not 1 <= only <= slides:
        raise InputError(f"There is no slide {only} among {count(slides, 'slide')}.")
    if only is not None or slides == 1:
        return {(only or 1) - 1: out}
    return {k: out.with_stem(f"{out.stem}-{k + 1:02}") for k in range(slides)}
