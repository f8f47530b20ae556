"""Files and cores on other systems, which are simulated."""

import ctypes
import os
from pathlib import Path
from unittest.mock import Mock

import pytest

from lopviz import InputError, files, machine


@pytest.mark.parametrize("refusals", [2, 99])
def test_windows_may_hold_a_file_for_a_moment_or_for_long(tmp_path, monkeypatch, refusals):
    (path := tmp_path / "table.xlsx").write_bytes(b"old")
    tries = []

    def replace(draft, target):
        tries.append(target)
        if len(tries) <= refusals:
            raise PermissionError(13, "Access is denied")
        os.replace(draft, target)  # noqa: PTH105

    def write():
        with files.write_atomically(path) as stream:
            stream.write(b"new")

    monkeypatch.setattr(files, "sys", Mock(platform="win32"))
    monkeypatch.setattr(Path, "replace", replace)
    if refusals == 2:
        write()
    else:
        with pytest.raises(InputError, match=r"table\.xlsx: it is open in another program"):
            write()
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [
        b"new" if refusals == 2 else b"old"
    ]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="the system has no named pipes")
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    with pytest.raises(InputError, match="not a file"), files.write_atomically(path):
        pass
    assert path.is_fifo()


@pytest.mark.parametrize(
    ("gigabytes", "limits", "cores"),
    [
        (64, {"cpu.max": "max 100000", "memory.max": "max"}, 16),
        (7, {}, 8),
        (64, {"cpu.max": "300000 100000"}, 3),
        (64, {"memory.max": "500000000"}, 1),
    ],
)
def test_no_more_processes_than_the_memory_and_a_container_allow(
    tmp_path, monkeypatch, gigabytes, limits, cores
):
    def installed(kilobytes):
        kilobytes.contents.value = gigabytes * 2**20

    for name, text in limits.items():
        (tmp_path / name).write_text(text)
    windows = Mock(**{"kernel32.GetPhysicallyInstalledSystemMemory": installed})
    monkeypatch.setattr(ctypes, "windll", windows, raising=False)
    monkeypatch.setattr(machine, "sys", Mock(platform="win32"))
    monkeypatch.setattr(machine, "os", Mock(sched_getaffinity=None, cpu_count=lambda: 24))
    monkeypatch.setattr(machine, "_CONTAINER", tmp_path)
    assert machine.usable_cores() == cores
