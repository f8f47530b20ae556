"""Random economies, each written down with a random mix of the habits of published tables."""

import random
from dataclasses import dataclass, field

import numpy as np

from tests.formats.saving import as_text, save

# A name, its abbreviation, and another name for the same sector.
SECTORS = [
    ("Kelp farming", "Kelp", "Algae"),
    ("Salt panning", "SP", "Brine works"),
    ("Kite making", "Kit", "Toys"),
    ("Ferry services", "Ferry serv.", "Water transport"),
    ("Rope walks", "Rope", "Cordage"),
    ("Net mending", "NM", "Repairs"),
    ("Lime burning", "Lime", "Quarries"),
    ("Boat building", "Bt bldg", "Yards"),
    ("Wool spinning", "Wool", "Yarn"),
    ("Glass blowing", "Gls", "Jars"),
    ("Peat cutting", "Peat", "Turf"),
    ("Dairy products", "Dairy", "Cheese"),
]
REGIONS = ["NORD", "SUD", "EST", "OUEST"]
# Rows: their total, imports, value added, output. Columns: their total, two final uses, all use.
MARGINS = {
    "English": (
        ["Total intermediate", "Imports", "Value added", "Total output"],
        ["Total intermediate", "Households", "Exports", "Total use"],
    ),
    "Spanish": (
        ["Total", "Importaciones", "Valor agregado bruto", "Valor bruto de producción"],
        ["Total", "Consumo privado", "Exportaciones", "Utilización total"],
    ),
    "codes": (["TOTAL", "P7", "B1G", "P1"], ["TOTAL", "P3_S14", "P6", "TU"]),
    "short": (["TOT", "TLS", "VA", "OUT"], ["TOT", "HFCE", "EXPO", "OUT"]),
    "unknown": (
        ["Heild", "Innflutt", "Virði", "Alls"],
        ["Heild", "Einkaneysla", "Útflutt", "Alls"],
    ),
    "unknown and unlike": (
        ["Summan", "Tuonti", "Arvonlisä", "Tuotos"],
        ["Välikäyttö", "Kulutus", "Vienti", "Käyttö"],
    ),
}
DIAGONALS = ["", "X", "-", "NaN", "#N/A", "NA", "*", "self", "#DIV/0!"]


@dataclass
class Line:
    """A row or a column of the table as it is written."""

    index: int  # into the whole table of figures
    name: str
    code: str = ""
    region: str = ""
    is_sector: bool = False


@dataclass
class Case:
    rng: random.Random
    traits: list[str] = field(default_factory=list)
    flows: np.ndarray = None  # in the order in which the file has the sectors' rows
    output: np.ndarray = None
    regions: list[str] = None

    def has(self, trait, chance):
        """Draw whether the table has a trait."""
        found = self.rng.random() < chance
        self.traits += [trait] * found
        return found

    def pick(self, what, choices):
        choice = self.rng.choice(list(choices))
        self.traits.append(f"{what}: {choice!r}")
        return choice


def write(seed, folder):
    """The file, and the Case that says what is in it."""
    case = Case(random.Random(seed))
    shape = case.pick("shape", ["block"] * 6 + ["long"] * 3 + ["one axis", "bare"])
    rows, columns, whole = _economy(case, shape)
    if shape == "long":
        sheets = {"Table": _records(case, rows, columns, whole)}
    elif shape == "block":
        sheets = _blocks(case, rows, columns, whole)
    else:
        sheets = {"Table": _unlabelled(case, rows, columns, whole, shape)}
    if case.has("workbook", 0.04):
        return save(folder / "table.xlsx", sheets), case
    cells = [row for sheet in sheets.values() for row in [*sheet, []]]
    delimiter = case.pick("delimiter", ",;\t")
    comma = delimiter != "," and case.has("decimal comma", 0.3)
    path = folder / "table.csv"
    text = as_text(cells, delimiter, spell=lambda x: f"{x:.10g}".replace(".", ",."[not comma]))
    path.write_text(text, encoding="utf-8")
    return path, case


def _economy(case, shape):
    """The lines that are written, and the figures of all that could be."""
    rng, numbers = case.rng, np.random.default_rng(case.rng.getrandbits(32))
    regional = shape in ("block", "long") and case.has("regions", 0.25)
    regions = REGIONS[: rng.randint(2, 4)] if regional else [""]
    kinds = rng.sample(SECTORS, rng.randint(2, 4) if regional else rng.randint(4, 12))
    style = case.pick("codes", ["A{:02}", "{:02}", "{}", "C{}0"])
    codes = [style.format(k + 1) for k in range(len(kinds))]
    sectors = [
        (kind[0], c, region) for region in regions for kind, c in zip(kinds, codes, strict=True)
    ]
    n = len(sectors)
    size = case.pick("figures", ["small", "large", "large", "decimal"])
    flows = numbers.integers(1, 10, (n, n)) if size == "small" else numbers.lognormal(5, 2, (n, n))
    flows = np.round(flows + 0.0, 1 if size == "decimal" else 0) + (size != "small")
    if case.has("sparse", 0.3):
        flows *= (numbers.random((n, n)) < 0.6) | np.eye(n, dtype=bool)

    final = np.round(numbers.uniform(0.6, 2, (n, 2)) * (flows.sum(0) + flows.sum(1) + 9)[:, None])
    language = case.pick("language", MARGINS)
    has_final, has_added = (
        shape != "bare" and shape != "one axis" and case.has("margins", 0.7),
    ) * 2
    has_imports = has_added and case.has("imports", 0.5)
    imports = np.round(numbers.uniform(0.05, 0.2, n + 2) * np.r_[flows.sum(0) + 9, final.sum(0)])
    imports *= has_imports
    output = flows.sum(1) + final.sum(1)
    whole = np.zeros((n + 5, n + 5))
    whole[:n, : n + 4] = np.column_stack([flows, flows.sum(1), final, output])
    whole[n] = whole[:n].sum(0)
    whole[n + 1, : n + 4] = [*imports[:n], imports[:n].sum(), *imports[n:], imports.sum()]
    for row, values in ((n + 2, output - flows.sum(0) - imports[:n]), (n + 3, output)):
        whole[row, : n + 1] = [*values, values.sum()]
    whole[n + 4], whole[:, n + 4] = whole[:2].sum(0), 0
    whole[:, n + 4] = whole[:, :2].sum(1)

    total = case.has("total", 0.5)
    if shape in ("bare", "one axis"):
        language = "English"
    wanted = (
        [total, has_imports, has_added, has_added and case.has("output row", 0.7)],
        [total, has_final, has_final, has_final and case.has("total use", 0.7)],
    )
    axes = []
    for names, present in zip(MARGINS[language], wanted, strict=True):
        lines = [Line(k, *sector, is_sector=True) for k, sector in enumerate(sectors)]
        axes.append(lines + [Line(n + k, name) for k, name in enumerate(names) if present[k]])
    if has_added and not regional and case.has("subtotal", 0.15):
        place = case.pick("subtotal at", [0, 2])
        for lines in axes:
            lines.insert(place, Line(n + 4, "Primary branches", "AB"))
    case.flows, case.output = flows, output
    return *axes, np.round(whole, 1)


def _expect(case, rows):
    order = [row.index for row in rows if row.is_sector]
    case.flows, case.output = case.flows[np.ix_(order, order)], case.output[order]
    case.regions = [row.region for row in rows if row.is_sector]


def _figures(case, rows, columns, whole):
    zero = case.pick("zero", [0, 0, 0, "", "-", "..."])
    diagonal = case.pick("diagonal", DIAGONALS) if case.has("odd diagonal", 0.25) else None
    if any(not row.is_sector for row in rows):
        diagonal = None  # the totals would no longer add up

    def figure(row, column):
        if diagonal is not None and row.index == column.index:
            return diagonal
        return float(whole[row.index, column.index]) or zero

    return [[figure(row, column) for column in columns] for row in rows]


def _unlabelled(case, rows, columns, whole, shape):
    _expect(case, rows)
    body = _figures(case, rows, columns, whole)
    if shape == "bare":
        return body
    if case.has("names above", 0.5):
        return [[column.name for column in columns], *body]
    return [[row.name, *line] for row, line in zip(rows, body, strict=True)]


def _labels(line, style, prefix=""):
    """What a line is called, in one cell or in several."""
    code = line.code and prefix + line.code
    own = {
        "name": [line.name],
        "code": [code or line.name],
        "code, name": [code, line.name],
        "code: name": [f"{code}: {line.name}" if code else line.name],
    }[style.removeprefix("joined ")]
    if style.startswith("joined"):
        return [f"{line.region}_{own[0]}" if line.region else own[0]]
    return own


def _styles(case, rows):
    """Whether regions have a line of their own, and how sectors are labelled."""
    regional = any(row.region for row in rows)
    if regional and case.has("region in the label", 0.4):
        return False, case.pick("labels", ["joined code", "joined name"])
    return regional, case.pick("labels", ["name", "name", "code", "code, name", "code: name"])


def _blocks(case, rows, columns, whole):
    """The table, perhaps after others that are derived from it."""
    rng = case.rng
    levels, style = _styles(case, rows)
    n, plain = len(case.flows), not any(row.region for row in rows)
    sectors = [column for column in columns if column.is_sector]
    summed = any(row.index == n + 4 for row in rows)
    shuffled = not summed and case.has("shuffled", 0.25)
    if shuffled:
        columns = rng.sample(sectors, n) + columns[n:]
    elif style.startswith("joined") and case.has("sorted", 0.4):
        rows, columns = (sorted(axis, key=lambda x: _labels(x, style)) for axis in (rows, columns))
    renaming = "none"
    if plain and style == "name":
        renaming = case.pick(
            "columns", ["none", "upper", "short", "some short", "one other", "all other", "slip"]
        )
    odd = rng.choice(sectors)
    for column in sectors:
        name, short, other = next(entry for entry in SECTORS if entry[0] == column.name)
        if renaming == "upper":
            column.name = name.upper()
        elif renaming == "short" or (renaming == "some short" and rng.random() < 0.5):
            column.name = short
        elif renaming == "all other" and not shuffled:  # else nothing could tell their order
            column.name = other
        elif column is odd and renaming in ("one other", "slip"):
            column.name = other if renaming == "one other" else name[:3] + name[4:]
    prefix = "CPA_" if "code" in style and plain and case.has("prefix", 0.3) else ""
    merged = levels and case.has("merged regions", 0.5)

    def labelled(lines, prefix=""):
        labels = [_labels(line, style, prefix) for line in lines]
        for k, line in enumerate(lines if levels else ()):
            repeats = merged and k and lines[k - 1].region == line.region
            labels[k].insert(0, "" if repeats else line.region)
        return labels

    def block(rows, columns, body, title):
        stubs, heads = labelled(rows, prefix), labelled(columns)
        corner = ["Code", "Sector", "Name"][: len(stubs[0])] if headed else [""] * len(stubs[0])
        header = [[""] * len(corner) + list(line) for line in zip(*heads, strict=True)]
        header[-1][: len(corner)] = corner
        lines = [stub + line for stub, line in zip(stubs, body, strict=True)]
        if wrap == "row":
            k = rng.choice([k for k, row in enumerate(rows) if row.is_sector])
            first, second = lines[k][0].split()
            broken = [[first], [second, *lines[k][1:]]], [[first, *lines[k][1:]], [second]]
            lines[k : k + 1] = rng.choice(broken)
        elif wrap == "header":
            halves = [cell.partition(" ")[::2] for cell in header[0]]
            header = [list(line) for line in zip(*halves, strict=True)]
        if spaced:
            lines.insert(rng.randrange(len(lines)), [])
        return [*([[title], []] if title else []), *header, *lines]

    headed, spaced = case.has("corner", 0.4), case.has("blank line", 0.2)
    whole_names = plain and style == "name" and renaming in ("none", "upper")
    wrap = whole_names and case.has("wrapped", 0.4) and case.pick("wrap", ["row", "header"])
    spaced = spaced and not wrap
    sheets = {}
    if len(rows) > n + 1 and renaming in ("none", "upper") and case.has("derived tables", 0.3):
        shares = case.flows / case.output
        derived = {"A": shares, "L": np.linalg.inv(np.eye(n) - shares)}
        down, across = ([line for line in axis if line.is_sector] for axis in (rows, columns))
        for name, values in derived.items():
            body = [[round(values[r.index, c.index], 4) for c in across] for r in down]
            sheets[name] = block(down, across, body, f"Table {name}")
    title = "Input-output table, 2019" if sheets or case.has("title", 0.5) else ""
    sheets["Table"] = block(rows, columns, _figures(case, rows, columns, whole), title)
    if case.has("footnote", 0.3):
        sheets["Table"] += [[], ["Source: made up."]]
    _expect(case, rows)
    return sheets


def _records(case, rows, columns, whole):
    levels, style = _styles(case, rows)
    ends = case.pick(
        "ends",
        [
            ("from", "to"),
            ("row", "col"),
            ("vendedor", "comprador"),
            ("i", "j"),
            ("myyjä", "ostaja"),
        ],
    )
    user_first = ends != ("i", "j") and case.has("user first", 0.4)
    years = [2018, 2019] if case.has("two years", 0.3) else [2019] * case.has("a year", 0.3)
    body = _figures(case, rows, columns, whole)
    without_zeros = case.has("no zeros", 0.4)

    def cells(line):
        labels = _labels(line, style)
        return [line.region] * levels + [label or labels[-1] for label in labels]

    def in_order(supplier, user):
        return [*user, *supplier] if user_first else [*supplier, *user]

    width = len(cells(rows[0]))
    parts = ["region"] * levels + ["code", "name"][: width - levels] if width > 1 else [""]
    header = in_order(*([f"{end} {part}".strip() for part in parts] for end in ends))
    records = [[*["year"] * bool(years), *header, case.pick("value", ["value", "millions"])]]
    for k, year in enumerate(years or [None]):
        for row, line in zip(rows, body, strict=True):
            for column, value in zip(columns, line, strict=True):
                is_zero = not whole[row.index, column.index]
                if not (without_zeros and is_zero):
                    value = value * (k + 1) if isinstance(value, float) else value
                    records.append(
                        [*[year] * bool(year), *in_order(cells(row), cells(column)), value]
                    )
    _expect(case, rows)
    return records
