import numpy as np
import pytest

import lopviz
from lopviz import InputError, Problem
from lopviz.problem import MAX_SECTORS, Level
from tests.formats.saving import save
from tests.reshaping.economies import command, economy, flows, output_of, refusal, rows_of

pytestmark = pytest.mark.filterwarnings("ignore::lopviz.InputWarning")

REGIONS, CODES = ["AUS", "DEU", "FRA"], ["A01", "B", "C10T12", "F"]
NAMES = ["Crop growing", "Mining and quarrying", "Food products", "Construction work"]
Z = flows(12)
X, Z4 = output_of(Z), Z.reshape(3, 4, 3, 4)
LINES = [
    (region, code, name) for region in REGIONS for code, name in zip(CODES, NAMES, strict=True)
]


def laid_out(stubs, heads, final, output):
    """`stubs` and `heads` give what a sector is called beside its row and above its column."""
    width = len(stubs(*LINES[0]))
    columns = [*(heads(*line) for line in LINES), *map(final, REGIONS)]
    rows = [[*[""] * width, *header] for header in zip(*columns, strict=True)]
    rows += [[*stubs(*line), *row, 5, 6, 7] for line, row in zip(LINES, Z.tolist(), strict=True)]
    return [*rows, [*output, *X.tolist()]]


LAYOUTS = {
    "ICIO": laid_out(
        lambda r, c, n: [f"{r}_{c}"], lambda r, c, n: [f"{r}_{c}"], lambda r: [f"{r}_HFCE"], ["OUT"]
    ),
    "FIGARO": laid_out(
        lambda r, c, n: [f"{r}_CPA_{c}"],
        lambda r, c, n: [f"{r}_CPA_{c}"],
        lambda r: [f"{r}_P3_S14"],
        ["Total output"],
    ),
    "WIOD": laid_out(
        lambda r, c, n: [c, n, r, f"r{CODES.index(c) + 1}"],
        lambda r, c, n: [c, n, r, f"c{CODES.index(c) + 1}"],
        lambda r: ["CONS_h", "Final consumption expenditure by households", r, "c57"],
        ["GO", "Output at basic prices", "TOT", "r73"],
    ),
    "EXIOBASE": laid_out(
        lambda r, c, n: [r, n],
        lambda r, c, n: [r, n],
        lambda r: [r, "Final consumption expenditure by households"],
        ["", "Total output"],
    ),
}


@pytest.fixture
def world(tmp_path):
    return save(tmp_path / "world.csv", LAYOUTS["WIOD"])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_way_is_that_of_plain_numpy(tmp_path, layout):
    table = lopviz.read(save(tmp_path / "world.csv", LAYOUTS[layout]))
    sectors = {"ICIO": CODES, "FIGARO": [f"CPA_{code}" for code in CODES]}.get(layout, NAMES)
    for asked, labels, matrix, output in (
        ({"region": "deu"}, sectors, Z4[1, :, 1], X[4:8]),
        ({"by": "region"}, REGIONS, Z4.sum(axis=(1, 3)), X.reshape(3, 4).sum(axis=1)),
        ({"by": "sector"}, sectors, Z4.sum(axis=(0, 2)), X.reshape(3, 4).sum(axis=0)),
    ):
        found = lopviz.solve(table, coefficients=True, **asked).problem
        assert list(found.labels) == labels and found.levels is None
        assert np.array_equal(found.output, output) and np.allclose(found.matrix, matrix / output)
        assert layout != "WIOD" or found.codes == (None if labels is REGIONS else tuple(CODES))


def test_a_frame_with_two_levels():
    pandas = pytest.importorskip("pandas")
    index = pandas.MultiIndex.from_product([REGIONS, NAMES], names=["region", "sector"])
    frame = pandas.DataFrame(Z, index, index)
    for each in (frame, frame.swaplevel().swaplevel(axis=1)):
        result = lopviz.solve(each, by="region")
        assert np.array_equal(result.problem.matrix, Z4.sum(axis=(1, 3)))
        assert sorted(result.ordered_keys) == REGIONS


def test_groups_of_regions_and_of_sectors(world, tmp_path):
    groups = save(
        tmp_path / "map.csv", [["DEU", "EU"], ["FRA", "EU"], ["A01", "Raw"], ["B", "Raw"]]
    )
    R, S = np.array([[1, 0, 0], [0, 1, 1]]), np.array([[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    both = np.kron(R, S) @ Z @ np.kron(R, S).T
    whole = lopviz.solve(world, aggregate=groups).problem
    assert np.array_equal(whole.matrix, both) and whole.labels[3] == "Raw (EU)"
    union = lopviz.solve(world, aggregate=groups, region="EU").problem
    assert np.array_equal(union.matrix, both[3:, 3:]) and union.labels == ("Raw", *NAMES[2:])
    assert np.array_equal(union.output, (np.kron(R, S) @ X)[3:])
    trade = lopviz.solve(world, by="region", aggregate={"EU": ["DEU", "FRA"]}).problem
    assert np.array_equal(trade.matrix, R @ Z4.sum(axis=(1, 3)) @ R.T)


def test_regions_with_sectors_of_their_own_are_a_warning():
    levels = [Level("N", "Farms"), Level("N", "Mines"), Level("S", "Farms"), Level("S", "Pits")]
    table = Problem.from_matrix(flows(4), levels=tuple(levels))
    assert "“Mines” and “Pits”" in lopviz.solve(table, by="sector").problem.warnings[0]


def test_refusals_name_the_cause(world, tmp_path, capsys):
    assert "“AUS”, “DEU” and “FRA”" in refusal(capsys, "solve", world, "--region", "GER")
    assert "choose one" in refusal(capsys, "solve", world, "--region", "DEU", "--by", "region")
    national = save(tmp_path / "one.csv", rows_of(economy()))
    assert "needs a multi-regional" in refusal(capsys, "solve", national, "--by", "sector")


def test_a_saved_run_can_be_asked_for_another_region(world, tmp_path, capsys):
    run = tmp_path / "run.lopviz"
    first = command(capsys, "solve", world, "--by", "sector", "--trace", run)
    world.unlink()
    assert command(capsys, "solve", run)["value"] == first["value"]
    assert np.array_equal(lopviz.solve(run, region="FRA").problem.matrix, Z4[2, :, 2])
    assert command(capsys, "info", run, "--as-read")["regions"] == REGIONS


def test_regions_are_compared_with_each_other_and_with_a_country(world, tmp_path, capsys):
    said = command(capsys, "compare", world, world, "--region-a", "AUS", "--region-b", "FRA")
    orders = [lopviz.solve(world, region=region).order for region in ("AUS", "FRA")]
    assert said["orders"] == orders and orders[0] != orders[1]
    national = save(tmp_path / "one.csv", rows_of(economy(NAMES, CODES)))
    assert command(capsys, "compare", national, world, "--region", "FRA")["orders"][1] == orders[1]


def test_every_year_is_reshaped(tmp_path, capsys):
    later = [[2 * c if isinstance(c, float) and c > 50 else c for c in r] for r in LAYOUTS["ICIO"]]
    path = save(tmp_path / "years.xlsx", {"2000": LAYOUTS["ICIO"], "2001": later})
    asked = {"region": "DEU", "aggregate": {"A01": "Raw", "B": "Raw"}}
    years = lopviz.years(lopviz.solve(path, **asked)).to_json()
    alone = [lopviz.solve(path, sheet=year, **asked).linearity for year in ("2000", "2001")]
    assert [year["solved_linearity"] for year in years] == pytest.approx(alone)


def test_a_table_that_nothing_reshapes_is_refused_unread(tmp_path, capsys):
    n = MAX_SECTORS + 1
    (path := tmp_path / "large.csv").write_text((",".join(["10"] * n) + "\n") * n)
    assert "--by or --aggregate up to 4,000 are read" in refusal(capsys, "solve", path)


def test_more_is_read_than_is_solved():
    n = MAX_SECTORS + 2
    levels = tuple(Level(f"R{k % 2}", f"S{k // 2}") for k in range(n))
    table = Problem.from_matrix(np.ones((n, n)), levels=levels, limit=n)
    with pytest.raises(InputError, match=r"2,002 sectors.*by='region'"):
        lopviz.solve(table)
    assert lopviz.solve(table, by="region").value == (n // 2) ** 2


@pytest.mark.parametrize(
    ("name", "region", "shape"),
    [("world_2000.xlsx", "AUT", (26, 23)), ("canada_provinces.csv", "CAN_BC", (11, 43))],
)
def test_published_tables(shared, name, region, shape):
    table = lopviz.read(shared / "large" / name)
    split = table.matrix.reshape(*shape, *shape)
    for asked, matrix in (
        ({"region": region}, split[1, :, 1]),
        ({"by": "region"}, split.sum(axis=(1, 3))),
        ({"by": "sector"}, split.sum(axis=(0, 2))),
    ):
        result = lopviz.solve(table, **asked)
        assert result.status == "optimal" and np.allclose(result.problem.matrix, matrix)
