import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.formats import read
from lopviz.formats.graphs import builder
from lopviz.formats.objects import from_networkx
from lopviz.problem import InputError
from tests.formats.hints import arcs_of


@pytest.fixture
def parse(tmp_path):
    def parse(text, name="graph.txt", **options):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return read(tmp_path / name, **options)

    return parse


def sample():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([("a", "Zoë", 1.5), ("a", "Zoë", 2), ("Zoë", "c", -1.0)])
    graph.add_weighted_edges_from([("c", "a", 4.0), ("c", "c", 9.0)])
    graph.add_node("alone")
    return graph


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes_is_read_whatever_the_file_is_called(tmp_path, write):
    write(sample(), tmp_path / "graph")
    for problem in (read(tmp_path / "graph"), from_networkx(sample())):
        assert arcs_of(problem) == {"a>Zoë": 3.5, "Zoë>c": -1, "c>a": 4}
        assert sorted(problem.labels) == ["Zoë", "a", "alone", "c"]
        assert "Self-loops left out of the totals: 1." in problem.notes
    unweighted = read(tmp_path / "graph", unweighted=True)
    assert arcs_of(unweighted) == {"a>Zoë": 2, "Zoë>c": 1, "c>a": 1}
    write(nx.path_graph("abc"), tmp_path / "graph")
    with pytest.raises(InputError, match="undirected, so there is nothing to order"):
        read(tmp_path / "graph")


WEIGHTED = {"a>b": 2, "b>c": 3, "c>a": 4}
PLAIN = dict.fromkeys(WEIGHTED, 1)


@pytest.mark.parametrize("name", ["graph.edges", "graph.txt"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nb c\nc a", PLAIN),
        ("```\na b\nb c\nc a\n```", PLAIN),
        ("source,,target,weight\na,,b,2\nb,,c,3\nc,,a,4\n", WEIGHTED),
        ("a -> b\nb -> c\nc -> a\n", PLAIN),
        ("# a comment\n\na b 2\n% more\nb c 3\nc a 4\n", WEIGHTED),
        ("parent,child\na,b\nb,c\nc,a\n", PLAIN),
        ("Imports\n\nwho;whom;times\na;b;2,0\nb;c;3\nc;a;4\n", WEIGHTED),
        ("id,Target,Source,year,Weight\n1,b,a,2001,2\n2,c,b,2001,3\n3,a,c,2002,4\n", WEIGHTED),
        (
            "# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n3\t4\n",
            {"1>2": 1, "2>3": 1, "3>1": 1, "3>4": 1},
        ),
        ("a b {'weight': 2, 'day': 1}\nb c {'weight': 3}\nc a {'day': 5, 'weight': 4}\n", WEIGHTED),
        ('"New York" b\nb "New York"\n', {"New York>b": 1, "b>New York": 1}),
        ("input output\noutput x\nx input\n", {"input>output": 1, "output>x": 1, "x>input": 1}),
        ("from,to\n#a,b\nb,#a\n", {"#a>b": 1, "b>#a": 1}),
        ("a,b,likes\nb,c,knows\nc,a,likes\n", PLAIN),
    ],
)
def test_edge_lists(parse, name, text, expected):
    assert arcs_of(parse(text, name)) == expected


def test_a_comment_may_follow_an_arc(parse):
    assert arcs_of(parse("a b 2 # heavy\nb c 3\nc a 4 % too\n", "g.edges")) == WEIGHTED


def test_columns_can_be_chosen_by_name_or_number(parse):
    text = "x,p,q,cost,time\n1,a,b,2,7\n2,b,c,3,8\n"
    assert arcs_of(parse(text, "g.edges")) == {"a>b": 2, "b>c": 3}
    assert arcs_of(parse(text, columns="q,p,time")) == {"b>a": 7, "c>b": 8}
    assert arcs_of(parse(text, columns="2,3")) == {"a>b": 1, "b>c": 1}


def test_the_weight_attribute_is_found_named_and_can_be_chosen(parse):
    text = "digraph { a -> b [penwidth=9, hops=7, cost=2]; b -> c [cost=3] }"
    assert arcs_of(problem := parse(text)) == {"a>b": 2, "b>c": 3}
    assert "the attribute “cost”" in problem.notes[0]
    assert arcs_of(parse(text, columns="source,target,hops")) == {"a>b": 7, "b>c": 1}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("/* x */ strict digraph G { a -> b -> c; a -> b [weight=5] }", {"a>b": 5, "b>c": 1}),
        ("digraph { rankdir=LR; edge [weight=2] a:e -> {b; c} // d -> e\n }", {"a>b": 2, "a>c": 2}),
        (
            'digraph { subgraph s { edge [weight=3] "a \\"1\\"" -> b } b -> c }',
            {'a "1">b': 3, "b>c": 1},
        ),
        ("digraph { n1 [label=<<b>Coal</b>>]; n2 [label=Steel]; n1 -> n2 }", {"Coal>Steel": 1}),
        (
            '*Vertices 3\n1 "a b"\n*Arcslist\n1 2 3\n*Edges\n2 3 5',
            {"a b>2": 1, "a b>3": 1, "2>3": 5, "3>2": 5},
        ),
        (
            "strict digraph { a -> b [weight=5]; edge [weight=2]; a -> b -> c }",
            {"a>b": 5, "b>c": 2},
        ),
        ("digraph { subgraph s { edge [weight=5] } subgraph s { a -> b } }", {"a>b": 5}),
        ("digraph { a -> b [key=1]; a -> b [key=1, weight=4]; a -> b [key=2] }", {"a>b": 5}),
        (r'digraph { "p\\q" -> "p\q" }', {r"p\\q>p\q": 1}),
        (r'digraph { "p\\q" -> r }', {r"p\q>r": 1}),
        ("digraph { a -> b [hops=7, value=3]; b -> c; c -> a }", PLAIN),
        ("*Vertices 2\n*Arcs\n1: 1 2 3\n2: 2 1 4\n1: 1 2 1\n", {"1>2": 4}),
        ('*Vertices 2\n*Arcs :1 "for"\n1 2\n*Arcs :2 "against"\n2 1\n', {"1>2": 1}),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.0\n2 1 3\n", {"2>1": 3}),
        ("2\nNaN 1\n2 X\n", {"1>2": 1, "2>1": 2}),
        ("from,to,weight\na,a,#N/A\na,b,2\nb,c,3\nc,a,4\n", WEIGHTED),
        (
            '<graphml><graph><node id="n0"><data key="d"><y:NodeLabel>Ika<y:LabelModel>'
            '<y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel></data></node><node id="n1"/>'
            '<edge source="n0" target="n1"/></graph></graphml>',
            {"Ika>n1": 1},
        ),
        ("*Vertices 2\n*Matrix\n0 3\n0.0 0\n", {"1>2": 3}),
        ('*Vertices 2\n1 x\n2 x\n*Arcs :1 "likes"\n1 2 c Red\n', {"x (1)>x (2)": 1}),
        ("c hello\np sp 3 2\na 1 2 5 9\na 2 3 6 9\n", {"1>2": 5, "2>3": 6}),
        ("p min 2 1\nn 1 4\na 1 2 0 10 7\n", {"1>2": 7}),
        ("%%MatrixMarket matrix coordinate pattern general\n% x\n3 3 1\n3 1\n", {"3>1": 1}),
        (
            "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 1.5\n",
            {"2>1": 1.5, "1>2": -1.5},
        ),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n3\n5\n0\n", {"1>2": 5, "2>1": 3}),
        (
            b'<?xml version="1.0" encoding="ISO-8859-7"?><graphml><key id="k" for="edge" '
            b'attr.name="weight"><default>4</default></key><graph edgedefault="directed">'
            b'<node id="\xe1"/><node id="b"/><edge source="\xe1" target="b"/></graph></graphml>',
            {"α>b": 4},
        ),
    ],
)
def test_the_corners_of_each_format(parse, text, expected):
    assert arcs_of(parse(text)) == expected


def test_a_pajek_project_gives_its_first_directed_network_or_the_one_asked_for(parse):
    text = (
        "*Network friends\n*Vertices 2\n*Edges\n1 2\n*Partition kind\n*Vertices 2\n1\n2\n"
        "*Network advice\n*Vertices 2\n*Arcs\n1 2\n*Network trust\n*Vertices 2\n*Arcs\n2 1\n"
    )
    assert arcs_of(problem := parse(text, "p.paj")) == {"1>2": 1}
    assert "holds 3 networks" in problem.notes[1]
    assert arcs_of(parse(text, "p.paj", sheet="trust")) == {"2>1": 1}


@pytest.mark.parametrize(
    ("name", "text", "sentence"),
    [
        ("g.edges", "a b 1\nb c x\nc a 2\n", "line 2 holds “x”"),
        ("g.edges", "a b x\nb c 1\nc a 2\n", "line 1 holds “x”"),
        ("g.edges", "a b nan\nb c 1\n", "not a finite number"),
        ("g.edges", "a b\nb c\nNew York c\n", "Line 3 has 3 cells"),
        ("g.edges", "a,b,1\nb,,2\n", "Line 2, .* lacks an end"),
        ("g.csv", "from,to,weight\na,b,1\nb,c,1,5\nc,d,2\n", "Line 3 has 4 cells"),
        ("g.csv", "target,weight\na,1\nb,2\nc,7\n", "no two columns"),
        ("g.edges", "% sym unweighted\n1 2\n", "undirected"),
        ("g.csv", "Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", "undirected"),
        ("g.dot", "graph { a -- b }", "undirected"),
        ("g.dot", "digraph {\na -> b\nb -> }", "Line 3 has “}” where a name"),
        ("g.dot", "digraph { a -> b", "the end of the file where “}”"),
        ("g.gml", "graph [ directed 1\nnode [ id 1 ]\nedge [ source 1", "line 3 is never closed"),
        ("g.net", "*Vertices 2\n*Arcs\n1 3\n", "Line 3 names node 3"),
        ("g.net", "*Vertices 99999999999\n", "the limit is 1,000,000"),
        ("g.d", "p x 3 2\na 1 2\n", "declares 2 arcs but has 1; it may be cut short"),
        ("g.d", "p edge 3 1\ne 1 2\n", "undirected"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 0\n", "undirected"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 0\n", "must be square"),
        ("g.graphml", "<graphml>\n<graph><edge source='a'/>", "line 2 has no 'target'"),
        ("g.graphml", "<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", "defines the entity"),
        ("g.gexf", "<gexf><graph>", "the file ends too soon"),
    ],
)
def test_a_fault_gets_a_sentence_with_its_place(parse, name, text, sentence):
    with pytest.raises(InputError, match=sentence):
        parse(text, name)


def test_an_edge_list_and_a_matrix_are_not_confused_in_silence(parse):
    square = "1 2 3\n2 3 1\n3 1 2\n"
    assert parse(square, "g.edges").kind == "digraph"
    assert "--format edges" in " ".join(parse(square).notes)
    assert parse(square, format="edges").kind == "digraph"


def test_one_arc_past_the_limit_is_refused(parse, monkeypatch):
    monkeypatch.setattr(builder, "MAX_ARCS", 3)
    assert parse("digraph { a -> b -> c -> d }").total == 3
    with pytest.raises(InputError, match="more than 3 arcs"):
        parse("digraph { a -> b -> c -> d -> e }")


def test_a_networkx_graph_is_solved_under_its_own_names():
    graph = nx.DiGraph([(0, (1, 2), {"cost": np.int64(5)}), ((1, 2), 0, {"cost": 2})])
    assert lopviz.solve(graph).feedback_arcs == [("(1, 2)", "0")]
    assert len(set(from_networkx(nx.DiGraph([(1, "1")])).labels)) == 2
    with pytest.raises(InputError, match="arc a → b holds “heavy”"):
        from_networkx(nx.DiGraph([("a", "b", {"weight": "heavy"})]))
