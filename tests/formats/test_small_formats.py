"""LOLIB, arrays and the examples."""

import csv

import numpy as np
import pandas as pd
import pytest

from lopviz.formats import from_object, read
from lopviz.formats.examples import examples
from lopviz.problem import InputError
from tests.oracle import best_value


@pytest.mark.parametrize(
    "text",
    [
        "2\n1 2\n-3 4.5\n",
        "2\r\n\r\n1 2 -3 4.5",
        " ITALY, 1965\n2\n 0001 0002\n -3\n 4.5\n ITALY, 1965\n",
        "# made by a script\n 2 \n1\t2\n-3\t4.5e0\n",
    ],
)
def test_lolib_in_both_layouts(text, opened):
    problem = opened(text, "instance")
    assert problem.matrix.tolist() == [[1, 2], [-3, 4.5]]
    assert (problem.labels, problem.name) == (("1", "2"), "instance")


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_year_above_a_table_is_no_lolib_size(delimiter, opened):
    for rows in (",a,b\na,1,2\nb,3,4", "1,2\n3,4"):
        assert opened("2015\n" + rows.replace(",", delimiter)).total == 5


def test_published_lolib_files(shared):
    with (shared / "lolib" / "expected.tsv").open() as stream:
        rows = [r for r in csv.DictReader(stream, delimiter="\t") if int(r["n"]) < 60]
    assert any(row["file"].startswith("original") for row in rows)
    for row in rows:
        problem = read(shared / "lolib" / row["file"])
        assert problem.n == int(row["n"])
        assert problem.total / 2 <= float(row["value"]) <= problem.total


def test_a_frames_columns_are_matched_to_its_rows():
    problem = from_object(pd.DataFrame([[1, 2], [3, 4]], ["a", "b"], ["b", "a"]))
    assert (problem.labels, problem.matrix.tolist()) == (("a", "b"), [[2, 1], [4, 3]])
    assert from_object(pd.DataFrame([[1, 2], [3, 4]], columns=["p", "q"])).labels == ("p", "q")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pd.DataFrame(np.eye(2), ["a", "b"], ["a", "c"]), "“b” has no column"),
        (pd.DataFrame(np.eye(2), ["a", "a"], ["a", "a"]), "“a” stands on 2 rows"),
        (pd.DataFrame([[1, None], [3, 4]]), "“0” has no number in the column “1”"),
        (np.ones((2, 3)), "2 × 3"),
        (np.ma.masked_equal(np.eye(2), 0), "masked"),
    ],
)
def test_bad_arrays(data, words):
    with pytest.raises(InputError, match=words):
        from_object(data)


def test_every_example_opens_under_its_title():
    for example in examples():
        problem = read(example.source)
        assert (problem.name, problem.notes[0]) == (example.title, example.description)


@pytest.mark.parametrize(
    ("name", "best"),
    [("fence", 7), ("m6", 8), ("m6-reversed", 8), ("paley-11", 35), ("us-15", 10_031_636)],
)
def test_optima_of_the_examples(name, best):
    assert best_value(read(f"example:{name}").matrix) == best


def test_the_us_table_has_codes_names_and_output():
    problem = read("example:us-71")
    assert (problem.n, problem.codes[0], problem.labels[0]) == (71, "111CA", "Farms")
    assert (problem.output > problem.matrix.sum(axis=0)).all()
