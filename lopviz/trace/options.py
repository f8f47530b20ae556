"""The solver's settings, and the presets `paper` and `fast`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from numbers import Integral, Real
from typing import Any

from lopviz.problem import InputError
from lopviz.text import listing

PRESETS = ("fast", "paper")
STRATEGIES = ("all", "most-violated", "arc-disjoint", "weighted")
FORMULATIONS = ("auto", "pairs", "arcs")
SEPARATORS = ("dicycle", "ladder", "fence", "odd-cycle", "k-fence")


@dataclass(frozen=True)
class Options:
    """How to solve. A setting left at None is the preset's to choose.

    >>> Options(preset="paper").routines
    ('dicycle', 'ladder', 'fence')
    """

    preset: str = "fast"
    strategy: str | None = None  # which violated 3-dicycles to add
    max_cuts: int | None = None  # 3-dicycles a round; the k of "k most violated"
    separators: tuple[str, ...] | None = None  # each is tried when those before it find nothing
    formulation: str = "auto"
    time_limit: float | None = None
    seed: int = 0
    before: tuple[tuple[int, int], ...] = ()  # required precedences, as node indices
    root_only: bool = False  # stop where the run would first branch
    gap: float | None = None  # stop once (bound − value) / |value| is so small

    def __post_init__(self) -> None:
        _choose("preset", self.preset, PRESETS)
        _choose("formulation", self.formulation, FORMULATIONS)
        if self.strategy is not None:
            _choose("strategy", self.strategy, STRATEGIES)
        if self.max_cuts is not None:
            self._whole("max_cuts", "The number of cuts a round", least=1)
        self._whole("seed", "The seed", least=0)
        if (limit := self.time_limit) is not None:
            if not isinstance(limit, Real) or not limit >= 0:
                raise InputError(f"The time limit must be 0 seconds or more, not {limit!r}.")
            self._set("time_limit", float(limit) if limit < float("inf") else None)
        if (gap := self.gap) is not None:
            if isinstance(gap, bool) or not isinstance(gap, Real) or not 0 <= float(gap) < 1:
                raise InputError(
                    f"The gap must be a share from 0 to below 1, as 0.01 is for 1 %, not {gap!r}."
                )
            self._set("gap", float(gap) or None)
        if (given := self.separators) is not None:
            names = [s.strip() for s in (given.split(",") if isinstance(given, str) else given)]
            for name in names:
                _choose("separator", name, SEPARATORS)
            # Without dicycles an integral point need not be an ordering, so they always lead.
            self._set("separators", tuple(dict.fromkeys(["dicycle", *names])))
        self._set("root_only", bool(self.root_only))
        self._set("before", tuple((int(first), int(second)) for first, second in self.before))

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _whole(self, name: str, what: str, least: int) -> None:
        value = getattr(self, name)
        if not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"{what} must be a whole number from {least}, not {value!r}.")
        self._set(name, int(value))

    @property
    def paper(self) -> bool:
        return self.preset == "paper"

    @property
    def dicycle_strategy(self) -> str:
        return self.strategy or ("all" if self.paper else "weighted")

    @property
    def routines(self) -> tuple[str, ...]:
        return self.separators or (("dicycle", "ladder", "fence") if self.paper else ("dicycle",))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Options:
        return cls(**{f.name: stored[f.name] for f in fields(cls) if f.name in stored})


def _choose(what: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"There is no {what} “{value}”; choose {listing(choices, 'or')}.")
