"""Run each variant on each instance, and compare them.

  lopviz study tables/ random:uniform:20:1-10 --preset paper --root-only \\
      --variant "M6=--separators ladder" --variant "mine=--separator mine.py"

The options for solving hold for all variants, except where a variant has its own.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress
from pathlib import Path

from lopviz.analysis.table_files import KINDS
from lopviz.cli import BAD_INPUT, INTERRUPTED, asking, outputs, reading, solving, warn
from lopviz.cli.terminal import TerminalMonitor, stop_on_ctrl_c
from lopviz.notes import as_flags
from lopviz.problem import InputError
from lopviz.source import ReadOptions
from lopviz.studied import Studied
from lopviz.studies.comparison import MEASURES, Comparison
from lopviz.studies.instances import find_instances
from lopviz.studies.study import PATIENCE, Design, Finished, Study
from lopviz.studies.text_tables import LineTable, summary
from lopviz.studies.variants import parse_variants

_PICTURES = (".png", ".svg", ".pdf")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    kinds = "a file, a folder, example:NAME, or random:KIND:N:FIRST-LAST for a range of seeds"
    add("files", nargs="+", metavar="FILE", help=kinds)
    add("--variant", action="append", metavar='"NAME=OPTIONS"', help="may be repeated")
    add("--repeats", type=int, default=1, metavar="N", help="as read, and in N − 1 permutations")
    add("--jobs", type=int, default=1, metavar="N", help="run N at a time")
    add("--json", action="store_true", help="print one JSON object a run")
    add("-o", "--out", metavar="OUT", help="a table (.csv, .xlsx) or a picture (.png, .svg, .pdf)")
    add("--measure", choices=tuple(MEASURES), default="seconds", help="of the performance profile")
    add("--runs", type=Path, metavar="FOLDER", help="save every run there")
    patience = f"a separator that takes longer for one call has hung (default {PATIENCE:g})"
    add("--patience", type=float, default=PATIENCE, metavar="SECONDS", help=patience)
    solving.add_arguments(parser)
    asking.add_arguments(parser)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    study = Study(_design(args))
    printer = _Printer(args, study)
    with stop_on_ctrl_c() as stop:
        with closing(TerminalMonitor()) as bar:
            watched = study.watched(stop, bar)
            for finished in filter(None, study.run(watched)):
                bar.clear()
                printer.tell(finished)
                if _ending(args) in KINDS:  # so that even a study that is killed leaves its table
                    printer.write()
        if not args.json and study.lines:
            print("\n" + summary(Comparison(study.lines, study.design.variants), args.measure))
        if args.out is not None and study.lines:
            Studied(study).export(args.out, args.measure)
    if stop.is_set():
        warn(
            f"The study was interrupted; it has {len(study.lines):,} of {study.design.size:,} runs."
        )
        return INTERRUPTED
    return BAD_INPUT if study.refusals or any(line.ending.error for line in study.lines) else 0


def _ending(args: Namespace) -> str:
    return Path(args.out or "").suffix.lower()


def _design(args: Namespace) -> Design:
    common = solving.options(args) | {"separator": args.separator}
    variants = parse_variants(args.variant or (), common)
    written = [Path(path) for path in (args.out, args.runs) if path]
    how = ReadOptions.of(reading.options(args))
    instances = find_instances(args.files, how, asking.request(args), written)
    outputs.check_table(args, [Path(each.name) for each in instances], (*KINDS, *_PICTURES))
    if _ending(args) in _PICTURES:
        from lopviz.gui.runtime.system import check_qt

        check_qt()
    seed = args.seed or 0
    return Design(instances, variants, args.repeats, seed, args.jobs, args.patience, args.runs)


class _Printer:
    """Tells of each instance as it is finished. The same traceback is printed only once."""

    def __init__(self, args: Namespace, study: Study) -> None:
        self._args, self._study, self._table = args, study, LineTable(study.design)
        self._headed = False
        self._tracebacks = {""}

    def tell(self, finished: Finished) -> None:
        name = finished.instance.name
        for note in finished.notes:
            if note.warning:
                warn(f"{name}: {reading.for_terminal(note)}")
        if finished.refusal is not None:
            warn(finished.refusal.worded(as_flags))
        for line in finished.lines:
            if not (self._headed or self._args.json):
                print(self._table.heading)
            self._headed = True
            print(
                json.dumps(line.to_json()) if self._args.json else self._table.row(line), flush=True
            )
            if line.ending.traceback not in self._tracebacks:
                self._tracebacks.add(line.ending.traceback)
                warn(line.ending.traceback.rstrip())
            if line.ending.error:
                warn(f"{name}, {line.variant}: {line.ending.error}")

    def write(self) -> None:
        """A table that is open in a spreadsheet must not end the study; it is tried again."""
        if self._study.lines:
            with suppress(InputError):
                Studied(self._study).export(self._args.out)
