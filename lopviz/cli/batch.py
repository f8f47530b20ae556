"""A batch of files in several processes."""

from __future__ import annotations

import multiprocessing
import signal
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, wait
from typing import Any, TypeVar

from lopviz.solver.clock import Flag

T = TypeVar("T")


class _SharedStop:
    """In a worker process, the parent's Stop. It takes no lock, for it is asked at every pivot."""

    cell: Any = None

    def is_set(self) -> bool:
        return bool(self.cell.value)


def in_processes(
    work: Callable[[str, Namespace, Flag], T], args: Namespace, stop: Flag
) -> Iterator[T]:
    """The answers in the order of the files. After Stop, no further file is begun."""
    context = multiprocessing.get_context("spawn")  # the one way that every platform has
    cell = context.RawValue("b", 0)
    workers = min(args.jobs, len(args.files))
    with ProcessPoolExecutor(workers, context, _start, (cell,)) as pool:
        try:
            for future in [pool.submit(_work, work, file, args) for file in args.files]:
                while not wait([future], timeout=0.05).done:
                    cell.value = stop.is_set()
                if (answer := future.result()) is not None:
                    yield answer
        finally:
            cell.value = True


def _start(cell: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent passes Ctrl-C on
    _SharedStop.cell = cell


def _work(work: Callable[[str, Namespace, Flag], T], file: str, args: Namespace) -> T | None:
    stop = _SharedStop()
    return None if stop.is_set() else work(file, args, stop)
