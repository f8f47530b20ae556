"""Every kind of run gets a proof that holds, and that shows what the run claims."""

import io
from contextlib import closing
from dataclasses import replace
from itertools import combinations, pairwise, permutations
from pathlib import Path

import numpy as np
import pytest

import lopviz
from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.shapes import M6, fence
from lopviz.problem import InputError, Problem
from lopviz.proof import checker
from lopviz.proof.cases import Case, words
from lopviz.proof.lemmas import Lemmas
from lopviz.proof.prover import prove
from lopviz.proof.relaxation import Variables
from lopviz.proof.search import Goal, Search
from lopviz.separation.routine import Findings, Interrupted, never_stop
from lopviz.solver.run import record
from lopviz.solver.steering import can_steer
from lopviz.solver.tactics import BY_PAIRS
from lopviz.trace.events import End, Outcome, Round, Status
from lopviz.trace.file import load
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from tests import digraphs
from tests.instances import FINE_UNITS, KINDS, matrix_of, paley, uniform
from tests.oracle import exact, exact_best
from tests.solver.test_steering import finish, random_move, tournament
from tests.solver.test_stopping import StopAfter

SETTINGS = [
    Options(preset, formulation=formulation, separators=separators)
    for formulation in ("pairs", "arcs")
    for preset, separators in [("paper", None), ("paper", ("dicycle",)), ("fast", None)]
] + [Options(separators=("odd-cycle", "k-fence"))]
WITH_UNIT = ("whole", "decimal", "negative", "zero", "tied", "huge", "offset", "mixed")


def proved(trace, optimal=True):
    """The proof's steps by keyword, once it has met the checker and, if small, the oracle."""
    proof = prove(trace)
    verdict = proof.verify()
    assert verdict.holds, verdict.reason
    assert (verdict.value, verdict.bound) == (proof.value, proof.bound)
    assert proof.confirms_run
    assert verdict.optimal or not (optimal and trace.proved)
    weights = exact(trace.problem.matrix) if trace.problem.n <= 12 else None
    if weights:
        assert proof.value <= exact_best(weights, trace.solver_options.before) <= proof.bound
    lines = "".join(proof.pieces).splitlines()
    return {line.split()[0] for line in lines}


@pytest.mark.parametrize("kind", KINDS)
def test_every_setting_on_every_kind_of_weight(kind):
    for seed, n in enumerate([1, 2, 7, 9]):
        problem = Problem.from_matrix(matrix_of(kind, seed, n))
        for options in SETTINGS:
            proved(record(problem, options), optimal=kind in WITH_UNIT)


@pytest.mark.parametrize("kind", FINE_UNITS)
def test_a_unit_beside_huge_weights_is_not_lost(kind):
    for seed, options in enumerate(SETTINGS):
        matrix = FINE_UNITS[kind](np.random.default_rng(seed), 9)
        proved(record(Problem.from_matrix(matrix), options))


def test_weights_without_a_unit_leave_an_exact_gap():
    matrix = 10.0 ** np.random.default_rng(0).uniform(-90, 0, (9, 9))
    proof = prove(record(Problem.from_matrix(matrix), Options()))
    verdict = proof.verify()
    assert verdict.holds and not verdict.optimal and proof.confirms_run
    assert verdict.value <= exact_best(exact(matrix)) <= verdict.bound
    assert 0 < verdict.gap < np.abs(matrix - matrix.T).sum() / 2 * 1.2e-12
    assert verdict.to_json()["gap"] in proof.remark


def test_weights_of_six_hundred_orders_of_magnitude():
    matrix = 10.0 ** np.random.default_rng(0).uniform(-320, 289, (8, 8))
    for options in SETTINGS:
        proved(record(Problem.from_matrix(matrix), options), optimal=False)


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_tree_with_fixings(preset):
    steps = set()
    for matrix in (uniform(38), uniform(64), paley(11)):
        trace = record(Problem.from_matrix(matrix), Options(preset, separators=("dicycle",)))
        steps |= proved(trace)
    assert steps >= {"split", "fix", "chain"}


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_orderings_that_are_found_late(preset, monkeypatch):
    monkeypatch.setattr("lopviz.solver.shifts.Shifts.descend", lambda *_: None)
    monkeypatch.setattr("lopviz.solver.shifts.Shifts.anneal", lambda *_: None)
    for seed, kind in enumerate(["whole", "huge", "tied", "decimal"] * 2):
        problem = Problem.from_matrix(matrix_of(kind, seed, 13))
        proved(record(problem, Options(preset, separators=("dicycle",))))


def test_estimated_lps(monkeypatch):
    monkeypatch.setattr("lopviz.solver.tactics.BY_PAIRS", replace(BY_PAIRS, root_work=0))
    for seed, kind in enumerate(["whole", "huge", "tied", "fractional", "spread"]):
        trace = record(Problem.from_matrix(matrix_of(kind, seed, 14)), Options())
        assert any(event.estimated for event in trace.rounds)
        proved(trace, optimal=kind in WITH_UNIT)


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_requirements(preset):
    for seed in range(8):
        nodes = np.random.default_rng(seed).permutation(11).tolist()
        before = (*pairwise(nodes[:4]), (nodes[5], nodes[6]))
        trace = record(
            Problem.from_matrix(matrix_of("whole", seed, 11)), Options(preset, before=before)
        )
        assert proved(trace) >= {"require", "chain"}


@pytest.mark.parametrize("unit", [1, 0.1, 2.0**-30, np.pi])
def test_strong_components_and_balanced_flows(unit):
    steps = set()
    for seed in range(6):
        rng = np.random.default_rng(seed)
        matrix = np.triu(rng.integers(0, 9, (11, 11)))
        matrix[:7, :7], matrix[8:, 8:] = paley(7) * (seed + 1), paley(3)
        shuffle = rng.permutation(11)
        problem = Problem.from_matrix(matrix[np.ix_(shuffle, shuffle)] * unit)
        steps |= proved(record(problem, Options()), optimal=unit == 1)
    assert steps >= {"block", "rotate"}


def subdivided(seed):
    """Ladders with each arc made a path, some doubled or opposed, beside a lone dicycle."""
    rng = np.random.default_rng(seed)
    arcs, n = [(16, 17), (17, 18), (18, 16), (0, 16), (5, 6)], 19
    base = digraphs.ladder_arcs(3) + digraphs.ladder_arcs(5, first=6)
    for tail, head in [*base, base[0], base[1][::-1], (2, 2)]:
        path = [tail, *range(n, n := n + rng.integers(2 * (tail == head), 3)), head]
        arcs += pairwise(path)
    return digraphs.digraph(n, arcs, rng.integers(20, 23, len(arcs)) / 10)


@pytest.mark.parametrize("options", SETTINGS[3:6])
def test_contracted_paths_and_parts(options):
    traces = [record(subdivided(seed), options) for seed in range(6)]
    assert all(len(trace.components) == 3 for trace in traces)
    assert set().union(*map(proved, traces)) >= {"lemma", "use"}
    for seed, kind in enumerate(digraphs.WEIGHTS):
        proved(record(digraphs.sparse(seed, 60, 130, kind), options), optimal=kind != "real")


@pytest.mark.parametrize("options", SETTINGS)
def test_an_unfinished_run_proves_its_bound(options):
    problem = subdivided(1) if options.formulation == "arcs" else Problem.from_matrix(paley(11))
    counter = StopAfter(10**9)
    record(problem, options, counter)
    gaps = []
    for askings in np.linspace(0, 10**9 - counter.left - 1, 6).astype(int):
        trace = record(problem, options, StopAfter(askings))
        proof = prove(trace)
        assert proof.verify().holds and proof.confirms_run
        assert proof.bound <= trace.rounds[-1].bound + 1e-9
        gaps.append(proof.bound - proof.value)
    assert gaps[0] > gaps[-1]


def test_a_gap_that_the_floats_of_an_unfinished_run_cannot_show():
    problem = Problem.from_matrix(FINE_UNITS["sixteen digits"](np.random.default_rng(17), 12))
    for askings in range(0, 300, 30):
        proved(record(problem, Options(formulation="arcs"), StopAfter(askings)))


def test_a_large_unfinished_lp_is_only_estimated(monkeypatch):
    monkeypatch.setattr("lopviz.proof.search._LARGE", 0)
    monkeypatch.setattr("lopviz.solver.tactics.BY_PAIRS", replace(BY_PAIRS, root_work=0))
    trace = record(Problem.from_matrix(uniform(0, 30) / 7), Options(root_only=True))
    assert trace.end.status is Status.NODE_LIMIT and trace.rounds[-1].estimated
    proved(trace)


@pytest.mark.parametrize("options", [SETTINGS[0], SETTINGS[2], SETTINGS[5]])
def test_a_run_that_was_steered_by_hand(options):
    steps = set()
    for seed in range(2):
        rng = np.random.default_rng(seed)
        trace = record(Problem.from_matrix(np.rint(tournament(seed).matrix * 1000)), options)
        for _ in range(4):
            if choices := [k for k in range(len(trace)) if can_steer(trace, k)]:
                try:
                    steered = random_move(trace, rng.choice(choices), rng)
                except InputError:
                    continue
                steps |= proved(steered)
                steps |= proved(trace := finish(steered))
    assert "split" in steps


@pytest.mark.parametrize("factor", [1, 3, 1 / 3, 0.1, np.sqrt(2), 1e-9])
def test_an_own_separator(factor):
    def separate(point, probe):
        for nodes in permutations(range(6)):
            cut = M6.on(nodes)
            yield Cut(cut.arcs, cut.rhs * factor, [factor] * len(cut.arcs))

    matrix = np.zeros((6, 6))
    matrix[tuple(zip(*M6.arcs, strict=True))] = 100 + np.arange(11)
    result = lopviz.solve(matrix, separator=separate)
    assert result.trace.cuts["custom"] and len(result.trace.tree) == 1
    assert "lemma" in proved(result.trace)


@pytest.mark.parametrize("pales", [3, 4, 7, 12])
def test_a_fence_is_proved_once_whatever_its_nodes(pales):
    lemmas, rng = Lemmas(never_stop), np.random.default_rng(0)
    for _ in range(4):
        arcs = rng.permutation(fence(pales).on(rng.permutation(50)[: 2 * pales]).arcs)
        weights = dict.fromkeys(map(tuple, arcs.tolist()), 1)
        assert lemmas.justify(weights, pales - 1).words.startswith("0 ")
    assert lemmas.justify(weights, pales) is None


def test_a_lemma_is_found_just_for_a_valid_cut():
    for seed in range(12):
        rng = np.random.default_rng(seed)
        n = 5 + seed // 2
        arcs = {
            pair[:: rng.choice([1, -1])]: int(rng.integers(1, 4))
            for pair in combinations(range(n), 2)
        }
        matrix = np.zeros((n, n))
        matrix[tuple(zip(*arcs, strict=True))] = list(arcs.values())
        least = int(matrix.sum() - exact_best(exact(matrix)))
        assert Lemmas(never_stop).justify(arcs, least)
        assert not Lemmas(never_stop).justify(arcs, least + 1)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parents[1].glob("trace/format-1/*.lopviz")), ids=lambda p: p.stem
)
def test_a_saved_run_of_the_first_format(path):
    proved(load(path), optimal=False)


def test_a_run_that_claims_too_much_gets_a_true_proof_and_a_remark():
    problem = Problem.from_matrix(matrix_of("whole", 3, 9))
    first = record(problem, Options("paper")).rounds[0]
    invalid = ListedCuts.of("custom", [Cut([(0, 1), (1, 2), (0, 2), (3, 4)], 1)])
    order = first.reordering.nodes[::-1]
    worse = replace(
        first, reordering=replace(first.reordering, nodes=order), best=problem.value(order)
    )
    trace = Trace(problem, Options("paper"))
    trace.append(replace(worse, findings=(Findings("custom", (invalid,)),)))
    trace.append(
        Round(0, Outcome.PRUNED, first.values, None, worse.best, worse.best, worse.best, 1, 0.0)
    )
    trace.append(End(Status.OPTIMAL, 0.0))
    proof = prove(trace)
    assert proof.verify().holds and not proof.verify().optimal and not proof.confirms_run
    assert proof.bound == exact_best(exact(problem.matrix))
    assert "does not reach" in proof.remark


def test_making_and_checking_report_progress_and_can_be_cancelled():
    class Monitor:
        def __init__(self, patience):
            self.patience, self.texts = patience, set()

        def poll(self):
            self.patience -= 1
            if self.patience < 0:
                raise Interrupted

        def progress(self, done, total=0, text=""):
            assert 0 <= done <= total
            self.texts.add(text)
            self.poll()

    trace, watching = record(Problem.from_matrix(uniform(0, 30)), Options()), Monitor(10**9)
    proof = prove(trace, watching)
    assert proof.verify(watching).optimal
    assert watching.texts == {"Making the proof", "Checking the proof"}
    for work in (lambda: prove(trace, Monitor(200)), lambda: proof.verify(Monitor(1))):
        with pytest.raises(Interrupted):
            work()


@pytest.mark.parametrize(
    "pattern", ["lolib/IO/*", "digraphs/iscas/s[0-9][0-9][0-9].d", "preferences/0*"]
)
@pytest.mark.filterwarnings("ignore::lopviz.InputWarning")
def test_published_instances(shared, pattern):
    files = sorted(shared.glob(pattern))
    assert files
    for number, file in enumerate(files):
        proved(record(lopviz.read(file), Options(["fast", "paper"][number % 2])))


@pytest.mark.parametrize("name", ["t59b11xx", "t70d11xxb", "be75np", "stabu70"])
def test_the_tables_that_need_ladders(shared, name):
    trace = record(lopviz.read(shared / "lolib" / "IO" / name), Options("paper"))
    assert "lemma" in proved(trace)


def test_parallel_arcs_in_cents_add_up_to_cents():
    for seed in range(10):
        rng = np.random.default_rng(seed)
        arcs, cents = rng.integers(7, size=(90, 2)), rng.integers(1, 40, 90)
        problem, whole = (digraphs.digraph(7, arcs, weights) for weights in (cents / 100, cents))
        assert problem.matrix.tolist() == (whole.matrix / 100).tolist()
        proved(record(problem, Options()))


@pytest.mark.parametrize("formulation", ["pairs", "arcs"])
def test_infeasible_tree_nodes(formulation, monkeypatch):
    """Good branching and fixing leave next to none, so fix nothing and branch around a dicycle."""
    monkeypatch.setattr(
        "lopviz.solver.loop.nearest_to_half", lambda *given: np.flatnonzero(given[-1])[-1]
    )
    monkeypatch.setattr("lopviz.solver.fixing.Fixer.leave", lambda *_: True)
    monkeypatch.setattr("lopviz.solver.fixing.Fixer.enter", lambda *_: True)
    matrix = np.zeros((9, 9))
    matrix[tuple(zip(*fence(3).arcs, strict=True))] = 100
    matrix[[6, 7, 8, 0, 6], [7, 8, 6, 6, 1]] = 1
    options = Options("paper", formulation=formulation, separators=("dicycle",))
    trace = record(Problem.from_matrix(matrix), options)
    assert Outcome.INFEASIBLE in {summary.outcome for summary in trace.summaries}
    proved(trace)


@pytest.mark.parametrize("n", [3, 4])
def test_a_case_whose_assumptions_are_a_dicycle(n):
    """With three nodes transitivity shows it, and with four the ray of an infeasible LP."""
    arcs = [(node, (node + 1) % n) for node in range(n)]
    lemmas = Lemmas(never_stop)
    with closing(
        Search(Variables(n, arcs, [5] * n), Goal(5, 5, 5), lemmas.justify, never_stop)
    ) as search:
        cases = [search.root]
        for variable in range(n):
            case = cases.pop()
            along, against = Case(case.assumed.copy()), Case(case.assumed.copy())
            along.assumed[variable], against.assumed[variable] = 1, 0
            case.split = arcs[variable], along, against
            cases += [against, along]
        for case in cases:
            if search.enter(case):
                search.settle(estimating=False)
        steps = "".join(search.shown().steps)
    text = "lopviz-proof 1\n" + "".join(f'node "{node}"\n' for node in range(n))
    text += "".join(f"weight {i} {j} 5\n" for i, j in arcs) + f"total {5 * n}\n"
    text += f"order {words(range(n))}\nvalue {5 * n - 5}\nbound {5 * n - 5}\ntheorem 1\n"
    assert "close 0" in steps
    assert checker.check(io.BytesIO(f"{text}{steps}end".encode())).bound == 5 * n - 5


def test_an_own_cut_with_uneven_irrational_coefficients():
    matrix = matrix_of("whole", 0, 8) * (1 - np.eye(8))
    coefficients = np.sqrt(matrix**2 + np.random.default_rng(0).random((8, 8)) * (matrix > 0))
    arcs = np.argwhere(matrix)
    cut = Cut(arcs, float(exact_best(exact(coefficients))), coefficients[tuple(arcs.T)])
    result = lopviz.solve(matrix, separator=lambda point, probe: [cut])
    assert result.trace.cuts["custom"]
    assert "lemma" in proved(result.trace)
