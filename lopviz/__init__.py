"""Watch an exact solver order a matrix.

>>> import lopviz
>>> result = lopviz.solve([[0, 1, 0], [3, 0, 2], [4, 0, 0]])
>>> result.order, result.value, result.status
(['2', '3', '1'], 9.0, 'optimal')
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lopviz.api import compare, read, show, solve, study, verify, years
    from lopviz.compared import Compared
    from lopviz.notes import InputWarning
    from lopviz.polyhedra.cut import Cut
    from lopviz.problem import InputError, Problem
    from lopviz.result import Result
    from lopviz.studied import Studied
    from lopviz.yearly import Yearly

__version__ = "0.1.0"
__all__ = [
    "Compared",
    "Cut",
    "InputError",
    "InputWarning",
    "Problem",
    "Result",
    "Studied",
    "Yearly",
    "compare",
    "read",
    "show",
    "solve",
    "study",
    "verify",
    "years",
]

_HOMES = {
    "Compared": "compared",
    "Cut": "polyhedra.cut",
    "InputError": "problem",
    "InputWarning": "notes",
    "Problem": "problem",
    "Result": "result",
    "Studied": "studied",
    "Yearly": "yearly",
}


def __getattr__(name: str) -> Any:
    """Import on first use: the commands must set up numpy's threads before it loads."""
    if name not in __all__:
        raise AttributeError(f"module 'lopviz' has no attribute {name!r}")
    return getattr(import_module(f"lopviz.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
