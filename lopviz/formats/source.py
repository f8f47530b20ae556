"""The former home of `content`."""

from lopviz.formats.content import is_workbook, load

__all__ = ["is_workbook", "load"]
