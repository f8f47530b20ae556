"""`lopviz study` and `lopviz.study`, with separators that misbehave and users who interrupt."""

import csv
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import lopviz
from lopviz.cli import main
from lopviz.studies import attempt

ROOT = Path(__file__).resolve().parents[2]
BODIES = {
    "raises": "1 / 0",
    "loops": "while True: pass",
    "exits": "import os; os._exit(7)",
    "prints": "import os; os.write(1, b'noise'); print(open(0, closefd=False).read())",
}


def separator(folder, name, body):
    (path := folder / f"{name}.py").write_text(f"def separate(point, probe):\n    {body}\n")
    return f"{name}=--separator '{path}'"


def test_a_separator_spoils_only_its_own_lines(tmp_path, capsys):
    variants = [*(separator(tmp_path, *each) for each in BODIES.items()), "plain="]
    words = ["example:fence", "none.csv", "--preset", "paper", "--patience", "1", "--json"]
    words += ["--jobs", "2", "-o", str(tmp_path / "s.csv"), "--runs", str(tmp_path / "runs")]
    assert main(["study", *words, *(f"--variant={each}" for each in variants)]) == 2
    out, err = capsys.readouterr()
    lines = {line["variant"]: line for line in map(json.loads, out.splitlines())}
    assert [line["status"] for line in lines.values()] == ["failed"] * 3 + ["optimal"] * 2
    assert "line 2: ZeroDivisionError" in lines["raises"]["error"]
    assert "no answer within 1 s" in lines["loops"]["error"]
    assert "exit status 7" in lines["exits"]["error"]
    assert [line["gap_closed"] for line in lines.values()] == [None] * 3 + [1, 1]
    assert "none.csv" in err
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as table:
        assert [row["value"] for row in csv.DictReader(table)] == ["", "", "", "7", "7"]
    assert lopviz.solve(lines["raises"]["run"]).value == 7, "the run up to the fault is kept"


def test_a_separator_that_keeps_the_interpreters_lock_is_killed(tmp_path):
    stuck = separator(tmp_path, "stuck", "sum(range(10**15))")
    found = lopviz.study("example:fence", [stuck, "plain="], preset="paper", patience=0.5)
    assert [line["error"] for line in found.to_json()] == [attempt.hung(0.5), None]


def test_a_function_runs_in_the_callers_process_and_repeats_meet_other_orders():
    seen = []
    variants = {"mine": {"separator": lambda point, probe: seen.append(point.x.tobytes())}}
    found = lopviz.study("example:fence", variants, repeats=3, preset="paper")
    assert [(line["repeat"], line["value"]) for line in found.to_json()] == [(1, 7), (2, 7), (3, 7)]
    assert len(set(seen)) > 1
    assert found.profile("nodes") == {"mine": [(1, 1)]}
    assert "3 of 3" in str(found)


def test_ctrl_c_in_python_returns_what_there_is():
    calls = []

    def separate(point, probe):
        calls.append(point)

    def progress(done, total):
        if done >= 2:
            raise KeyboardInterrupt

    variants = {"mine": {"separator": separate}}
    found = lopviz.study("example:fence", variants, repeats=10_000, progress=progress)
    assert not found.complete
    assert 2 <= len(found.to_json()) < 10_000


@pytest.mark.skipif(sys.platform == "win32", reason="a child cannot be sent Ctrl-C alone")
def test_an_interrupted_study_keeps_what_it_has(tmp_path):
    waits = separator(
        tmp_path, "w", "while point.n > 6: print('busy'); __import__('time').sleep(1)"
    )
    words = ["study", "example:fence", "example:random-20", "example:m6", "--preset", "paper"]
    words += ["--variant", waits, "--json", "-o", tmp_path / "s.csv"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "lopviz", *words], cwd=ROOT, **pipes) as child:
        assert b"busy\n" in child.stderr  # reads up to that line
        assert "example:fence" in (tmp_path / "s.csv").read_text("utf-8"), "also if it is killed"
        child.send_signal(signal.SIGINT)
        out, _ = child.communicate(timeout=60)
    done, cut_short = map(json.loads, out.splitlines())
    assert (child.returncode, done["status"], cut_short["status"]) == (
        130,
        "optimal",
        "interrupted",
    )
    assert cut_short["value"] < cut_short["bound"]
    assert "interrupted" in (tmp_path / "s.csv").read_text("utf-8")


def test_a_batch_of_solve_outlives_a_process_that_dies(tmp_path, capsys):
    separator(tmp_path, "dies", "if point.n > 6: __import__('os')._exit(7)")
    words = ["example:random-20", "example:fence", "--preset", "paper", "--jobs", "2", "--json"]
    assert main(["solve", *words, "--separator", str(tmp_path / "dies.py")]) == 1
    out, err = capsys.readouterr()
    assert json.loads(out)["value"] == 7
    assert "example:random-20: its process ended with the exit status 7." in err
