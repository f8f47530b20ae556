"""Lines that are phrases, such as “Oak Town beats Kirby”, and not cells.

The sign or verb parts the labels, so they may have spaces in them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from lopviz.formats.delimited import COMMENTS, SPACES
from lopviz.formats.graphs.builder import undirected
from lopviz.formats.labels import label_of
from lopviz.formats.lists.header import Row
from lopviz.formats.lists.listing import Listing
from lopviz.notes import InputError, doubt
from lopviz.text import count, elide

ARROWS = {"->", "-->", "=>", "→", "⟶", ">", "≻"}
BACKWARD = {"<", "<-", "<--", "←", "≺"}
BOTH_WAYS = {"--", "<->", "<-->", "↔", "<=>"}
WON = r"beats?|defeats|defeated|def\.?|d\.|bt\.?|(?:wins|won) (?:against|over|vs\.?)|schlägt|bat"
WON += r"|dominates|outranks|is (?:preferred (?:to|over)|better than)"
LOST = r"(?:loses|lost) (?:to|against)|(?:was |is )?(?:beaten|defeated) by|verliert gegen"
DRAWN = r"(?:draws|drew|ties|tied)(?: with| against)?"

_SCORE = r"(?<!\d)\d{1,3} ?[-–:] ?\d{1,3}|½ ?[-–] ?½|1/2 ?- ?1/2"
_AFTER = r"(?: \(.*\)| a\.?e\.?t\.?| OT)?"
_ARROW = re.compile(r"\s*(<-{0,2}>|<=>|↔| -- |-{1,2}>|=>|[→⟶]|<-{1,2}|←)\s*")
_ABOVE = re.compile(r"(?<![-=<])[>≻]+(?!=)|<(?![-=>/])|≺")
_VERB = re.compile(rf"(.+?) (?:({LOST})|({WON})|{DRAWN}) (.+?)(?:,? \(?(?:{_SCORE})\b.*)?", re.I)
_SCORED = (
    re.compile(rf"(?P<a>.+?) (?:[-–]|vs?\.?|:) (?P<b>.+?)[:,]? (?P<score>{_SCORE}){_AFTER}"),
    re.compile(rf"(?P<a>.+?) (?P<score>{_SCORE}){_AFTER} (?P<b>[^(].*?){_AFTER}"),
    re.compile(r"(?P<a>[^,]+?) (?P<x>\d{1,3})(?:,| [-–]) (?P<b>[^,]+?) (?P<y>\d{1,3})"),
)
_DELIMITER = re.compile(r"[,;\t|]")
_WHEN = re.compile(r"^(?:\d{1,4}([-/.])\d\d?\1\d{1,4}[:,]? +)?(?:[012]?\d[.:][0-5]\d +)?")
_HEADING = re.compile(r"\W*[^\W\d]+ \d+\W*|\[.*\]")  # “Round 2”, or a date in brackets
PAIRING = re.compile(r"(.*[^\W\d].*) (?:[-–]|vs?\.?) (.*[^\W\d].*)")  # “Ayr - Cove”
_WEIGHED = re.compile(r"(.+?)(?:\s*[:,;=]\s*|\s+)[(\[]?([-+]?[\d.]+(?:[eE][-+]?\d+)?)[)\]]?")
_PROBE = 50  # lines that decide on the kind of phrase
_TITLES = 3

Parser = Callable[[str], list[Row] | None]
Kind = tuple[Parser, tuple[str, ...], str]  # with the names of its columns, and an example


def are_phrases(lines: Sequence[str]) -> bool:
    """Whether most of the first lines are phrases of one kind."""
    return _kind(lines) is not None


def list_phrases(lines: Sequence[str]) -> Listing:
    """The records that lines state, which `are_phrases`."""
    parse, names, example = _kind(lines) or _KINDS[0]
    found = _listed(lines, parse, list(names), example)
    if parse is _game:
        _check_sides(found)
        return found
    return _weighed(found) if parse is _arcs else _as_pairs(found)


def _kind(lines: Sequence[str]) -> Kind | None:
    head = [text for line in lines[: 20 * _PROBE] if (text := _said(line))][:_PROBE]
    fitting = {kind: sum(kind[0](text) is not None for text in head) for kind in _KINDS}
    best = max(fitting, key=fitting.__getitem__)
    return best if 0 < len(head) <= 2 * fitting[best] else None


def _said(line: str) -> str:
    text = label_of(line)
    if text.startswith((*COMMENTS, "```")):
        return ""
    return text.partition(" # ")[0].rstrip(" ;,")


def _listed(lines: Sequence[str], parse: Parser, names: list[str], example: str) -> Listing:
    found = Listing(names, [], [], SPACES, in_place=False)
    headings = []
    texts = list(map(_said, lines))
    if parse is not _arcs and all(text.endswith(".") for text in texts if text):  # sentences
        texts = [text.removesuffix(".") for text in texts]
    for line, text in enumerate(texts, 1):
        if not text:
            continue
        rows = parse(text)
        if rows is None and parse is _game and found.rows:
            rows = _fixture(text, found)
        if rows is None:
            if parse is _game and _HEADING.fullmatch(text):
                headings.append(text)
                continue
            signed = any(re.search(sign, text) for sign in (_ABOVE, _ARROW, _SCORE, _VERB))
            if not (found.rows or signed) and len(headings) < _TITLES and len(text.split()) > 1:
                headings.append(text)
                continue
            if parse is _game or len(text.split()) > 3 or re.search("[,;\t]", text):
                raise InputError(f"Line {line:,}, “{elide(text)}”, is not of the form “{example}”.")
            rows = [[text]]  # a node without arcs, or a ballot for one item
        found.lines += [line] * len(rows)
        found.rows += rows
    if headings:
        said = (
            f"Left out {count(len(headings), 'line')} as headings, from “{elide(headings[0])}” on."
        )
        found.notes.append(doubt(said))
    return found


def _are_labels(*labels: str) -> bool:
    """With a delimiter in them, they are cells, and the line is a record."""
    return all(labels) and not _DELIMITER.search("".join(labels))


def _bare(label: str) -> str:
    return label[1:-1] if len(label) > 2 and label[0] == label[-1] == '"' else label


def _arcs(text: str) -> list[Row] | None:
    """A chain a -> b -> c is two arcs."""
    parts = _ARROW.split(text)
    if len(parts) < 3 or not _are_labels(*parts[:-1:2], parts[-1][:1]):
        return None
    rows: list[Row] = []
    for k in range(1, len(parts), 2):
        sign, ends = parts[k].strip(), [_bare(parts[k - 1]), _bare(parts[k + 1])]
        if sign in BOTH_WAYS:
            raise undirected(f"“{sign}” has no direction")
        rows.append(ends[::-1] if sign in BACKWARD else ends)
    return rows


def _weighed(found: Listing) -> Listing:
    """In “a -> b 2” the number is a weight, and in “Team 1 -> Team 2” it is not."""
    tails = {row[0] for row in found.rows}
    heads = {str(row[1]) for row in found.rows if len(row) > 1}
    split = {head: match for head in heads - tails if (match := _WEIGHED.fullmatch(head))}
    numbered = any(_WEIGHED.fullmatch(str(tail)) for tail in tails)
    # Where no head is a tail until it has lost its number, all of them have a weight.
    plain = len(split) == len(heads) and any(match[1] in tails for match in split.values())
    if numbered and not plain:
        # Then only a head that still ends in a number, or is a tail, has lost a weight.
        split = {h: m for h, m in split.items() if m[1] in tails or _WEIGHED.fullmatch(m[1])}
    elif 2 * len(split) < len(heads):  # as with “Windows 10” among other names
        split = {head: match for head, match in split.items() if match[1] in tails | heads}
    if split:
        found.names.append("weight")
        for k, row in enumerate(found.rows):
            if match := split.get(str(row[-1])):
                found.rows[k] = [row[0], _bare(match[1]), match[2]]
    for line, row in zip(found.lines, found.rows, strict=True):
        if len(row) > 1 and re.search(r"[,;\t|{\[]", str(row[1])) and row[1] not in tails:
            raise InputError(f"Line {line:,} has “{elide(str(row[1]))}” where one node should be.")
    return found


def _ranking(text: str) -> list[Row] | None:
    items = _ABOVE.split(text)
    if len(items) < 2 and "=" in text:
        items = text.split("=")  # all are tied
    return [[text]] if len(items) > 1 and _are_labels(*map(str.strip, items)) else None


def _as_pairs(found: Listing) -> Listing:
    """Lines that each compare just two are arcs, and so are not bound by a matrix's size."""
    texts = [str(row[0]) for row in found.rows]
    signs = {sign[0] for text in texts for sign in _ABOVE.findall(text)}
    if signs & ARROWS and signs & BACKWARD:
        raise InputError("The signs between the labels point both ways; write them all one way.")
    if any(len(_ABOVE.findall(text)) != 1 or re.search("[=~:*]", text) for text in texts):
        return found
    step = -1 if signs & BACKWARD else 1
    found.names = ["from", "to"]
    found.rows = [[_bare(end.strip()) for end in _ABOVE.split(text)][::step] for text in texts]
    return _weighed(found)


def _game(text: str) -> list[Row] | None:
    if len(text) > 300:
        return None
    text = _WHEN.sub("", " ".join(text.split()))
    if (match := _VERB.fullmatch(text)) and _are_labels(match[1], match[4]):
        result = "L" if match[2] else "W" if match[3] else "D"
        return [[_bare(match[1]), _bare(match[4]), result]]
    for pattern in _SCORED:
        if (match := pattern.fullmatch(text)) and _are_labels(match["a"], match["b"]):
            if not all(any(map(str.isalpha, match[side])) for side in "ab"):
                return None
            score = match.groupdict().get("score") or f"{match['x']}-{match['y']}"
            return [[match["a"], match["b"], score]]
    return None


def _fixture(text: str, found: Listing) -> list[Row] | None:
    """A game that is still to be played, of which one side is known by now."""
    match = PAIRING.fullmatch(_WHEN.sub("", " ".join(text[:300].split())))
    if not match or re.search(_SCORE, match[0]):
        return None
    known = any(side in row for row in found.rows for side in match.groups())
    return [[match[1], match[2], ""]] if known else None


def _check_sides(found: Listing) -> None:
    """A date, a ground or a remark beside a side would make a new side of it on each line.

    “Dundee United” beside “Dundee” is none such where it is named both first and second.
    """
    first, second = ({str(row[k]) for row in found.rows} for k in (0, 1))
    sides, longer = first | second, {}
    for line, row in zip(found.lines, found.rows, strict=True):
        for side in map(str, row[:2]):
            if side not in longer and (side in first) != (side in second):
                gaps = [gap.start() for gap in re.finditer(" ", side)]
                parts = [part for at in gaps for part in (side[:at], side[at + 1 :])]
                if known := [part for part in parts if part in sides]:
                    longer[side] = f"Line {line:,} has “{elide(side)}”, which may be “{known[0]}”"
    if not longer:
        return
    said = f"{next(iter(longer.values()))} with other words"
    if len(longer) >= max(3, len(sides) / 5):
        raise InputError(
            f"{said}, and so have others; keep only the sides and the result on a line, or put "
            "them in columns."
        )
    found.notes.append(doubt(f"{said}; it was taken for another side."))


_KINDS: tuple[Kind, ...] = (
    (_arcs, ("from", "to"), "a -> b"),
    (_ranking, ("ranking",), "A > B > C"),
    (_game, ("side 1", "side 2", "result"), "A beats B” or “A 2-1 B"),
)
