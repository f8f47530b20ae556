"""The former home of `ReadOptions`."""

from lopviz.source import ReadOptions

__all__ = ["ReadOptions"]
