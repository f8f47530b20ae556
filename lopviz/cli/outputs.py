"""What `solve` works out and writes besides the result itself."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.cli.terminal import TerminalMonitor
from lopviz.problem import InputError
from lopviz.result import Result
from lopviz.separation.routine import Interrupted
from lopviz.solver.clock import Flag
from lopviz.text import listing

if TYPE_CHECKING:
    from lopviz.analysis.optima import Optima

_TABLES, _GRAPHS = (".csv", ".xlsx"), (".graphml", ".dot", ".gv")
_FILES = {
    "--trace": (),
    "--vbc": (),
    "--proof": (),
    "--out": _TABLES + _GRAPHS,
    "--feedback-arcs": _TABLES,
    "--acyclic": _GRAPHS,
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("besides the result").add_argument
    add(
        "--ranges",
        action="store_true",
        help="say whether the optimum is unique, and each node's first and last place in one",
    )
    add(
        "--out",
        metavar="TABLE.{csv,xlsx}",
        help="write the triangulated table and the sector table (as CSV: to TABLE-sectors.csv);"
        " of a digraph, the feedback arcs; as .graphml or .dot, the acyclic rest",
    )
    add("--lower", action="store_true", help="in --out, put the weight below the diagonal")
    add("--feedback-arcs", metavar="ARCS.{csv,xlsx}", help="write the arcs against the order")
    add("--acyclic", metavar="REST.{graphml,dot}", help="write the digraph without them")
    add("--trace", metavar="RUN.lopviz", help="save the run, to watch it later")
    add("--vbc", metavar="TREE.vbc", help="write the branch tree")
    add("--proof", metavar="OUT", help="write the proof of the bound, for lopviz verify")


def check(args: Namespace, inputs: list[Path]) -> None:
    """Refuse before solving what could not be written after it, or would overwrite something."""
    taken = {path.resolve(): "the input" for path in inputs}
    if getattr(args, "total_output", None):
        taken[Path(args.total_output).resolve()] = "--total-output"
    for option, endings in _FILES.items():
        if (file := getattr(args, option[2:].replace("-", "_"))) is None:
            continue
        if len(inputs) > 1:
            raise InputError(f"{option} writes one file, so it takes one input, not {len(inputs)}.")
        if endings and _ending(file) not in endings:
            raise InputError(f"Cannot write {file}: {option} takes {listing(endings, 'or')}.")
        twofold = option == "--out" and _ending(file) == ".csv"
        for path in [Path(file), _beside(file)] if twofold else [Path(file)]:
            if path.is_dir() or not path.parent.is_dir():
                why = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
                raise InputError(f"Cannot write {path}: {why}.")
            if (other := taken.setdefault(path.resolve(), option)) != option:
                raise InputError(f"{option} would overwrite {path}, the file of {other}.")


def _ending(file: str) -> str:
    return Path(file).suffix.lower()


def _beside(table: str) -> Path:
    """A CSV file holds one table, so the sector table gets a file of its own."""
    path = Path(table)
    return path.with_stem(f"{path.stem}-sectors")


def produce(args: Namespace, result: Result, report: dict[str, Any], stop: Flag) -> list[str]:
    """Write the files, add to `report`, and give notes for standard error."""
    hierarchy = Hierarchy.of(result.trace)
    notes = _describe(result, hierarchy, report)
    if args.trace:
        result.save(args.trace)
    if args.proof:
        from lopviz.cli.proving import write_proof

        notes += write_proof(result.trace, args.proof, stop)
    if args.vbc:
        from lopviz.trace.vbc import write_vbc

        write_vbc(result.trace, args.vbc)
    optima = _ranges(args, hierarchy, report, stop, notes) if args.ranges else None
    _write_halves(hierarchy, args.feedback_arcs, args.acyclic)
    return notes + (_write_out(args, hierarchy, optima) if args.out else [])


def _describe(result: Result, hierarchy: Hierarchy, report: dict[str, Any]) -> list[str]:
    problem, linearity, notes = result.problem, hierarchy.linearity, []
    report["linearity"] = linearity.low
    if linearity.high != linearity.low:
        report["linearity_bound"] = linearity.high
    if problem.question or hierarchy.before:
        report["question"] = hierarchy.question
    if hierarchy.before:
        report["before"] = [[problem.labels[node] for node in pair] for pair in hierarchy.before]
    if linearity.low is None and problem.kind == "matrix":
        notes.append(f"The degree of linearity is withheld. {linearity.remark}")
    if problem.kind == "digraph" or result.trace.components:
        from lopviz.analysis.verdict import dicycles_sufficed, verdict

        notes += verdict(result.trace)
        if problem.kind == "digraph":
            report["dicycle_lp_enough"] = dicycles_sufficed(result.trace)
    return notes


def _write_halves(hierarchy: Hierarchy, arcs: str | None, rest: str | None) -> None:
    if arcs or rest:
        from lopviz.analysis.feedback import write_acyclic_rest, write_feedback_arcs

        for write, path in ((write_feedback_arcs, arcs), (write_acyclic_rest, rest)):
            if path:
                write(hierarchy.problem, hierarchy.order, path)


def _write_out(args: Namespace, hierarchy: Hierarchy, optima: Optima | None) -> list[str]:
    from lopviz.analysis.export import Export

    if _ending(args.out) in _GRAPHS:
        _write_halves(hierarchy, None, args.out)
        return [f"{args.out} holds the acyclic rest: every node, and the arcs with the order."]
    if hierarchy.problem.kind == "digraph":
        _write_halves(hierarchy, args.out, None)
        return [f"{args.out} holds the feedback arcs, heaviest first."]
    export = Export(hierarchy, optima, args.lower)
    export.write_table(args.out)
    if _ending(args.out) != ".csv":
        return []
    export.write_sectors(_beside(args.out))
    return [f"The sector table is in {_beside(args.out)}."]


def _ranges(
    args: Namespace, hierarchy: Hierarchy, report: dict[str, Any], stop: Flag, notes: list[str]
) -> Optima | None:
    """The time limit starts afresh. A search that is cut short reports nothing."""
    from lopviz.analysis.optima import find_optima

    report["unique"] = report["ranges"] = optima = None
    if not (why := hierarchy.why_no_optima):
        with closing(TerminalMonitor(stop, args.time_limit, quiet=args.jobs > 1)) as monitor:
            try:
                optima = find_optima(hierarchy.ties(), monitor)
            except Interrupted:
                why = monitor.reason
    if optima is None:
        notes.append(f"Uniqueness and ranges are not known: {why}.")
        return None
    labels = hierarchy.problem.labels
    report["unique"] = optima.unique
    report["ranges"] = {
        labels[node]: [int(optima.first[node]) + 1, int(optima.last[node]) + 1]
        for node in hierarchy.order
    }
    report["tie_tolerance"] = optima.ties.tolerance
    notes.append(optima.ties.statement)
    return optima
