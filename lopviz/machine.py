"""How much of this machine our processes may take."""

from __future__ import annotations

import math
import os
import sys
from contextlib import suppress
from pathlib import Path

# Our products are small, and more threads would only fight the window or the other processes.
# numpy has OpenBLAS from a wheel, MKL from conda, and Accelerate on a Mac.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)

_MOST_CORES = 16
_BYTES_A_CORE = 900_000_000  # so that an "8 GB" laptop, which reports a little less, gets eight
_CONTAINER = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """How many processes may work at once: one a core, but only one for each gigabyte of memory."""
    allowed = getattr(os, "sched_getaffinity", None)
    cores = len(allowed(0)) if allowed else os.cpu_count() or 1
    memory = min(_memory(), _container_limit("memory.max"))
    quota = _container_limit("cpu.max")
    return max(1, int(min(cores, _MOST_CORES, quota, memory / _BYTES_A_CORE)))


def _memory() -> float:
    """The machine's memory in bytes, or infinity if it does not say."""
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_ulonglong()
        ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.pointer(kilobytes))
        return 1024 * kilobytes.value or math.inf
    with suppress(ValueError, OSError):
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            return pages * os.sysconf("SC_PAGE_SIZE")
    return math.inf


def _container_limit(name: str) -> float:
    """A notebook server shows each user all of its cores and memory, but grants only this much.

    The file holds an amount, or an amount and the period that it is for, or the word "max".
    """
    with suppress(ValueError, OSError):
        amount, *period = map(int, (_CONTAINER / name).read_bytes().split())
        return amount / (period[0] if period else 1)
    return math.inf
