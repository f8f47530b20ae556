"""The screenshot of formats.md: a workbook made from the two US examples."""

from __future__ import annotations

import io
from pathlib import Path

import xlsxwriter
from PySide6.QtTest import QTest

from lopviz.formats import ReadOptions, read
from lopviz.formats.content import Content
from lopviz.formats.preview import look_at
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.importing.dialog import ImportDialog
from lopviz.gui.widgets.style import apply_style


def make(folder: Path) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, example in (("Sector", "us-15"), ("Summary", "us-71")):
            table, sheet = read(f"example:{example}"), book.add_worksheet(name)
            sheet.write(0, 0, f"Use of commodities, {name.lower()} level")
            sheet.write_row(2, 1, [*table.labels, "Total"])
            for k, row in enumerate(table.matrix.tolist()):
                sheet.write_row(3 + k, 0, [table.labels[k], *(v or "..." for v in row), sum(row)])
            sheet.write_row(3 + table.n, 0, ["Total", *table.matrix.sum(axis=0)])
            sheet.write_row(4 + table.n, 0, ["Total output", *table.output])
    apply_style("light")
    dialog = ImportDialog(look_at(Content("us.xlsx", content.getvalue()), ReadOptions()))
    dialog.resize(1180, 720)
    dialog.show()
    QTest.qWait(200)  # for the layouts
    save_picture(dialog, folder / "import.png")
    dialog.close()
