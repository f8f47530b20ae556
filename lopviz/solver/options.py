"""A run's options are kept with its trace; see `lopviz.trace.options`."""

from lopviz.trace.options import FORMULATIONS, PRESETS, SEPARATORS, STRATEGIES, Options

__all__ = ["FORMULATIONS", "PRESETS", "SEPARATORS", "STRATEGIES", "Options"]
