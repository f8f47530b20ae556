"""Formats that are not read. Each is refused by name, with a way to convert it."""

from __future__ import annotations

import json
import re

from lopviz.formats.content import Content
from lopviz.notes import InputError

_CSV = "save the table or the list of arcs as CSV"
_IN_R = "write the table from R with write.csv"
_IN_MATLAB = "write the matrix with csvwrite('matrix.csv', A)"
_IN_NETWORKX = "read it with networkx's {}, and save it with write_graphml"
_ADJACENCY = "an adjacency list", _IN_NETWORKX.format("read_adjlist")

_BINARY = {
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", _IN_MATLAB),
    rb"RD[XAB][23]\n|X\n\0\0\0[\2\3]": ("a file of R's data", _IN_R),
    rb"\x89HDF": ("an HDF5 file", _CSV),
    rb"PAR1[\0-\x1f]|ARROW1\0": ("a Parquet or Arrow file", "convert it with pandas' to_csv"),
    rb"\x80[\2-\5][\x95c}\](]": ("a Python pickle", "load it and pass the object to lopviz.solve"),
    rb"SQLite format 3\0": ("an SQLite database", _CSV),
    rb"<stata_dta>|\$FL[23]@": ("a Stata or SPSS file", _CSV),
    rb"%PDF-": ("a PDF file", "copy the table into a spreadsheet, or get it as a workbook"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", _CSV),
    rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar[\0 ]": ("an archive", "unpack it first"),
    rb"\{\\rtf": ("a text document", "copy the table into a spreadsheet"),
}
_TEXT = {
    r"dl[\s,]+(?:n[rcm]?\s*=?\s*\d|format\b)": ("UCINET's DL format", "export it as Pajek or CSV"),
    r"\*(?:node|tie) data": ("NetDraw's VNA format", "export it as Pajek or CSV"),
    r"(?:#.*\n)*# name: .*\n# type: ": ("an Octave file", _IN_MATLAB),
    r"\w+ *= *\[[\s\d.-]": ("a program's source", _CSV),
    r"nodedef>": ("the GDF format", "export it from Gephi as GEXF"),
    r"(?:#.*\n)*LEDA\.GRAPH": ("a LEDA graph", _CSV),
    r"(?:```mermaid\s+)?(?:graph|flowchart) +(?:T[DB]|LR|RL|BT)\b(?!\s*\{)": (
        "a Mermaid diagram",
        "write each arc on a line, as a -> b",
    ),
    r'\[\w+ "[^"\n]*"\]\s*\[\w+ "': (
        "a PGN file of chess games",
        "export the columns White, Black and Result as CSV",
    ),
    r"NAME *:.*\n(?:.*\n){0,4}DIMENSION *:": ("a TSPLIB file", "keep only its size and its matrix"),
    r"\\ .*\n\\ |(?:\\.*\n)*(?:maxim|minim)i[sz]e\s*\n": (
        "a linear program",
        "open the table or the run that it was made from",
    ),
    r"#TYPE: COMPLETE TREE": ("a branch tree", "open it with vbctool or vbc2dot"),
    r"lopviz-proof \d": ("a proof", "check it with lopviz verify"),
    r"(?:c\b.*\n)*p ocr \d": (
        "an instance of crossing minimisation",
        "order the matrix of its crossing numbers",
    ),
    r"(?:#.*\n)*(?:[^\s,;:]+ ?(?::|->) *[\[{].*\n){2}": _ADJACENCY,
}
_JSON = "JSON", f"{_CSV}, or load it in Python and pass the graph or array to lopviz.solve"
_SUFFIXES = {
    ".adjlist": _ADJACENCY,
    ".blt": ("a file of ballots in the BLT format", "write each ballot as 3: A > B > C"),
    **dict.fromkeys((".yaml", ".yml"), ("YAML", _CSV)),
}


def refuse_foreign(content: Content, guessing: bool) -> None:
    """Raise for a known format that is not read. Text is judged only when `guessing`."""
    found = [entry for magic, entry in _BINARY.items() if re.match(magic, content.data)]
    if guessing and not found:
        head = content.head.lstrip()
        found = [entry for start, entry in _TEXT.items() if re.match(start, head, re.IGNORECASE)]
        if _is_json(head):
            found.append(_JSON)
        if content.suffix in _SUFFIXES:
            found.append(_SUFFIXES[content.suffix])
    if found:
        name, way = found[0]
        raise InputError(f"This seems to be {name}, which is not read; {way}.")


def _is_json(head: str) -> bool:
    """An object, or arrays within an array. A line such as [1, 2] is left to be an arc."""
    if re.match(r'(?:\[\s*)*\{\s*"[^"\n]*"\s*:', head):
        return True
    if not re.match(r"\[\s*\[", head):
        return False
    try:
        json.JSONDecoder().raw_decode(head, head.index("[", 1))
    except (ValueError, RecursionError):
        return False
    return True
