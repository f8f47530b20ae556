"""Time uniqueness and ranges, and the closest pair, as a ratio to solving the table.

    python tests/benchmarks/ranges.py [FILE...]

Without files it takes the 71-sector US table, whose ranges are to take under 10 s, under several
questions. Each line's closest pair is to the table of the line before, where they have one size.
"""

import sys
from pathlib import Path
from time import perf_counter

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np

import lopviz
from lopviz.analysis.comparison import closest, compare
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.optima import find_optima
from lopviz.analysis.posing import pose
from lopviz.question import Question

QUESTIONS = [Question(), Question(True), Question(threshold=1000), Question(True, 0.01)]


def timed(work, *arguments):
    start = perf_counter()
    return work(*arguments), perf_counter() - start


def main(files):
    if files:
        cases = [(Path(file).name, pose(lopviz.read(file), Question())) for file in files]
    else:
        table = lopviz.read("example:us-71")
        asked = [pose(table, question) for question in QUESTIONS]
        cases = [(f"us-71, {p.problem.question or 'flows'}", p) for p in asked]
    warm = Hierarchy.solved(pose(lopviz.read("example:fence"), Question()), UNWATCHED)
    closest(compare(warm, warm))  # imports are not what is measured
    print("| Table | n | Movable | Solve, s | Ranges, s | Ranges / solve | Closest pair, s |")
    print("|---|---|---|---|---|---|---|")
    earlier = None
    for name, posed in cases:
        hierarchy, solving = timed(Hierarchy.solved, posed, UNWATCHED)
        optima, ranging = timed(lambda h: find_optima(h.ties()), hierarchy)
        pair = ""
        if earlier is not None and np.array_equal(earlier.problem.labels, posed.problem.labels):
            pair = f"{timed(closest, compare(earlier, hierarchy))[1]:.2f}"
        figures = f"{solving:.2f} | {ranging:.2f} | {ranging / solving:.1f} | {pair}"
        print(f"| {name} | {posed.problem.n} | {optima.movable} | {figures} |", flush=True)
        earlier = hierarchy


if __name__ == "__main__":
    main(sys.argv[1:])
