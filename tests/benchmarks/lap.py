"""One lap of `race.py`: solve instances with whichever lopviz is on PYTHONPATH, and print figures.

It uses only what every release exports. Imports and a first small solve are not timed.
"""

import hashlib
import json
import sys
import warnings
from pathlib import Path
from time import process_time

import numpy as np
import scipy.sparse.csgraph  # noqa: F401

import lopviz


def problem_in(path):
    with np.load(path) as stored:
        if "matrix" in stored:
            return stored["matrix"]
        labels = range(int(stored["n"]))
        return lopviz.Problem.from_arcs(labels, stored["tails"], stored["heads"], stored["weights"])


def rounds_digest(trace):
    """Of each round's LP, point and decision."""
    digest = hashlib.sha256()
    for event in trace.rounds:
        cuts = [cut.arcs for batch in event.added for cut in batch]
        digest.update(repr((event.node, event.outcome, event.lp_value, event.best, cuts)).encode())
        digest.update(event.values.unpack().tobytes())
    return digest.hexdigest()


def peak_megabytes():
    if sys.platform != "linux":
        return float("nan")
    with Path("/proc/self/status").open() as status:  # getrusage would also count the parent's
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def main(preset, cap, *paths):
    warnings.simplefilter("ignore")
    for formulation in ("pairs", "arcs"):
        lopviz.solve(np.random.default_rng(0).integers(9, size=(9, 9)), formulation=formulation)
    for path in paths:
        problem, start = problem_in(path), process_time()
        result = lopviz.solve(problem, preset=preset, time_limit=float(cap))
        figures = {
            "seconds": process_time() - start,
            "proved": result.status == "optimal",
            "value": result.value,
            "bound": result.bound,
            "megabytes": peak_megabytes(),
            "rounds": rounds_digest(result.trace) if preset == "paper" else "",
            "package": lopviz.__file__,
        }
        print(json.dumps(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
