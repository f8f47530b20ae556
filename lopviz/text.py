"""Numbers, counts and labels as they stand in sentences and pictures."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # all but tab and newline


def number(value: float, digits: int = 4, decimals: int = 2) -> str:
    """`value` with at least `digits` significant digits and `decimals` decimals, less end zeros.

    >>> number(716994.0), number(10718.1429), number(-0.000123456), number(3e-9)
    ('716,994', '10,718.14', '−0.0001235', '3e−09')
    """
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e15:
        text = f"{value:.{digits}g}"
    else:
        places = max(decimals, digits - 1 - math.floor(math.log10(abs(value))), 1)
        text = f"{value:,.{places}f}".rstrip("0").rstrip(".")
    return text.replace("-", "−")


def all_digits(value: float) -> str:
    """`value` for a file or a field, so that it reads back exactly.

    >>> all_digits(1200.0), all_digits(0.1 + 0.2), all_digits(-0.0)
    ('1200', '0.30000000000000004', '0')
    """
    return repr(float(value) + 0.0).removesuffix(".0")


def distinct(first: float, second: float) -> tuple[str, str]:
    """Both numbers, with enough digits that they read the same only if they are the same.

    >>> distinct(22.62291, 22.62286)
    ('22.62291', '22.62286')
    """
    for digits in range(4, 14):
        texts = number(first, digits), number(second, digits)
        if texts[0] != texts[1]:
            return texts
    return number(first), number(second)


def percent(share: float) -> str:
    """
    >>> percent(0.00381), percent(0.585), percent(0), percent(2e-7)
    ('0.38 %', '58.5 %', '0 %', '< 0.001 %')
    """
    if 0 < share < 1e-5:
        return "< 0.001 %"
    return f"{number(100 * share, 2, 1 if abs(share) >= 0.1 else 2)} %"


def count(amount: int, noun: str, plural: str = "") -> str:
    """
    >>> count(1, "ladder"), count(4120, "pair")
    ('1 ladder', '4,120 pairs')
    """
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], last: str = "and") -> str:
    """
    >>> listing(["a", "b", "c"])
    'a, b and c'
    """
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def some(items: Sequence[str], most: int = 4) -> str:
    """List the first few, and say how many more there are.

    >>> some(list("abcdefg")), some(list("abcde"))
    ('a, b, c, d and 3 more', 'a, b, c, d and e')
    """
    rest = len(items) - most
    return listing([*items[:most], f"{rest:,} more"] if rest > 1 else items)


def span(first: int, last: int) -> str:
    """
    >>> span(3, 7), span(3, 3)
    ('3–7', '3')
    """
    return f"{first}–{last}" if first != last else str(first)


def printable(text: str) -> str:
    r"""`text` with its control characters spelled out, so that a terminal does not obey them.

    >>> print(printable("\x1b[2JFarms"))
    \x1b[2JFarms
    """
    return _CONTROLS.sub(lambda control: f"\\x{ord(control[0]):02x}", text)


def elide(label: str, width: int = 32) -> str:
    """`label` on one printable line of at most `width` characters."""
    line = printable(" ".join(label.split()))
    return line if len(line) <= width else line[: width - 1].rstrip() + "…"


def inert(label: str) -> str:
    """`label` for a CSV file, so that a spreadsheet does not take it for a formula.

    >>> inert("=1+1"), inert("Mining")
    ("'=1+1", 'Mining')
    """
    return f"'{label}" if label.lstrip("' ").startswith(tuple("=+-@\t\r")) else label
