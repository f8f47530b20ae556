import networkx as nx
import numpy as np
import pytest

from lopviz.formats import read
from lopviz.problem import InputError
from lopviz.solver.run import record
from lopviz.teaching.draft import Draft, parse_weight
from lopviz.teaching.generators import GENERATORS, generate
from lopviz.trace.options import Options


@pytest.mark.parametrize("kind", GENERATORS)
@pytest.mark.parametrize("n", [2, 3, 11, 80])
def test_a_seed_decides_the_instance(kind, n):
    draft = generate(kind, n, 4)
    assert draft == generate(kind, n, 4)
    assert n < 11 or draft != generate(kind, n, 5)
    assert draft.problem().n == len(draft.places) == n
    assert all(-1e-9 <= part <= 1 + 1e-9 for p in draft.places for part in (p.real, p.imag))


def test_each_kind_has_its_structure():
    def matrix(kind):
        return generate(kind, 14, 1).problem().matrix

    def linearity(kind):
        problem = generate(kind, 14, 1).problem()
        return problem.linearity(record(problem, Options()).rounds[-1].best)

    off = 1 - np.eye(14)
    assert (matrix("tournament") + matrix("tournament").T == off).all()
    assert (matrix("ranking") + matrix("ranking").T == 11 * off).all()
    assert nx.is_planar(nx.Graph(matrix("planar") + matrix("planar").T))
    assert linearity("uniform") < linearity("ranking") < linearity("economy")


def test_edits_leave_the_earlier_draft_alone():
    start = Draft().with_node().with_node().with_node()
    edited = start.with_weight((0, 2), 5).with_weight((2, 1), 1).with_label(2, " Steel ")
    assert not start.arcs
    smaller = edited.without_node(0)
    assert (smaller.labels, smaller.arcs) == (("B", "Steel"), {(1, 0): 1})
    assert smaller.with_node().labels == ("B", "Steel", "A")
    assert edited.same_instance(edited.with_place(0, 0.1j))
    with pytest.raises(InputError, match="already called “B”"):
        edited.with_label(0, "B")


@pytest.mark.parametrize("ending", [".csv", ".graphml"])
@pytest.mark.parametrize("labels", [["R&D <1>", '"鉄鋼", a', "=1+1", "D"], ["1", "2", "3", "4"]])
def test_a_saved_draft_reads_back_the_same(tmp_path, ending, labels):
    draft = generate("uniform", 3, 0).with_weight((0, 1), 0.125).with_node()
    for node, label in enumerate(labels):
        draft = draft.with_label(node, label)
    draft.save(path := tmp_path / f"class{ending}")
    problem = read(path)
    assert list(problem.labels) == labels
    assert problem.matrix.tolist() == list(map(list, draft.rows))


@pytest.mark.parametrize("text", ["1,5", "abc", "nan", "inf", "1e400"])
def test_what_is_no_weight_is_refused(text):
    with pytest.raises(InputError, match="is not a weight"):
        parse_weight(text)
