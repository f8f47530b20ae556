"""Compare the hierarchies of two tables, over the sectors that they have in common.

Each table is solved whole. Ties among optimal orderings make Kendall's tau arbitrary, so the
largest tau over all pairs of optimal orderings is given too. For two sheets of one workbook:

  lopviz compare use.xlsx use.xlsx --sheet 1997 --sheet-b 2015

Tables of different classifications are first added up to a common one, which is proposed from
their codes. To correct it, write it with --save-groups, edit that, and give it to --aggregate.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from lopviz.analysis.captions import short_names
from lopviz.analysis.change_tables import write_comparison
from lopviz.analysis.comparison import Comparison, closest, comparable, compare
from lopviz.analysis.empty import empty_note
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.moves import find_both_bands, find_moves
from lopviz.analysis.pairing import Paired
from lopviz.analysis.posing import read
from lopviz.analysis.reports import comparison_report
from lopviz.bands import Bands, Noise
from lopviz.cli import INTERRUPTED, asking, outputs, printing, reading, sampling, solving, warn
from lopviz.cli.solve import load_separator, solve_posed
from lopviz.cli.summary import move_lines
from lopviz.cli.terminal import attempt, stop_on_ctrl_c
from lopviz.gui.inspect.printing.headless import print_comparison
from lopviz.solver.clock import Flag
from lopviz.text import count
from lopviz.trace.file import is_saved_run

_OWN_OPTIONS = ("sheet", "range", "supply", "supply_sheet", "supply_range")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="a file, or example:NAME")
    parser.add_argument("b", metavar="B", help="another, or the same with --sheet-b")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--out", metavar="TABLE.{csv,xlsx}", help="write each sector's two places")
    parser.add_argument(
        "--save-groups", metavar="MAP.csv", help="write the common aggregation, to be corrected"
    )
    parser.add_argument(
        "--no-common", action="store_true", help="propose none: compare the sectors as they are"
    )
    add = parser.add_argument_group(
        "one table alone", "The other options apply to both."
    ).add_argument
    for side in "AB":
        add(f"--sheet-{side.lower()}", metavar="NAME", help=f"the sheet of {side}")
        add(f"--range-{side.lower()}", metavar="C8:BU78", help=f"the cells of {side}")
        add(f"--region-{side.lower()}", metavar="NAME", help=f"the region of {side}")
        add(f"--supply-{side.lower()}", metavar="FILE", help=f"the supply table of {side}")
        add(f"--supply-sheet-{side.lower()}", metavar="NAME", help="its sheet")
        add(f"--supply-range-{side.lower()}", metavar="C8:BU78", help="its cells")
    sampling.add_arguments(parser)
    printing.add_arguments(parser)
    asking.add_arguments(parser, one_table=False)
    solving.add_arguments(parser)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    solving.options(args), load_separator(args)  # refuse them at once
    noise = sampling.noise(args)
    form = printing.options(args, args.figure)
    outputs.check_table(args, [Path(args.a), Path(args.b)])
    names, paired = _read_both(args)
    asked = paired.left, paired.right
    for name, posed in zip(names, asked, strict=True):
        for note in filter(None, [*posed.problem.notes, empty_note(posed.problem)]):
            warn(f"{name}: {reading.for_terminal(note)}")
    for note in paired.notes:
        warn(reading.for_terminal(note))
    if args.save_groups:
        paired.save_groups(args.save_groups)
    elif paired.proposed:
        warn("--save-groups MAP.csv writes the groups, and --aggregate MAP.csv reads them back.")
    for remark in comparable(asked[0].problem, asked[1].problem).notes(*names):
        warn(remark)
    with stop_on_ctrl_c() as stop:
        left, right = (Hierarchy.of(solve_posed(posed, args, stop)) for posed in asked)
        found = compare(left, right)
        nearest = _closest(found, stop, args.time_limit)
        bands = None if noise is None else _bands(found, noise, stop, args.time_limit)
    report = {"files": [args.a, args.b], **comparison_report(found, nearest, bands)}
    report["groups"] = paired.common.groups
    if noise is not None and bands is None:
        report |= {"moves": None, "bands": None, "samples_proved": None}
    print(json.dumps(report) if args.json else _summary(names, found, nearest, bands))
    if args.out:
        write_comparison(args.out, names, found, nearest, bands)
    if args.figure:
        short = short_names([left.problem, right.problem])
        for remark in print_comparison(args.figure, short, found, nearest, bands, form):
            warn(remark)
    return INTERRUPTED if stop.is_set() else 0


def _read_both(args: Namespace) -> tuple[list[str], Paired]:
    given = vars(args)
    sources = [
        asking.source(args, given[side], **{name: given[f"{name}_{side}"] for name in _OWN_OPTIONS})
        for side in "ab"
    ]
    regions = args.region_a, args.region_b
    names = []
    for source, region in zip(sources, regions, strict=True):
        sheet = source.options.sheet and f"sheet {source.options.sheet}"
        names.append(", ".join(filter(None, [source.file, sheet, region])))
    saved = [is_saved_run(source.file) for source in sources]
    request, tables = asking.request(args), list(map(read, sources))
    return names, request.put_to_both(names, tables, saved, regions, not args.no_common)


def _closest(found: Comparison, stop: Flag, time_limit: float | None) -> Comparison | None:
    nearest, why = None, found.why_no_closest
    if not why:
        nearest, why = attempt(partial(closest, found), stop, time_limit)
    if nearest is None:
        warn(f"The closest pair of optimal orderings is not known: {why}.")
    return nearest


def _bands(
    found: Comparison, noise: Noise, stop: Flag, time_limit: float | None
) -> tuple[Bands, Bands] | None:
    search = partial(find_both_bands, found, noise, time_limit=time_limit)
    bands, why = attempt(search, stop)
    if bands is None:
        warn(f"The bands are not known: {why}.")
        return None
    for note in dict.fromkeys([noise.assumptions, *bands[0].caveats, *bands[1].caveats]):
        warn(note)
    return bands


def _summary(
    names: list[str],
    found: Comparison,
    nearest: Comparison | None,
    bands: tuple[Bands, Bands] | None,
) -> str:
    lines = []
    for letter, name, side in zip("AB", names, (found.left, found.right), strict=True):
        lines.append(f"{letter}  {name}: {side.status}, linearity {side.linearity}")
        if side.flows_linearity is not None:
            lines[-1] += f" (the flows' is {side.flows_linearity})"
        lines.append(f"   {side.question}")
    lines += [
        f"{count(found.n, 'sector')} in common",
        f"  Kendall's tau   {found.kendall_tau:.4f}",
        f"  Spearman's rho  {found.spearman_rho:.4f}",
        "  Closest optima  " + (f"tau {nearest.kendall_tau:.4f}" if nearest else "not known"),
    ]
    between = "from A to B, in the closest pair" if nearest else "from A to B"
    return "\n".join(lines + move_lines(find_moves(nearest or found, bands), between))
