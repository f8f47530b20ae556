"""A program may use highspy itself, with any number of threads."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import lopviz


def theirs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    x, y = highs.addBinary(), highs.addBinary()
    highs.addConstr(x + y <= 1)
    highs.maximize(2 * x + 3 * y)
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def ours():
    """It runs the simplex method, and for the closest pair of optima HiGHS's own search."""
    result = lopviz.solve("example:fence", preset="paper")
    rounds = [(event.lp_value, event.values.bits.tobytes()) for event in result.trace.rounds]
    other = lopviz.solve("example:fence", transpose=True)
    return result.order, rounds, lopviz.compare(result, other).sectors()


@pytest.mark.parametrize("turns", ["theirs ours theirs ours", "ours theirs ours"])
def test_either_may_come_first_and_our_run_stays_the_same(turns):
    alone = ours()
    with ThreadPoolExecutor(1) as fresh:  # HiGHS keeps its pool by the calling thread
        for turn in turns.split():
            if turn == "theirs":
                assert fresh.submit(theirs, 4).result()
            else:
                assert fresh.submit(ours).result() == alone


def test_a_separator_may_use_it_between_our_lps():
    solved = []
    lopviz.solve("example:fence", separator=lambda point, probe: solved.append(theirs(4)))
    assert solved
    assert all(solved)


@pytest.mark.parametrize("work", ["ranges", "save_proof"])
def test_work_on_a_result_leaves_no_pool_either(work, tmp_path):
    result = lopviz.solve("example:fence")
    getattr(result, work)(*([tmp_path / "proof"] if work == "save_proof" else []))
    assert theirs(3)
