"""What a round did, in words, from its own numbers and the user's labels."""

from __future__ import annotations

from lopviz.polyhedra.families import family_name
from lopviz.separation.routine import Findings
from lopviz.text import count, distinct, elide, listing, number
from lopviz.trace.events import Outcome, Round, Status
from lopviz.trace.trace import Trace

_QUARRY = {"ladder": "ladder", "fence": "fence", "k-fence": "larger fence", "custom": "custom cut"}


def sentence(trace: Trace, index: int) -> str:
    """What the LP of round `index` gave, what was found, and what happens next."""
    return _Telling(trace, index).text()


class _Telling:
    def __init__(self, trace: Trace, index: int) -> None:
        self._trace, self._index = trace, index
        self._round: Round = trace.rounds[index]
        self._component = trace.component_index(index)
        arcs = self._component is not None
        self._variable, self._dicycle = ("arc", "dicycle") if arcs else ("pair", "3-dicycle")

    def text(self) -> str:
        body = {
            Outcome.CUT: self._cut,
            Outcome.BRANCHED: self._branched,
            Outcome.INTEGRAL: self._integral,
            Outcome.PRUNED: self._pruned,
            Outcome.INFEASIBLE: self._infeasible,
            Outcome.SEARCHED: self._searched,
            Outcome.STOPPED: self._stopped,
        }[self._round.outcome]()
        opening = self._place() + body
        parts = [opening[0].upper() + opening[1:], self._refused(), self._next()]
        return " ".join(filter(None, parts))

    def _label(self, node: int) -> str:
        return elide(self._trace.problem.labels[node])

    def _place(self) -> str:
        """Where the search has just turned to, if it has."""
        trace, index = self._trace, self._index
        node = trace.tree[self._round.node]
        if node.arc is not None and node.first_round == index:
            return f"with {self._label(node.arc[0])} before {self._label(node.arc[1])}, "
        which = self._component
        if which is not None and (index == 0 or trace.component_index(index - 1) != which):
            total = trace.components[which].of
            return f"in part {which + 1:,} of {total:,}, " if total > 1 else ""
        return ""

    def _lp(self) -> str:
        event = self._round
        if event.lp_value is None:
            return "no LP was solved"
        value = number(event.lp_value)
        if event.estimated:
            return f"a quick estimate of the LP gives at most {value}"
        if event.fractional:
            fractional = count(event.fractional, f"fractional {self._variable}")
            return f"the LP gives {value} with {fractional}"
        first = event.rows == 0 and event.node == 0 and not event.fixings
        if first and event.outcome is Outcome.CUT:
            takes = "the heavier arc of each pair" if self._component is None else "every arc"
            return f"the first LP takes {takes} and gives {value}"
        return f"the LP gives {value} at an integral point"

    def _in_vain(self, findings: tuple[Findings, ...]) -> str:
        """What was looked for and not found."""
        empty = [found.routine for found in findings if not found.violated]
        if not empty:
            return ""
        others = [_QUARRY.get(name, family_name(name)) for name in empty[1:]]
        text = f"no {self._dicycle} is violated"
        return text + (f" and no violated {listing(others, 'or')} is found" if others else "")

    def _cut(self) -> str:
        event = self._round
        added = sum(map(len, event.added))
        families = dict.fromkeys(batch.family for batch in event.added)
        names = list(map(family_name, families))
        noun = names[0] if len(names) == 1 else "cut"
        if event.by_hand:
            return f"{self._lp()}; by your choice, {count(added, noun)} {_is(added)} added."
        violated = max(event.findings[-1].violated, added) if event.findings else added
        if added < violated:
            taken = f"{added:,} of them {_is(added)} added"
        else:
            taken = {1: "it is added", 2: "both are added"}.get(added, "all are added")
        if event.estimated:
            new = f"{added:,} new to the LP {_is(added)} added"
            return f"{self._lp()}; its point violates {count(violated, noun)}, and {new}."
        if in_vain := self._in_vain(event.findings[:-1]):
            found = f"{count(violated, 'violated ' + noun)} turn{'s' * (violated == 1)} up"
            return f"{self._lp()}. {in_vain[0].upper()}{in_vain[1:]}, but {found}; {taken}."
        return f"{self._lp()}, but it violates {count(violated, noun)}; {taken}."

    def _branched(self) -> str:
        event = self._round
        if event.by_hand:
            why = "by your choice"
        else:
            why = (self._in_vain(event.findings) or "further cuts would gain little") + ", so"
        pair = listing([self._label(node) for child in event.children[:1] for node in child.arc])
        fixed = sum(len(fixing.arcs) for fixing in event.fixings if not fixing.before_lp)
        fixing = f"fixes {count(fixed, self._variable)} and " if fixed else ""
        return f"{self._lp()}; {why} the search {fixing}branches on {pair}."

    def _integral(self) -> str:
        event = self._round
        what = "an ordering" if self._component is None else "acyclic"
        text = f"{self._lp()} that violates no {self._dicycle}: it is {what}"
        if event.node == 0:
            return text + "."
        if event.reordering is not None:
            return text + ", the best so far."
        return text + f", but no better than the best, {number(event.best)}."

    def _pruned(self) -> str:
        event = self._round
        best = number(event.best)
        closes = "" if event.node == 0 else ", so this tree node is pruned"
        if event.lp_value is None:
            return f"the LP's value falls too low for an ordering above {best}{closes}."
        if event.estimated:
            return f"{self._lp()}: no room for an ordering above {best}{closes}."
        if self._component is None and event.lp_value > event.best:
            value, best = distinct(event.lp_value, event.best)
            if value != best:
                return f"the LP gives {value}: no room for an ordering above {best}{closes}."
        if self._component is None:
            return f"{self._lp()}, no more than the best ordering's {best}{closes}."
        return f"{self._lp()}, which leaves no room to improve on this part's ordering{closes}."

    def _infeasible(self) -> str:
        return (
            f"no better ordering can agree with all the {self._variable}s that are fixed, so this "
            "tree node is closed."
        )

    def _searched(self) -> str:
        return f"{self._lp()}; it shows no new dicycle, so the estimate is refined."

    def _stopped(self) -> str:
        end = self._trace.end
        status = end.status if end is not None and self._is_last() else Status.INTERRUPTED
        how = {
            Status.TIME_LIMIT: "the time is up",
            Status.NODE_LIMIT: "only the root was asked for",
            Status.FAILED: "a fault ends the run",
        }
        bound, best = distinct(self._round.bound, self._round.best)
        return (
            f"{how.get(status, 'the run is stopped')}. The best ordering has {best}, "
            f"and none can have more than {bound}."
        )

    def _is_last(self) -> bool:
        return self._index == len(self._trace) - 1

    def _refused(self) -> str:
        refused = sum(len(found.rejected) for found in self._round.findings)
        return f"{count(refused, 'custom cut')} {_is(refused)} refused." if refused else ""

    def _next(self) -> str:
        event, end = self._round, self._trace.end
        if self._is_last() and end is not None and end.status is Status.OPTIMAL:
            closed = "The tree is closed: " if len(self._trace.tree) > 1 else ""
            named = event.outcome is Outcome.PRUNED and not closed and self._component is None
            return (
                "So that is the optimum." if named else f"{closed}{number(event.best)} is optimal."
            )
        if event.pruned and not event.children:
            return f"It also rules out {count(len(event.pruned), 'waiting tree node')}."
        return ""


def _is(amount: int) -> str:
    return "is" if amount == 1 else "are"
