"""A study's figures, against an LP that is written out in full and against hand-made lines."""

import itertools
import math

import numpy as np
import pytest
from scipy.optimize import linprog

import lopviz
from lopviz.analysis.posing import Posed, pose
from lopviz.problem import InputError, Problem
from lopviz.question import Question
from lopviz.studies.attempt import Ending
from lopviz.studies.comparison import Comparison
from lopviz.studies.instances import find_instances, shuffled
from lopviz.studies.lines import Gap, Line
from lopviz.studies.tables import remarks, standing_words
from lopviz.studies.variants import parse_variants
from lopviz.studies.yardstick import Yardstick, dicycle_bound
from lopviz.trace.events import Status
from tests.digraphs import digraph, ladder_arcs, sparse
from tests.instances import paley


def full_lp(matrix, before=()):
    n = len(matrix)
    arcs = list(itertools.permutations(range(n), 2))

    def rows(cycles):
        return [[arc in zip(c, (*c[1:], c[0]), strict=True) for arc in arcs] for c in cycles]

    pairs = rows(itertools.combinations(range(n), 2))
    triples = rows(itertools.permutations(range(n), 3))
    bounds = [(arc in before, 1) for arc in arcs]
    costs = [-matrix[arc] for arc in arcs]
    return -linprog(costs, triples, [2] * len(triples), pairs, [1] * len(pairs), bounds).fun


def problems():
    yield from (lopviz.read(f"example:{name}") for name in ("m6", "fence"))
    yield digraph(12, [*ladder_arcs(3), *ladder_arcs(3, 6), (0, 7)])  # two components with a gap
    for seed in range(4):
        yield sparse(seed, 11, 30)
        yield Problem.from_matrix(np.random.default_rng(seed).integers(-9, 40, (9, 9)) / 4)


@pytest.mark.parametrize("problem", list(problems()))
def test_the_dicycle_bound_is_the_value_of_the_whole_lp(problem):
    assert dicycle_bound(Posed(problem)) == pytest.approx(full_lp(problem.matrix), abs=1e-7)
    before = ((3, 1), (1, 4))
    assert dicycle_bound(Posed(problem, before)) == pytest.approx(full_lp(problem.matrix, before))


def test_gap_closed_is_the_roots_share_of_the_gap_down_to_the_optimum():
    problem = paley(11)
    problem = problem if isinstance(problem, Problem) else Problem.from_matrix(problem)
    variants = {"plain": "--separators dicycle", "M6": {"separators": "ladder"}}
    plain, more = lopviz.study([problem], variants, preset="paper", root_only=True).to_json()
    lp, alone = full_lp(problem.matrix), lopviz.solve(problem, preset="paper", root_only=True)
    assert (plain["dicycle_bound"], plain["best_known"]) == (pytest.approx(lp), 35)
    assert (plain["gap_closed"], plain["status"]) == (0, "node_limit")
    assert more["gap_closed"] == pytest.approx((lp - more["root_bound"]) / (lp - 35))
    assert more.keys() >= alone.to_json().keys()


def test_a_permutation_keeps_the_question_and_each_labels_weights():
    table = lopviz.read("example:us-15")
    posed = pose(table, Question(True, leave_out=["Mining"], before=[("Government", "Utilities")]))
    other = shuffled(posed, 2, seed=0)
    labels = other.problem.labels
    assert labels != posed.problem.labels
    assert labels == shuffled(posed, 2, 0).problem.labels != shuffled(posed, 3, 0).problem.labels
    back = [labels.index(label) for label in posed.problem.labels]
    assert (other.problem.matrix[np.ix_(back, back)] == posed.problem.matrix).all()
    assert [labels[node] for node in other.before[0]] == ["Government", "Utilities"]
    graph = sparse(1, 9, 20)
    turned = shuffled(Posed(graph), 2, 0).problem
    back = [turned.labels.index(label) for label in graph.labels]
    assert (turned.matrix[np.ix_(back, back)] == graph.matrix).all()


def line(file, variant, status, seconds=1.0, root=None, bound=110, repeat=1):
    figures = {"rounds": 5, "nodes": 1, "seconds": seconds, "root_bound": root, "bound": bound}
    ending = Ending(Status(status), {} if status == "failed" else figures)
    return Line(file, "", 9, variant, repeat, ending, Gap(110, 100, True, 1e-9))


def test_an_unproved_run_never_counts_as_quick():
    lines = [
        *(line("x", "a", "optimal", 4), line("x", "b", "time_limit", 1)),
        *(line("y", "a", "optimal", 6), line("y", "b", "optimal", 2)),
        *(line("z", "a", "failed"), line("z", "b", "node_limit", 0.1)),
        *(line("w", "a", "interrupted"), line("w", "b", "optimal")),
    ]
    comparison = Comparison(lines, parse_variants(["a=", "b=--root-only"]))
    assert comparison.profile("seconds", [1, 2.9, 3, math.inf]) == {
        "a": [1 / 3, 1 / 3, 2 / 3, 2 / 3],
        "b": [1 / 3] * 4,
    }
    a, b = comparison.standings()
    assert (a.proved, a.failed, a.medians["seconds"]) == (2, 1, 6)
    assert (b.proved, b.runs, b.medians["seconds"]) == (1, 3, None)
    assert remarks(comparison)[-1].endswith("2 runs.")


def test_a_root_that_is_cut_short_counts_for_what_it_had_closed():
    cut_short = line("x", "a", "time_limit", bound=108, repeat=2)
    assert (cut_short.gap_closed, cut_short.gap_closed_so_far) == (None, 0.2)
    assert line("x", "a", "time_limit", bound=150).gap_closed_so_far == 0
    lines = [line("x", "a", "node_limit", root=104), cut_short]
    (row,) = standing_words(Comparison(lines, parse_variants(["a=--root-only"])))
    assert (row["Gap closed"], row["By repeat"], row["Root ended"]) == ("≥ 40 %", "20 to 60 %", "1")


def test_rounding_errors_make_no_gap():
    gap = Gap.of(Yardstick(100 + 1e-12, 100, False, 1e-9), [])
    assert (gap.dicycle_bound, gap.closed_by(100)) == (100, None)


def test_a_folder_gives_its_instances_and_a_generator_its_seeds(tmp_path):
    for name in ("b/x.csv", "a.csv", ".git/y", "mine.py", "out.csv", "runs/1.lopviz"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    sources = [str(tmp_path), str(tmp_path / "a.csv"), "random:uniform:90:3-4"]
    found = find_instances(sources, outputs=[tmp_path / "out.csv", tmp_path / "runs"])
    assert [each.name for each in found] == [
        *(str(tmp_path / name) for name in ("a.csv", "b/x.csv")),
        *("random:uniform:90:3", "random:uniform:90:4"),
    ]
    first, again, second = (found[k].load().problem.matrix for k in (2, 2, 3))
    assert (first == again).all()
    assert (first != second).any()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("paper", "NAME=OPTIONS"),
        ("--preset=paper", "NAME=OPTIONS"),
        ("a=--preset slow", "“a”.*slow"),
        ("a=--threshold 3", "whole study"),
        ("a=--separator none.py", "no separator file"),
        ("a=--separator 'x", "not closed"),
        ("a=--max-cuts 0", "whole number"),
        ("b=", "Two variants"),
    ],
)
def test_a_bad_variant_is_refused_before_anything_runs(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_variants(["b=", text])
