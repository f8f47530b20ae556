"""Known instances in random layouts are read rightly or refused, and never misread."""

import os

import numpy as np

from lopviz.formats import read
from lopviz.problem import InputError
from tests.formats.tables.random_tables import write

SEEDS = int(os.environ.get("LOPVIZ_RANDOM_TABLES", 400))


def misreading(problem, case):
    """What is wrong with the reading, if anything."""
    if problem.matrix.shape != case.flows.shape:
        return f"{problem.n} sectors for {len(case.flows)}"
    beside = ~np.eye(problem.n, dtype=bool)
    if not np.allclose(problem.matrix[beside], case.flows[beside], rtol=1e-9):
        return "other figures"
    if problem.output is not None and not np.allclose(problem.output, case.output):
        return "other total output"
    if problem.output is None and "output row" in case.traits:
        return "no total output"
    regions = [level.region for level in problem.levels] if problem.levels else [""] * problem.n
    if regions != case.regions:
        return "other regions"
    if problem.codes and len(set(problem.codes)) < problem.n:
        return "repeated codes"
    if problem.source.table_kind not in (None, "flows"):
        return f"taken for {problem.source.table_kind}"
    return None


def test_a_random_table_is_read_rightly_or_refused(tmp_path):
    wrong, refused = [], []
    for seed in range(SEEDS):
        path, case = write(seed, tmp_path)
        try:
            problem = read(path)
        except InputError as error:
            refused.append((seed, str(error)))
            continue
        if fault := misreading(problem, case):
            wrong.append((seed, fault, case.traits))
    assert not wrong
    assert len(refused) < 0.08 * SEEDS, refused
