"""Graphviz itself draws our DOT files, and we read its labels as it draws them."""

import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

import lopviz
from lopviz.formats.graphs.writing import dot_lines

LABELS = ["R&amp;D", "R&D", "%x", "%3", "&#65;", r"\N", "a\\", '"q"', "<b>x</b>", "node", "é"]


def written(labels, path):
    problem = lopviz.Problem.from_matrix(np.eye(len(labels), k=1))
    path.write_text("\n".join(dot_lines(labels, np.arange(len(labels)), problem.arcs)), "utf-8")
    return path


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_each_label_as_it_is(tmp_path):
    path = written([*LABELS, "\x1bc\x00"], tmp_path / "a.dot")
    drawing = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg", path]))
    texts = [text.text for text in drawing.iterfind(".//{*}text")]
    assert sorted(texts) == sorted([*LABELS, "\ufffdc\ufffd"])
    assert len(drawing.findall(".//{*}g[@class='edge']")) == len(LABELS)


def test_labels_come_back_and_entities_in_a_label_are_read_as_drawn(tmp_path):
    assert list(lopviz.read(written(LABELS, tmp_path / "a.dot")).labels) == LABELS
    (path := tmp_path / "b.dot").write_text(
        'digraph { 0 [label="R&amp;D"] 1 [label="a&copy"] 0 -> 1 }'
    )
    assert lopviz.read(path).labels == ("R&D", "a&copy")
