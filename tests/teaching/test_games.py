"""The games' rules, against enumeration and an LP that is written out in full."""

import random
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from lopviz.polyhedra.cut import dicycle_arcs
from lopviz.polyhedra.validity import check
from lopviz.problem import InputError, Problem
from lopviz.teaching.derivation import Derivation
from lopviz.teaching.gallery import exhibit_named
from lopviz.teaching.games.catalog import LEVELS, new_game
from lopviz.teaching.instances import Generated, Largest, load, weights_of
from lopviz.teaching.relaxation import relax
from tests.oracle import best_value


def game(name, instance):
    return new_game(name, *load(instance))


def dicycles(arcs):
    return [dicycle_arcs(nodes) for nodes in nx.simple_cycles(nx.DiGraph(list(arcs)))]


def dicycle_lp(weights):
    rows = dicycles(weights)
    a = np.array([[arc in row for arc in weights] for row in rows], float).reshape(-1, len(weights))
    costs = [-weight for weight in weights.values()]
    return -linprog(costs, a, [len(row) - 1 for row in rows], bounds=(0, 1)).fun


def hints_to_win(played, most):
    for taken in range(most + 1):
        if played.standing().won:
            return taken
        played.hint().follow()
    pytest.fail(f"{most} hints did not win")


@pytest.mark.parametrize(
    ("name", "level"),
    [(name, level) for name in [*LEVELS, "halves"] for level in LEVELS.get(name, LEVELS["keep"])],
    ids=lambda value: getattr(value, "title", value) if isinstance(value, tuple) else value,
)
def test_every_level_is_open_at_first_and_its_solution_is_the_true_one(name, level):
    played = game(name, level.instance)
    solved = played.solution()
    assert not played.standing().won and played.moves == 0
    assert solved.standing().won and solved.moves == 1
    (_, first), (_, second) = solved.standing().figures
    if name == "fool":
        assert first == pytest.approx(dicycle_lp(solved.position.arcs))
        assert first > second == best_value(solved.position.problem().matrix)
    elif name == "halves":
        assert first == pytest.approx(dicycle_lp(played.weights))
    else:
        assert first == best_value(played.problem.matrix)


@pytest.mark.parametrize("seed", range(8))
def test_order_its_hints_win_from_any_order_within_n_moves(seed):
    played, rng = game("order", Generated("uniform", 7, seed)), random.Random(seed)
    for _ in range(5):
        played.move(rng.randrange(7), rng.randrange(7))
    order, matrix = played.position, played.problem.matrix
    assert played.standing().figures[0][1] == np.triu(matrix[np.ix_(order, order)], 1).sum()
    hints_to_win(played, 6)


def test_any_best_order_wins_and_no_other():
    played = game("order", Generated("tournament", 5, 1))
    values = {order: played.problem.value(order) for order in permutations(range(5))}
    winners = {order for order in values if played.standing(order).won}
    assert winners == {o for o in values if values[o] == max(values.values())} and len(winners) > 1


@pytest.mark.parametrize("name", ["keep", "halves"])
@pytest.mark.parametrize("instance", ["gallery:m6", "gallery:wheel-3", Generated("planar", 9, 4)])
def test_a_dicycle_lights_up_just_when_one_loses_less_than_an_arc(name, instance):
    played, rng = game(name, instance), random.Random(1)
    arcs, seen = list(played.weights), set()
    for arc in [*arcs, *rng.choices(arcs, k=60)]:
        played.click(arc)
        x = played.position
        violated = {frozenset(c) for c in dicycles(arcs) if sum(1 - x[a] for a in c) < 1}
        lit = frozenset(dicycle_arcs(played.closed()))
        assert lit in violated if violated else not lit
        assert played.standing().broken == bool(violated)
        seen.add(bool(violated))
    assert seen == {True, False}
    hints_to_win(played, len(arcs))


@pytest.mark.parametrize("seed", range(12))
def test_the_relaxation_is_the_lp_over_all_dicycles(seed):
    rng = np.random.default_rng(seed)
    matrix = 4 * exhibit_named("m6" if seed % 2 else "fence").problem().matrix
    matrix += rng.integers(1, 4, (6, 6)) * (rng.random((6, 6)) < 0.05 * seed) * (1 - np.eye(6))
    problem = Problem.from_matrix(matrix)
    found, weights = relax(problem), weights_of(problem)
    assert found.value == pytest.approx(dicycle_lp(weights))
    assert found.best == best_value(matrix) == problem.value(found.order)
    assert sum(weights[arc] * x for arc, x in found.values.items()) == pytest.approx(found.value)
    assert all(sum(1 - found.values[arc] for arc in c) > 0.9999 for c in dicycles(weights))
    assert found.fooled == any(0 < x < 1 for x in found.values.values())


def test_a_relaxation_without_time_claims_nothing():
    assert relax(load(Generated("uniform", 30, 1))[0], seconds=0) is None


@pytest.mark.parametrize("seed", range(4))
def test_fool_the_lps_hints_win_from_any_scribble(seed):
    played, rng = game("fool", "gallery:dicycle-3"), random.Random(seed)
    for _ in range(2 * seed):
        played.add_node()
    for _ in range(6 * seed):
        played.weigh(tuple(rng.sample(range(played.position.n), 2)), rng.choice([1, 1, 2]))
    hints_to_win(played, 50)


def test_find_the_cut_refuses_what_a_solver_may_not_do():
    played = game("cut", Generated("uniform", 5, 11))

    def refused(move, words):
        before = played.position
        with pytest.raises(InputError, match=words):
            move()
        assert played.position is before

    refused(played.add_cut, "Pick three nodes")
    refused(played.add_all_dicycles, "yourself first")
    refused(played.branch, "still violated")
    stuck = game("cut", "gallery:triangles")
    while stuck.violated():
        stuck.hint().follow()
    played, x = stuck, stuck.position.point.x
    for node in np.argwhere(x == 1)[0].tolist():
        played.pick(node)
    refused(played.branch, "already decided")


@pytest.mark.parametrize("instance", [Generated("uniform", 7, 6843), "gallery:wheel-3"])
def test_each_cut_that_is_taken_is_valid_and_each_bound_true(instance):
    played = game("cut", instance)
    optimum, families = best_value(played.problem.matrix), set()
    while not played.standing().won:
        played.hint().follow()
        (_, bound), (_, best) = played.standing().figures
        assert best <= optimum <= bound + 1e-6
    trace = played.position.trace
    for event in trace.rounds:
        assert event.by_hand or not (event.added or event.children)
        for cut in (cut for batch in event.added for cut in batch):
            assert check(cut).valid
            families.add(cut.family)
    assert trace.proved and best == optimum and families > {"dicycle"}


@pytest.mark.parametrize(
    ("name", "matrix", "sentence"),
    [
        ("order", np.ones((21, 21)), "3 to 20 nodes, and the instance has 21"),
        ("fool", np.ones((2, 2)), "3 to 10 nodes"),
        ("keep", np.ones((7, 7)), "1 to 36 arcs, and the instance has 42"),
        ("keep", -np.ones((3, 3)), "without negative weights"),
        ("cut", np.triu(np.ones((4, 4))), "no cut to find"),
    ],
)
def test_an_instance_that_does_not_suit_gets_a_sentence(name, matrix, sentence):
    with pytest.raises(InputError, match=sentence):
        new_game(name, Problem.from_matrix(matrix), ())


@pytest.mark.parametrize("name", ["fence-3", "fence-5", "m6", "ladder-7", "triangles"])
def test_adding_up_the_dicycles_gives_the_lps_value(name):
    exhibit = exhibit_named(name)
    found = Derivation.of(exhibit.cut)
    assert found.limit == pytest.approx(dicycle_lp(exhibit.terms))
    assert found.counts + found.bounds == dict.fromkeys(exhibit.terms, found.times)


def test_the_largest_nodes_keep_their_order_and_weights(tmp_path):
    (tmp_path / "t.csv").write_text(",a,b,c,d\na,99,0,1,0\nb,0,0,0,7\nc,0,5,0,0\nd,0,0,2,0\n")
    problem, _ = load(Largest("t.csv", 3), tmp_path)
    assert problem.labels == ("b", "c", "d")
    assert problem.matrix.tolist() == [[0, 0, 7], [5, 0, 0], [0, 2, 0]]


def test_a_refusal_does_not_deny_a_dicycle_on_fewer_of_the_picked_nodes():
    played = game("cut", Generated("uniform", 5, 11))
    x, inner = played.position.point.x, played.violated()[0].nodes
    nodes = next(
        nodes
        for nodes in permutations(range(5), 4)
        if set(inner) < set(nodes) and sum(x[arc] for arc in dicycle_arcs(nodes)) == 2
    )
    for node in nodes:
        played.pick(node)
    through = "{}, {}, {} and {}".format(*("ABCDE"[node] for node in nodes))
    with pytest.raises(InputError) as refusal:
        played.add_cut()
    assert str(refusal.value) == (
        f"The dicycle through {through}, in this order or the reverse, sums to 2, and may have 3."
    )
