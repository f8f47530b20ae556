"""The tree as VBC, held against the way in which vbc2dot takes a line apart."""

import re
from dataclasses import replace

import pytest

import lopviz
from lopviz.trace.vbc import write_vbc


@pytest.mark.parametrize("scale", [1, 2**-40])
def test_vbc2dot_finds_each_bound_and_each_solution_whatever_the_labels(tmp_path, scale):
    table = lopviz.read("example:random-20")
    labels = tuple(f'Class I "{k}"' for k in range(table.n))
    problem = replace(table, labels=labels, weights=table.matrix * scale)
    result = lopviz.solve(problem, preset="paper")
    write_vbc(result.trace, tmp_path / "tree.vbc")
    lines = (tmp_path / "tree.vbc").read_text("ascii").splitlines()
    assert lines[0] == "#TYPE: COMPLETE TREE"
    entries = {kind: [] for kind in "NPILA"}
    for line in lines[5:]:
        kind = re.match(r"\d\d:\d\d:\d\d\.\d\d (\w) ", line)[1]
        entries[kind].append(line.rpartition(f"{kind} ")[2])  # it cuts at the last one
    tree = result.trace.tree
    assert len(tree) > 1
    born = [tuple(map(int, text.split()[:2])) for text in entries["N"]]
    assert born == [(0, 1), *((node.parent + 1, node.id + 1) for node in tree[1:])]
    for node, text in zip(tree, entries["I"], strict=True):
        fields = re.split(r"\\[tin]", text)
        branch = "-" if node.arc is None else f"{node.arc[0] + 1} before {node.arc[1] + 1}"
        assert (int(fields[0]), int(fields[4]), fields[6]) == (node.id + 1, node.depth, branch)
        assert float(fields[8]) == node.bound
    colours = dict(map(int, text.split()) for text in entries["P"])
    assert colours.keys() == {node for _, node in born}
    assert set(colours.values()) <= {2, 4}
    found = [re.match(r"\d+ \\nfound better solution: ([-0-9.]+)", a)[1] for a in entries["A"]]
    assert found == entries["L"]
    assert float(found[-1]) == result.value
