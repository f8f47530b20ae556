"""The routines that can be run at a round's point."""

from __future__ import annotations

from dataclasses import dataclass, replace

from lopviz.polyhedra.point import AnyPoint
from lopviz.separation import catalog
from lopviz.separation.custom import CustomSeparator
from lopviz.separation.routine import Findings, Poll, Probe, Routine, never_stop
from lopviz.separation.vetting import tell_refusal
from lopviz.solver.arcs.routines import arc_routines
from lopviz.solver.routines import dicycle_routine, pair_routines
from lopviz.text import count
from lopviz.trace.events import Round
from lopviz.trace.options import STRATEGIES
from lopviz.trace.trace import Trace

_TITLES = {
    "ladder": "Möbius ladders (V.10)",
    "fence": "3-fences (V.7)",
    "odd-cycle": "Long ladders by odd cycles",
    "k-fence": "k-fences, k ≥ 4",
}
REFUSED = "refused"


@dataclass(frozen=True)
class RoutineChoice:
    """A routine with the title that it has in a list, and a key that lasts from round to round."""

    key: str
    title: str
    routine: Routine


@dataclass(frozen=True)
class _Refusals:
    """The cuts that a round refused, from its record: this runs none of the user's code."""

    found: Findings
    name: str = REFUSED
    pseudocode = (
        "for each cut that the separator offered:",
        "  refuse it unless it is proved valid",
    )

    def separate(
        self, point: AnyPoint, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        if probe is not None:
            for refused in self.found.rejected:
                tell_refusal(probe, refused, point, line=1)
        return Findings(self.name, rejected=self.found.rejected)


def routine_choices(
    trace: Trace | None, index: int, separator: CustomSeparator | None
) -> list[RoutineChoice]:
    """The routines for round `index`. Those that the run has are set up just as it has them."""
    if not trace:
        return []
    event = trace.rounds[index]
    options = trace.solver_options
    dense = not trace.components
    noun = "3-dicycles" if dense else "Dicycles"

    def dicycles(strategy: str) -> Routine:
        other = replace(options, strategy=strategy)
        return dicycle_routine(trace.problem, other) if dense else arc_routines(other)[0]

    first, *others = pair_routines(trace.problem, options) if dense else arc_routines(options)
    offered = [_choice(first, event, f"{noun}, {options.dicycle_strategy}")]
    if dense:
        own = {routine.name: routine for routine in others}
        routines = {name: own.get(name) or catalog.build(name) for name in catalog.NAMES}
        offered += [_choice(routine, event, _TITLES[name]) for name, routine in routines.items()]
    else:
        offered += [_choice(routine, event, "Ladders by odd cycles") for routine in others]
    if dense and separator is not None:
        offered.append(RoutineChoice(separator.name, f"My separator, {separator.title}", separator))
    for found in event.findings:
        if found.rejected:
            title = f"The {count(len(found.rejected), 'cut')} that this round refused"
            offered.append(RoutineChoice(REFUSED, title, _Refusals(found)))
    alternatives = [strategy for strategy in STRATEGIES if strategy != options.dicycle_strategy]
    return offered + [
        RoutineChoice(each, f"{noun}, {each}", dicycles(each)) for each in alternatives
    ]


def most_telling(event: Round | None, keys: list[str]) -> str:
    """What to show unasked: refusals, the routine that found the cuts, or else one that failed."""
    findings = () if event is None else event.findings
    wishes = [REFUSED, *(found.routine for found in findings if found.violated)]
    if event is not None and event.fractional:
        wishes += [*(found.routine for found in findings[1:]), "ladder"]
    return next((key for key in wishes if key in keys), keys[0])


def _choice(routine: Routine, event: Round, title: str) -> RoutineChoice:
    for found in event.findings:
        if found.routine == routine.name:
            title += f": found {found.violated:,} here" if found.violated else ": found none here"
    return RoutineChoice(routine.name, title, routine)
