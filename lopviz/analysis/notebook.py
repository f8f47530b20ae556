"""A result as HTML, for a notebook."""

from __future__ import annotations

from base64 import b64encode
from html import escape

from lopviz.analysis.headline import headline, optimum_fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.optima import Optima
from lopviz.bands import Bands
from lopviz.text import elide, number

_LISTED = 12


def summary_html(
    hierarchy: Hierarchy, optima: Optima | None, bands: Bands | None, matrix: bytes | str
) -> str:
    """`matrix` is a PNG file, or a sentence on why there is none."""
    problem = hierarchy.problem
    facts = [*headline(hierarchy, bands), optimum_fact(hierarchy, optima, None, solving=False)]
    labels = [elide(problem.labels[node], 60) for node in hierarchy.order[:_LISTED]]
    more = f"; and {problem.n - _LISTED:,} more" if problem.n > _LISTED else ""
    lines = [
        *facts,
        ("Value", number(hierarchy.value), f"Of {number(problem.total)} off the diagonal."),
        ("Order", "", "; ".join(labels) + more),
    ]
    cell = '<td style="text-align:left">'
    rows = "".join(
        f"<tr>{cell}{_text(name)}</td>{cell}<b>{_text(value)}</b> {_text(remark)}</td></tr>"
        for name, value, remark in lines
    )
    if isinstance(matrix, str):
        below = f"<p>{_text(matrix)}</p>"
    else:
        data = b64encode(matrix).decode()
        below = (
            f'<img alt="The triangulated matrix" width="760" src="data:image/png;base64,{data}">'
        )
    return f"<div><p><b>{_text(problem.name)}</b></p><table>{rows}</table>{below}</div>"


def _text(text: str) -> str:
    """A notebook would set what lies between two dollar signs as mathematics."""
    return escape(text).replace("$", "<span>$</span>")
