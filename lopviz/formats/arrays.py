"""Arrays, data frames and NumPy's .npy files."""

from __future__ import annotations

import io
import math
import tokenize
import warnings
from collections import Counter
from typing import Any

import numpy as np

from lopviz.formats.content import Content
from lopviz.notes import summary
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.text import elide

NPY_MAGIC = b"\x93NUMPY"


def from_array(data: Any) -> Problem:
    """A square array, nested lists, a SciPy sparse matrix or a pandas DataFrame.

    A frame's columns are matched to its rows by label, whatever their order.
    """
    if hasattr(data, "columns") and hasattr(data, "to_numpy"):
        return _from_frame(data)
    if hasattr(data, "toarray"):
        _check_shape(data.shape)
        data = data.toarray()
    if np.ma.is_masked(data):
        raise InputError("The matrix has masked entries; fill them first, as with .filled(0).")
    return Problem.from_matrix(data)


def read_npy(source: Content) -> Problem:
    """The header is checked first: NumPy would allocate whatever it claims."""
    stream = io.BytesIO(source.data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = np.lib.format.read_magic(stream) == (1, 0)
            header = np.lib.format.read_array_header_1_0, np.lib.format.read_array_header_2_0
            shape, by_columns, dtype = header[0 if old else 1](stream)
    except (ValueError, TypeError, SyntaxError, IndexError, RecursionError, tokenize.TokenError):
        raise InputError("The header of the .npy file is damaged.") from None
    if dtype.kind not in "biuf":
        raise InputError(f"The array holds values of the type {dtype.name}, not real numbers.")
    _check_shape(shape)
    cells = math.prod(shape)
    if len(source.data) - stream.tell() < cells * dtype.itemsize:
        raise InputError(f"The file ends before the last of its {cells:,} numbers.")
    values = np.frombuffer(source.data, dtype, cells, stream.tell())
    note = summary(f"Read as a NumPy array of {shape[0]:,} × {shape[0]:,} {dtype.name}.")
    with np.errstate(all="ignore"):
        matrix = values.reshape(shape, order="F" if by_columns else "C")
        return Problem.from_matrix(matrix, notes=(note,))


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        size = " × ".join(map(str, shape)) or "a single number"
        raise InputError(f"The matrix must be square, but its shape is {size}.")
    if shape[0] > MAX_SECTORS:
        raise InputError(f"The matrix has {shape[0]:,} rows; the limit is {MAX_SECTORS:,}.")


def _from_frame(frame: Any) -> Problem:
    rows, columns = ([_label(key) for key in axis] for axis in (frame.index, frame.columns))
    _check_shape((len(rows), len(columns)))
    for axis, labels in (("rows", rows), ("columns", columns)):
        for label, times in Counter(labels).most_common(1):
            if times > 1:
                raise InputError(f"The label “{elide(label)}” stands on {times} {axis}.")
    unnamed = [type(axis).__name__ == "RangeIndex" for axis in (frame.index, frame.columns)]
    values = frame.to_numpy()
    if set(rows) == set(columns):
        place = {label: k for k, label in enumerate(columns)}
        values = values[:, [place[label] for label in rows]]
    elif not any(unnamed):
        lone = next(label for label in rows if label not in columns)
        raise InputError(f"The row “{elide(lone)}” has no column of that label.")
    elif unnamed[0]:
        rows = columns
    # A frame's own numbers stay its labels, so that the order can index it.
    return Problem.from_matrix(values, rows)


def _label(key: object) -> str:
    return " ".join(map(str, key)) if isinstance(key, tuple) else str(key).strip()
