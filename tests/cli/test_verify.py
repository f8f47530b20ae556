import json
import threading
from fractions import Fraction
from pathlib import Path

import pytest

import lopviz
from lopviz.cli import main
from lopviz.cli.proving import write_proof

TABLE = ",a,b,c,d\na,0,9.5,1,0\nb,2,0,8,0\nc,3,0,0,0\nd,0,0,0.25,7\n"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs in a folder with t.csv; gives the status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(TABLE)
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_a_proof_is_written_and_verified(command):
    assert command("solve t.csv --proof p")[0] == 0
    for line in ("verify p --json", "verify p t.csv --json"):
        status, out, _ = command(line)
        report = json.loads(out)
        assert (status, report["holds"], report["optimal"]) == (0, True, True)
        assert (report["value"], report["bound"], report["gap"]) == ("18.75", "18.75", "0")
    assert "is worth 18.75, and is optimal" in command("verify p")[1]


def test_the_order_of_the_rows_does_not_matter(command):
    command("solve t.csv --proof p")
    Path("u.csv").write_text(",d,a,b,c\nd,0,0,0,0.25\na,0,0,9.50,1\nb,0,2,0,8\nc,0,3,0,0\n")
    assert command("verify p u.csv")[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        ("9.5", "9.51", "the weight from “a” to “b” is 9.5 in the proof, not 9.51"),
        ("c,3,0", "c,3,1", "the weight from “c” to “b” is 0 in the proof, not 1"),
        ("0.25", "0", "the weight from “d” to “c” is 0.25 in the proof, not 0"),
        ("d", "e", "the proof has no node “e”"),
    ],
)
def test_another_instance_is_told_apart(command, old, new, difference):
    command("solve t.csv --proof p")
    Path("u.csv").write_text(TABLE.replace(old, new))
    status, out, _ = command("verify p u.csv --json")
    report = json.loads(out)
    assert (status, report["holds"], report["optimal"], report["bound"]) == (3, False, False, None)
    assert difference in report["reason"]


@pytest.mark.parametrize(
    "options", ["--transpose", "--threshold 2", "--leave-out d", "--before c a", "--unweighted"]
)
def test_the_question_must_be_the_same(command, options):
    command(f"solve t.csv {options} --proof asked --trace run.lopviz")
    command("solve t.csv --proof plain")
    assert command(f"verify asked t.csv {options}")[0] == 0
    assert command("verify asked run.lopviz")[0] == 0
    assert command("verify asked t.csv")[0] == 3
    assert command(f"verify plain t.csv {options}")[0] == 3
    assert command(f"verify asked {options}")[0] == 2


def test_a_requirement_is_never_passed_over_in_silence(command):
    command("solve t.csv --before c a --proof p")
    assert "no ordering with “c” before “a” is worth more" in command("verify p")[1]


@pytest.mark.parametrize("limit", ["--time-limit 0", "--root-only --separators dicycle"])
def test_an_unfinished_run_holds_but_is_not_optimal(command, limit):
    solved = json.loads(
        command(f"solve example:random-20 --preset paper {limit} --proof p --json")[1]
    )
    status, out, _ = command("verify p example:random-20 --json")
    report = json.loads(out)
    assert (status, report["holds"], report["optimal"]) == (0, True, False)
    assert solved["value"] == int(report["value"]) < int(report["bound"]) <= solved["bound"]


@pytest.mark.parametrize("file", ["t.csv", "none", ".", "run.lopviz", "empty"])
def test_what_is_no_proof_gets_one_sentence(command, file):
    command("solve t.csv --trace run.lopviz")
    Path("empty").touch()
    status, out, err = command(f"verify {file}")
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_a_proof_does_not_overwrite_the_input(command):
    assert command("solve t.csv --proof t.csv")[0] == 2
    assert Path("t.csv").read_text() == TABLE


def test_a_run_that_ctrl_c_ended_still_gets_its_proof(tmp_path):
    stop = threading.Event()
    stop.set()
    assert write_proof(lopviz.solve("example:fence").trace, tmp_path / "p", stop) == []
    assert lopviz.verify(tmp_path / "p").optimal


def test_python_has_the_same_door(command):
    result = lopviz.solve("t.csv", threshold=2, before=[("c", "a")])
    result.save_proof("p")
    for verdict in (
        lopviz.verify("p"),
        lopviz.verify("p", result),
        lopviz.verify("p", "t.csv", threshold=2, before=[("c", "a")], decimal="."),
    ):
        assert verdict and verdict.optimal and verdict.value == Fraction(13)
        assert (verdict.order, verdict.before) == (result.order, [("c", "a")])
    assert not lopviz.verify("p", lopviz.read("t.csv"), threshold=2)
    with pytest.raises(lopviz.InputError, match="no proof"):
        lopviz.verify("t.csv")
