"""A matrix, a long table and an edge list are never taken for one another in silence."""

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.problem import InputError
from tests.formats import layouts
from tests.formats.saving import as_text, save

NODES = {
    "from 0": list(range(30)),
    "from 1": list(range(1, 31)),
    "words": [a + b for a in "bgrnoy" for b in "aeiou"],
    "codes": [f"v{k}" for k in range(1, 31)],
}


def random_arcs(rng, nodes):
    n = int(rng.integers(4, 30))
    pairs = [(a, b) for a in nodes[:n] for b in nodes[:n] if a != b]
    chosen = rng.choice(len(pairs), rng.integers(11, len(pairs) + 1), replace=False)
    return [(*pairs[k], int(rng.integers(1, 6))) for k in (sorted(chosen) if n % 2 else chosen)]


@pytest.mark.parametrize("kind", NODES)
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (None, lambda a, b, w: [a, b]),
        (None, lambda a, b, w: [a, b, w]),
        (["u", "v", "w"], lambda a, b, w: [a, b, w]),
        (["group", "quarter", "actor", "target", "wins"], lambda a, b, w: ["G1", 1, a, b, w]),
    ],
)
def test_an_edge_list_is_a_digraph(kind, header, row, opened):
    rng = np.random.default_rng(3)
    for trial in range(8):
        arcs = random_arcs(rng, NODES[kind])
        rows = [header] * bool(header) + [row(*arc) for arc in arcs]
        problem = opened(as_text(rows, ", \t"[trial % 3]), "arcs.txt")
        assert (problem.kind, len(problem.arcs)) == ("digraph", len(arcs)), rows


@pytest.mark.parametrize("text", ["1 2\n2 3\n", "1,2,5\n2,3,4\n3,1,2\n"])
def test_a_tiny_square_is_a_matrix_with_a_word_on_edge_lists(text, opened):
    problem = opened(text)
    assert problem.kind == "matrix"
    assert any("--format edges" in note for note in problem.notes)
    assert opened(text, format="edges").kind == "digraph"


def test_a_header_of_from_and_to_outweighs_a_square_shape(opened):
    assert opened("from,to,weight\n1,2,5\n2,3,4\n3,1,2\n").kind == "digraph"


def test_a_comment_may_end_a_line(opened):
    assert opened("a b 2 # heavy\nb c 3\nc a 4\n").total == 9
    assert opened("1 2 # first row\n3 4\n").matrix.tolist() == [[1, 2], [3, 4]]


def test_format_and_columns_overrule_the_guess(opened):
    assert opened(layouts.long(), format="edges").kind == "digraph"
    assert opened("a,b,1\nb,c,2\n", format="long").matrix.sum() == 3
    turned = opened(layouts.long(), columns="to,from")
    assert turned.matrix.tolist() == layouts.FLOWS.T.tolist()
    with pytest.raises(InputError, match="not square"):
        opened("1,2,3\n4,5,6\n", format="matrix")


def test_the_parakeets_are_a_digraph(shared):
    problem = read(shared / "digraphs" / "formats" / "parakeet_aggXquarter.txt")
    assert (problem.kind, problem.n) == ("digraph", 40)


@pytest.mark.parametrize(("weight", "total"), [("", 3), (" 2.5", 7.5)])
def test_arrows_need_no_spaces(opened, weight, total):
    problem = opened("".join(f"{arc}{weight}\n" for arc in ("a->b", "b->c", "c->a")), "arcs.txt")
    assert (problem.labels, problem.total) == (("a", "b", "c"), total)


def test_a_table_of_nodes_is_not_taken_for_arcs(opened):
    with pytest.raises(InputError, match="line 4 are the nodes of the Trivial Graph Format"):
        opened("1 A\n2 B\n3 C\n#\n1 2\n2 3\n3 1\n", "graph.tgf")
    assert opened("a b\nb c\nc a\n#\nb a\nc b\n", "arcs.edges").total == 5


@pytest.mark.parametrize("ends", [("product", "industry"), ("prd_ava", "ind_use")])
def test_a_rectangular_use_table_in_long_format_is_refused_as_such(ends, opened, tmp_path):
    products, industries = ["A", "B", "C1", "C2", "D", "E1", "E2"], "ABCDE"
    records = [[a, b, len(a) + ord(b)] for a in products for b in industries]
    rows = [[*ends, "value"], *records]
    with pytest.raises(InputError, match="rectangular supply or use table") as refusal:
        opened(rows)
    assert opened(rows, **refusal.value.remedies[0].options).labels == ("A", "B", "D")
    (supply := tmp_path / "supply.csv").write_text(as_text(rows))
    with pytest.raises(InputError, match="is in long format"):
        opened(rows, supply=supply)


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_bare_triangle_with_blanks_for_zeros_does_not_shift(turn, tmp_path):
    def sheet(matrix):
        rows = [[cell or "" for cell in row] for row in turn(matrix).tolist()]
        return save(tmp_path / "bare.xlsx", rows)

    figures = np.arange(11.0, 27).reshape(4, 4) ** 2
    with pytest.raises(InputError, match="write the zeros") as refusal:
        read(path := sheet(np.triu(figures, 1)))
    assert read(path, **refusal.value.remedies[0].options).n == 3
    assert read(sheet(np.triu(figures))).matrix.tolist() == turn(np.triu(figures)).tolist()
