"""Small files as people type them: each is read whole, or refused with its place."""

import io
import struct

import pytest

from lopviz.problem import MAX_SECTORS, InputError


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("0,1,2\n3,0,4\n", "A1:C2, are not square"),
        ("0,1,2\n", "A1:C1, are not square"),
        ("a,b,c\n0,1,2\n3,0,4\n", "A2:C3, are not square"),
        ("1,2\n3,4\n5,6\n", "A1:B3, are not square"),
        ("0,1,2\n3,0,4\n5,6,0\n7,8,9\n", "A1:C4, are not square"),
        ("0,0.5\n0.5,0\n0.5,2\n", "A1:B3, are not square"),
        ("a,0,1\nb,3,0\nc,5,6\n", "B1:C3, are not square"),
        ("a,1,2\nb,3,4\nc,5,6\n", "B1:C3, are not square"),
        ("0,1,2\n3,0,4,9\n5,6,0\n", "Line 2 has 4 cells where 3"),
        (",a,b,c\n", "no figures"),
        ("a,b,c\n", "no figures"),
    ],
)
def test_a_misshapen_matrix_is_no_edge_list_and_no_smaller_table(text, said, opened):
    with pytest.raises(InputError, match=said):
        opened(text)


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("1 2\n2 3\n3 1\n", 3),
        ("1,2,5\n2,3,4\n3,1,2\n1,3,1\n", 4),
        ("u,v,weight\n1,2,5\n2,3,4\n", 2),
        ("a,b,5\nc,d,4\n", 2),
        ("a b\n", 1),
    ],
)
def test_a_few_arcs_are_still_a_digraph(text, arcs, opened):
    problem = opened(text)
    assert (problem.kind, len(problem.arcs)) == ("digraph", arcs)


@pytest.mark.parametrize(
    "text",
    [
        "a beats b\nb beats c\na beats c\n",
        "a pp b\nb pd c\na pp c\n",
        "a > b\nb > c\na > c\n",
        "b < a\nc < b\nc < a\n",
        "(a, b)\n(b, c)\n(a, c)\n",
        "[('a', 'b'),\n('b', 'c'),\n('a', 'c')]\n",
    ],
)
def test_a_relation_or_a_bracket_is_no_node(text, opened):
    problem = opened(text, "arcs.txt")
    arcs = zip(problem.arcs.tails, problem.arcs.heads, strict=True)
    assert {problem.labels[t] + problem.labels[h] for t, h in arcs} == {"ab", "bc", "ac"}


def test_signs_that_point_both_ways_are_refused(opened):
    with pytest.raises(InputError, match="both ways"):
        opened("a > b\nc < b\na > c\n", "arcs.txt")


def test_the_counts_in_a_konect_comment_are_no_row(opened):
    assert len(opened("% asym unweighted\n% 3 3 3\n1 2\n2 3\n3 1\n", "out.txt").arcs) == 3


@pytest.mark.parametrize(
    "text", ["a,b\n0,1\n3,0\n", "Sector,1,2\na,0,1\nb,3,0\n", ",1,2\na,0,1\nb,3,0\n"]
)
def test_two_sectors_with_names_on_one_axis(text, opened):
    problem = opened(text)
    assert (problem.labels, problem.matrix.tolist()) == (("a", "b"), [[0, 1], [3, 0]])


@pytest.mark.parametrize(
    "text",
    [
        ",Farm,Mine,Mill,Services\nFarm,0,1,2,7\nMine,3,0,4,8\nMill,5,6,0,9\nTertiary,4,4,2,0\n",
        ",Farm,Mine,Mfg,Svc\nFarm,0,1,2,7\nMine,3,0,4,8\nIndustry,5,6,0,9\nTertiary,4,4,2,0\n",
        ",Farm,Mine,Mill,Svc\nFarm,0,1,2,7\nMine,3,0,4,8\n\nMill,5,6,0,9\nTertiary,4,4,2,0\n",
        ",Shop,Agriculture,Mine,Mill\nFarm,7,0,1,2\nMine,8,3,0,4\nMill,9,5,6,0\nShop,0,4,4,2\n",
    ],
)
def test_a_sector_with_two_names_is_kept_with_a_note(text, opened):
    problem = opened(text)
    assert problem.matrix.tolist() == [[0, 1, 2, 7], [3, 0, 4, 8], [5, 6, 0, 9], [4, 4, 2, 0]]
    assert any("paired with columns of another label" in note for note in problem.notes)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,Kysyntä\na,1,2,7\nb,3,4,9\nPalkat,5,5,0\n",  # nothing where the margins cross
        ",a,b,Kysyntä\na,1,2,7\nb,3,4,9\nPalkat,6,10,2\n",  # inputs equal sales
        ",a,b,Käyttö\na,1,2,20\nb,3,4,30\nTuotos,20,30,50\n",
    ],
)
def test_margins_in_an_unknown_language_are_no_sectors(text, opened):
    assert opened(text).matrix.tolist() == [[1, 2], [3, 4]]


def test_a_sector_with_two_names_is_kept_beside_a_total_too(opened):
    text = ",Farm,Mine,Svc\nFarm,0,1,2\nMine,3,0,4\nTertiary,5,6,0\nTotal,8,7,6\n"
    assert opened(text).labels == ("Farm", "Mine", "Tertiary")
    assert any("“Tertiary” with “Svc”" in note for note in opened(text).warnings)


def test_a_total_that_is_no_sum_may_be_a_sector(opened):
    text = ",Shell,BP,Total\nShell,0,1,7\nBP,3,0,4\nTotal,5,6,0\n"
    assert any("if it is a sector, use --range B2:D4" in note for note in opened(text).notes)
    assert opened(text, range="B2:D4").labels == ("Shell", "BP", "Total")
    summed = opened(",a,b,Total\na,0,1,1\nb,3,0,3\nTotal,3,1,4\n")
    assert not any("--range" in note for note in summed.notes)


@pytest.mark.parametrize(("corner", "warned"), [("to\\from", True), ("From / To", False)])
def test_a_corner_may_say_that_the_columns_supply(corner, warned, opened):
    notes = opened(f"{corner},a,b\na,0,1\nb,3,0\n").notes
    assert any("--transpose" in note for note in notes) == warned


def test_a_part_of_another_sector_is_pointed_out(opened):
    text = ",Farms,of which: crops,Mills\nFarms,5,2,9\nof which: crops,3,1,4\nMills,7,6,8\n"
    assert any("“of which: crops”; --leave-out" in note for note in opened(text).notes)


def test_column_labels_may_stand_below(opened):
    problem = opened("a,2,1,0\nb,4,0,3\nc,0,6,5\n,c,b,a\n")
    assert problem.matrix.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


@pytest.mark.parametrize(
    "ends",
    ["consumer,producer", "receiving sector,delivering sector", "branche utilisatrice,produit"],
)
def test_a_long_table_may_name_the_user_first(ends, opened):
    problem = opened(f"{ends},value\na,a,1\na,b,2\nb,a,3\nb,b,4\n")
    assert problem.matrix.tolist() == [[1, 3], [2, 4]]


ROWS = [["", "a", "b", "c"], ["a", 0, 1, 2], ["b", 3, 0, None], ["c", 5, 6, 0]]


@pytest.mark.parametrize("formula", [False, True])
def test_an_error_in_an_xls_cell_is_no_zero(formula, opened):
    import xlwt

    book, stream = xlwt.Workbook(), io.BytesIO()
    for name in ("Sound", "Año 年"):
        sheet = book.add_sheet(name)
        for r, row in enumerate(ROWS):
            for c, cell in enumerate(row):
                if cell is not None:
                    sheet.write(r, c, cell)
    if formula:
        sheet.write(2, 3, xlwt.Formula("1/0"))
    else:
        sheet.row(2).set_cell_error(3, "#DIV/0!")
    book.save(stream)
    # xlwt saves an empty text as every formula's result.
    data = stream.getvalue().replace(
        struct.pack("<Q", 0xFFFF000000000003), struct.pack("<Q", 0xFFFF000000070002)
    )
    assert opened(data, "table.xls", sheet="Sound").total == 17
    with pytest.raises(InputError, match=r"Cell D3 .* holds “#DIV/0!”"):
        opened(data, "table.xls", sheet="Año 年")


@pytest.mark.parametrize(
    "saved", [{"valuetype": "string", "stringvalue": ""}, {"valuetype": "float", "value": 0}]
)
def test_an_error_in_an_ods_cell_is_no_zero(saved, opened):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book, table, stream = OpenDocumentSpreadsheet(), Table(name="Flows"), io.BytesIO()
    table.addElement(spacer := TableRow(numberrowsrepeated=2))
    spacer.addElement(TableCell())
    for row in ROWS:
        table.addElement(line := TableRow())
        line.addElement(TableCell(numbercolumnsrepeated=2))
        for value in row:
            if value is None:
                cell = TableCell(formula="of:=1/0", **saved)
            elif isinstance(value, str):
                cell = TableCell(valuetype="string")
            else:
                cell = TableCell(valuetype="float", value=value)
            cell.addElement(P(text="#DIV/0!" if value is None else str(value)))
            line.addElement(cell)
    book.spreadsheet.addElement(table)
    book.save(stream)
    with pytest.raises(InputError, match=r"Cell F5 .* holds “#DIV/0!”"):
        opened(stream.getvalue(), "table.ods")


@pytest.mark.parametrize("long", [False, True])
def test_one_sector_too_many_is_seen_from_the_edges_despite_totals(long):
    from lopviz.formats.tables.oversize import check_text

    def table(n):
        names = [*(f"s{k}" for k in range(n)), "Total"]
        if long:
            records = "".join(f"@,{name},1\n" for name in names)
            return "from,to,value\n" + "".join(records.replace("@", name) for name in names)
        rows = (f"{k},{name}{',1' * len(names)}\n" for k, name in enumerate(names))
        return f"No.,Name,{','.join(names)}\n{''.join(rows)}"

    check_text(table(MAX_SECTORS), ",")
    with pytest.raises(InputError, match="has 2,001 sectors"):
        check_text(table(MAX_SECTORS + 1), ",")
