"""What a round did, in words, from its own numbers and the user's labels."""

from __future__ import annotations

from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.separation.routine import Findings
from lopviz.text import count, distinct, elide, listing, number
from lopviz.trace.beats import Beat, beats_of
from lopviz.trace.events import Outcome, Round, Status
from lopviz.trace.trace import Trace

_QUARRY = {"ladder": "ladder", "fence": "fence", "k-fence": "larger fence", "custom": "custom cut"}


def sentence(trace: Trace, index: int) -> str:
    """What the LP of round `index` gave, what was found, and what happens next."""
    return _Telling(trace, index).text()


def beat_sentence(trace: Trace, index: int, beat: Beat | None, cut: Cut | None = None) -> str:
    """What happens in one beat of a round, and to `cut` if one is on show. None is all beats."""
    telling = _Telling(trace, index)
    if beat is None or len(beats_of(trace, index)) == 1:
        return telling.text()
    if beat is Beat.POINT:
        return telling.point()
    return telling.found(cut) if beat is Beat.CUT else telling.solved_again(cut)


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
        remarks = self._above_parent(), self._unrounded(), self._refused(), self._next()
        return _joined(self._place() + body, *remarks)

    def point(self) -> str:
        event = self._round
        bound, best = distinct(event.bound, event.best)
        stand = f"no ordering is worth more than {bound}, and the best found so far has {best}."
        lp = f"{self._place()}{self._lp()}."
        return _joined(self._task(), lp, self._above_parent() or stand, self._unrounded())

    def _task(self) -> str:
        """A run opens with what is maximised."""
        if self._index:
            return ""
        return "wanted: the order in which the most weight points forward."

    def _unrounded(self) -> str:
        """Why the run goes on though no whole number lies between the best and the LP's value."""
        event, problem = self._round, self._trace.problem
        goes_on = event.outcome in (Outcome.CUT, Outcome.BRANCHED) and not event.by_hand
        close = event.lp_value is not None and 1e-6 < event.lp_value - event.best < 1 - 1e-6
        textbook = self._trace.solver_options.preset == "paper"
        if not (goes_on and close and textbook) or (problem.arcs.weights % 1).any():
            return ""
        value = distinct(event.lp_value or 0, event.best)[0]
        return f"rounding {value} down would settle it, but the textbook method does not round."

    def found(self, cut: Cut | None) -> str:
        event = self._round
        if event.children:
            x = self._x(self._index, *event.children[0].arc)
            undecided = f"their x is {x}, but in an ordering one of them comes first."
            return _joined(self._branching(), undecided, self._refused())
        if cut is None:
            return _joined(self._finding("the point"), self._refused())
        total, limit = distinct(self._sum(self._index, cut), cut.rhs)
        name = family_name(cut.family)
        shown = f"on the {name} shown x sums to {total}, and no ordering gets above {limit}."
        if cut.family == "dicycle" and not self._index:
            shown = f"a dicycle is a circle of arcs. {_joined(shown)}"
        return _joined(self._finding("the point"), shown, self._refused())

    def solved_again(self, cut: Cut | None) -> str:
        trace, index, event = self._trace, self._index, self._round
        after = trace.rounds[index + 1]
        what = f"the {count(trace.summaries[index].added, 'new cut').removeprefix('1 ')}"
        if event.children and (arc := trace.tree[after.node].arc) is not None:
            what = f"{self._label(arc[0])} before {self._label(arc[1])}"
        opening = f"the LP is {'estimated' if after.estimated else 'solved'} again with {what}"
        if after.lp_value is None:
            return _joined(f"{opening}, and leaves no room for a better ordering.")
        if cut is not None:
            change = _change(self._sum(index, cut), self._sum(index + 1, cut))
            opening += f": the sum of x on the {family_name(cut.family)} shown {change}"
        if after.bound < event.bound:
            gained = number(event.bound - after.bound, 3, 1)
            gain = f"the upper bound {_change(event.bound, after.bound)}, by {gained}."
        elif event.lp_value is None or number(event.lp_value) == number(after.lp_value):
            gain = "the new point is worth as much as the old, so the upper bound stays."
        else:
            gain = (
                f"its value {_change(event.lp_value, after.lp_value)}; "
                f"the upper bound for all orderings stays at {number(event.bound)}."
            )
        return _joined(f"{opening}.", gain, _Telling(trace, index + 1)._above_parent())

    def _sum(self, index: int, cut: Cut) -> float:
        total = cut.lhs(self._trace.point(index))
        return round(total, 2 if round(total, 2) != round(cut.rhs, 2) else 5)

    def _x(self, index: int, first: int, second: int) -> str:
        return number(float(self._trace.point(index).at([first], [second])[0]), 2)

    def _above_parent(self) -> str:
        """A child's LP has all its parent's fixings, so only lacking cuts can let it be higher."""
        trace, event = self._trace, self._round
        node = trace.tree[event.node]
        if node.parent is None or event.lp_value is None or event.estimated:
            return ""
        above = trace.rounds[node.opened].lp_value
        if above is None or event.lp_value <= above + 1e-7 * abs(above):
            return ""
        return (
            f"that is above its parent's {distinct(event.lp_value, above)[1]}, because cuts that "
            "the parent had were dropped since; the parent's bound still holds."
        )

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
        if event.by_hand or event.estimated:
            return f"{self._lp()}; {self._finding('its point')}"
        if self._in_vain(event.findings[:-1]):
            return _joined(f"{self._lp()}.", self._finding("it"))
        return f"{self._lp()}, but {self._finding('it')}"

    def _finding(self, point: str) -> str:
        """The cuts that were found and added. `point` is what to call the LP's solution."""
        event = self._round
        added = sum(map(len, event.added))
        families = dict.fromkeys(batch.family for batch in event.added)
        names = list(map(family_name, families))
        noun = names[0] if len(names) == 1 else "cut"
        if event.by_hand:
            return f"by your choice, {count(added, noun)} {_is(added)} added."
        violated = max(event.findings[-1].violated, added) if event.findings else added
        if added < violated:
            taken = f"{added:,} of them {_is(added)} added"
        else:
            taken = {1: "it is added", 2: "both are added"}.get(added, "all are added")
        if event.estimated:
            new = f"{added:,} new to the LP {_is(added)} added"
            return f"{point} violates {count(violated, noun)}, and {new}."
        if in_vain := self._in_vain(event.findings[:-1]):
            found = f"{count(violated, 'violated ' + noun)} turn{'s' * (violated == 1)} up"
            return f"{in_vain}, but {found}; {taken}."
        return f"{point} violates {count(violated, noun)}; {taken}."

    def _branched(self) -> str:
        return f"{self._lp()}; {self._branching()}"

    def _branching(self) -> str:
        event = self._round
        if event.by_hand:
            why = "by your choice"
        else:
            why = (self._in_vain(event.findings) or "further cuts would gain little") + ", so"
        pair = listing([self._label(node) for child in event.children[:1] for node in child.arc])
        fixed = sum(len(fixing.arcs) for fixing in event.fixings if not fixing.before_lp)
        fixing = f"fixes {count(fixed, self._variable)} and " if fixed else ""
        return f"{why} the search {fixing}branches on {pair}."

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
        sought = "".join(found.routine for found in self._round.findings[:1])
        what = "ladder" if sought == "odd-cycle" else "dicycle"
        return f"{self._lp()}; it shows no new {what}, so the estimate is refined."

    def _stopped(self) -> str:
        end = self._trace.end
        status = end.status if end is not None and self._is_last() else Status.INTERRUPTED
        how = {
            Status.TIME_LIMIT: "the time is up",
            Status.NODE_LIMIT: "only the root was asked for",
            Status.GAP_LIMIT: "the gap is as small as was asked for",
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


def _joined(*sentences: str) -> str:
    return " ".join(text[0].upper() + text[1:] for text in sentences if text)


def _change(before: float, after: float) -> str:
    old, new = distinct(before, after)
    if old == new:
        return f"stays at {old}"
    return f"{'falls' if after < before else 'rises'} from {old} to {new}"
