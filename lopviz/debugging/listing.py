"""A routine's lines as the debugger lists them: folded to a width, each with its count."""

from __future__ import annotations

import re
from collections.abc import Mapping

from lopviz.separation.routine import Routine

_LONGEST = 2_000  # characters; a longer line is data, and no code to read


def folded(line: str, width: int) -> list[str]:
    """The line in parts of at most `width`, of which the later ones hang below the first.

    It breaks at a space or after an opening bracket, and within a word only if it must.

    >>> folded("  total = sum(x[arc] for arc in arcs)", 24)
    ['  total = sum(x[arc] for', '    ↳ arc in arcs)']
    """
    text = line.strip() if len(line) <= _LONGEST else line[:_LONGEST].strip() + "…"
    indent = " " * min(len(line) - len(line.lstrip(" ")), width // 2)
    parts, hanging = [indent], f"{indent}  ↳ "
    for word in re.findall(rf"\s*[^\s(\[]{{0,{max(width - len(hanging) - 1, 1)}}}[(\[]?", text):
        if len(parts[-1] + word) > width:
            parts.append(hanging + word.lstrip())
        else:
            parts[-1] += word
    return parts


def line_counts(routine: Routine, steps: Mapping[int | None, int]) -> dict[int | None, int]:
    """How often each line has run, from the steps that were told in it.

    A loop's turn may be told only in the line where it ends. A routine then has `turns`: for such
    a loop, the lines whose steps add up to its turns.
    """
    turns: Mapping[int, tuple[int, ...]] = getattr(routine, "turns", {})
    counts = dict(steps)
    for loop, lines in turns.items():
        counts[loop] = sum(steps.get(line, 0) for line in lines)
    return counts
