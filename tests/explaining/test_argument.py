from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from lopviz.explaining.argument import (
    DicycleArgument,
    FenceArgument,
    OrderingArgument,
    RingArgument,
    argument_for,
    counting_argument,
)
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.polyhedra.ladder import ladder_cut
from lopviz.polyhedra.shapes import DICYCLE, M6, M6_REVERSED, fence


def kept(cut, order):
    place = {node: k for k, node in enumerate(order)}
    return sum(
        c for (i, j), c in zip(cut.arcs, cut.coefficients, strict=True) if place[i] < place[j]
    )


def most_kept(cut):
    return max(kept(cut, order) for order in permutations({v for arc in cut.arcs for v in arc}))


def ladder_of_squares(k):
    rungs = [(2 * i, 2 * i + 1) for i in range(k)]
    return ladder_cut(tuple(rungs[i] + rungs[(i + 1) % k] for i in range(k)))


def test_each_family_gets_its_own_argument():
    assert argument_for(DICYCLE.on([4, 2, 7])) == DicycleArgument((4, 2, 7))
    assert argument_for(Cut([(2, 3), (0, 1), (3, 0), (1, 2)], 3)) == DicycleArgument((2, 3, 0, 1))
    for cut in (M6.on(range(6)), M6_REVERSED.on(range(6)), *map(ladder_of_squares, (5, 9, 21))):
        ring = argument_for(cut)
        assert isinstance(ring, RingArgument) and len(cut.arcs) - ring.must_go == cut.rhs
        for k, arc in enumerate(ring.shared):
            holders = [i for i, c in enumerate(ring.dicycles) if arc in dicycle_arcs(c)]
            assert set(holders) == {k, (k + 1) % len(ring.shared)}
    for k in (3, 4, 7):  # known by its arcs, also without a shape
        cut = fence(k).on(range(2 * k))
        assert argument_for(Cut(cut.arcs[::-1], cut.rhs)) == FenceArgument(cut.arcs[:k][::-1])


def test_a_fence_loses_what_the_argument_says_for_each_number_of_pales():
    cut = fence(3).on(range(6))
    argument, least = argument_for(cut), {}
    for order in permutations(range(6)):
        pales = kept(Cut(argument.pales, 0), order)
        least[pales] = min(least.get(pales, 9), 9 - kept(cut, order))
    assert least == {pales: argument.loss_keeping(pales) for pales in range(4)}


@pytest.mark.parametrize("shape", [DICYCLE, M6, M6_REVERSED, fence(3)], ids=lambda s: s.name)
def test_an_argument_is_true_also_where_nodes_coincide(shape):
    for first, second in combinations(range(len(shape.roles)), 2):
        nodes = [first if role == second else role for role in range(len(shape.roles))]
        merged = shape.on(nodes)
        for cut in (merged, ladder_cut(merged.ring)) if shape.ring else (merged,):
            argument = argument_for(cut)
            if isinstance(argument, OrderingArgument):
                assert argument.reached == most_kept(cut) == kept(cut, argument.order)
            else:
                assert most_kept(cut) <= len(cut.arcs) - argument.must_go == cut.rhs


def test_a_long_ladder_folded_onto_few_nodes_gets_no_false_argument():
    random, ring, argued = np.random.default_rng(0), ladder_of_squares(5).ring, []
    for _ in range(1000):
        nodes = random.permutation([*range(7), *random.integers(7, size=3)]).tolist()
        cut = ladder_cut(tuple(tuple(nodes[role] for role in dicycle) for dicycle in ring))
        if counting_argument(cut) is not None:
            argued.append(cut)
    assert 10 < len(argued) < 500
    assert all(most_kept(cut) <= cut.rhs for cut in argued[:20])


def test_a_name_alone_earns_no_argument():
    ladder = M6.on(range(6))
    for cut in (replace(ladder, rhs=7), replace(ladder, coefficients=[2] + [1] * 10)):
        argument = argument_for(cut)
        assert isinstance(argument, OrderingArgument) and argument.reached == most_kept(cut)


def test_a_cut_too_large_to_enumerate_gets_its_ordering_from_the_solver():
    cut = replace(ladder_of_squares(13), ring=())
    argument = argument_for(cut)
    assert argument.proved and argument.reached == cut.rhs == kept(cut, argument.order)
