"""Draw an instance's run, or a saved run, as a picture, a film or a web page, without a display."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from lopviz.analysis.captions import check_rows
from lopviz.analysis.empty import empty_note
from lopviz.cli import INTERRUPTED, asking, printing, reading, sampling, solving, warn
from lopviz.gui.export.names import VIEWS
from lopviz.problem import InputError
from lopviz.text import count, listing
from lopviz.trace.events import Status
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

_ENDINGS = (".png", ".svg", ".pdf", ".gif", ".html")
_NOT_FOR_PRINT = {
    "round": "which shows the best ordering",
    "size": "which takes --width-mm",
    "dark": "which is for paper",
}
_SIDES, _FILM_PIXELS = range(100, 10_001), 1920 * 1200


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a table, a digraph, a saved run or example:NAME")
    add("-o", "--out", required=True, metavar="OUT", help=f"ends in {listing(_ENDINGS, 'or')}")
    add("--view", choices=VIEWS, default="window", help="one view, or by default all of them")
    add("--round", type=int, metavar="N", help="from 1; default the last. Films end there")
    add("--size", metavar="1600x960", help="in pixels; of a web page, those of a panel")
    add("--dark", action="store_true", help="light on dark")
    printing.add_arguments(parser, matrix=True)
    sampling.add_arguments(parser)
    asking.add_arguments(parser)
    reading.add_arguments(parser)
    solving.add_arguments(parser)


def run(args: Namespace) -> int:
    from lopviz.gui.runtime.system import check_qt

    if args.view == "hierarchy":
        return _print_hierarchy(args)
    printing.options(args, None, "--view hierarchy")
    if sampling.noise(args) is not None:
        raise InputError("Bands are drawn by --view hierarchy alone.")
    check_out(out := Path(args.out), _ENDINGS)
    size = None if args.size is None else parse_size(args.size, film=out.suffix.lower() == ".gif")
    check_qt()
    trace, interrupted = _trace(args)
    shown = len(trace) if args.round is None else args.round
    if not 1 <= shown <= len(trace):
        raise InputError(f"There is no round {shown}: the run has {count(len(trace), 'round')}.")
    from lopviz.cli.terminal import TerminalMonitor
    from lopviz.gui.export.run import render

    with closing(TerminalMonitor()) as monitor:
        notes = render(trace, out, args.view, shown - 1, size, args.dark, monitor)
    for note in notes:
        warn(note)
    return INTERRUPTED if interrupted else 0


def _print_hierarchy(args: Namespace) -> int:
    """With the bands that --noise asks for, or else with those of a saved run."""
    from lopviz.analysis.hierarchy import Hierarchy
    from lopviz.analysis.noise import find_bands
    from lopviz.cli.terminal import attempt, stop_on_ctrl_c
    from lopviz.gui.inspect.printing.headless import print_hierarchy

    for option, instead in _NOT_FOR_PRINT.items():
        if getattr(args, option) not in (None, False):
            raise InputError(f"--{option} does not apply to --view hierarchy, {instead}.")
    options, noise = printing.options(args, args.out), sampling.noise(args)
    trace, interrupted = _trace(args)
    best, work = Hierarchy.of(trace), trace.work
    check_rows(best.problem.n)
    bands = work.bands_for(best.problem, best.before)
    if noise is not None:
        with stop_on_ctrl_c() as stop:
            search = partial(find_bands, best, noise, time_limit=args.time_limit, known=work.bands)
            bands, why = (None, "interrupted") if interrupted else attempt(search, stop)
            interrupted |= stop.is_set()
        if bands is None:
            warn(f"The bands are not known: {why}.")
    shown = best if work.order is None else best.rearranged(work.order)
    for note in print_hierarchy(args.out, shown, bands, options):
        warn(note)
    return INTERRUPTED if interrupted else 0


def check_out(out: Path, endings: Sequence[str]) -> None:
    """Refuse a file that cannot be written, before the work on it begins."""
    if out.suffix.lower() not in endings:
        raise InputError(f"Cannot write {out}: the name must end in {listing(endings, 'or')}.")
    if not out.parent.is_dir():
        raise InputError(f"Cannot write {out}: there is no folder {out.parent}.")
    if out.is_dir():
        raise InputError(f"Cannot write {out}: it is a folder.")


def parse_size(text: str, film: bool) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([0-9]{1,6})\s*[x×X]\s*([0-9]{1,6})\s*", text)
    width, height = map(int, found.groups()) if found else (0, 0)
    if width not in _SIDES or height not in _SIDES:
        raise InputError(
            f"The size must be like 1600x960, each side from 100 to 10000, not “{text}”."
        )
    if film and width * height > _FILM_PIXELS:
        raise InputError(f"A film can have as many pixels as 1920x1200, and {text} has more.")
    return width, height


def _trace(args: Namespace) -> tuple[Trace, bool]:
    """The run, and whether Ctrl-C cut it short. A saved run is solved again only if told how."""
    from lopviz.cli.terminal import record_with_bar, stop_on_ctrl_c
    from lopviz.trace.file import is_saved_run, load

    read_options, given, separator = (
        reading.options(args),
        solving.options(args),
        solving.separator(args),
    )
    unchanged = asking.request(args).is_empty and not (read_options or given or separator)
    if unchanged and is_saved_run(args.file):
        return load(args.file), False
    posed = asking.ask(args, args.file)
    for note in filter(None, [*posed.problem.notes, empty_note(posed.problem)]):
        warn(reading.for_terminal(note))
    options = Options(**given, before=posed.before)
    with stop_on_ctrl_c() as stop:
        trace = record_with_bar(posed.problem, options, stop, separator)
    return trace, trace.end is not None and trace.end.status is Status.INTERRUPTED
