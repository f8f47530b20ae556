"""The functions of the public API."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypedDict, Unpack, cast

from numpy.typing import ArrayLike

from lopviz import formats
from lopviz.analysis import pairing, posing
from lopviz.analysis.empty import empty_note
from lopviz.analysis.monitor import CallerMonitor, Progress
from lopviz.analysis.requests import Request, regrouped_by
from lopviz.analysis.total_output import TotalOutput
from lopviz.analysis.years import follow_workbook
from lopviz.compared import Compared
from lopviz.files import StrPath
from lopviz.notes import InputWarning, Note, as_keywords, warn_caller
from lopviz.polyhedra.cut import Cut
from lopviz.problem import InputError, Problem
from lopviz.question import Question
from lopviz.result import Result
from lopviz.solver.run import record
from lopviz.source import ReadOptions, Source
from lopviz.trace.options import Options
from lopviz.yearly import Yearly

if TYPE_CHECKING:
    from lopviz.proof.verification import Verdict
    from lopviz.studied import Studied


class Digraph(Protocol):
    """A networkx `DiGraph` or `MultiDiGraph`."""

    def is_directed(self) -> bool: ...


class SparseMatrix(Protocol):
    """A SciPy sparse array or matrix."""

    def toarray(self) -> ArrayLike: ...


Instance: TypeAlias = Problem | StrPath | ArrayLike | SparseMatrix | Digraph
Aggregation: TypeAlias = StrPath | Mapping[Any, Any] | Iterable[tuple[object, object]]


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions`, as `read` documents them."""

    format: str | None
    encoding: str | None
    sheet: str | int | None
    range: str | None
    columns: str | Sequence[str | int] | None
    decimal: str | None
    transpose: bool
    unweighted: bool
    unranked_last: bool
    weight: str | None
    supply: StrPath | None
    supply_sheet: str | int | None
    supply_range: str | None
    supply_rows: str | None
    add_imports: bool
    imports: StrPath | None
    imports_sheet: str | int | None
    imports_range: str | None


def read(source: StrPath, **options: Unpack[ReadKeywords]) -> Problem:
    """Read the instance in a file. The options are needed only where the file leaves a choice.

    Args:
        source: A file, a saved run, or "example:NAME". A saved run gives the problem that it
            solved, which `solve` can ask another question.
        format: The name of the format, such as "csv", "edges", "matches" or "rankings".
        encoding: The encoding of a text file, such as "cp1250".
        sheet: The name of a workbook's sheet.
        range: The cells that hold the figures, such as "C8:BU78".
        columns: The columns of an edge list or a long table: from, to and perhaps weight, by name
            or by number from 1. For games and rankings, what each means: "winner=A,loser=B".
        decimal: The decimal mark, "point" or "comma".
        transpose: Swap rows and columns, or reverse every arc.
        unweighted: Count every arc, or entry other than zero, as 1.
        unranked_last: Put the candidates that a ballot leaves out after those that it ranks.
        weight: The attribute or column that weighs the arcs; None counts each arc as 1. Without
            this option it is the one with a weight's name, if there is one.
        supply: The supply or make table of the use table in `source`. The two are read as one
            table of industry by industry, with fixed product sales structures (model D).
        supply_sheet: Its sheet; without `supply`, one of `source`.
        supply_range: Its cells; without `supply`, in `source`.
        supply_rows: Whether its rows are "products" or "industries", where nothing shows it.
        add_imports: Add the table of imports that the file has beside the domestic one.
        imports: The file of the imports to add, if it is another.
        imports_sheet: Their sheet, where they are not found by themselves.
        imports_range: Their cells, likewise.

    Raises:
        InputError: The file cannot be read so; the message names the place and the cause.

    Warns:
        InputWarning: For each doubt that could change a number.
    """
    with _in_keywords():
        problem = posing.read(Source(os.fspath(source), _options(options)))
    return _told(problem)


def solve(
    problem: Instance,
    *,
    region: str | None = None,
    by: str | None = None,
    aggregate: Aggregation | None = None,
    coefficients: bool | None = None,
    total_output: TotalOutput | None = None,
    threshold: float | None = None,
    leave_out: Iterable[object] = (),
    before: Iterable[tuple[object, object]] = (),
    drop_empty: bool | None = None,
    as_read: bool = False,
    preset: str = "fast",
    time_limit: float | None = None,
    strategy: str | None = None,
    max_cuts: int | None = None,
    separators: str | Sequence[str] | None = None,
    separator: StrPath | Callable[..., Iterable[Cut] | None] | None = None,
    formulation: str = "auto",
    seed: int = 0,
    root_only: bool = False,
    gap: float | None = None,
    **reading: Unpack[ReadKeywords],
) -> Result:
    """Find the ordering that has the most weight going from earlier to later nodes.

    A sector is named by its label or its code. A saved run keeps its question, but for its
    requirements, except where the arguments change it.

    Args:
        problem: A `Problem`, a file as `read` takes it, a square array, a sparse matrix, a
            DataFrame or a networkx DiGraph. Entry (i, j) counts when i stands before j.
        region: Of a multi-regional table, take this region's own block.
        by: Of a multi-regional table, take the sums by "region" or by "sector".
        aggregate: Add sectors up into groups: a file with lines of a sector and its group, or a
            dict from sector to group, or from group to a list of sectors. Other sectors stay as
            they are, and the options below speak of the groups.
        coefficients: Divide each column by its sector's total output.
        total_output: For a table that has none: a text file of sectors and figures, a dict or a
            Series by label or code, or a list in the table's order.
        threshold: Count entries of a smaller size as zero; with `coefficients` it is a coefficient.
        leave_out: Sectors whose rows and columns are dropped.
        before: Pairs of sectors, of which the first must precede the second.
        drop_empty: Set aside the sectors that have no flow off the diagonal.
        as_read: Of a saved run, start from its table and not from its question.
        preset: "fast", or "paper" for section V of the paper and nothing else.
        time_limit: Seconds of solving, after which the best ordering and a bound come back.
        strategy: Which violated 3-dicycles to add: "all", "most-violated", "arc-disjoint" or
            "weighted". None leaves it to the preset.
        max_cuts: The most dicycles to add in a round.
        separators: The routines to try in turn, of "dicycle", "ladder", "fence", "odd-cycle" and
            "k-fence". Dicycles always come first.
        separator: A Python file that defines `separate(point, probe)`, or such a function.
        formulation: A variable for each of the "pairs" or each of the "arcs"; "auto" chooses.
        seed: The seed of the local search. One seed gives one run.
        root_only: Stop where the run would first branch; the status is then "node_limit".
        gap: Stop once (bound − value) / |value| is so small; the status is then "gap_limit".
        reading: The options of `read`. A graph takes `weight`, and a DataFrame of records also
            `format`, `columns` and `unranked_last`.

    Raises:
        InputError: The input or an option cannot be used.
    """
    from lopviz.separation.custom import load

    with _in_keywords():
        if separators is not None and not isinstance(separators, str):
            separators = ",".join(separators)
        options = Options(
            preset=preset,
            strategy=strategy,
            max_cuts=max_cuts,
            separators=None if separators is None else tuple(separators.split(",")),
            formulation=formulation,
            time_limit=time_limit,
            seed=seed,
            root_only=root_only,
            gap=gap,
        )
        changes = {
            "region": region,
            "by": by,
            "aggregate": aggregate,
            "coefficients": coefficients,
            "threshold": threshold,
            "leave_out": leave_out,
            "before": before,
            "drop_empty": drop_empty,
        }
        table = _as_problem(problem, reading)
        posed = Request(changes, total_output, as_read).put_to(table)
        added = [note for note in posed.problem.warnings if note not in table.notes]
        _warn(posed.problem, [*added, empty_note(posed.problem)])
        routine = None if separator is None else load(separator)
        options = replace(options, before=posed.before)
        return Result(record(posed.problem, options, separator=routine))


def verify(
    proof: StrPath,
    problem: Result | Instance | None = None,
    *,
    total_output: TotalOutput | None = None,
    as_read: bool = False,
    **options: Any,
) -> Verdict:
    """Check a proof in whole numbers and fractions, and that it is about `problem`.

    Args:
        proof: A file that `Result.save_proof` or `lopviz solve --proof` wrote.
        problem: A `Result`, or anything that `solve` takes. With None, the verdict is on the
            weights that the proof itself lists.
        total_output: As for `solve`.
        as_read: As for `solve`.
        options: Those of `solve` that read the file and put the question, such as `before`.

    Raises:
        InputError: The file is no proof, or the problem or an option cannot be used.
    """
    from lopviz.proof.verification import verify_file

    with _in_keywords():
        asked = {each.name: options.pop(each.name, None) for each in fields(Question)}
        request = Request(asked, total_output, as_read)
        if problem is None or isinstance(problem, Result):
            if options or not request.is_empty:
                raise InputError("Options for reading and for the question need a file or a table.")
            verdict = verify_file(proof)
            if problem is None:
                return verdict
            return verdict.about(problem.trace.problem, problem.trace.solver_options.before)
        posed = request.put_to(_as_problem(problem, cast(ReadKeywords, options)))
        if isinstance(problem, str | os.PathLike):
            return verify_file(proof).about_file(problem, request, posed)
        return verify_file(proof).about(posed.problem, posed.before)


def compare(
    result: Result | Instance,
    other: Result | Instance,
    *,
    aggregate: StrPath | None = None,
    common: bool = True,
    time_limit: float | None = None,
) -> Compared:
    """Compare two hierarchies on the sectors that they have in common, by label or by code.

    Tables of different classifications are solved again on a common aggregation, which is proposed
    from their codes. The comparison's `groups` show it, and `save_groups` writes it.

    Args:
        result: A `Result`, or anything that `solve` takes.
        other: A `Result` or a saved run, which keeps its own question; or a table, which is asked
            that of `result`.
        aggregate: A file of the groups for both tables, in place of the proposal.
        common: False proposes nothing, and compares the sectors that match as they are.
        time_limit: Seconds for each solve here, and for finding the closest pair of optima.

    Raises:
        InputError: An input cannot be used, or the two have fewer than two sectors in common.
    """
    from lopviz.trace.file import is_saved_run

    first = result if isinstance(result, Result) else solve(result, time_limit=time_limit)
    with _in_keywords():
        options = Options(time_limit=time_limit)
        if isinstance(other, str | os.PathLike) and is_saved_run(other):
            other = solve(other, time_limit=time_limit)
        ours = posing.Posed.of(first.trace)
        if isinstance(other, Result):
            theirs = posing.Posed.of(other.trace)
        else:
            theirs = posing.ask_of(_as_problem(other, {}), ours)
        if aggregate is not None:
            paired = regrouped_by(aggregate, ours, theirs)
        elif not common:
            paired = pairing.as_they_are(ours, theirs)
        elif isinstance(other, Result):
            paired = pairing.on_common(ours, theirs)
        else:
            paired = pairing.propose_for(ours, theirs, kept=(True, False))
        _warn(first.problem, paired.notes)
        results = _solved(paired.left, first, options), _solved(paired.right, other, options)
        return Compared(*results, options.time_limit, paired)


def _solved(posed: posing.Posed, given: object, options: Options) -> Result:
    """`given` itself, if it is the result for `posed`; else a new one, within its time limit."""
    if isinstance(given, Result):
        if given.problem is posed.problem:
            return given
        limit = options.time_limit or given.trace.solver_options.time_limit
        options = replace(options, time_limit=limit)
    return Result(record(posed.problem, replace(options, before=posed.before)))


def years(result: Result | Problem | StrPath, *, progress: Progress | None = None) -> Yearly:
    """Put one question to the table of each year of a workbook.

    Args:
        result: The `Result` of one year, whose question, time limit and ordering are kept; or a
            file, or a `Problem` that was read from one.
        progress: Is called with the work done and its amount. It may raise, to cancel.

    Raises:
        InputError: The file has no two years with these sectors.
    """
    shown = result if isinstance(result, Result) else solve(result)
    options = shown.trace.solver_options
    with _in_keywords():
        found = follow_workbook(shown.hierarchy, CallerMonitor(progress), options.time_limit)
    return Yearly(found, options)


def study(
    instances: Instance | Sequence[Instance] | Mapping[str, Instance],
    variants: Mapping[str, str | Mapping[str, Any]] | Sequence[str] = (),
    *,
    repeats: int = 1,
    jobs: int = 1,
    runs: StrPath | None = None,
    patience: float = 60,
    progress: Progress | None = None,
    total_output: TotalOutput | None = None,
    as_read: bool = False,
    **options: Any,
) -> Studied:
    """Run each variant on each instance, in other processes. It needs no `__main__` guard.

    Ctrl-C ends the study early, and what it has is returned.

    Args:
        instances: A list of files, folders, "random:KIND:N:FIRST-LAST" for seeded generators, or
            anything else that `solve` takes; or a dict of instances by name.
        variants: For each name, keywords of `solve` or the same as flags in one string; or a list
            of "NAME=OPTIONS". If a `separator` is a function and no file, the study runs in this
            process, one run at a time.
        repeats: Each instance is run as it was read, and then in further permutations.
        jobs: How many runs go on at a time.
        runs: A folder in which every run is saved.
        patience: Seconds after which one call of a separator counts as hung.
        progress: Is called with the runs done and their number. It may raise, to cancel.
        total_output: As for `solve`.
        as_read: As for `solve`.
        options: Those of `solve`. A variant's own override them.

    Raises:
        InputError: An option or a variant cannot be used, or no instance can be read.

    Warns:
        InputWarning: For each instance that cannot be read, and each doubt about one.
    """
    from lopviz.studied import conduct
    from lopviz.studies.instances import find_instances
    from lopviz.studies.study import Design
    from lopviz.studies.variants import KEYWORDS, variants_of

    with _in_keywords():
        common = {name: options.pop(name) for name in KEYWORDS & options.keys()}
        asked = {each.name: options.pop(each.name, None) for each in fields(Question)}
        reading = cast(ReadKeywords, options)
        found = find_instances(
            _named(instances, reading), _options(reading), Request(asked, total_output, as_read)
        )
        ways, seed = variants_of(variants, common), Options(seed=common.get("seed", 0)).seed
        folder = None if runs is None else Path(runs)
        design = Design(found, ways, repeats, seed, jobs, patience, folder)
        return conduct(design, CallerMonitor(progress))


def _named(instances: Any, reading: ReadKeywords) -> Iterator[str | tuple[str, Problem]]:
    """A study's instances: sources as they are, and objects as problems under a name."""
    if isinstance(instances, Mapping):
        yield from ((str(name), _as_problem(each, reading)) for name, each in instances.items())
        return
    listed = instances if isinstance(instances, list | tuple | set | Iterator) else [instances]
    for place, each in enumerate(listed, 1):
        if isinstance(each, str | os.PathLike):
            yield os.fspath(each)
        else:
            problem = _as_problem(each, {} if isinstance(each, Problem) else reading)
            yield f"{place}: {problem.name}".rstrip(": "), problem


def show(subject: Result | Instance) -> None:
    """Open the window, and return when it is closed.

    Args:
        subject: A `Result` or a saved run, to be watched; or anything that `solve` takes.
    """
    from lopviz.gui.app import show as open_window
    from lopviz.trace.file import is_saved_run, load

    if isinstance(subject, Result):
        open_window(subject.trace)
    elif isinstance(subject, str | os.PathLike) and is_saved_run(subject):
        open_window(load(subject))
    else:
        open_window(_as_problem(subject, {}))


@contextmanager
def _in_keywords() -> Iterator[None]:
    """At this door, an error suggests keywords and not flags."""
    try:
        yield
    except InputError as error:
        if error.remedies:
            raise error.worded(as_keywords) from None
        raise


def _as_problem(subject: Instance, reading: ReadKeywords) -> Problem:
    if isinstance(subject, str | os.PathLike):
        return read(subject, **reading)
    options = _options(reading)
    if not isinstance(subject, Problem):
        return _told(formats.from_object(subject, options))
    for name in options.given:
        raise InputError(f"The option “{name}” is for reading a file, and none was named.")
    return subject


def _options(keywords: ReadKeywords) -> ReadOptions:
    """As in networkx, weight=None counts arcs."""
    counting = "weight" in keywords and keywords["weight"] is None
    return ReadOptions.of({**keywords, "unweighted": True} if counting else dict(keywords))


def _told(problem: Problem) -> Problem:
    """The problem with its notes in Python's words. Each warning is also given as one."""
    problem = replace(problem, notes=tuple(n.worded(as_keywords) for n in problem.typed_notes))
    _warn(problem, problem.warnings)
    return problem


def _warn(problem: Problem, notes: Iterable[Note | None]) -> None:
    """Give those of the notes that are warnings."""
    where = f"{problem.source.file}: " if problem.source.file else ""
    for note in notes:
        if note is not None and note.warning:
            warn_caller(f"{where}{note.worded(as_keywords)}", InputWarning)
