"""Follow the sectors through a file that has a table for each year.

Every year is asked the same question. The year that --sheet or --range chooses, or else the one
that is read by default, has the ordering that `lopviz solve` gives it. Where another year's optima
tie, it gets one that keeps close to its neighbour.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lopviz.analysis.change_tables import write_years
from lopviz.analysis.empty import empty_note
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.reports import year_reports
from lopviz.analysis.years import Years, follow_workbook
from lopviz.cli import INTERRUPTED, asking, outputs, printing, reading, sampling, warn
from lopviz.cli.summary import move_lines
from lopviz.cli.terminal import attempt, record_with_bar, stop_on_ctrl_c
from lopviz.gui.inspect.printing.headless import print_years
from lopviz.problem import InputError
from lopviz.text import count
from lopviz.trace.options import Options


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a workbook, or a saved run of one of its years")
    add("--json", action="store_true", help="print one JSON object a year")
    add("--out", metavar="TABLE.{csv,xlsx}", help="write each sector's position in each year")
    add("--time-limit", type=float, metavar="SECONDS", help="for solving each year")
    add("--seed", type=int, default=0, metavar="N", help="of the local search and the noise")
    sampling.add_arguments(parser)
    printing.add_arguments(parser)
    asking.add_arguments(parser, one_table=False)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    noise, limit = sampling.noise(args), args.time_limit
    Options(time_limit=limit, seed=args.seed)  # refuse them before a long file is read
    form = printing.options(args, args.figure)
    outputs.check_table(args, [Path(args.file)])
    posed = asking.ask(args, args.file)
    for note in filter(None, [*posed.problem.warnings, empty_note(posed.problem)]):
        warn(f"{args.file}: {reading.for_terminal(note)}")
    options = Options(time_limit=limit, seed=args.seed, before=posed.before)
    with stop_on_ctrl_c() as stop:
        shown = Hierarchy.of(record_with_bar(posed.problem, options, stop))
        try:
            years, why = attempt(lambda monitor: follow_workbook(shown, monitor, limit), stop)
        except InputError as error:
            raise InputError(f"{args.file}: ", error) from None
        if years is None:
            warn(f"The years are not known: {why}.")
            return INTERRUPTED
        if noise is not None:
            plain = years
            banded, why = attempt(lambda monitor: plain.with_bands(noise, monitor, limit), stop)
            warn(noise.assumptions if banded else f"The bands are not known: {why}.")
            years = banded or plain
    caveats = (caveat for bands in years.bands if bands for caveat in bands.caveats)
    for remark in dict.fromkeys([*years.notes, *caveats]):
        warn(f"{args.file}: {remark}")
    print("\n".join(map(json.dumps, year_reports(years)) if args.json else _summary(args, years)))
    if args.out:
        write_years(args.out, years)
    if args.figure:
        for remark in print_years(args.figure, years, form):
            warn(remark)
    return INTERRUPTED if stop.is_set() else 0


def _summary(args: Namespace, years: Years) -> list[str]:
    derived = years.hierarchies[0].flows_linearity is not None
    width = max(4, *map(len, years.names))
    lines = [f"{args.file}: {count(len(years.names), 'year')}"]
    lines += [f"  {text}" for text in dict.fromkeys(each.question for each in years.hierarchies)]
    rows = [["Linearity", "Of the flows", "Tau to the year before"]]
    for hierarchy, tau in zip(years.hierarchies, years.taus, strict=True):
        figures = hierarchy.linearity, hierarchy.flows_linearity
        rows.append([*map(str, figures), "" if tau is None else f"{tau:.4f}"])
    for name, (solved, flows, agreement) in zip(["Year", *years.names], rows, strict=True):
        cells = [solved, flows, agreement] if derived else [solved, agreement]
        lines.append(f"  {name:<{width}}  {''.join(f'{text:<18}' for text in cells)}".rstrip())
    return lines + move_lines(years.moves(), f"from {years.names[0]} to {years.names[-1]}")
