"""Small files with the traits of real ones, each with its right reading."""

import csv

import pytest

import lopviz
from lopviz.formats import read
from lopviz.problem import InputError
from tests.formats.hints import check_hints

FOLDERS = ["graphs", "matches", "matrices", "others", "rankings", "tables"]


def faults(path, line):
    options = {flag.lstrip("-"): True for flag in line["options"].split()}
    try:
        problem = read(path, **options)
    except InputError as error:
        check_hints(lambda **more: read(path, **options | more), error)
        return [str(error)] if line["must"] == "read" else []
    if line["must"] == "refuse":
        return ["it was read"]
    order = lopviz.solve(problem).order
    output = "none" if problem.output is None else ",".join(f"{x:g}" for x in problem.output)
    found = {"n": str(problem.n), "first": order[0], "last": order[-1], "output": output}
    wrong = [f"{key} is {value}" for key, value in found.items() if line[key] not in ("", value)]
    if problem.total != pytest.approx(float(line["total"]), abs=1e-4):
        wrong.append(f"the total is {problem.total}")
    if line["label"] and line["label"] not in problem.labels:
        wrong.append(f"the labels are {problem.labels}")
    if problem.codes and len(set(problem.codes)) < problem.n:
        wrong.append(f"the codes are {problem.codes}")
    return wrong


@pytest.mark.parametrize("folder", FOLDERS)
def test_each_file_is_read_rightly_or_refused_as_expected(folder, shared):
    with (shared / "field" / "expected.tsv").open(encoding="utf-8") as stream:
        lines = list(csv.DictReader(stream, delimiter="\t"))
    assert {line["file"].split("/")[0] for line in lines} == set(FOLDERS)
    own = [line for line in lines if line["file"].startswith(folder)]
    found = {line["file"]: faults(shared / "field" / line["file"], line) for line in own}
    assert {file: wrong for file, wrong in found.items() if wrong} == {}
