"""Arrays and NumPy's .npy files."""

from __future__ import annotations

import io
import math
import tokenize
import warnings
from typing import Any

import numpy as np

from lopviz.formats.content import Content
from lopviz.notes import summary
from lopviz.problem import MAX_SECTORS, MAX_WEIGHT, InputError, Problem

NPY_MAGIC = b"\x93NUMPY"


def from_array(data: Any) -> Problem:
    """A square array, nested lists or a SciPy sparse matrix."""
    if hasattr(data, "toarray"):
        check_shape(data.shape)
        data = data.toarray()
    if np.ma.is_masked(data) and data.ndim == 2:
        masked = data.mask & (np.eye(len(data), data.shape[1]) == 0)
        data = np.ma.masked_array(data.filled(0), masked)
    if np.ma.is_masked(data):
        raise InputError("The matrix has masked entries; fill them first, as with .filled(0).")
    notes: list[str] = []
    return Problem.from_matrix(with_finite_diagonal(data, notes), notes=notes)


def with_finite_diagonal(data: Any, notes: list[str]) -> Any:
    """The diagonal counts in no total, so what is no number there becomes zero."""
    try:
        plain = np.asarray(data)
        matrix = plain.copy() if plain.dtype.kind in "biufc" else np.array(data, dtype=object)
    except ValueError:
        return data  # ragged, which `Problem` will say
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        return data
    odd = [k for k, entry in enumerate(matrix.diagonal().tolist()) if not _is_finite(entry)]
    if odd:
        matrix[odd, odd] = 0
        notes.append(f"Entries of the diagonal that are no number, taken as zero: {len(odd):,}.")
    return matrix


def _is_finite(entry: Any) -> bool:
    try:
        return abs(complex(entry)) <= MAX_WEIGHT
    except (TypeError, ValueError, OverflowError):
        return False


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
    check_shape(shape)
    cells = math.prod(shape)
    if len(source.data) - stream.tell() < cells * dtype.itemsize:
        raise InputError(f"The file ends before the last of its {cells:,} numbers.")
    values = np.frombuffer(source.data, dtype, cells, stream.tell())
    note = summary(f"Read as a NumPy array of {shape[0]:,} × {shape[0]:,} {dtype.name}.")
    with np.errstate(all="ignore"):
        matrix = values.reshape(shape, order="F" if by_columns else "C")
        notes: list[str] = [note]
        return Problem.from_matrix(with_finite_diagonal(matrix, notes), notes=notes)


def check_shape(shape: tuple[int, ...], limit: int = MAX_SECTORS) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        size = " × ".join(map(str, shape)) or "a single number"
        raise InputError(f"The matrix must be square, but its shape is {size}.")
    if shape[0] > limit:
        raise InputError(f"The matrix has {shape[0]:,} rows; the limit is {limit:,}.")
