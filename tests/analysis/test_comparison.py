from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import spearmanr

from lopviz.analysis.comparison import compare
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import match
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.posing import pose
from lopviz.analysis.years import follow_years
from lopviz.problem import InputError, Problem
from lopviz.question import Question


def named(labels, codes=None):
    return Problem.from_matrix(np.zeros((len(labels),) * 2), labels, codes=codes)


def chain(order, labels="abcde"):
    """A table whose only optimal ordering is `order`."""
    place = np.array([order.index(label) for label in labels])
    return Problem.from_matrix(place[:, None] < place, labels)


def test_sectors_match_by_label_then_by_code_and_the_rest_is_named():
    left = named(["Coal", "Iron  ore", "Gas", "Ships"], ("1", "2", "3", "4"))
    right = named(["IRON ORE", "Coal", "Natural gas", "Cars"], ("1", "2", "3", "9"))
    matching = match(left, right)
    assert matching.pairs.tolist() == [[0, 1], [1, 0], [2, 2]]
    assert matching.notes("A", "B") == [
        "Only in A: “Ships”.",
        "Only in B: “Cars”.",
        "1 sector matched by code under another name, such as “Gas” and “Natural gas”.",
    ]


def test_codes_match_a_table_that_has_them_as_labels():
    matching = match(named(["Coal", "Gas"], ("B05", "B06")), named(["B06", "B05"]))
    assert matching.pairs.tolist() == [[0, 1], [1, 0]]


def test_tau_and_rho_are_those_of_the_common_sectors():
    rng = np.random.default_rng(3)
    left = Hierarchy(named(range(9)), rng.permutation(9), 0, True)
    right = Hierarchy(named(range(2, 12)), rng.permutation(10), 0, True)
    ours, theirs = left.position[2:], right.position[:7]
    agreement = np.sign(ours[:, None] - ours) * np.sign(theirs[:, None] - theirs)
    found = compare(left, right)
    assert found.n == 7
    assert found.kendall_tau == pytest.approx(agreement.sum() / 42)
    assert found.spearman_rho == pytest.approx(spearmanr(ours, theirs).statistic)
    assert "second table" in replace(found, right=replace(right, proved=False)).why_no_closest


def test_tables_with_nothing_in_common_are_refused():
    left, right = (Hierarchy(named(names), np.arange(2), 0, True) for names in ("ab", "xy"))
    with pytest.raises(InputError, match="no sector in common"):
        compare(left, right)


def test_a_series_puts_the_same_question_to_every_sheet():
    sheets = {
        "1": chain("abcde"),
        "2": chain("edcba", "badce"),
        "notes": named("xy"),
        "3": chain("bca", "abc"),
    }
    found = follow_years(
        Hierarchy.solved(pose(sheets["1"], Question(leave_out=["b"])), UNWATCHED), sheets
    )
    assert found.names == ("1", "2", "3")
    assert found.places.tolist() == [[0, 1, 2, 3], [3, 2, 1, 0], [1, 0, -1, -1]]
    assert "Sheet notes: Passed over" in found.notes[0]


def test_a_tie_moves_no_sector_from_one_sheet_to_the_next():
    sheets = {"1": chain("dbeac"), "2": named("abcde")}
    places = follow_years(Hierarchy.solved(pose(sheets["1"], Question()), UNWATCHED), sheets).places
    assert places[1].tolist() == places[0].tolist()
