"""A record: JSON and the plain arrays that it refers to, as bytes. Reading one runs no code."""

from __future__ import annotations

import json
import math
from typing import Any

import numpy as np

Record = dict[str, Any]

_DTYPES = ("|u1", "<i2", "<i4", "<i8", "<f4", "<f8")


def to_bytes(content: Record) -> bytes:
    """The length of the JSON in four bytes, the JSON, and the arrays one after the other."""
    blobs = bytearray()

    def refer(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        dtype = value.dtype.newbyteorder("<")
        if dtype.str not in _DTYPES:
            dtype = np.dtype("<f8" if dtype.kind == "f" else "<i8")
        reference = {"array": dtype.str, "shape": value.shape, "at": len(blobs)}
        blobs.extend(value.astype(dtype, copy=False).tobytes())
        return reference

    text = json.dumps(content, default=refer, separators=(",", ":"), allow_nan=False).encode()
    return len(text).to_bytes(4, "little") + text + blobs


def from_bytes(data: bytes) -> Any:
    end = 4 + int.from_bytes(data[:4], "little")

    def resolve(entry: dict[str, Any]) -> Any:
        if "array" not in entry:
            return entry
        if entry["array"] not in _DTYPES or min(entry["at"], *entry["shape"]) < 0:
            raise ValueError("an array is of an unknown kind")
        flat = np.frombuffer(data, entry["array"], math.prod(entry["shape"]), end + entry["at"])
        return flat.reshape(entry["shape"]).copy()  # aligned, and free of `data`

    return json.loads(data[4:end], object_hook=resolve)


def finite(value: float) -> float:
    """A number from a record, which must be an ordinary one."""
    if not math.isfinite(value):
        raise ValueError("a value is not finite")
    return float(value)
