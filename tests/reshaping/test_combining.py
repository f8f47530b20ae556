from itertools import zip_longest

import numpy as np
import pytest

import lopviz
from lopviz import InputError
from tests.formats.saving import save
from tests.reshaping.economies import command, economy, flows, refusal, rows_of, summing

INDUSTRIES = ["Farming", "Mining", "Milling", "Building"]
PRODUCTS = ["Grain", "Wool", "Ore", "Flour", "Houses", "Roads"]


pytestmark = pytest.mark.filterwarnings("ignore::lopviz.InputWarning")


def tables(products=6, seed=0):
    """Use and supply, with products down. Each industry mostly makes its own products."""
    own = np.eye(4)[[0, 0, 1, 2, 3, 3]] if products == 6 else np.eye(4)
    return flows(products, seed, 4), flows(products, seed + 1, 4) + 900 * own


def expected(use, supply):
    make = supply.T
    return make @ np.linalg.inv(np.diag(make.sum(axis=0))) @ use


def plain(values, rows, columns, corner=""):
    return [[corner, *columns], *([r, *v] for r, v in zip(rows, values.tolist(), strict=True))]


def published(use, supply, rows):
    """A use table with final demand, value added and totals."""
    final, added = supply.sum(axis=1) - use.sum(axis=1), supply.sum(axis=0) - use.sum(axis=0)
    wide = np.column_stack([use, final, supply.sum(axis=1)])
    return [
        *plain(wide, rows, [*INDUSTRIES, "Final demand", "Total use"]),
        ["Value added", *added.tolist()],
        ["Total output", *supply.sum(axis=0).tolist()],
    ]


def read(tmp_path, use, supply, **options):
    return lopviz.read(
        save(tmp_path / "a.csv", use), supply=save(tmp_path / "b.csv", supply), **options
    )


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("make", [False, True])
@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize(
    "rows",
    [PRODUCTS, ["Farming", "Wool", "Mining", "Milling", "Building", "Roads"], PRODUCTS[:4]],
    ids=["rectangular", "partly the same labels", "square"],
)
def test_model_d_is_that_of_plain_numpy(tmp_path, rows, margins, make, seed):
    U, S = tables(len(rows), seed)
    order = np.random.default_rng(seed).permutation(len(rows))
    values, down, across = S[order], [rows[k] for k in order], INDUSTRIES
    if margins:
        values = np.column_stack([values, values.sum(axis=1)])
        values, down, across = (
            np.vstack([values, values.sum(axis=0)]),
            [*down, "Total"],
            [*across, "Total"],
        )
    supply = plain(values.T, across, down) if make else plain(values, down, across)
    found = read(tmp_path, published(U, S, rows) if margins else plain(U, rows, INDUSTRIES), supply)
    assert list(found.labels) == INDUSTRIES and not found.warnings
    assert np.allclose(found.matrix, expected(U, S)) and np.allclose(found.output, S.sum(axis=0))
    assert found.source.table_kind == "flows"


@pytest.mark.parametrize("make", [False, True])
def test_with_the_same_labels_on_both_axes_evidence_must_tell(tmp_path, make):
    U, S = tables(4)
    values, names = S.T if make else S, INDUSTRIES
    use, supply = plain(U, names, names), plain(values, names, names)
    with pytest.raises(InputError, match=r"Nothing shows.*supply_rows='industries'"):
        read(tmp_path, use, supply)
    corner = "Industries/Commodities" if make else "Product \\ Industry"
    by_title = read(tmp_path, use, [["Make table" if make else "Supply table"], *supply])
    for found in (
        read(tmp_path, published(U, S, names), supply),
        read(tmp_path, use, plain(values, names, names, corner)),
        read(tmp_path, use, supply, supply_rows="industries" if make else "products"),
        by_title,
    ):
        assert np.allclose(found.matrix, expected(U, S))
        assert bool(found.warnings) == (found is by_title)


def test_totals_outweigh_a_title(tmp_path):
    U, S = tables(4)
    supply = [["Make matrix"], *plain(S, INDUSTRIES, INDUSTRIES)]
    assert np.allclose(read(tmp_path, published(U, S, INDUSTRIES), supply).matrix, expected(U, S))


def test_transpose_turns_the_use_table(tmp_path):
    U, S = tables()
    use, supply = plain(U.T, INDUSTRIES, PRODUCTS), plain(S, PRODUCTS, INDUSTRIES)
    assert np.allclose(read(tmp_path, use, supply, transpose=True).matrix, expected(U, S))


def test_a_use_table_that_lies_the_other_way_is_not_taken_in_silence(tmp_path):
    U, S = tables()
    supply, rows = plain(S, PRODUCTS, INDUSTRIES), published(U, S, PRODUCTS)
    with pytest.raises(InputError, match="its rows are industries; use transpose=True"):
        read(tmp_path, list(map(list, zip_longest(*rows, fillvalue=""))), supply)
    assert read(tmp_path, plain(U.T, INDUSTRIES, PRODUCTS, "Industry"), supply).warnings


def test_products_that_are_coded_like_final_uses_are_kept(tmp_path):
    U, S = tables()
    rows, columns = [f"P{k}" for k in range(1, 7)], [f"I{k}" for k in range(1, 5)]
    for supply in (plain(S, rows, columns), plain(S.T, columns, rows)):
        assert np.allclose(read(tmp_path, plain(U, rows, columns), supply).matrix, expected(U, S))


def test_bare_figures_are_paired_by_their_shape(tmp_path):
    U, S = tables()
    assert np.allclose(read(tmp_path, U.tolist(), S.T.tolist()).matrix, expected(U, S))


def test_a_product_that_nobody_makes_is_a_warning(tmp_path):
    U, S = tables()
    S[1] = 0
    found = read(tmp_path, plain(U, PRODUCTS, INDUSTRIES), plain(S, PRODUCTS, INDUSTRIES))
    assert np.allclose(found.matrix, expected(np.delete(U, 1, 0), np.delete(S, 1, 0)))
    assert "No industry makes “Wool”" in found.warnings[0]


@pytest.mark.parametrize(
    ("rows", "columns", "cause"),
    [
        ([*PRODUCTS[:5], "Raods"], INDUSTRIES, "“Roads”, but the supply table has no such product"),
        (PRODUCTS, [*INDUSTRIES[:3], "Bilding"], "“Building”.*no such industry"),
        (list("uvwxyz"), list("abcd"), "no product in common"),
    ],
)
def test_lines_that_do_not_match_are_refused(tmp_path, rows, columns, cause):
    U, S = tables()
    with pytest.raises(InputError, match=cause):
        read(tmp_path, plain(U, PRODUCTS, INDUSTRIES), plain(S, rows, columns))


def test_each_year_has_its_own_supply_table(tmp_path, capsys):
    years = {str(2000 + k): tables(seed=k) for k in range(3)}
    uses = {year: plain(U, PRODUCTS, INDUSTRIES) for year, (U, _) in years.items()}
    makes = {year: plain(S.T, INDUSTRIES, PRODUCTS) for year, (_, S) in reversed(years.items())}
    use, make = save(tmp_path / "u.xlsx", uses), save(tmp_path / "m.xlsx", makes)
    assert np.allclose(lopviz.read(use, sheet=2001, supply=make).matrix, expected(*years["2001"]))
    assert "of 2001" in lopviz.read(use, sheet=2001, supply=make, supply_sheet=2002).warnings[0]
    said = command(capsys, "years", use, "--supply", make, "--coefficients")
    shares = [expected(U, S) / S.sum(axis=0) for U, S in years.values()]
    assert [line["year"] for line in said] == list(years)
    assert [line["solved_linearity"] for line in said] == pytest.approx(
        [lopviz.solve(matrix).linearity for matrix in shares]
    )


def test_model_d_with_groups_in_a_saved_run(tmp_path, capsys):
    U, S = tables()
    sheets = {"Use": published(U, S, PRODUCTS), "Supply": plain(S, PRODUCTS, INDUSTRIES)}
    book, run = save(tmp_path / "sut.xlsx", sheets), tmp_path / "run.lopviz"
    groups = save(tmp_path / "map.csv", [["Farming", "Raw"], ["Mining", "Raw"]])
    command(
        capsys, "solve", book, "--supply-sheet", "Supply", "--aggregate", groups, "--trace", run
    )
    found, G = lopviz.solve(run, coefficients=True).problem, summing("aabc")
    assert np.allclose(found.matrix, G @ expected(U, S) @ G.T / (G @ S.sum(axis=0)))
    assert found.source.options.supply_sheet == "Supply"


def test_imports_from_another_file_are_matched_by_label(tmp_path, capsys):
    home, abroad = economy(), economy(seed=1)
    order = [5, 3, 1, 0, 2, 4]
    labels = [home.labels[k] for k in order]
    shuffled = plain(abroad.matrix[np.ix_(order, order)], labels, labels)
    path, imports = save(tmp_path / "a.csv", rows_of(home)), save(tmp_path / "b.csv", shuffled)
    found = lopviz.read(path, imports=imports)
    assert np.array_equal(found.matrix, home.matrix + abroad.matrix)
    assert np.array_equal(found.output, home.output) and found.codes == home.codes
    assert "count twice" in found.warnings[0]
    save(imports, [row[:-1] for row in shuffled[:-1]])
    assert "lacks “Steel”" in refusal(capsys, "info", path, "--imports", imports)
    assert "No table of imports" in refusal(capsys, "info", path, "--add-imports")


def test_imports_are_found_for_each_year(tmp_path, capsys):
    parts = {(y, o): flows(4, y + len(o)) for y in (2010, 2011) for o in ("Domestic", "Imports")}
    sheets = {f"{o} {y}": plain(Z, INDUSTRIES, INDUSTRIES) for (y, o), Z in parts.items()}
    said = command(capsys, "years", save(tmp_path / "a.xlsx", sheets), "--add-imports")
    totals = [parts[year, "Domestic"] + parts[year, "Imports"] for year in (2010, 2011)]
    assert [line["solved_linearity"] for line in said] == [
        lopviz.solve(Z).linearity for Z in totals
    ]


def test_brazil_s_supply_and_use_give_its_published_coefficients(shared):
    path = shared / "tables" / "brazil_ibge_2015_nivel67.xls"
    official = lopviz.read(path, sheet="14")
    built = lopviz.read(path, sheet="03", supply_sheet="01")
    assert built.codes == official.codes
    assert np.allclose(built.matrix / built.output, official.matrix, 0, 1e-9)
    assert np.allclose(lopviz.read(path, sheet="11", supply_sheet="13").matrix, official.matrix)


def test_croatia_s_domestic_and_imported_tables_give_its_totals(shared):
    path = shared / "tables" / "croatia_2010_eurostat_template.xlsx"
    total = lopviz.read(path, range="C431:BO495")
    assert np.allclose(lopviz.read(path, add_imports=True).matrix, total.matrix)
    U, S = (lopviz.read(path, range=cells).matrix for cells in ("C175:BO239", "C6:BO70"))
    for options in ({}, {"add_imports": True}):
        assert np.allclose(lopviz.read(path, supply=path, **options).matrix, expected(U, S))
    with pytest.raises(InputError, match="has the imports in it already"):
        lopviz.read(path, range="C431:BO495", add_imports=True)
