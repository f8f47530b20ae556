"""Compare the hierarchies of two tables, over the sectors that they have in common.

Each table is solved whole. Ties among optimal orderings make Kendall's tau arbitrary, so the
largest tau over all pairs of optimal orderings is given too. For two sheets of one workbook:

  lopviz compare use.xlsx use.xlsx --sheet 1997 --sheet-b 2015
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import Any

from lopviz.analysis.comparison import Comparison, closest, comparable, compare
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.posing import Posed, read
from lopviz.cli import INTERRUPTED, asking, reading, solving, warn
from lopviz.cli.solve import load_separator, solve_posed
from lopviz.cli.terminal import TerminalMonitor, stop_on_ctrl_c
from lopviz.separation.routine import Interrupted
from lopviz.solver.clock import Flag
from lopviz.text import count, elide
from lopviz.trace.file import is_saved_run

_MOVES = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="a file, or example:NAME")
    parser.add_argument("b", metavar="B", help="another, or the same with --sheet-b")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group(
        "one table alone", "The other options apply to both."
    ).add_argument
    for side in "AB":
        add(f"--sheet-{side.lower()}", metavar="NAME", help=f"the sheet of {side}")
        add(f"--range-{side.lower()}", metavar="C8:BU78", help=f"the cells of {side}")
    asking.add_arguments(parser, one_table=False)
    solving.add_arguments(parser)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    solving.options(args), load_separator(args)  # refuse them at once
    names, asked = _read_both(args)
    for name, posed in zip(names, asked, strict=True):
        for note in posed.problem.notes:
            warn(f"{name}: {note}")
    for note in comparable(asked[0].problem, asked[1].problem).notes(*names):
        warn(note)
    with stop_on_ctrl_c() as stop:
        left, right = (Hierarchy.of(solve_posed(posed, args, stop)) for posed in asked)
        found = compare(left, right)
        nearest = _closest(found, stop, args.time_limit)
    print(
        json.dumps(_report(args, found, nearest)) if args.json else _summary(names, found, nearest)
    )
    return INTERRUPTED if stop.is_set() else 0


def _read_both(args: Namespace) -> tuple[list[str], list[Posed]]:
    sources = (
        asking.source(args, args.a, sheet=args.sheet_a, range=args.range_a),
        asking.source(args, args.b, sheet=args.sheet_b, range=args.range_b),
    )
    names = [
        f"{source.file}, sheet {source.options.sheet}" if source.options.sheet else source.file
        for source in sources
    ]
    saved = [is_saved_run(source.file) for source in sources]
    asked, notes = asking.request(args).put_to_both(names, list(map(read, sources)), saved)
    for note in notes:
        warn(note)
    return names, asked


def _closest(found: Comparison, stop: Flag, time_limit: float | None) -> Comparison | None:
    if not (why := found.why_no_closest):
        with closing(TerminalMonitor(stop, time_limit)) as monitor:
            try:
                return closest(found, monitor)
            except Interrupted:
                why = monitor.reason
    warn(f"The closest pair of optimal orderings is not known: {why}.")
    return None


def _report(args: Namespace, found: Comparison, nearest: Comparison | None) -> dict[str, Any]:
    def orders(comparison: Comparison) -> list[list[str]]:
        sides = comparison.left, comparison.right
        return [[side.problem.labels[node] for node in side.order] for side in sides]

    sides = found.left, found.right
    return {
        "files": [args.a, args.b],
        "n": found.n,
        "kendall_tau": found.kendall_tau,
        "spearman_rho": found.spearman_rho,
        "kendall_tau_closest": nearest and nearest.kendall_tau,
        "unmatched": [found.matching.only_left, found.matching.only_right],
        "questions": [side.question for side in sides],
        "optimal": [side.proved for side in sides],
        "linearity": [side.linearity.low for side in sides],
        "orders": orders(found),
        "closest_orders": nearest and orders(nearest),
    }


def _summary(names: list[str], found: Comparison, nearest: Comparison | None) -> str:
    lines = []
    for letter, name, side in zip("AB", names, (found.left, found.right), strict=True):
        lines.append(f"{letter}  {name}: {side.status}, linearity {side.linearity}")
        lines.append(f"   {side.question}")
    lines += [
        f"{count(found.n, 'sector')} in common",
        f"  Kendall's tau   {found.kendall_tau:.4f}",
        f"  Spearman's rho  {found.spearman_rho:.4f}",
        "  Closest optima  " + (f"tau {nearest.kendall_tau:.4f}" if nearest else "not known"),
    ]
    shown = nearest or found
    moves = [
        (shown.left.position[a] + 1, shown.right.position[b] + 1, shown.left.problem.labels[a])
        for a, b in shown.matching.pairs
    ]
    moves = sorted((m for m in moves if m[0] != m[1]), key=lambda m: -abs(m[0] - m[1]))
    if moves and shown.discordant:
        lines.append("Largest moves from A to B" + (", in the closest pair" if nearest else ""))
        lines += [f"  {a:>5} to {b:<5} {elide(label, 80)}" for a, b, label in moves[:_MOVES]]
    return "\n".join(lines)
