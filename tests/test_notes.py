import copy
import json
import pickle

import pytest

from lopviz import formats
from lopviz.notes import InputError, Note, NoteKind, Remedy, as_flags, as_keywords
from lopviz.problem import Problem
from lopviz.source import ReadOptions, Source, SourceKind, TableKind

NOTE = Note("“{--a}”: use ", Remedy(sheet="T 1"), ".", kind=NoteKind.OTHER_TABLES, warning=True)


def through_json(value):
    return type(value).from_json(json.loads(json.dumps(value.to_json())))


@pytest.mark.parametrize(
    "carry", [through_json, copy.deepcopy, lambda note: pickle.loads(pickle.dumps(note))]
)
def test_a_note_keeps_its_facts(carry):
    note = carry(NOTE)
    assert note == '“{--a}”: use --sheet "T 1".'
    assert (note.kind, note.warning) == (NoteKind.OTHER_TABLES, True)
    assert note.remedies == (Remedy(sheet="T 1"),)


def test_each_door_words_the_remedy_and_nothing_else():
    python = NOTE.worded(as_keywords)
    assert python == "“{--a}”: use sheet='T 1'."
    assert python.warning and python.worded(as_flags) == NOTE


def test_an_error_keeps_its_remedy_in_another_error_and_another_process():
    error = pickle.loads(pickle.dumps(InputError("x: ", InputError("Use ", Remedy(range="A1:B2")))))
    assert str(error) == "x: Use --range A1:B2"
    assert str(error.worded(as_keywords)) == "x: Use range='A1:B2'"


def test_plain_strings_are_notes_and_no_warnings():
    problem = Problem.from_matrix([[0]], notes=["Mine.", NOTE])
    assert problem.notes == ("Mine.", NOTE)
    assert problem.warnings == (NOTE,)


def test_a_source_survives_json():
    options = ReadOptions(sheet="2015", columns="a,b", transpose=True)
    source = Source("t.xlsx", options, SourceKind.TABLE, TableKind.USE, "2015")
    assert through_json(source) == source
    assert through_json(Source()) == Source()


def test_what_a_later_version_adds_is_passed_over():
    options = {"format": "new", "new": 1, "sheet": "S"}
    source = Source.from_json({"file": "f", "kind": "new", "new": 1, "options": options})
    assert source == Source("f", ReadOptions(sheet="S"))
    assert Note.from_json({"parts": ["Hm."], "kind": "new", "new": 1}).kind is NoteKind.REMARK


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (",a,b\na,0,1\nb,2,0\n", SourceKind.TABLE),
        ("2\n0 1\n2 0\n", SourceKind.MATRIX),
        ("from,to\na,b\n", SourceKind.DIGRAPH),
        ("# NUMBER ALTERNATIVES: 2\n3: 1,2\n", SourceKind.BALLOTS),
    ],
)
def test_a_problem_knows_its_source(tmp_path, text, kind):
    (file := tmp_path / "f.txt").write_text(text)
    source = formats.read(file, transpose=True).source
    assert (source.file, source.kind) == (str(file), kind)
    assert source.options == ReadOptions(transpose=True)
