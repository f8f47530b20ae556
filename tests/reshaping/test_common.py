import numpy as np
import pytest

import lopviz
from lopviz.analysis.reshaping.codes import ISIC_3, ISIC_4, NAICS, codings
from lopviz.analysis.reshaping.common import propose
from tests.formats.saving import save
from tests.reshaping.economies import command, economy, rows_of, summing

pytestmark = pytest.mark.filterwarnings("ignore::lopviz.InputWarning")


def coded(codes, word="left", seed=0):
    return economy([f"{word} {code}" for code in codes.split()], codes.split(), seed)


def joined(left, right):
    """The proposal's groups of more than one sector a side, as codes."""
    groups = propose(coded(left), coded(right, "right")).groups.values()
    codes = [[" ".join(label.split()[1] for label in side) for side in sides] for sides in groups]
    return [" = ".join(sides) for sides in codes if " " in "".join(sides)]


@pytest.mark.parametrize(
    "code", ["C10-C12", "10T12", "D10T12", "CPA_C10-12", "C10_12", "c10 – c12", "C10+C11+C12"]
)
def test_spellings_of_a_range(code):
    assert codings([code])[0].covers[0][0][0] == 100_000
    assert codings([code])[0].covers[0][-1][1] == 130_000


@pytest.mark.parametrize(
    ("codes", "classification"),
    [
        ("A01 B C10-C12 D35 R_S", ISIC_4),
        ("AtB C D15t16 E F", ISIC_3),
        ("C01T05 C10T14 C15T16 C40T41 C45", ISIC_3),
        ("A B C D E F G H I J K L M N O P Q", ISIC_3),
        ("111CA 211 22 3361MV GSLE", NAICS),
        ("1 2 3 4 5 6", None),
        ("S01 S02 S03 S04 S05", None),
        ("Farms Mines", None),
    ],
)
def test_the_classification_is_told_from_the_codes(codes, classification):
    assert next((each.classification for each in codings(codes.split())), None) is classification


@pytest.mark.parametrize(
    ("left", "right", "groups"),
    [
        (
            "A01 A02 B C10-C12",
            "D01T02 D05T06 D07T09 D10T12",
            ["A01 A02 = D01T02", "B = D05T06 D07T09"],
        ),
        ("A01 C10-C11 C12-C13 C14", "01 10 11T12 13T14", ["C10-C11 C12-C13 C14 = 10 11T12 13T14"]),
        (
            "CPA_K64 CPA_L68A CPA_L68B CPA_R93 CPA_S94",
            "K64 L68 R_S",
            ["CPA_L68A CPA_L68B = L68", "CPA_R93 CPA_S94 = R_S"],
        ),
        ("A01 C10.1 C10.2-3 C11", "A01 C10 C11", ["C10.1 C10.2-3 = C10"]),
        (
            "111CA 113FF 311FT 321 HS 524",
            "11 31G FIRE",
            ["111CA 113FF = 11", "311FT 321 = 31G", "HS 524 = FIRE"],
        ),
        (
            "1111A0 112120 311111 441000 452000",
            "111CA 31-33 44-45",
            ["1111A0 112120 = 111CA", "441000 452000 = 44-45"],
        ),
    ],
)
def test_overlapping_codes_are_joined(left, right, groups):
    assert joined(left, right) == groups


def test_nothing_is_proposed_across_classifications_or_within_one():
    common = propose(coded("A01 B C10-C12 C17 F"), coded("AtB C D15t16 D17t19 F", "right"))
    assert not common and common.notes[0].warning and "Rev. 3" in common.notes[0]
    assert not propose(coded("A01 B C10-C12"), coded("A01 B C10-C12 F", "right"))


def test_bare_numbers_need_names_that_agree():
    fine = economy(["Crops", "Forestry", "Food", "Drinks"], ["01", "02", "10", "11"])
    assert propose(fine, economy(["Crops and forestry", "Food and drinks"], ["01T02", "10T12"]))
    assert not propose(fine, economy(["Banking", "Schools"], ["01T02", "10T12"]))


def test_a_skipped_division_goes_with_the_code_before_it_and_is_a_warning():
    rest = "B C D E F G H I J K L M N O P Q"
    common = propose(coded(f"A01 A03 {rest}"), coded(f"A01 A02 A03 {rest}", "right"))
    assert common.groups == {"left A01": (("left A01",), ("right A01", "right A02"))}
    assert common.notes[0].warning and "“A02”" in common.notes[0]


FINE, COARSE = (
    coded("A01 A02 B C10-C12 F G", seed=1),
    coded("01T02 05T06 07T09 10T12 41T43 45T47", "right"),
)


@pytest.fixture
def files(tmp_path):
    return save(tmp_path / "a.csv", rows_of(FINE)), save(tmp_path / "b.csv", rows_of(COARSE))


def test_python_solves_both_again_with_their_questions():
    found = lopviz.compare(*(lopviz.solve(each, coefficients=True) for each in (FINE, COARSE)))
    assert found.n == 5 and found.groups["left B"] == [["left B"], ["right 05T06", "right 07T09"]]
    for result, table, groups in zip(
        found.results, (FINE, COARSE), ("aabcde", "abbcde"), strict=True
    ):
        S = summing(groups)
        assert np.allclose(result.problem.matrix, S @ table.matrix @ S.T / (S @ table.output))


def test_groups_made_by_hand_are_kept():
    found = lopviz.compare(lopviz.solve(FINE, aggregate={"Rest": ["F", "G"]}), COARSE)
    assert found.n == 4 and found.groups["Rest"][1] == ["right 41T43", "right 45T47"]


def test_a_sector_left_out_takes_its_group_from_both():
    found = lopviz.compare(lopviz.solve(FINE, leave_out=["A02"]), COARSE)
    assert [result.problem.n for result in found.results] == [4, 4] and found.n == 4
    assert any("whole group" in note for note in found.notes)


def test_the_proposal_is_written_corrected_and_read_back(files, tmp_path, capsys):
    path = tmp_path / "groups.csv"
    proposed = command(capsys, "compare", *files, "--save-groups", path)
    same = command(capsys, "compare", *files, "--aggregate", path)
    assert proposed["n"] == 5 and same["orders"] == proposed["orders"]
    text = path.read_text("utf-8-sig")
    path.write_text(text.replace(",left G\n", ",left F\n"))
    assert command(capsys, "compare", *files, "--aggregate", path)["n"] == 4
    path.write_text(text.replace("left A02,right 01T02", "left A02,left B"))
    assert "do not hold the same" in lopviz.compare(*files, aggregate=path).notes[0]


def test_a_saved_run_is_compared_with_a_table_on_either_side(files, tmp_path, capsys):
    run = tmp_path / "run.lopviz"
    command(capsys, "solve", files[0], "--coefficients", "--trace", run)
    expected = command(capsys, "compare", *files, "--coefficients")["linearity"]
    assert command(capsys, "compare", run, files[1])["linearity"] == expected
    assert command(capsys, "compare", files[1], run)["linearity"] == pytest.approx(expected[::-1])


def test_australia_and_the_uk(shared, capsys):
    files = [
        shared / "tables" / n for n in ("wiod_AUS_NIOT_nov16.xlsx", "oecd_GBR2018_domimp.xlsx")
    ]
    said = command(capsys, "compare", *files)
    assert said["n"] == 42 and [len(side) for side in said["unmatched"]] == [1, 0]
    assert len(said["groups"]["Mining and quarrying"][1]) == 3
    assert command(capsys, "compare", *files, "--no-common")["n"] == 16
