"""Time the bands under noise, on all cores and on one, against as many plain solves.

    python tests/benchmarks/bands.py [FILE [SHEET]]

Without a file it takes the 71-sector US table, whose 200 samples are to take under 10 s.
"""

import os
import sys
from pathlib import Path
from time import perf_counter

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np

import lopviz
from lopviz.analysis.noise import find_bands
from lopviz.bands import Noise
from lopviz.machine import usable_cores


def timed(work, *arguments, **keywords):
    start = perf_counter()
    return work(*arguments, **keywords), perf_counter() - start


def plain_loop(matrix, noise):
    """What a user would write: it neither breaks ties at random nor uses a second core."""
    random = np.random.default_rng(noise.seed)
    for _ in range(noise.samples):
        lopviz.solve(matrix * np.exp(noise.size * random.standard_normal(matrix.shape)))


def main(file="example:us-71", sheet=None):
    noise, cores = Noise(), usable_cores()
    print(f"| Question | Plain loop, s | One core, s | {cores} cores, s | Loop / all cores |")
    print("|---|---|---|---|---|")
    table = lopviz.read(file, sheet=sheet)
    for coefficients in (False, True) if table.output is not None else (False,):
        hierarchy = lopviz.solve(table, coefficients=coefficients).hierarchy
        _, loop = timed(plain_loop, hierarchy.problem.matrix, noise)
        alone, one = timed(find_bands, hierarchy, noise, cores=1)
        shared, several = timed(find_bands, hierarchy, noise)
        assert np.array_equal(alone.places, shared.places) and shared.proved == noise.samples
        figures = f"{loop:.1f} | {one:.1f} | {several:.1f} | {loop / several:.2f}"
        print(f"| {hierarchy.question} | {figures} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
