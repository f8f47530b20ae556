import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lopviz
from lopviz.bands import Bands, Noise
from lopviz.polyhedra.cut import Cut
from lopviz.problem import InputError, Problem
from lopviz.solver.run import record
from lopviz.trace import file, store
from lopviz.trace.events import Reordering
from lopviz.trace.file import is_saved_run, load, save
from lopviz.trace.sentence import sentence
from lopviz.trace.trace import Trace
from tests.instances import paley

FORMAT_1 = Path(__file__).parent / "format-1"


def contents(thing):
    """Everything in an event or a problem as plain values, without the codec's help."""
    if isinstance(thing, np.ndarray):
        return thing.tolist()
    if isinstance(thing, tuple | list):
        return [contents(part) for part in thing]
    fields = getattr(thing, "__dataclass_fields__", None)
    return thing if fields is None else {name: contents(getattr(thing, name)) for name in fields}


def everything(trace):
    return contents([trace.problem, trace.solver_options, *trace.events()])


def wrong_and_right(point, probe):
    yield Cut(arcs=[(0, 1), (1, 0)], rhs=0)


RUNS = {
    "paper": lambda: lopviz.solve("example:random-20", preset="paper").trace,
    "fast": lambda: lopviz.solve("example:us-71").trace,
    "digraph": lambda: lopviz.solve("example:imports", preset="paper").trace,
    "long ladders": lambda: (
        lopviz.solve("example:m6", preset="paper", separators="odd-cycle").trace
    ),
    "refused": lambda: lopviz.solve("example:m6", preset="paper", separator=wrong_and_right).trace,
    "stopped": lambda: lopviz.solve(paley(11), time_limit=0).trace,
    "one node": lambda: lopviz.solve(Problem.from_matrix([[3]], ["<b>農 & 林"])).trace,
}


@pytest.fixture
def saved(tmp_path):
    save(lopviz.solve("example:m6", preset="paper").trace, tmp_path / "m6.lopviz")
    return tmp_path / "m6.lopviz"


@pytest.mark.parametrize("name", RUNS)
def test_a_run_reopens_whole(name, tmp_path):
    trace = RUNS[name]()
    save(trace, tmp_path / "run")
    assert is_saved_run(tmp_path / "run")
    assert everything(load(tmp_path / "run")) == everything(trace)


@pytest.mark.parametrize("path", sorted(FORMAT_1.glob("*.lopviz")), ids=lambda path: path.stem)
def test_runs_saved_in_format_1_open_for_good(path):
    """The files are never made again: a later format must read them as they are."""
    expected = json.loads((FORMAT_1 / "expected.json").read_text("utf-8"))[path.stem]
    trace = load(path)
    result = lopviz.Result(trace)
    report = json.loads(json.dumps(result.to_json())) | {"linearity": result.linearity}
    assert {key: report[key] for key in expected["result"]} == expected["result"]
    assert [event.lp_value for event in trace.rounds] == expected["lp_values"]
    assert [trace.point(k).fractional_arcs()[2].sum() for k in range(len(trace))] == pytest.approx(
        expected["fractional_sums"]
    )
    assert all(sentence(trace, index) for index in range(len(trace)))


def test_a_long_run_spills_to_disk_and_stays_whole(monkeypatch):
    in_memory = RUNS["paper"]()
    monkeypatch.setattr(store, "MEMORY_BUDGET", 20_000)
    spilled = Trace(in_memory.problem, in_memory.options)
    for event in in_memory.events():
        spilled.append(event)
    assert spilled.spilled and not in_memory.spilled
    assert everything(spilled) == everything(in_memory)


def test_every_truncation_and_altered_byte_is_refused_or_harmless(saved):
    whole, expected = saved.read_bytes(), everything(load(saved))
    for place in range(0, len(whole), 3):
        saved.write_bytes(whole[:place])
        with pytest.raises(InputError, match="not a whole saved run"):
            load(saved)
        saved.write_bytes(whole[:place] + bytes([whole[place] ^ 0x21]) + whole[place + 1 :])
        try:
            reopened = load(saved)
        except InputError:
            continue
        assert everything(reopened) == expected  # the byte was a date or the like


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"node": 7}, "unknown tree node"),
        ({"best": 9.0, "bound": 9.0}, "does not have the value"),
        ({"bound": 8.5}, "called optimal"),
        ({"bound": 7.0}, "below the best"),
        ({"dropped": np.array([10**6])}, "dropped rows"),
        ({"reordering": Reordering(0, np.zeros(6, int))}, "each node once"),
    ],
)
def test_a_well_packed_but_inconsistent_run_is_refused(saved, change, cause, monkeypatch):
    trace = load(saved)
    *earlier, last, end = trace.events()
    monkeypatch.setattr(trace, "events", lambda: [*earlier, replace(last, **change), end])
    save(trace, saved)
    with pytest.raises(InputError, match=cause):
        load(saved)


def with_header(path, **changes):
    with zipfile.ZipFile(path) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    entries["lopviz.json"] = json.dumps(json.loads(entries["lopviz.json"]) | changes)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)


def test_a_run_that_was_edited_and_packed_again_is_refused(saved):
    with_header(saved)
    assert load(saved).end.status == "optimal"
    with_header(saved, options={"seed": 7})
    with pytest.raises(InputError, match="altered since it was saved"):
        load(saved)


@pytest.mark.parametrize("options", [{"preset": 7}, {"before": [[0, 6]]}, {"before": 3}, None])
def test_a_run_with_unusable_options_is_refused(saved, options):
    with_header(saved, options=options)
    with pytest.raises(InputError, match="not a whole saved run"):
        load(saved)


def test_outside_programs_read_the_options_as_a_dict(saved):
    trace = load(saved)
    assert trace.options["preset"] == trace.solver_options.preset == "paper"
    assert json.loads(json.dumps(trace.options)).get("before") == []


def test_a_newer_format_is_refused(saved):
    with_header(saved, version=3)
    with pytest.raises(InputError, match=r"format 3.*newer lopviz"):
        load(saved)


def test_an_oversized_run_is_neither_read_nor_written(saved, monkeypatch):
    trace, before = load(saved), saved.read_bytes()
    monkeypatch.setattr(file, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="more than the limit"):
        load(saved)
    with pytest.raises(InputError, match="too large"):
        save(trace, saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def test_a_reopened_run_can_be_solved_again(saved):
    trace = load(saved)
    again = record(trace.problem, trace.solver_options)
    assert again.curves().lp_value.tolist() == trace.curves().lp_value.tolist()


def test_the_work_on_a_run_reopens_with_it(saved):
    trace, other = load(saved), lopviz.read("example:fence")
    lopviz.Result(trace).bands(samples=4)
    done = {"order": np.arange(6)[::-1], "compared": ("Fence", other), "closest": True}
    trace.work = replace(trace.work, workspace="Inspect", page="Compare", cursor=2, node=5, **done)
    save(trace, saved)
    assert contents(load(saved).work) == contents(trace.work)


@pytest.mark.parametrize(
    "wrong",
    [
        {"cursor": 99},
        {"node": 6},
        {"order": np.zeros(6, int)},
        {"order": np.arange(5)},
        {"bands": (Bands(Noise(samples=1), np.zeros((1, 6), int), np.ones(1), 1, ""),)},
        {"bands": (Bands(Noise(samples=2), np.arange(6)[None], np.ones(1), 1, ""),)},
    ],
)
def test_work_that_does_not_fit_its_run_is_refused(saved, wrong):
    trace = load(saved)
    trace.work = replace(trace.work, **wrong)
    save(trace, saved)
    with pytest.raises(InputError, match="work saved with it"):
        load(saved)
