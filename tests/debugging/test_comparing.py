"""Kept runs, where two of them part, what their families of cuts do, and the lines' counts."""

import itertools
import math

import pytest

from lopviz.analysis.posing import Posed
from lopviz.debugging import history
from lopviz.debugging.families import family_accounts
from lopviz.debugging.history import History, KeptRun
from lopviz.debugging.listing import folded, line_counts
from lopviz.debugging.parting import parting
from lopviz.formats import read
from lopviz.problem import Problem
from lopviz.separation import fence, ladder
from lopviz.separation.catalog import build
from lopviz.separation.stepping import Stepper
from lopviz.solver.run import record
from lopviz.solver.statistics import root_bound, separation_seconds
from lopviz.solver.steering import advance, with_cuts
from lopviz.studies.instances import shuffled
from lopviz.trace.options import Options
from tests.digraphs import digraph, ladder_arcs

PROBLEM = read("example:random-20")
PAPER = Options(preset="paper")


@pytest.fixture(scope="module")
def paper():
    return record(PROBLEM, PAPER)


def small(seed=0, **options):
    return record(Problem.from_matrix([[0, 1 + seed], [0, 0]]), Options(**options))


def test_runs_are_compared_only_with_those_of_the_same_weights_and_requirements():
    kept, problem = History(), read("example:m6")
    turned = record(shuffled(Posed(problem), 2, 0).problem, PAPER)
    required = record(problem, Options(before=((0, 1),)))
    traces = [record(problem, PAPER), small(), required, turned, record(read("example:m6"), PAPER)]
    for trace in traces:
        kept.show(trace)
    assert [run.number for run in kept.comparable()] == [1, 4, 5]
    kept.show(traces[1])
    kept.show(small(seed=1))
    assert [run.number for run in kept.comparable()] == [6]


def test_the_runs_seen_longest_ago_make_room(monkeypatch):
    kept, traces = History(), [small() for _ in range(5)]
    monkeypatch.setattr(history, "MOST_BYTES", 2.5 * KeptRun(0, traces[0]).nbytes)
    for place in (0, 1, 2, 0, 3, 4):
        kept.show(traces[place])
    assert ([run.number for run in kept.comparable()], kept.let_go) == ([1, 4, 5], 2)


def test_moves_by_hand_make_one_run_and_not_one_each(paper):
    kept, trace = History(), paper
    kept.show(trace)
    for index in range(3):
        trace = advance(with_cuts(trace, index, [trace.rounds[index].added[0][0]]))
        kept.show(trace)
    assert [(run.number, run.trace) for run in kept.comparable()] == [(1, paper), (2, trace)]


def test_runs_part_where_they_first_do_something_else(paper):
    def parted(other):
        return parting(KeptRun(1, paper), KeptRun(2, other))

    first_ladders = [summary.family for summary in paper.summaries].index("ladder")
    found = parted(record(PROBLEM, Options("paper", separators=("dicycle",))))
    assert found.index == first_ladders
    assert "Möbius ladders, and run 2 branches on" in found.sentence
    assert parted(paper.before(9)).index is None
    assert "until run 2 stops" in parted(record(PROBLEM, Options("paper", root_only=True))).sentence
    assert "nodes in different" in parted(small()).sentence

    cuts = list(paper.rounds[1].added[0])
    one, other = (KeptRun(k, with_cuts(paper, 1, cuts[k : k + 5])) for k in (1, 2))
    assert parting(one, other).sentence.endswith("run 2 adds as many, but others.")
    assert parting(one, KeptRun(3, with_cuts(paper, 1, cuts[1:6][::-1]))).index is None


def test_the_families_share_out_the_roots_fall_and_the_time(paper):
    accounts = family_accounts(paper)
    assert {each.family: each.cuts for each in accounts.families} == paper.cuts
    assert accounts.fall == pytest.approx(paper.rounds[0].lp_value - root_bound(paper))
    spent = {each.family: each.seconds for each in accounts.families}
    assert spent == pytest.approx(separation_seconds(paper), abs=1e-6)
    assert sum(spent.values()) + accounts.other_seconds == pytest.approx(paper.end.seconds)


def test_a_family_sought_in_vain_is_listed_and_every_component_counts():
    in_vain = family_accounts(record(read("example:m6"), Options("paper", separators=("fence",))))
    assert [(each.family, each.cuts, each.loss) for each in in_vain.families][1:] == [
        ("fence", 0, 0)
    ]
    two = record(digraph(20, [*ladder_arcs(5), *ladder_arcs(5, 10)]), PAPER)
    assert len(two.components) == 2
    assert family_accounts(two).fall == pytest.approx(two.problem.total - root_bound(two))


def counts_of(name, point):
    stepper = Stepper(build(name), point)
    stepper.go_to(1 << 62)
    while stepper.seeking:
        stepper.work(1)
    stepper.close()
    return line_counts(stepper.routine, stepper.tally.lines)


def test_a_loop_counts_its_turns(paper):
    point = paper.point([summary.family for summary in paper.summaries].index("ladder"))
    pairs = [set(p) for p in itertools.combinations(range(point.n), 2) if point.fractional[p]]
    apart = sum(not one & other for one, other in itertools.combinations(pairs, 2))
    fences, ladders = counts_of("fence", point), counts_of("ladder", point)
    assert (fences[fence.FIRST], fences[fence.SECOND]) == (len(pairs), math.comb(len(pairs), 2))
    assert fences[fence.BOUND] == apart
    assert fences[fence.TURN] == 8 * (fences[fence.THIRD] - fences.get(fence.ALL_APART, 0))
    assert ladders[ladder.CYCLE] == ladders[ladder.CHORD]
    assert ladders[ladder.SIXTH] == ladders[ladder.FIRST_TYPE] == ladders[ladder.SECOND_TYPE] > 0


@pytest.mark.parametrize("width", [16, 23, 40])
def test_folding_loses_no_character(width):
    line = "      total = f(g(h(x[a, b]))) + " + "y" * 70 + "  # ((why))"
    parts = folded(line, width)
    assert max(map(len, parts)) <= width
    assert "".join("".join(parts).replace("↳", "").split()) == "".join(line.split())
