"""Bands under noise, against every ordering tried with plain numpy."""

import os
import subprocess
import sys
import threading
import time
from collections import Counter
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import lopviz
from lopviz.analysis import parallel
from lopviz.analysis.monitor import UNWATCHED, CallerMonitor
from lopviz.analysis.noise import find_bands, shuffled_ties
from lopviz.analysis.parallel import in_parallel
from lopviz.bands import Bands, Noise
from lopviz.problem import InputError, Problem
from lopviz.separation.routine import Interrupted
from lopviz.trace.file import load
from tests.instances import paley

ROOT = Path(__file__).resolve().parents[2]
FLOWS = np.random.default_rng(5).uniform(8, 12, (6, 6))


def best_places(matrix, before=None):
    orders = np.array(list(permutations(range(len(matrix)))))
    places = orders.argsort(axis=1)
    if before:
        places = places[places[:, before[0]] < places[:, before[1]]]
    return places[((places[:, :, None] < places[:, None]) * matrix).sum(axis=(1, 2)).argmax()]


def noisy(matrix, size, samples, seed):
    draws = [np.random.default_rng([seed, k]).standard_normal(matrix.shape) for k in range(samples)]
    return matrix * np.exp(size * np.array(draws))


def test_bands_and_precedences_are_those_of_plain_numpy():
    result = lopviz.solve(FLOWS, seed=3)
    places = np.array([best_places(each) for each in noisy(FLOWS, 0.05, 60, 3)]) + 1
    low, median = np.percentile(places, [5, 50], axis=0, method="lower")
    high = np.percentile(places, 95, axis=0, method="higher")
    assert (low < high).any()
    bands = result.bands(samples=60)
    assert [bands[label] for label in "123456"] == np.stack([low, median, high], 1).tolist()
    share = (places[:, :, None] < places[:, None]).mean(axis=0)
    assert result.precedes(2, 5) == share[1, 4]
    firm = {(int(a) - 1, int(b) - 1) for a, bs in result.firm_precedences().items() for b in bs}
    assert firm == set(map(tuple, np.argwhere(share >= 0.95).tolist())) != set()
    assert result.sectors()["band_high"] == [bands[label][2] for label in result.order]


def test_each_sample_is_asked_the_whole_question():
    output = np.arange(50, 110, 10.0)
    table = Problem.from_matrix(FLOWS, output=output)
    result = lopviz.solve(table, coefficients=True, threshold=0.09, before=[(6, 1)])
    bands = find_bands(result.hierarchy, Noise(0.2, 25))
    for place, matrix in zip(bands.places, noisy(FLOWS / output, 0.2, 25, 0), strict=True):
        matrix[matrix < 0.09] = 0
        best = best_places(matrix, before=(5, 0))
        assert place[5] < place[0]
        values = [(matrix * (each[:, None] < each)).sum() for each in (place, best)]
        assert values[0] == pytest.approx(values[1])


def test_a_sector_that_can_stand_anywhere_has_a_band_to_match():
    matrix = np.pad(np.triu(np.ones((9, 9)), 1), (0, 1))
    for subject in matrix, Problem.from_arcs(range(1, 11), *np.nonzero(matrix)):
        bands = lopviz.solve(subject).bands(samples=150)
        assert bands["10"][0] <= 2 and bands["10"][2] >= 9
        assert (bands["5"][0], bands["5"][2]) == (5, 6)


def test_tied_orderings_are_drawn_equally_often():
    matters = np.zeros((5, 5), bool)
    matters[[0, 1, 2, 0], [1, 2, 3, 4]] = True  # a chain of four, and a node after its first
    random = np.random.default_rng(0)
    drawn = Counter(
        tuple(shuffled_ties(np.arange(5), matters | matters.T, random)) for _ in range(1200)
    )
    assert {order.index(4) for order in drawn} == {1, 2, 3, 4} and len(drawn) == 4
    assert all(250 < times < 350 for times in drawn.values())


def test_a_move_is_one_only_if_it_leaves_the_bands():
    first = np.triu(np.full((6, 6), 10.0), 1)
    first[1, 0] = 9.99  # the first two all but tie
    second = first.copy()
    second[1, 0], second[5, 4] = 10.01, 30
    compared = lopviz.compare(first, second)
    assert compared.sectors()["change"] == [1, -1, 0, 0, 1, -1]
    assert compared.moves(samples=40) == {"5": [5, 6], "6": [6, 5]}
    assert compared.sectors()["moved"] == [False] * 4 + [True] * 2


def test_a_sector_that_one_table_lacks_moves_no_other():
    chain = np.triu(np.ones((5, 5)), 1)
    compared = lopviz.compare(chain, lopviz.solve(chain, leave_out=[1, 2]))
    assert (compared.moves(samples=5), compared.unmatched) == ({}, [["1", "2"], []])


def test_samples_that_meet_the_time_limit_are_counted_and_warned_of():
    result = lopviz.solve(paley(19), time_limit=0)
    with pytest.warns(UserWarning, match="3 of 3 samples met the time limit"):
        result.bands(samples=3)
    assert result.found_bands.proved == 0


@pytest.mark.parametrize(
    "wrong",
    [{"noise": 5}, {"noise": -1}, {"noise": np.nan}, {"noise": "a"}, {"samples": 0}, {"seed": -1}],
)
def test_a_noise_without_meaning_is_refused(wrong):
    with pytest.raises(InputError, match="must be"):
        lopviz.solve(FLOWS).bands(**wrong)


def test_bands_are_saved_with_the_run_and_fit_no_other_table(tmp_path):
    result = lopviz.solve(FLOWS)
    bands = result.bands(samples=20)
    result.save(tmp_path / "run.lopviz")
    reopened = lopviz.Result(load(tmp_path / "run.lopviz"))
    assert reopened.bands(samples=20, progress=lambda *_: pytest.fail("solved again")) == bands
    assert not reopened.found_bands.is_for(Problem.from_matrix(FLOWS.T))
    assert not reopened.found_bands.is_for(reopened.problem, [(0, 1)])


def test_the_band_holds_nine_tenths_of_the_samples():
    for samples in (1, 2, 19, 20, 21, 40, 200):
        ranks = np.arange(samples)[:, None]
        bands = Bands(Noise(samples=samples), ranks, ranks[:, 0] / 1.0, samples, "")
        assert bands.high[0] - bands.low[0] + 1 >= 0.9 * samples
        assert bands.low[0] == samples - 1 - bands.high[0]


def who_does(index, monitor):
    """The caller's first piece lasts until a helper has done the last."""
    deadline = time.monotonic() + 60
    while index == 0 and len(monitor.answers) < 2 and time.monotonic() < deadline:
        monitor.poll()
        time.sleep(0.01)
    return os.getpid()


def dies_in_a_helper(index, monitor):
    if monitor is UNWATCHED:
        os._exit(3)
    while index == 0 and all(helper.process.poll() is None for helper, _ in monitor._helpers):
        monitor.poll()
        time.sleep(0.01)
    return index


def never_ends(index, monitor):
    while True:
        monitor.poll()
        time.sleep(0.01)


@pytest.fixture
def helpers(monkeypatch):
    """The processes that are started; they are called for at once."""
    started, start = [], subprocess.Popen
    monkeypatch.setattr(parallel, "_HELP_AFTER", 0)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    return started


def test_a_helper_shares_the_work_of_any_thread(helpers):
    found = []
    thread = threading.Thread(
        target=lambda: found.extend(in_parallel(who_does, 3, UNWATCHED, "", cores=2))
    )
    thread.start()
    thread.join()
    assert found == [os.getpid(), helpers[0].pid, helpers[0].pid]


def test_the_piece_of_a_helper_that_dies_is_done_by_the_caller(helpers):
    assert in_parallel(dies_in_a_helper, 3, UNWATCHED, "", cores=2) == [0, 1, 2]
    assert helpers[0].returncode == 3


def test_cancelling_leaves_no_process_and_no_thread(helpers):
    threads = threading.active_count()
    with pytest.raises(Interrupted):
        in_parallel(never_ends, 5, CallerMonitor(time_limit=0.3), "", cores=2)
    assert [process.poll() is not None for process in helpers] == [True]
    assert threading.active_count() == threads


def test_a_caller_hears_of_progress_and_can_cancel():
    heard = []

    def progress(done, total):
        heard.append((done, total))
        if done >= 5:
            raise TimeoutError

    result = lopviz.solve(FLOWS)
    with pytest.raises(TimeoutError):
        result.bands(progress=progress)
    assert heard[0] == (0, 200) and result.found_bands is None


def test_a_script_without_a_main_guard_runs_once_and_gets_the_same_bands(tmp_path):
    (tmp_path / "paper.py").write_text(
        "import multiprocessing, lopviz\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print('begun')\n"
        "print(lopviz.solve('example:us-71').bands(samples=40)['Utilities'])\n"
    )
    done = subprocess.run(
        [sys.executable, "paper.py"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    result = lopviz.solve("example:us-71")
    alone = find_bands(result.hierarchy, Noise(samples=40), cores=1)
    node = result.problem.labels.index("Utilities")
    assert (done.stdout, done.stderr) == (
        f"begun\n{(alone.percentiles[:, node] + 1).tolist()}\n",
        "",
    )
