"""The branch tree in the VBC format, which vbctool and vbc2dot read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lopviz.files import StrPath, write_atomically
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace
from lopviz.trace.tree import TreeNode

_HEADER = (
    "#TYPE: COMPLETE TREE",
    "#TIME: SET",
    "#BOUNDS: SET",
    "#INFORMATION: STANDARD",
    "#NODE_NUMBER: NONE",
)
_OPEN = 3
# Solved is 2 and cut off is 4. vbc2dot ignores 14, for a solution, and would show the node as open.
_COLOURS = {Outcome.BRANCHED: 2, Outcome.INTEGRAL: 2, Outcome.PRUNED: 4, Outcome.INFEASIBLE: 4}


def write_vbc(trace: Trace, path: StrPath) -> None:
    entries = sorted(_entries(trace), key=lambda entry: entry[0])
    lines = [*_HEADER, *(f"{_time(trace.summaries[at].seconds)} {text}" for at, text in entries)]
    with write_atomically(path) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())


def _entries(trace: Trace) -> Iterator[tuple[int, str]]:
    """Each line with its round. Ids count from 1, and the root's parent is 0."""
    for node in trace.tree:
        parent = 0 if node.parent is None else node.parent + 1
        yield node.opened, f"N {parent} {node.id + 1} {_OPEN}"
        yield node.opened, f"I {node.id + 1} {_information(node)}"
        if node.closed is not None and node.outcome is not None:
            yield node.closed, f"P {node.id + 1} {_COLOURS[node.outcome]}"
    best = trace.curves().best.tolist()
    for index, value in enumerate(best):
        if index == 0 or value > best[index - 1]:
            finder = trace.rounds[index].node + 1
            yield index, f"A {finder} \\nfound better solution: {_figure(value)}"
            yield index, f"L {_figure(value)}"  # no U lines: vbc2dot takes them for minimising


def _information(node: TreeNode) -> str:
    """vbc2dot reads the fields by their places, so the root has a `var` too.

    Nodes go by their numbers in the input: vbc2dot would take "I " in a label for the line's start.
    """
    branch = "-" if node.arc is None else f"{node.arc[0] + 1} before {node.arc[1] + 1}"
    return (
        f"\\inode:\\t{node.id + 1}\\idepth:\\t{node.depth}"
        f"\\nvar:\\t{branch}\\nbound:\\t{_figure(node.bound)}"
    )


def _figure(value: float) -> str:
    """Every digit, with no exponent, which vbc2dot would drop."""
    return np.format_float_positional(value + 0.0, trim="0")


def _time(seconds: float) -> str:
    minutes, hundredths = divmod(int(seconds * 100), 6000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{hundredths // 100:02}.{hundredths % 100:02}"
