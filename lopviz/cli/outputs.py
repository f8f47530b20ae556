"""What `solve` works out and writes besides the result itself."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from lopviz.analysis.empty import empty_note
from lopviz.analysis.export import Export
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.noise import find_bands
from lopviz.analysis.optima import Optima, find_optima
from lopviz.analysis.reports import bands_report, firm_precedences, ranges_report
from lopviz.analysis.upstreamness import upstreamness
from lopviz.analysis.verdict import verdict
from lopviz.bands import Bands
from lopviz.cli import sampling
from lopviz.cli.terminal import attempt
from lopviz.problem import InputError
from lopviz.result import Result, check_run_name
from lopviz.solver.clock import Flag
from lopviz.text import listing

_TABLES, _GRAPHS = (".csv", ".xlsx"), (".graphml", ".dot", ".gv")
_READ = (
    "--total-output",
    "--aggregate",
    "--supply",
    "--supply-a",
    "--supply-b",
    "--imports",
    "--separator",
)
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
    taken = _read_by(args, inputs)
    for option, endings in _FILES.items():
        if (file := getattr(args, option[2:].replace("-", "_"))) is None:
            continue
        if len(inputs) > 1:
            raise InputError(f"{option} writes one file, so it takes one input, not {len(inputs)}.")
        twofold = option == "--out" and _ending(file) == ".csv"
        for path in [Path(file), _beside(file)] if twofold else [Path(file)]:
            _check_place(path, option, endings, taken)
    if args.trace is not None:
        check_run_name(args.trace)


def check_table(args: Namespace, inputs: list[Path], endings: tuple[str, ...] = _TABLES) -> None:
    """As `check`, for a command whose --out is one table of all its inputs."""
    taken = _read_by(args, inputs)
    for option, file in ("--out", args.out), ("--save-groups", getattr(args, "save_groups", None)):
        if file is not None:
            _check_place(Path(file), option, endings, taken)


def _read_by(args: Namespace, inputs: list[Path]) -> dict[Path, str]:
    taken = {path.resolve(): "the input" for path in inputs}
    for option in _READ:
        if file := getattr(args, option[2:].replace("-", "_"), None):
            taken[Path(file).resolve()] = option
    return taken


def _check_place(path: Path, option: str, endings: tuple[str, ...], taken: dict[Path, str]) -> None:
    if endings and path.suffix.lower() not in endings:
        raise InputError(f"Cannot write {path}: {option} takes {listing(endings, 'or')}.")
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
    hierarchy = result.hierarchy
    notes = _remarks(result)
    if args.trace:
        result.save(args.trace)
    if args.proof:
        from lopviz.cli.proving import write_proof

        notes += write_proof(result.trace, args.proof, stop)
    if args.vbc:
        from lopviz.trace.vbc import write_vbc

        write_vbc(result.trace, args.vbc)
    optima = _ranges(args, hierarchy, report, stop, notes) if args.ranges else None
    bands = _bands(args, result, report, stop, notes)
    _write_halves(hierarchy, args.feedback_arcs, args.acyclic)
    return notes + (
        _write_out(args, Export(hierarchy, optima, args.lower, bands)) if args.out else []
    )


def _remarks(result: Result) -> list[str]:
    problem, hierarchy = result.problem, result.hierarchy
    notes: list[str] = list(filter(None, [empty_note(problem)]))
    flows = hierarchy.flows_linearity
    for name, linearity in (
        ("degree of linearity", hierarchy.linearity),
        ("flows' linearity", flows),
    ):
        if linearity is not None and linearity.low is None and problem.kind == "matrix":
            notes.append(f"The {name} is withheld. {linearity.remark}")
    if problem.output is not None:
        upstream = upstreamness(problem)
        if upstream.values is None:
            notes.append(f"Upstreamness is withheld. {upstream.remark}")
        elif upstream.doubtful:
            notes.append(upstream.remark)
    return notes + verdict(result.trace)


def _write_halves(hierarchy: Hierarchy, arcs: str | None, rest: str | None) -> None:
    if arcs or rest:
        from lopviz.analysis.feedback import write_acyclic_rest, write_feedback_arcs

        for write, path in ((write_feedback_arcs, arcs), (write_acyclic_rest, rest)):
            if path:
                write(hierarchy.problem, hierarchy.order, path)


def _write_out(args: Namespace, export: Export) -> list[str]:
    hierarchy = export.hierarchy
    if _ending(args.out) in _GRAPHS:
        _write_halves(hierarchy, None, args.out)
        return [f"{args.out} holds the acyclic rest: every node, and the arcs with the order."]
    if hierarchy.problem.kind == "digraph":
        _write_halves(hierarchy, args.out, None)
        return [f"{args.out} holds the feedback arcs, heaviest first."]
    export.write_table(args.out)
    if _ending(args.out) != ".csv":
        return []
    export.write_sectors(_beside(args.out))
    return [f"The sector table is in {_beside(args.out)}."]


def _ranges(
    args: Namespace, hierarchy: Hierarchy, report: dict[str, Any], stop: Flag, notes: list[str]
) -> Optima | None:
    """The time limit starts afresh. A search that is cut short reports nothing."""
    optima, why = None, hierarchy.why_no_optima
    if not why:
        search = partial(find_optima, hierarchy.ties())
        optima, why = attempt(search, stop, args.time_limit, quiet=args.jobs > 1)
    report |= ranges_report(hierarchy, optima)
    notes.append(
        optima.ties.statement if optima else f"Uniqueness and ranges are not known: {why}."
    )
    return optima


def _bands(
    args: Namespace, result: Result, report: dict[str, Any], stop: Flag, notes: list[str]
) -> Bands | None:
    if (noise := sampling.noise(args)) is None:
        return None
    batch, hierarchy = min(args.jobs, len(args.files)) > 1, result.hierarchy
    cores = 1 if batch else None  # a batch has a file on each core already
    search = partial(find_bands, hierarchy, noise, time_limit=args.time_limit, cores=cores)
    bands, why = attempt(search, stop, quiet=batch)
    report |= bands_report(hierarchy, bands)
    if bands is None:
        notes.append(f"The bands are not known: {why}.")
        return None
    report["firm_precedences"] = firm_precedences(hierarchy, bands)
    notes += [noise.assumptions, *bands.caveats]
    if args.trace:  # once more, for the run was saved before the long wait
        result.trace.work = result.trace.work.with_bands(bands)
        result.save(args.trace)
    return bands
