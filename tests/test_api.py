import inspect
import subprocess
import sys
from dataclasses import fields

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lopviz
from lopviz.api import ReadKeywords
from lopviz.files import write_atomically
from lopviz.source import ReadOptions

FLOWS = [[0, 1, 0], [3, 0, 2], [4, 0, 0]]


def test_the_public_names_and_arguments_stay():
    assert {"Cut", "InputError", "Problem", "Result", "read", "show", "solve"} <= set(dir(lopviz))
    names = "preset time_limit strategy max_cuts separators separator formulation before seed"
    assert set(names.split()) <= set(inspect.signature(lopviz.solve).parameters)


def test_an_array_a_data_frame_and_a_digraph_give_one_answer():
    frame = pd.DataFrame(FLOWS, index=list("abc"), columns=list("abc"))
    graph = nx.from_pandas_adjacency(frame, create_using=nx.DiGraph)
    assert lopviz.solve(np.array(FLOWS)).order == ["2", "3", "1"]
    for subject in (frame, frame[["c", "a", "b"]], graph):
        result = lopviz.solve(subject)
        assert (result.order, result.value, result.bound) == (["b", "c", "a"], 9, 9)
    assert result.feedback_arcs == [("a", "b")]


def test_a_required_precedence_is_given_by_labels():
    result = lopviz.solve(FLOWS, before=[(1, 2)])
    assert (result.order, result.value) == (["3", "1", "2"], 5)


def test_a_saved_run_reads_as_its_instance(tmp_path):
    lopviz.solve("example:us-15").save(tmp_path / "us.lopviz")
    assert lopviz.read(tmp_path / "us.lopviz").labels == lopviz.read("example:us-15").labels


@pytest.mark.parametrize(
    ("subject", "options", "cause"),
    [
        ([[0, 1], [2, 3], [4, 5]], {}, "3 × 2"),
        ([[0, np.nan], [1, 0]], {}, "ow 1, column 2"),
        ([[0, 1e300], [1, 0]], {}, "past the limit"),
        (FLOWS, {"preset": "best"}, "fast or paper"),
        (FLOWS, {"time_limit": -1}, "0 seconds or more"),
        (FLOWS, {"time_limit": float("nan")}, "0 seconds or more"),
        (FLOWS, {"max_cuts": 0}, "whole number from 1"),
        (FLOWS, {"separators": ["gomory"]}, "no separator “gomory”"),
        (FLOWS, {"before": [("1", "x")]}, "“x”"),
    ],
)
def test_bad_input_gets_a_sentence(subject, options, cause):
    with pytest.raises(lopviz.InputError, match=cause):
        lopviz.solve(subject, **options)


def test_a_killed_write_leaves_the_old_file_whole(tmp_path):
    target = tmp_path / "table.csv"
    target.write_text("old")
    program = (
        "import os, sys; from lopviz.files import write_atomically\n"
        "with write_atomically(sys.argv[1]) as stream:\n"
        "    stream.write(b'new'); stream.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", program, target]).returncode == 9
    assert target.read_text() == "old"


def test_a_write_that_cannot_be_done_gets_a_sentence(tmp_path):
    with (
        pytest.raises(lopviz.InputError, match=r"Cannot write .*no such file"),
        write_atomically(tmp_path / "no" / "x"),
    ):
        pass


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_separator_is_called_at_the_fence_although_rounding_would_close_the_gap(preset):
    seen = []

    def separate(point, probe):
        seen.append((point.x * lopviz.read("example:fence").matrix).sum())
        return []

    assert lopviz.solve("example:fence", preset=preset, separator=separate).value == 7
    assert seen[0] == pytest.approx(7.5)


def test_every_public_argument_is_documented():
    assert ReadKeywords.__annotations__.keys() == {field.name for field in fields(ReadOptions)}
    assert all(f" {name}: " in lopviz.read.__doc__ for name in ReadKeywords.__annotations__)
    members = [
        pair
        for kind in (lopviz.Result, lopviz.Compared, lopviz.Yearly)
        for pair in vars(kind).items()
    ]
    methods = [each for name, each in members if not name.startswith("_")]
    for each in filter(
        inspect.isfunction, [*(getattr(lopviz, n) for n in lopviz.__all__), *methods]
    ):
        for name in inspect.signature(each).parameters.keys() - {"self", "options"}:
            assert f" {name}: " in each.__doc__, f"{each.__name__}({name})"


def test_an_error_names_the_keyword_and_not_the_flag():
    with pytest.raises(lopviz.InputError, match=r"^leave_out\b.* names “Mining”"):
        lopviz.solve(FLOWS, leave_out=["Mining"])
