"""The key against brute force over all orderings, and against a simplex method in fractions."""

from fractions import Fraction
from itertools import combinations, permutations

import pytest

from lopviz.problem import InputError
from lopviz.teaching.exercise import MOST_CHARGES, exercises
from lopviz.teaching.exercise_text import answers

STUDENTS = 8


@pytest.fixture(scope="module")
def made():
    return exercises(STUDENTS, seed=11)


@pytest.fixture(params=range(STUDENTS))
def exercise(request, made):
    return made[request.param]


def arcs_of(nodes):
    return list(zip(nodes, nodes[1:] + nodes[:1], strict=True))


def dicycles_of(weights):
    tours = (
        tour for k in range(2, 8) for tour in permutations(range(7), k) if tour[0] == min(tour)
    )
    return [tour for tour in tours if all(arc in weights for arc in arcs_of(tour))]


def lp_optimum(weights, dicycles, fixed=None):
    """The largest weight × x in the unit cube with these dicycles' rows, by Bland's rule."""
    fixed = fixed or {}
    free = [arc for arc in weights if arc not in fixed]
    rows = [([arc], 1) for arc in free]
    rows += [(a, len(a) - 1 - sum(fixed.get(arc, 0) for arc in a)) for a in map(arcs_of, dicycles)]
    table = [
        [Fraction(v) for v in (*(a in arcs for a in free), *(k == r for k in range(len(rows))), b)]
        for r, (arcs, b) in enumerate(rows)
    ]
    costs = [Fraction(-weights[arc]) for arc in free] + [Fraction(0)] * (len(rows) + 1)
    basis = list(range(len(free), len(free) + len(rows)))
    while (c := next((c for c, cost in enumerate(costs[:-1]) if cost < 0), None)) is not None:
        *_, r = min((row[-1] / row[c], basis[r], r) for r, row in enumerate(table) if row[c] > 0)
        pivot, basis[r] = [v / table[r][c] for v in table[r]], c
        *table, costs = (
            [v - row[c] * p for v, p in zip(row, pivot, strict=True)] for row in (*table, costs)
        )
        table[r] = pivot
    return costs[-1] + sum(weights[arc] * x for arc, x in fixed.items())


def test_the_oracle_knows_the_fence():
    fence = dict.fromkeys([(k, k + 3) for k in range(3)], 1)
    fence |= dict.fromkeys([(i + 3, j) for i, j in permutations(range(3), 2)], 1)
    assert lp_optimum(fence, dicycles_of(fence)) == 7.5
    assert lp_optimum(fence, dicycles_of(fence), {(0, 3): 0}) == 7


def test_both_points_solve_their_lps_and_every_violated_dicycle_is_listed(exercise):
    weights, every = exercise.weights, dicycles_of(exercise.weights)
    for point, rows in ((exercise.early, exercise.rows), (exercise.late, every)):
        assert set(point.values()) <= {0, 0.5, 1} and 0.5 in point.values()
        assert all(sum(point[arc] for arc in arcs_of(row)) <= len(row) - 1 for row in rows)
        assert sum(weights[arc] * x for arc, x in point.items()) == lp_optimum(weights, rows)
    sums = {row: sum(exercise.early[arc] for arc in arcs_of(row)) for row in every}
    assert exercise.violated == {row: s for row, s in sums.items() if s > len(row) - 1} != {}
    assert exercise.upper_bound == int(lp_optimum(weights, every)) > exercise.optimum


def test_the_branches_and_optimal_orders_are_all_that_brute_force_finds(exercise):
    weights, every = exercise.weights, dicycles_of(exercise.weights)
    lost = {
        order: tuple(arc for arc in weights if order.index(arc[0]) > order.index(arc[1]))
        for order in permutations(range(7))
    }
    loss = {arcs: sum(weights[arc] for arc in arcs) for arcs in lost.values()}
    least = min(loss.values())
    assert exercise.optimum == exercise.total - least
    assert list(exercise.best_orders) == [order for order in lost if loss[lost[order]] == least]
    assert exercise.value(exercise.score_order) == exercise.total - loss[lost[exercise.score_order]]
    halved = [arc for arc, x in exercise.late.items() if x == 0.5]
    assert {(b.arc, b.kept) for b in exercise.branches} == {(a, k) for a in halved for k in (0, 1)}
    for branch in exercise.branches:
        case = {arcs: w for arcs, w in loss.items() if (branch.arc not in arcs) == branch.kept}
        assert branch.loss == min(case.values())
        assert set(branch.cheapest) == {arcs for arcs, w in case.items() if w == branch.loss}
        bound = lp_optimum(weights, every, {branch.arc: int(branch.kept)})
        assert bound == exercise.total - branch.loss


def test_the_charges_prove_each_branch_as_the_sheet_describes(exercise):
    for branch in exercise.branches:
        left = {**exercise.weights, branch.arc: 1000 if branch.kept else 0}
        for nodes, amount in branch.charges:
            assert amount == min(left[arc] for arc in arcs_of(nodes)) > 0
            left |= {arc: left[arc] - amount for arc in arcs_of(nodes)}
        already = 0 if branch.kept else exercise.weights[branch.arc]
        assert already + sum(amount for _, amount in branch.charges) == branch.loss
        assert len(branch.charges) <= MOST_CHARGES


def test_the_key_words_every_answer(made):
    exercise = max(made, key=lambda each: len(each.best_orders))
    key = "\n".join(text for _, text in answers(exercise))
    for order in exercise.best_orders:
        assert "".join("ABCDEFG"[node] for node in order) in key
    assert key.count("above the limit") == len(exercise.violated)
    assert key.count("{") == sum(len(branch.cheapest) for branch in exercise.branches)
    out, into = (
        [sum(w for a, w in exercise.weights.items() if a[end] == v) for v in range(7)]
        for end in (0, 1)
    )
    assert exercise.score_order == tuple(sorted(range(7), key=lambda v: (into[v] - out[v], v)))


def test_a_seed_gives_the_same_sheets_and_each_student_another(made):
    assert exercises(2, seed=11) == made[:2]
    assert exercises(1, seed=12)[0].weights != made[0].weights
    for first, second in combinations(made, 2):
        assert sorted(first.weights.values()) != sorted(second.weights.values())
    with pytest.raises(InputError, match="1 to 500 students, not 0"):
        exercises(0, seed=1)
