"""The commands under the shells, pipes and terminals of other systems, which are simulated."""

import ctypes
import errno
import io
import json
import os
import re
import sys
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock

import pytest

import lopviz
from lopviz.cli import launcher, main, terminal
from lopviz.cli.streams import guarded_streams

CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
TABLE = ",{0},b,c\n{0},0,9,1\nb,2,0,8\nc,3,0,0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("x1.csv", "x2.csv"):
        Path(name).write_text(TABLE.format("a*"), "utf-8")


def files_solved(capsys, *words):
    assert main([*words, "--json"]) == 0
    return [json.loads(line)["file"] for line in capsys.readouterr().out.splitlines()]


def test_wildcards_are_expanded_for_every_kind_of_command(capsys):
    Path("~$x1.csv").write_bytes(b"\0")  # as Excel leaves it
    assert files_solved(capsys, "solve", "*.csv") == ["x1.csv", "x2.csv"]
    assert files_solved(capsys, "study", "--root-only", "x?.csv") == ["x1.csv", "x2.csv"]
    assert files_solved(capsys, "info", "?2.csv") == ["x2.csv"]
    assert main(["compare", "--json", "x*.csv"]) == 0
    assert json.loads(capsys.readouterr().out)["files"] == ["x1.csv", "x2.csv"]


def test_home_is_expanded_and_brackets_and_the_values_of_options_are_not(capsys, monkeypatch):
    Path("io [2020]").mkdir()
    Path("x1.csv").rename("io [2020]/a.csv")
    Path("another").touch()  # which a* would match
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(Path.cwd()))
    assert main(["solve", "--before", "c", "a*", "~/io [2020]/*.csv", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert Path(report["file"]) == Path("io [2020]/a.csv").absolute()
    assert report["order"].index("c") < report["order"].index("a*")


def test_a_wildcard_without_a_match_is_told_of_and_stops_no_other_file(capsys):
    assert main(["solve", "*.xlsx", "x1.csv"]) == 2
    out, err = capsys.readouterr()
    assert "optimal" in out
    assert err.startswith("*.xlsx: The file cannot be read: no file matches that.\n")


@pytest.mark.parametrize(
    ("encoding", "label"), [("cp1252", r"\u0141ód\u017a"), ("cp852", "Łódź"), ("ascii", r"\u0141")]
)
def test_a_narrow_pipe_gets_our_signs_in_ascii(monkeypatch, encoding, label):
    Path("t.csv").write_text(",Łódź,b\nŁódź,0,-9\nb,-2,0\n", "utf-8")
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2))
    monkeypatch.setattr(sys, "stdout", out)
    monkeypatch.setattr(sys, "stderr", err)
    assert [main(["solve", "t.csv"]), main(["solve", "t.csv", "--leave-out", "≤"])] == [0, 2]
    with pytest.raises(SystemExit):
        main(["study", "--help"])
    said = out.buffer.getvalue().decode(encoding)
    assert "-2 of -11" in said
    assert "N - 1" in said
    assert label in said
    assert re.search('[“"]<=[”"]', err.buffer.getvalue().decode(encoding))


@pytest.mark.parametrize(
    "words",
    ["solve t.csv --ranges", "info t.csv", "compare t.csv x1.csv", "solve t.csv --before b \x9bb"],
)
def test_no_label_commands_the_terminal(capsys, words):
    Path("t.csv").write_text(TABLE.format("\x1b[2J\x9bFarms"), "utf-8")
    main(words.split(" "))
    said = "".join(capsys.readouterr())
    assert r"\x9b" in said
    assert not CONTROL.search(said)


def test_nor_does_one_in_the_bar_in_a_warning_or_in_an_error(capsys, monkeypatch):
    monkeypatch.setattr(terminal, "_BAR_AFTER", -1)
    with guarded_streams(), closing(terminal.TerminalMonitor()) as monitor:
        monitor.shown = True
        monitor.progress(1, 2, "\x1b]0;title\x07")
        monitor._bar.refresh()
    assert "\r\\x1b]0;title\\x07" in capsys.readouterr().err
    with pytest.raises(lopviz.InputError, match=r"\\x1bc"):
        lopviz.read("\x1bc.csv")
    with pytest.warns(UserWarning, match=r"\\x1bc") as caught:
        lopviz.notes.warn_caller("\x1bc")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("code", "status"), [(errno.EINVAL, 0), (errno.ENOSPC, 2)])
def test_a_closed_pipe_on_windows_and_a_full_disk_give_no_traceback(
    capsys, monkeypatch, code, status
):
    class Refusing(io.StringIO):
        def write(self, text):
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(sys, "stdout", Refusing())
    assert main(["info", "x1.csv"]) == status
    assert capsys.readouterr().err.count("\n") == (1 if status else 0)


def test_commands_work_without_any_streams(monkeypatch):
    for name in ("stdout", "stderr", "__stderr__"):
        monkeypatch.setattr(sys, name, None)
    assert main(["study", "x1.csv", "-o", "study.csv"]) == 0
    assert "optimal" in Path("study.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("word", "status", "said"),
    [("none.csv", 2, "no file or command"), ("--wrong", 2, "--wrong"), ("examples", 0, "")],
)
def test_the_launcher_without_a_console_says_what_went_wrong_in_a_box(
    monkeypatch, word, status, said
):
    monkeypatch.setattr(ctypes, "windll", windows := Mock(), raising=False)
    monkeypatch.setattr(launcher, "sys", Mock(platform="win32", stderr=None))
    monkeypatch.setattr(sys, "argv", ["lopviz-window", word])
    assert launcher.main() == status
    boxes = [call.args[1] for call in windows.user32.MessageBoxW.call_args_list]
    assert [said in text for text in boxes] == ([True] if said else [])


def test_a_name_that_a_saved_run_cannot_have_is_refused_before_solving(capsys):
    assert main(["solve", "x1.csv", "--trace", "run.xlsx"]) == 2
    assert capsys.readouterr().out == ""
