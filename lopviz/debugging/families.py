"""What each family of cuts has cost a run, and what it does for the bound at the root."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

from lopviz.explaining.effort import Basis
from lopviz.explaining.losses import losses_of
from lopviz.separation.routine import Poll, never_stop
from lopviz.trace.trace import Trace

_USUAL_FAMILY = {"k-fence": "fence"}


@dataclass(frozen=True)
class FamilyAccount:
    family: str
    cuts: int  # added in the whole run
    seconds: float
    rows: int  # that force a loss in the root's last LP
    loss: float


@dataclass(frozen=True)
class Accounts:
    """`fall` is from the first LP to the root's last: the families' losses, and `fixed`."""

    families: list[FamilyAccount]
    other_seconds: float  # for the LPs, the heuristic and all else
    fixed: float
    fall: float
    estimated: bool  # the root's LP was too large to be solved again

    def share(self, loss: float) -> float | None:
        return loss / self.fall if self.fall > 0 else None


def family_accounts(trace: Trace, poll: Poll = never_stop) -> Accounts:
    """The trace must not grow meanwhile. A family that was sought in vain is listed too."""
    seconds = _seconds(trace, poll)
    rows: Counter[str] = Counter()
    lost: defaultdict[str, float] = defaultdict(float)
    fixed, estimated = 0.0, False
    for index in _last_root_rounds(trace):
        losses = losses_of(trace, index, poll)
        for family, (amount, loss) in losses.by_family.items():
            rows[family] += amount
            lost[family] += loss
        fixed += float(losses.fixed.losses.sum())
        estimated |= losses.basis is Basis.TOO_LARGE
    families = [
        FamilyAccount(name, trace.cuts[name], seconds.get(name, 0.0), rows[name], lost[name])
        for name in dict.fromkeys([*trace.cuts, *seconds])
    ]
    spent = (trace.end or trace.summaries[-1]).seconds
    other = max(spent - sum(seconds.values()), 0)
    return Accounts(families, other, fixed, fixed + sum(lost.values()), estimated)


def _last_root_rounds(trace: Trace) -> list[int]:
    """One for each strong component of a digraph, and otherwise just one."""
    at_root = (k for k, summary in enumerate(trace.summaries) if summary.node == 0)
    last = {trace.component_index(index): index for index in at_root}
    return list(last.values())


def _seconds(trace: Trace, poll: Poll) -> dict[str, float]:
    """A routine's time, also that of its vain searches, is shared out as its cuts are."""
    spent: defaultdict[str, float] = defaultdict(float)
    cuts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for event in trace.rounds:
        poll()
        for found in event.findings:
            spent[found.routine] += found.seconds
            for batch in filter(len, found.added):
                cuts[found.routine][batch.family] += len(batch)
    seconds: defaultdict[str, float] = defaultdict(float)
    for routine, total in spent.items():
        own = cuts[routine] or Counter([_USUAL_FAMILY.get(routine, routine)])
        for family, amount in own.items():
            seconds[family] += total * amount / own.total()
    return dict(seconds)
