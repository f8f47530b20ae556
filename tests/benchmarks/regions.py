"""Time and peak memory of reading a large multi-regional table, summing it by region and saving it.

    python -m tests.benchmarks.regions [csv|xlsx REGIONS SECTORS]

Without arguments: 80 regions of 50 sectors as CSV, and the 44 of 56 that WIOD has as a workbook.
Every figure has all its digits and none is zero, so the files are as large as such files get.
Seconds are CPU time. Memory is the peak of the largest process. Needs Linux.
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from lopviz.source.area import column_name
from tests.formats.saving import save


def lines(regions, sectors, sums):
    """The rows of a table in the layout of the OECD's. `sums` gets the flows between regions."""
    names = [f"R{r:02}_D{s:02}" for r in range(regions) for s in range(sectors)]
    yield ["", *names, *(f"R{r:02}_HFCE" for r in range(regions))]
    random = np.random.default_rng(0)
    for k, name in enumerate(names):
        row = random.lognormal(0, 2, len(names) + regions) * (1 + k // sectors)
        sums[k // sectors] += row[: len(names)].reshape(regions, sectors).sum(axis=1)
        yield [name, *row.tolist()]
    yield ["OUT", *[1e8 + k for k in range(len(names))]]


def write(path, rows):
    if path.suffix == ".csv":
        with path.open("w") as stream:
            stream.writelines(",".join(map(str, row)) + "\n" for row in rows)
        return
    sheet = "xl/worksheets/sheet1.xml"
    small = zipfile.ZipFile(save(path.with_name("small.xlsx"), [["a"]]))
    with small, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name in set(small.namelist()) - {sheet}:
            book.writestr(name, small.read(name))
        with book.open(sheet, "w") as stream:
            stream.write(b"<worksheet><sheetData>")
            letters = list(map(column_name, range(16_384)))
            for r, row in enumerate(rows, 1):
                cells = (
                    f'<c r="{letter}{r}" t="str"><v>{cell}</v></c>'
                    if isinstance(cell, str)
                    else f'<c r="{letter}{r}"><v>{cell}</v></c>'
                    for letter, cell in zip(letters, row, strict=False)
                )
                stream.write(f'<row r="{r}">{"".join(cells)}</row>'.encode())
            stream.write(b"</sheetData></worksheet>")


def measure(kind, regions, sectors):
    with tempfile.TemporaryDirectory() as folder:
        path, sums = Path(folder, f"world.{kind}"), np.zeros((regions, regions))
        write(path, lines(regions, sectors, sums))
        command = ["solve", str(path), "--by", "region", "--json", "--trace", f"{folder}/r.lopviz"]
        command += ["--time-limit", "1"]  # random flows are far harder to order than an economy's
        child = subprocess.Popen([sys.executable, "-m", "lopviz", *command], stdout=subprocess.PIPE)
        with child.stdout:
            said = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
        assert np.isclose(json.loads(said)["total"], sums.sum() - sums.trace(), rtol=1e-12)
        print(
            f"{kind}, {regions * sectors:,} sectors, {path.stat().st_size / 1e6:.0f} MB: "
            f"{usage.ru_utime + usage.ru_stime:.1f} s, {usage.ru_maxrss / 1e3:,.0f} MB"
        )


if __name__ == "__main__":
    given = [(sys.argv[1], *map(int, sys.argv[2:]))] if sys.argv[1:] else []
    for case in given or [("csv", 80, 50), ("xlsx", 44, 56)]:
        measure(*case)
