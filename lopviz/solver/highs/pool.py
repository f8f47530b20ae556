"""Lets our runs have one thread, whatever a program's own highspy code uses before or after.

HiGHS keeps a pool of threads for each calling thread, and refuses a run that asks for another
number. So we take over no pool and leave none, and the program's next run makes its own again.
Making a pool for every LP would slow small runs, so ours lasts until a solver is closed.
"""

from __future__ import annotations

import threading
from typing import Any

import highspy


class _Pool(threading.local):
    ours_and_idle = False  # the collector may close another solver in the middle of a run


_pool = _Pool()


def run_alone(highs: Any) -> None:
    if not _pool.ours_and_idle:
        highspy.Highs.resetGlobalScheduler(True)
    _pool.ours_and_idle = False
    try:
        highs.run()
    finally:
        _pool.ours_and_idle = True


def leave_no_pool() -> None:
    if _pool.ours_and_idle:
        _pool.ours_and_idle = False
        highspy.Highs.resetGlobalScheduler(True)
