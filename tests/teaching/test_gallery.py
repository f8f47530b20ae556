"""The gallery against enumeration and a second LP solver, which share no code with it."""

from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from lopviz.polyhedra.faces import MAX_NODES
from lopviz.polyhedra.ladder import is_mobius_ladder
from lopviz.problem import InputError
from lopviz.solver.run import record
from lopviz.teaching.examination import examine
from lopviz.teaching.gallery import ENTRIES, exhibit_named
from lopviz.trace.options import Options

# name: arcs, the largest acyclic subset, the optimum under all dicycle inequalities
FIGURES = {
    "fence-3": (9, 7, 7.5),
    "fence-4": (16, 13, 14),
    "fence-5": (25, 21, 22.5),
    "ladder-3": (9, 7, 7.5),
    "ladder-5": (15, 12, 12.5),
    "ladder-7": (21, 17, 17.5),
    "wheel-3": (15, 10, 10.5),
    "wheel-5": (25, 17, 17.5),
    "triangles": (14, 10, 10.5),
    "m6": (11, 8, 8.5),
    "m6-reversed": (11, 8, 8.5),
    "broken-fence": (9, 8, 8),
}
ALL = [entry.exhibit(k) for entry in ENTRIES for k in entry.sizes or [None]]


def dicycle_rows(arcs):
    cycles = nx.simple_cycles(nx.DiGraph(list(arcs)))
    sets = [set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) for cycle in cycles]
    return np.array([[arc in each for arc in arcs] for each in sets], int)


def fewest_removed(rows):
    """The fewest arcs that meet every dicycle: try each arc of one that is not yet met."""

    def suffices(left, budget):
        if not len(left) or not budget:
            return not len(left)
        shortest = left[left.sum(axis=1).argmin()]
        return any(suffices(left[left[:, k] == 0], budget - 1) for k in np.flatnonzero(shortest))

    return next(budget for budget in range(rows.shape[1]) if suffices(rows, budget))


def kept(exhibit, order):
    place = {node: k for k, node in enumerate(order)}
    return sum(c for (i, j), c in exhibit.terms.items() if place[i] < place[j])


def facets_of(exhibit):
    found = examine(exhibit).faces
    return found.acyclic_subdigraph.is_facet, found.linear_ordering.is_facet


@pytest.mark.parametrize("name", FIGURES)
def test_the_figures_of_the_paper_hold(name):
    size, best, lp = FIGURES[name]
    exhibit = exhibit_named(name)
    rows = dicycle_rows(exhibit.cut.arcs)
    limits = rows.sum(axis=1) - 1
    assert len(set(exhibit.cut.arcs)) == size
    assert size - fewest_removed(rows) == best == exhibit.cut.rhs
    assert -linprog(-np.ones(size), rows, limits, bounds=(0, 1)).fun == pytest.approx(lp)

    found = examine(exhibit)
    assert (found.faces.best, found.lp_value, found.cuts_off) == (best, lp, lp > best)
    assert kept(exhibit, found.order) == best
    x = np.array(found.vertex)
    assert (rows @ x <= limits + 1e-9).all()
    tight = np.vstack([rows[np.isclose(rows @ x, limits)], np.eye(size)[x % 1 == 0]])
    assert np.linalg.matrix_rank(tight) == size, "the point is not a vertex"


def test_m6_has_the_arcs_of_figure_v2():
    exhibit = exhibit_named("m6")
    arcs = "5→6 6→1 6→2 1→5 2→5 5→3 5→4 3→2 4→1 1→3 2→4"
    assert {exhibit.name(arc) for arc in exhibit.cut.arcs} == set(arcs.split())
    assert set(exhibit.reversed().cut.arcs) == set(exhibit_named("m6-reversed").cut.arcs)


def test_six_nodes_have_120_fences_and_360_of_each_m6():
    def copies(name):
        arcs = exhibit_named(name).cut.arcs
        return {frozenset((p[i], p[j]) for i, j in arcs) for p in permutations(range(6))}

    assert copies("fence-3") == copies("ladder-3")
    assert [len(copies(name)) for name in ("fence-3", "m6", "m6-reversed")] == [120, 360, 360]
    assert not copies("m6") & copies("m6-reversed")


@pytest.mark.parametrize("exhibit", ALL, ids=lambda exhibit: exhibit.title)
def test_each_entry_is_the_facet_that_the_theorems_say(exhibit):
    dicycle = exhibit.cut.family == "dicycle"
    expected = (True, not dicycle or len(exhibit.labels) == 3)
    assert facets_of(exhibit) == ((False, False) if "picket" in exhibit.title else expected)
    assert not exhibit.cut.ring or is_mobius_ladder(exhibit.cut.ring)
    assert min(abs(a - b) for a, b in combinations(exhibit.places, 2)) > 0.12


def test_the_inequality_is_written_out():
    split = exhibit_named("dicycle-3").split(0)
    assert split.inequality() == "x(1′→2) + x(2→3) + x(3→1) + x(1→1′) ≤ 3"
    assert exhibit_named("m6").split(4).inequality(2) == "2 x(5→5′) + … + x(5′→4) ≤ 10"


def test_a_dicycle_cuts_off_a_corner_of_the_cube():
    found = examine(exhibit_named("dicycle-4"))
    assert found.vertex == (1, 1, 1, 1)
    assert found.about_vertex() == "4 > 3: this integral vertex is cut off."


@pytest.mark.parametrize("arc", exhibit_named("fence").cut.arcs)
def test_a_subdivided_fence_is_a_facet_of_one_polytope_only(arc):
    fence = exhibit_named("fence")
    longer = fence.subdivided(arc)
    assert longer.cut.rhs == 8
    assert facets_of(longer) == (True, False)
    again = longer.contracted(6)
    assert (again.terms, again.cut.rhs, again.labels) == (fence.terms, 7, fence.labels)


def test_contraction_renumbers_the_nodes_after_the_one_that_goes():
    shorter = exhibit_named("dicycle-4").contracted(1)
    assert {shorter.name(arc) for arc in shorter.cut.arcs} == {"1→3", "3→4", "4→1"}
    assert facets_of(shorter) == (True, True)


def test_splitting_the_hub_gives_a_facet_with_a_larger_coefficient():
    split = exhibit_named("wheel-5").split(10)
    assert (split.terms[10, 11], split.cut.rhs) == (5, 22)
    assert facets_of(split)[0]
    assert "promises nothing" not in split.remark


def test_splitting_says_when_the_lemma_does_not_apply():
    fence = exhibit_named("broken-fence")
    order = examine(fence).order  # its only tight one
    assert "promises nothing" in fence.split(order[2]).remark
    assert "promises nothing" not in fence.split(order[0]).remark


def test_random_chains_of_operations_keep_a_facet_of_the_acyclic_subdigraph_polytope():
    random = np.random.default_rng(0)
    for name in ("m6", "triangles", "wheel-3", "fence-4"):
        exhibit = exhibit_named(name)
        for _ in range(4):
            arcs = exhibit.cut.arcs
            split = exhibit.split(int(random.integers(len(exhibit.labels))))
            choices = [exhibit.reversed(), exhibit.subdivided(arcs[random.integers(len(arcs))])]
            choices += [split] * ("promises nothing" not in split.remark)
            exhibit = choices[random.integers(len(choices))]
            assert facets_of(exhibit)[0]
            assert len(set(exhibit.labels)) == len(exhibit.labels) == len(exhibit.places)


def test_another_right_hand_side_is_invalid_or_touches_nothing():
    fence = exhibit_named("fence")
    low, high = examine(fence.with_rhs(6)), examine(fence.with_rhs(8))
    assert not low.valid and "wrongly cut off" in low.about_order()
    assert high.valid and not high.cuts_off
    assert [holds for holds, _, _ in low.verdicts()] == [False, False, False]
    assert [holds for holds, _, _ in high.verdicts()] == [True, False, False]
    assert high.verdicts()[2][2] == "No vertex meets it with equality."


def test_operations_that_do_not_apply_say_why():
    with pytest.raises(InputError, match="u1 has 2 in and 1 out"):
        exhibit_named("fence").contracted(0)
    with pytest.raises(InputError, match="loop"):
        exhibit_named("dicycle-2").contracted(0)
    with pytest.raises(InputError, match=f"at most {MAX_NODES} nodes"):
        exhibit_named("ladder-9").split(0)
    with pytest.raises(InputError, match="k = 3, 5 or 7, not for 4"):
        exhibit_named("wheel-4")


@pytest.mark.parametrize("name", ["fence-3", "m6", "triangles", "wheel-3", "ladder-5"])
def test_solving_an_entry_reaches_its_right_hand_side(name):
    exhibit = exhibit_named(name)
    assert record(exhibit.problem(), Options("paper")).rounds[-1].best == exhibit.cut.rhs
