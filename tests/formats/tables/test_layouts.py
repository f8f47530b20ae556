import csv

import numpy as np
import pytest

from lopviz.formats import candidates, read, read_series
from tests.formats import layouts
from tests.formats.layouts import FLOWS, LAYOUTS, NAMES, OUTPUT, N, flows, full, table
from tests.formats.saving import save
from tests.oracle import best_value


def notes(problem):
    return " ".join(problem.notes)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_each_layout_gives_the_same_sectors(layout, opened):
    problem = opened(layout())
    labels, codes = LAYOUTS[layout]
    assert problem.kind == "matrix"
    assert list(problem.labels) == labels
    assert problem.matrix.tolist() == FLOWS.tolist()
    assert problem.codes == (codes and tuple(codes))


def test_each_layout_is_found_on_its_sheet_of_one_workbook(tmp_path):
    sheets = {
        layout.__name__[:31]: layout() for layout in LAYOUTS if layout is not layouts.no_corner
    }
    series = read_series(save(tmp_path / "book.xlsx", sheets))
    assert sorted(found.sheet for found, _ in series) == sorted(sheets)
    for found, problem in series:
        assert problem.matrix.tolist() == FLOWS.tolist(), found.sheet


@pytest.mark.parametrize(
    "name",
    [
        "margins",
        "margins_in_another_language",
        "shuffled_columns",
        "eurostat",
        "destatis",
        "oecd",
        "e_stat",
        "long_eurostat",
    ],
)
def test_total_output_is_kept(name, opened):
    assert opened(getattr(layouts, name)()).output.tolist() == OUTPUT


def test_a_total_of_the_sectors_alone_is_not_output(opened):
    assert opened(layouts.totals_in_another_language()).output is None


def test_a_total_that_does_not_add_up_is_still_no_sector(opened):
    rows = layouts.margins()
    rows[N + 1][1:] = [1] * (N + 4)
    assert opened(rows).n == N


def test_notes_say_what_was_read_and_left(opened):
    rows = layouts.margins()
    rows[1][2], rows[2][1], rows[3][1] = "...", "", -4
    said = notes(opened(rows))
    assert "7 sectors from the range B2:H8" in said
    assert "1 cell “...” and 1 cell empty" in said
    assert "1 negative cell, kept: B4" in said
    assert "Left out 3 rows: “Total”, “Imports”" in said
    assert "Left out 4 columns: “Total”, “Households”" in said


def test_labels_that_were_paired_by_guess_are_named(opened):
    assert "“Steel” with “Iron”" in notes(opened(layouts.misspelt()))
    assert "paired by position" in notes(opened(layouts.names_differ_throughout()))


@pytest.mark.parametrize(
    ("text", "words", "cells"),
    [
        (",a,b,c\na,1,2,3\nb,4,5,6\nz,7,8,0", "“z” and the column “c” differ", "B2:D4"),
        ("0,1,2,3\n1,1,2,3\n2,4,5,6\n3,7,8,0", "if they are labels", "B2:D4"),
    ],
)
def test_a_doubtful_edge_names_the_range_of_the_other_reading(text, words, cells, opened):
    assert any(words in note and f"--range {cells}" in note for note in opened(text).notes)
    assert opened(text, range=cells).matrix.tolist() == [[1, 2, 3], [4, 5, 6], [7, 8, 0]]


def stacked_under_one_header():
    rows = [["Year", "Name", "Origin", *NAMES, "Exports"]]
    for seed, (year, origin) in enumerate(
        [(2000, "Domestic"), (2000, "Imports"), (2001, "Domestic")]
    ):
        rows += [
            [year, name, origin, *row, 5] for name, row in zip(NAMES, flows(seed), strict=True)
        ]
    return rows


def stacked_with_headers():
    parts = (
        [
            [f"Table for the year {seed}"],
            *table([layouts.COLUMNS], [layouts.ROWS], full(flows(seed))),
            [],
        ]
        for seed in range(3)
    )
    return [row for part in parts for row in part]


def stacked_with_numbers():
    serial = range(1, N + 1)
    return [
        row for seed in range(3) for row in [*table([serial], [serial], flows(seed).tolist()), []]
    ]


def side_by_side():
    return table([NAMES * 3], [NAMES], np.hstack([flows(seed) for seed in range(3)]).tolist())


def long_by_year():
    return layouts.long_eurostat([2020, 2021, 2022])


@pytest.mark.parametrize(
    "layout",
    [
        stacked_under_one_header,
        stacked_with_headers,
        stacked_with_numbers,
        side_by_side,
        long_by_year,
    ],
)
def test_of_several_tables_the_first_is_read_and_the_others_named(layout, tmp_path):
    path = save(tmp_path / "many.csv", layout())
    first, offered = read(path), candidates(path)
    assert first.matrix.tolist() == FLOWS.tolist()
    assert [candidate.n for candidate in offered] == [N] * 3
    for seed, candidate in enumerate(offered):
        assert read(path, **candidate.options).matrix.tolist() == flows(seed).tolist()
        assert (candidate.remedy in first.notes[-1].remedies) == (seed > 0)


def test_stacked_tables_have_titles_and_their_own_output(tmp_path):
    path = save(tmp_path / "many.csv", stacked_under_one_header())
    assert [c.title for c in candidates(path)] == [
        "2000, Domestic",
        "2000, Imports",
        "2001, Domestic",
    ]
    found, problem = read_series(save(path, stacked_with_headers()))[2]
    assert found.title == "Table for the year 2"
    assert problem.output.tolist() == full(flows(2))[-1][:N]


def test_eurostats_tab_separated_layout_has_a_table_a_year(opened):
    records = layouts.long_eurostat([2020, 2021])[1:]
    lines = ["unit,induse,prod_na,geo\\TIME_PERIOD\t2020 \t2021 "] + [
        f"{','.join(a[:4])}\t{a[5] or ':'} {a[6]}\t{b[5] or ':'} "
        for a, b in zip(records[::2], records[1::2], strict=True)
    ]
    for text in ("\n".join(lines), "\n".join(["Symmetric tables", *lines])):
        assert opened(text, sheet="2021").matrix.tolist() == flows(1).tolist()


def test_regions_that_repeat_the_sectors_are_matched_by_both_labels(opened):
    values = np.random.default_rng(1).integers(1, 99, (6, 6))
    swapped = values[:, [3, 4, 5, 0, 1, 2]].tolist()
    sectors = NAMES[:3] * 2
    rows = table(
        [["South", "", "", "North", "", ""], sectors],
        [["North"] * 3 + ["South"] * 3, sectors],
        swapped,
    )
    problem = opened(rows)
    assert problem.labels[2:4] == ("Food products (North)", "Farming (South)")
    assert problem.matrix.tolist() == values.tolist()


def test_repeated_labels_are_kept_apart_and_reported(opened):
    problem = opened(",a,b,a\na,1,2,3\nb,4,5,6\na,7,8,10\n")
    assert problem.labels == ("a", "b", "a (2)")
    assert problem.matrix[2].tolist() == [7, 8, 10]
    assert "not merged: “a”" in notes(problem)


def test_repeated_records_are_added_and_reported(opened):
    problem = opened([*layouts.long(), ["Steel", "Mining", 5]])
    assert problem.matrix[3, 1] == FLOWS[3, 1] + 5
    assert "“Steel” to “Mining”" in notes(problem)


def test_a_sector_that_only_uses_stays_in_a_long_table_without_zeros(opened):
    records = [r for r in layouts.long_without_header_or_zeros() if r[0] != "Services"]
    assert opened(records).total == FLOWS[:-1].sum() - FLOWS[:-1].trace()


def test_names_come_from_a_list_on_another_sheet(tmp_path):
    sheets = {"Key": [["Sectors"], *enumerate(NAMES, 1)], "Flows": layouts.numbered()}
    problem = read(save(tmp_path / "book.xlsx", sheets), sheet="flows")
    assert (list(problem.labels), list(problem.codes)) == (NAMES, layouts.COUNTED)


@pytest.mark.parametrize("cells", ["B2:H8", "A1:H8"])
def test_a_range_may_take_in_the_labels(cells, opened):
    assert opened(layouts.shuffled_columns(), range=cells).matrix.tolist() == FLOWS.tolist()


def test_a_range_overrules_the_search(opened):
    part = opened(layouts.eurostat(), range="E8:G10")
    assert part.labels == tuple(NAMES[2:5])
    assert part.matrix.tolist() == FLOWS[2:5, 2:5].tolist()
    assert opened(layouts.margins(), range="B2:I9").labels[-1] == "Total"


LABELS = {
    "none": None,
    "letters": list("abcdefgh"),
    "from 0": list(range(8)),
    "from 1": list(range(1, 9)),
    "like codes": ["P1", "P3", "D1", "V1", "V2", "T1", "F10", "B1G"],
    "like margins": ["Input", "Total", "Imports", "Output", "Households", "Final", "x", "NA"],
    "like numbers": ["1", "01", "1.0", "1e3", "-1", "1.10", "1.1", "0"],
    "like each other": ["a", "A", "C", "C++", "C#", "a.", "=1+1", "@"],
}


@pytest.mark.parametrize("kind", LABELS)
def test_no_clean_matrix_loses_a_sector_to_chance(kind, opened):
    rng = np.random.default_rng(5)
    for trial in range(150):
        n = 1 + trial % 8
        matrix = rng.integers(-(trial % 3 == 0), [2, 4, 9, 101, 3][trial % 5], (n, n))
        matrix = matrix + matrix.T if trial % 7 == 0 else matrix
        labels = LABELS[kind] and LABELS[kind][:n]
        rows = table([labels], [labels], matrix.tolist()) if labels else matrix.tolist()
        problem = opened(rows)
        assert problem.matrix.tolist() == matrix.tolist(), rows
        assert not labels or list(problem.labels) == list(map(str, labels))


def test_published_tables(shared):
    folder = shared / "tables"
    with (folder / "expected.tsv").open(encoding="utf-8") as stream:
        expected = list(csv.DictReader(stream, delimiter="\t"))
    assert expected
    for row in expected:
        sheet = None if row["sheet"] == "-" else row["sheet"]
        offered = candidates(folder / row["file"], sheet=sheet)
        (found,) = [c for c in offered if (c.range or "-") == row["range"]]
        problem = read(
            folder / row["file"], sheet=sheet, range=None if found.first else found.range
        )
        assert problem.n == int(row["n"])
        assert problem.total == pytest.approx(float(row["total"]), rel=1e-8)
        with (folder / "blocks" / row["file"]).with_suffix(".csv").open(encoding="utf-8") as stream:
            block = np.array([line[1:] for line in csv.reader(stream)][1:], float)
        assert problem.matrix == pytest.approx(block, rel=1e-6, abs=1e-6)
        if problem.n <= 15:
            assert best_value(problem.matrix) == pytest.approx(float(row["value"]), rel=1e-8)
