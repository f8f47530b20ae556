"""Small tables with known figures, and the plain arithmetic to check against."""

import json

import numpy as np

from lopviz import Problem
from lopviz.cli import main

NAMES = ["Farms", "Forests, parks", "Mines", "Food", "Steel", "Trade"]
CODES = ["A01", "A02", "B", "C10-C12", "C24", "G"]


def flows(n, seed=0, m=None):
    return np.random.default_rng(seed).integers(1, 90, (n, m or n)).astype(float)


def output_of(matrix):
    return np.maximum(matrix.sum(axis=0), matrix.sum(axis=1)) + 100 + np.arange(len(matrix))


def economy(labels=NAMES, codes=CODES, seed=0):
    matrix = flows(len(labels), seed)
    return Problem.from_matrix(
        matrix, labels, codes=codes and tuple(codes), output=output_of(matrix)
    )


def rows_of(table):
    """As an office would publish it."""
    rows = [["", "", *table.codes], ["", "", *table.labels]]
    lines = zip(table.codes, table.labels, table.matrix.tolist(), strict=True)
    rows += [[code, label, *row] for code, label, row in lines]
    return [*rows, ["", "Total output", *table.output.tolist()]]


def summing(groups):
    """S, for which S Z Sᵀ is the aggregated table. Groups stand where their first sectors do."""
    return np.array([[group == name for group in groups] for name in dict.fromkeys(groups)], float)


def command(capsys, *words):
    """What it prints as JSON, a line or a list of them."""
    status = main([*map(str, words), "--json"])
    printed = capsys.readouterr()
    assert status == 0, printed.err
    lines = list(map(json.loads, printed.out.splitlines()))
    return lines[0] if len(lines) == 1 else lines


def refusal(capsys, *words):
    assert main(list(map(str, words))) == 2
    return capsys.readouterr().err.splitlines()[-1]
