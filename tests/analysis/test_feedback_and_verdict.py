import networkx as nx
import numpy as np
import pytest

from lopviz.analysis.feedback import write_acyclic_rest, write_feedback_arcs
from lopviz.analysis.verdict import dicycles_sufficed, is_planar, verdict
from lopviz.formats import read
from lopviz.problem import InputError, Problem
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests import digraphs

LABELS = ["=1+1", 'say "hi"', "<a&b>", "back\\", "Zoë, 日本", "007", "#x", "node"]
CHAIN = Problem.from_arcs(LABELS, range(7), range(1, 8), [1.5, -2, 3, 1e-7, 5, 6, 7])


def weights_of(problem):
    rows = zip(*vars(problem.arcs).values(), strict=True)
    return {(problem.labels[tail], problem.labels[head]): weight for tail, head, weight in rows}


@pytest.mark.parametrize("name", ["arcs.csv", "arcs.xlsx"])
def test_the_feedback_arcs_read_back(tmp_path, name):
    write_feedback_arcs(CHAIN, np.arange(8)[::-1], tmp_path / name)
    assert weights_of(read(tmp_path / name)) == weights_of(CHAIN)
    assert name != "arcs.csv" or "\n'=1+1," in (tmp_path / name).read_text("utf-8")


@pytest.mark.filterwarnings("ignore:::pydot")
@pytest.mark.parametrize("name", ["rest.graphml", "rest.dot"])
def test_the_acyclic_rest_reads_back_with_every_node(tmp_path, name):
    order = np.array([7, 0, 1, 2, 3, 4, 5, 6])
    write_acyclic_rest(CHAIN, order, tmp_path / name)
    rest = read(tmp_path / name)
    assert rest.labels == tuple(LABELS[node] for node in order)
    assert weights_of(rest) == {arc: w for arc, w in weights_of(CHAIN).items() if w != 7}
    if name == "rest.dot":
        (graph,) = pytest.importorskip("pydot").graph_from_dot_file(tmp_path / name, "utf-8")
        assert (len(graph.get_nodes()), len(graph.get_edges())) == (8, 6)
    else:
        assert tuple(nx.read_graphml(tmp_path / name)) == rest.labels


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.graphml, \.dot or \.gv"):
        write_acyclic_rest(CHAIN, np.arange(8), tmp_path / "rest.png")


@pytest.mark.parametrize("formulation", ["arcs", "pairs"])
def test_the_verdict_gives_the_value_of_the_dicycle_lp(formulation):
    two = digraphs.digraph(16, digraphs.ladder_arcs(3) + digraphs.ladder_arcs(5, 6))
    trace = record(two, Options("paper", formulation=formulation))
    how, enough = verdict(trace)
    assert f"for each {formulation[:-1]}" in how
    assert "not enough: it allows 20 where the optimum is 19" in enough
    assert dicycles_sufficed(trace) is False


def test_the_verdict_on_a_planar_digraph_and_on_a_run_cut_short():
    problem = digraphs.planar(0, 40)
    _, enough, planar = verdict(record(problem, Options()))
    assert "alone was enough" in enough
    assert "planar" in planar
    assert dicycles_sufficed(record(problem, Options(time_limit=0))) is None
    assert verdict(record(Problem.from_matrix(problem.matrix[:5, :5]), Options())) == []


def test_planarity_is_right_or_not_given():
    for seed in range(60):
        problem = digraphs.sparse(seed, 3 + seed % 8, seed)
        assert is_planar(problem) == nx.is_planar(nx.Graph(list(weights_of(problem))))
    assert is_planar(digraphs.planar(0, 40), most_edges=50) is None


def test_a_proof_that_rests_on_rounding_says_so():
    """The dicycle LP of the 3-fence allows 7.5; that of a triangle is exact."""
    rounded = record(read("example:fence"), Options(formulation="arcs"))
    exact = record(Problem.from_arcs("abc", [0, 1, 2], [1, 2, 0]), Options("paper"))
    assert "rounded down" in verdict(rounded)[1]
    assert "alone was enough:" in verdict(exact)[1]


def test_weights_without_a_unit_are_not_said_to_be_rounded():
    for seed in range(10):
        rng = np.random.default_rng(seed)
        problem = Problem.from_arcs(range(12), *rng.integers(12, size=(2, 30)), rng.random(30))
        assert "rounded" not in verdict(record(problem, Options()))[1]
