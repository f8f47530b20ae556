"""Draw a lesson, a gallery entry, the polytope or the experiment. No display is needed."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from lopviz.cli import warn
from lopviz.cli.reading import for_terminal
from lopviz.cli.render import check_out, parse_size
from lopviz.problem import InputError
from lopviz.text import count, listing

_ENDINGS = (".png", ".svg", ".pdf", ".html")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    kinds = "lesson:N, lesson:all, gallery:NAME, polytope, experiment or experiment:FILE"
    add("what", metavar="WHAT", help=f"a lesson file, {kinds}")
    add("-o", "--out", required=True, type=Path, help=f"ends in {listing(_ENDINGS, 'or')}")
    add("--slide", type=int, metavar="N", help="only this one, from 1; else OUT is numbered")
    add("--one-file", action="store_true", help="one PDF with a page for each slide")
    add("--size", metavar="1280x720", help="in pixels")
    add("--dark", action="store_true", help="light on dark")


def run(args: Namespace) -> int:
    from lopviz.gui.runtime.system import check_qt

    kind, _, name = args.what.partition(":")
    is_lesson = args.what != "polytope" and kind not in ("gallery", "experiment")
    _check_options(args, is_lesson)
    size = parse_size(args.size or "1280x720", film=False)
    check_qt()
    from lopviz.gui.runtime.interpreter import application
    from lopviz.gui.widgets.style import apply_style

    application(offscreen=True)
    apply_style("dark" if args.dark else "light")
    if is_lesson:
        _draw_lessons(args, size)
    else:
        _draw_picture(kind, name, _paths(args.out, 1, args.slide)[0], size)
    return 0


def _check_options(args: Namespace, is_lesson: bool) -> None:
    check_out(args.out, _ENDINGS)
    ending = args.out.suffix.lower()
    if args.one_file and ending not in (".pdf", ".html"):
        raise InputError(f"Cannot write {args.out}: with --one-file the name must end in .pdf.")
    if ending == ".html":
        if not is_lesson:
            raise InputError(f"Only lessons play in a browser; draw {args.what} as .svg instead.")
        for option in ("slide", "size"):
            if getattr(args, option) is not None:
                raise InputError(
                    f"--{option} does not apply to .html, which fits every slide to the screen."
                )


def _draw_lessons(args: Namespace, size: tuple[int, int]) -> None:
    from lopviz.cli.terminal import TerminalMonitor
    from lopviz.gui.export.slides import render_course, render_slides
    from lopviz.teaching.course import Course
    from lopviz.teaching.lesson import lesson_named, shipped_lessons

    lessons = shipped_lessons() if args.what == "lesson:all" else [lesson_named(args.what)]
    with closing(TerminalMonitor()) as monitor:
        course = Course.of(lessons, monitor)
        paths = _paths(args.out, len(course.slides), args.slide)
        if args.one_file or args.out.suffix.lower() == ".html":
            wanted = replace(course, slides=[course.slides[k] for k in paths])
            render_course(wanted, args.out, size, monitor)
            paths = {0: args.out}
        else:
            render_slides({path: course.slides[k] for k, path in paths.items()}, size)
    print(*paths.values(), sep="\n")


def _draw_picture(kind: str, name: str, path: Path, size: tuple[int, int]) -> None:
    from lopviz.formats import read
    from lopviz.gui.export.slides import render_exhibit, render_polytope, render_trials
    from lopviz.studies.experiment import USUAL_INSTANCE, run_trials, strategies
    from lopviz.teaching.examination import examine
    from lopviz.teaching.gallery import exhibit_named

    if kind == "polytope":
        render_polytope(path, size)
    elif kind == "gallery":
        render_exhibit(examine(exhibit_named(name)), path, size)
    else:
        problem = read(name or USUAL_INSTANCE)
        for note in problem.notes:
            warn(for_terminal(note))
        render_trials(list(run_trials(problem, strategies(problem.n))), path, size)


def _paths(out: Path, slides: int, only: int | None) -> dict[int, Path]:
    """Where each slide that is wanted goes, by its index."""
    if only is not None and not 1 <= only <= slides:
        raise InputError(f"There is no slide {only} among {count(slides, 'slide')}.")
    if only is not None or slides == 1:
        return {(only or 1) - 1: out}
    digits = max(2, len(str(slides)))
    return {k: out.with_stem(f"{out.stem}-{k + 1:0{digits}}") for k in range(slides)}
