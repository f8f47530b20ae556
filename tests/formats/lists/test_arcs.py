"""An edge list is read only where that accounts for the file."""

import gzip
import io
import unicodedata
import zipfile

import numpy as np
import pytest

from lopviz.problem import InputError
from tests.formats.hints import arcs_of, check_hints

ARCS = [("a", "b", 2), ("b", "c", 3), ("c", "a", 4), ("a", "d", 7), ("d", "b", 3)]
WEIGHTED = {f"{a}>{b}": weight for a, b, weight in ARCS}
PLAIN = dict.fromkeys(WEIGHTED, 1)


def written(header, line):
    lines = [line.format(a=a, b=b, w=w, k=k) for k, (a, b, w) in enumerate(ARCS, 1)]
    return "\n".join([*filter(None, [header]), *lines]) + "\n"


@pytest.mark.parametrize(
    ("header", "line", "expected", "warned"),
    [
        ("from,to,calls", "{a},{b},{w}", WEIGHTED, False),
        (",from,to,calls", "{k},{a},{b},{w}", WEIGHTED, False),
        ("from,to,round", "{a},{b},{w}", PLAIN, False),
        ("Match Number,from,to", "{w},{a},{b}", PLAIN, False),
        ("season,from,to,Number of calls", "2031,{a},{b},{w}", WEIGHTED, False),
        ("from,to,hops,delay", "{a},{b},{w},9", PLAIN, True),
        ("from,to,cost,capacity", "{a},{b},{w},9", WEIGHTED, True),
        ("from_id,from_name,to_id,to_name", "1{w},{a},2{w},{b}", PLAIN, False),
        ("package,depends_on", "{a},{b}", PLAIN, False),
        ("V1,V2", "{a},{b}", PLAIN, False),
        ("i,j,x", "{a},{b},{w}", WEIGHTED, False),
        ("", "{a} {b} 201{w}", PLAIN, True),
        ("", "{a} {b} 108204096{w}", PLAIN, True),
        ("", "{a} {b} {w} 108204096{k}", WEIGHTED, False),
        ("", "{k},{a},{b},{w}", WEIGHTED, False),
        ("", "2031-01-0{k},{a},{b}", PLAIN, False),
        ("% asym positive", "{a} {b} {w} {k}", WEIGHTED, False),
        ("", "{a};{b};{{'weight': {w}, 'id': 1}}", WEIGHTED, False),
        ("", "{a},{b},\"{{'id': 1, 'weight': {w}}}\"", WEIGHTED, False),
        ("", "{a} {b} {{'hops': {w}}}", PLAIN, True),
        ("", "{b} <- {a}", PLAIN, False),
        ("", "{a} → {b}: {w}", WEIGHTED, False),
        ("", "{a} --> {b} ({w});", WEIGHTED, False),
        ("", "{a},->,{b},{w}", WEIGHTED, False),
        ("4 5", "{a} {b} {w}", WEIGHTED, False),
    ],
)
def test_where_a_weight_comes_from(header, line, expected, warned, opened):
    text = written(header, line)
    problem = opened(text)
    assert (arcs_of(problem), problem.n, bool(problem.warnings)) == (expected, 4, warned)
    check_hints(lambda **options: opened(text, **options), *problem.warnings)


def test_a_number_that_ends_a_name_is_no_weight(opened):
    text = "Team 1 -> Team 2\nTeam 2 -> Team 3\n"
    assert arcs_of(opened(text)) == {"Team 1>Team 2": 1, "Team 2>Team 3": 1}
    assert opened(text.replace("\n", " 5\n")).total == 10


def test_a_first_line_that_may_be_a_header_is_refused(opened):
    text = "Mentor,Student\nAnn,Bo\nBo,Cyril\nCyril,Ann\nAnn,Dora\n"
    with pytest.raises(InputError, match="whether line 1 is an arc") as refusal:
        opened(text)
    headed, whole = check_hints(lambda **options: opened(text, **options), refusal.value)
    assert (headed.labels, whole.n) == (("Ann", "Bo", "Cyril", "Dora"), 6)


@pytest.mark.parametrize(
    ("text", "n"),
    [("n8,n9\nn1,n2\nn2,n3\nn3,n1\n", 5), ("x,y\na,b\nb,c\nc,a\np,q\n", 7)],
)
def test_a_first_arc_may_be_apart_if_it_is_like_others(text, n, opened):
    assert opened(text).n == n


@pytest.mark.parametrize("header", ["Victim,Aggressor", "iso3_d,iso3_o", "country_d,country_o"])
def test_a_header_may_name_the_head_before_the_tail(header, opened):
    assert arcs_of(opened(written(header, "{b},{a}"))) == PLAIN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to\na,b\nb,NA\n", "may mean none"),
        ("".join(f"{k},{k + 1}\n" for k in range(1, 13)) + "5,#DIV/0!\n", "none: “#DIV/0!”"),
        ("from,to\np,x\np,y\nq,x\nq,y\n", "No label is both"),
        ("year,exporter,importer,value\n2030,a,b,1\n2031,a,b,2\n2031,b,c,2\n", "all years"),
        ("".join(f"{k % 7} {(k + 1) % 7} {k * k}\n" for k in range(30)), "if they are times"),
    ],
)
def test_doubts_on_arcs(text, words, opened):
    (warning,) = opened(text).warnings
    assert words in warning


def test_a_code_in_a_first_column_tells_no_result(opened):
    problem = opened(written("", "2B,{a},{b}"), format="edges")
    assert arcs_of(problem) == arcs_of(opened(written("", "2B,{a},{b}"))) == PLAIN


def test_a_stop_that_ends_every_arc_belongs_to_the_name(opened):
    assert opened("a -> Acme Inc.\nb -> Acme Inc.\n").labels == ("a", "Acme Inc.", "b")


def test_a_chain_is_its_arcs(opened):
    assert arcs_of(opened("a -> b -> c\nc -> a\n")) == {"a>b": 1, "b>c": 1, "c>a": 1}


@pytest.mark.parametrize(
    ("first", "n", "warned"),
    [("4 5", 4, False), ("5 5", 5, True), ("4 4 5", 4, False), ("4\n5", 4, False)],
)
def test_a_first_line_may_count_nodes_and_arcs(first, n, warned, opened):
    problem = opened(f"{first}\n1 2\n2 3\n3 1\n3 4\n4 2\n", "graph.edges")
    assert (problem.n, problem.total, bool(problem.warnings)) == (n, 5, warned)


def test_a_first_arc_that_counts_nothing_stays(opened):
    assert opened("4 3\n1 2\n2 3\n3 1\n3 4\n4 2\n").total == 6


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b c\nb c d\nc a d\nd e a\n", "adjacency list"),
        ("a b c d\nb e\nc a d\nd a\nb\n", "adjacency list"),
        ("1 2 3 4\n2 3\n3 1 4\n4 5 1 2 3\n5 1\n2 5 1\n3 5\n", "adjacency list"),
        ("a: b\nb: c\nc: a\n", "adjacency list"),
        ("a: [b, c]\nb: [c]\n", "adjacency list"),
        ("Ann Vell Bo Oake\nBo Oake Cy Kirb\nCy Kirb Ann Vell\nAnn Vell Cy Kirb\n", "may be"),
        ("name,age\nAnn,31\nBo,27\nCy,45\nDi,22\n", "labels and the other figures"),
        ("name,city\nAnn,Oslo\nBo,Rome\nCy,Oslo\nDi,Bern\n", "no label in common"),
        ("0.5 1.5\n1.5 2.5\n2.5 0.5\n0.1 0.2\n0.7 0.9\n", "fractions"),
        ("Dear all\nplease find\nthe table\nattached here\n", "no label in common"),
        ("1 2 5 7\n2 3 4 1\n3 1 2 2\n1 3 1 9\n2 1 7 7\n3 2 8 1\n1 4 2 2\n", "which of columns"),
        ("4 9\n1 2 5\n2 3 4\n3 4 1\n4 1 1\n1 3 2\n2 4 2\n", "declares 9 arcs but has 6"),
        (
            "product,industry,value\nCoal,Mining,1\nCoal,Farming,2\nFarming,Mining,3\n",
            "supply or use table in long format",
        ),
        ("row,col,value\np,x,1\np,y,2\nq,x,3\nq,y,4\n", "supply or use table in long format"),
        ("a -- b\nb -- c\n", "undirected"),
        ("% bip unweighted\n1 1\n1 2\n2 1\n3 2\n2 3\n", "bipartite"),
        ('{"nodes": [], "links": []}', "JSON"),
        ("[[0, 1],\n [2, 0]]", "JSON"),
        ('[{"source": "a", "target": "b"}]', "JSON"),
        ("dl n=4 format=fullmatrix\ndata:\n0 1\n1 0\n", "UCINET"),
        ("graph TD\nA[Start] --> B\n", "Mermaid"),
        ('[Event "Open"]\n[White "Ika"]\n', "PGN"),
        ("Maximize\n obj: 2 x + 3 y\nEnd\n", "linear program"),
        ("#TYPE: COMPLETE TREE\n#TIME: SET\n", "branch tree"),
        ('lopviz-proof 1\nnode "a"\n', "lopviz verify"),
        ("p ocr 2 2 2\n1 3\n2 4\n", "crossing"),
        (b"MATLAB 5.0 MAT-file" + bytes(200), "MATLAB.*csvwrite"),
        (gzip.compress(b"X\n\0\0\0\3" + bytes(20), mtime=0), "R's data"),
        (b"%PDF-1.4\n", "PDF"),
    ],
)
def test_what_is_no_edge_list_is_refused_with_hints_that_work(text, words, opened):
    with pytest.raises(InputError, match=words) as refusal:
        opened(text, "file.txt")
    check_hints(lambda **options: opened(text, "file.txt", **options), refusal.value)


@pytest.mark.parametrize(
    "form", ["{},b\nb,{}\n", "digraph {{ {} -> b -> {} }}", "{} > b > c\n{} > c"]
)
def test_unicode_forms_are_one_label(form, opened):
    problem = opened(form.format("Zoë", unicodedata.normalize("NFD", "Zoë")))
    assert [label for label in problem.labels if label.startswith("Z")] == ["Zoë"]


@pytest.mark.parametrize("other", ["ACME INC", "Acme Inc.", "Acme  Inc"])
def test_labels_that_nearly_agree_get_a_warning(other, opened):
    problem = opened(f"from,to\nAcme Inc,b\nb,{other}\n")
    assert problem.n == 3
    assert "differ only in case" in problem.warnings[0]


def test_a_zip_archive_of_one_table(opened):
    def archive(*names):
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as files:
            for name in names:
                files.writestr(name, written("", "{a},{b},{w}"))
        return stream.getvalue()

    one = archive("data/arcs.csv", "__MACOSX/._arcs.csv", "README.txt", "arcs_MetaData.csv")
    assert arcs_of(opened(one, "a.zip")) == WEIGHTED
    with pytest.raises(InputError, match=r"holds “a\.csv” and “b\.csv”"):
        opened(archive("a.csv", "b.csv"), "a.zip")


@pytest.mark.parametrize("format", [None, "matrix"])
def test_the_rows_of_a_linear_program_are_no_table(format, opened):
    rng = np.random.default_rng(0)
    terms = [f"{rng.choice(['+1', '-1'])} x_{i}_{j}" for i, j in rng.integers(1, 9, (900, 2))]
    rows = [f" cut_{k}:\n  {' '.join(terms[k : k + 3])}\n  <= 0\n" for k in range(0, 900, 3)]
    with pytest.raises(InputError):
        opened("".join(rows), "file.txt", format=format)
