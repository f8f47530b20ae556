"""Find the cut: the player separates and branches, and the solver does only the LPs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations

from lopviz.explaining.wording import noun
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import VIOLATED, AnyPoint
from lopviz.problem import InputError
from lopviz.separation.picked import cuts_on
from lopviz.solver.steering import advance, can_steer, with_branch, with_cuts
from lopviz.teaching.games.game import Game, Hint, Standing, named
from lopviz.text import count, distinct, listing, number
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace


@dataclass(frozen=True, eq=False)
class Turn:
    """The player decides the last round of `trace`. What the solver decided there is not shown."""

    trace: Trace
    decided: int | None = None  # the round of the move that led here
    account: str = ""  # of that move
    found_a_dicycle: bool = False
    picked: tuple[int, ...] = ()

    @property
    def index(self) -> int:
        return len(self.trace) - 1

    @property
    def over(self) -> bool:
        return self.trace.end is not None

    @cached_property
    def point(self) -> AnyPoint:
        return self.trace.point(self.index)


class FindTheCut(Game[Turn]):
    """It takes the wheel in round `index` of `trace`, and is won when the optimum is proved."""

    title = "Find the cut"
    most_nodes = 9

    def __init__(self, trace: Trace, index: int = 0) -> None:
        self.check_size(trace.problem)
        if trace.components or not trace.solver_options.paper:
            raise InputError(
                f"“{self.title}” needs the preset “paper” and a variable for each pair."
            )
        if not can_steer(trace, index) or trace.rounds[index].outcome is Outcome.STOPPED:
            raise InputError(f"The LP of round {index + 1} leaves no cut to find.")
        self.problem = trace.problem
        opening = trace.before(index + 1)
        opening.solver_options = replace(trace.solver_options, time_limit=None)
        self._violated: tuple[Trace | None, list[Cut]] = None, []
        super().__init__(Turn(opening))

    def pick(self, node: int) -> None:
        """Pick a node, or let go of it. That is no move."""
        turn = self.position
        picked = tuple(other for other in turn.picked if other != node)
        if not turn.over:
            self._positions[-1] = replace(
                turn, picked=picked if node in turn.picked else (*picked, node)
            )

    def undo(self) -> None:
        """Let go of the picked nodes, if there are any, and else take back a move."""
        if not self.position.picked:
            super().undo()
        self._positions[-1] = replace(self.position, picked=())

    def restart(self) -> None:
        super().restart()
        self.undo()

    @property
    def can_undo(self) -> bool:
        return bool(self.moves or self.position.picked)

    def add_cut(self) -> None:
        """Add the most violated cut on the picked nodes."""
        turn = self.position
        if not (cuts := cuts_on(turn.point, turn.picked)):
            six = ", or six for a ladder or a fence" if self.problem.n >= 6 else ""
            raise InputError(f"Pick three nodes for a dicycle{six}.")
        if cuts[0].violation(turn.point) <= VIOLATED:
            raise InputError(self._why_not(next((cut for cut in cuts if cut.shape), cuts[0])))
        cut = cuts[0]
        total = number(round(cut.lhs(turn.point), 4))
        what = f"Your {noun(cut)} sums to {total}, above its {number(cut.rhs)}."
        self._move(with_cuts(turn.trace, turn.index, [cut]), what, cut.family == "dicycle")

    def _why_not(self, best: Cut) -> str:
        """Only cuts through all the picked nodes were tried, so fewer may still hold one."""
        turn = self.position
        names, total = self._names(turn.picked), number(round(best.lhs(turn.point), 4))
        sums = f"sums to {total}, and may have {number(best.rhs)}."
        if not best.shape:
            return f"The dicycle through {names}, in this order or the reverse, {sums}"
        return f"The best {noun(best)} on {names} {sums}"

    def add_all_dicycles(self) -> None:
        """Who has found one dicycle may leave the rest to the solver."""
        if not self.position.found_a_dicycle:
            raise InputError("Find one violated dicycle yourself first.")
        if self._left != "dicycle":
            raise InputError("No dicycle is violated any more.")
        turn, cuts = self.position, self.violated()
        what = f"{count(len(cuts), 'dicycle')} added."
        self._move(with_cuts(turn.trace, turn.index, cuts), what)

    def branch(self) -> None:
        """Branch on the order of the two picked nodes."""
        turn = self.position
        if self._left:
            raise InputError("A cut is still violated. Branch only when none is left.")
        if len(turn.picked) != 2:
            raise InputError("Pick the two nodes of a fractional pair.")
        first, second = turn.picked
        if not {(first, second), (second, first)} & set(self._fractional()):
            raise InputError(
                f"The LP has already decided {self._names(turn.picked)}, so one branch would keep "
                "this very point. Pick a fractional pair."
            )
        what = f"You branch on {self._names(turn.picked)}."
        self._move(with_branch(turn.trace, turn.index, (first, second)), what)

    def violated(self) -> list[Cut]:
        """All violated 3-dicycles; failing those, the best M6 and 3-fence on each six nodes."""
        turn = self.position
        if self._violated[0] is not turn.trace:
            found: list[Cut] = []
            for size in () if turn.over else (3, 6):
                sets = () if found else combinations(range(self.problem.n), size)
                cuts = (cut for nodes in sets for cut in cuts_on(turn.point, nodes))
                found += [cut for cut in cuts if cut.violation(turn.point) > VIOLATED]
            self._violated = turn.trace, found
        return self._violated[1]

    def standing(self) -> Standing:
        turn = self.position
        event = turn.trace.rounds[-1]
        figures = ("Upper bound", event.bound), ("Best ordering", event.best)
        if turn.over:
            words = f"{turn.account} The best ordering is proved optimal."
        else:
            otherwise = " If there is none, branch." if self.problem.n >= 6 else ""
            words = turn.account or f"Click the nodes of a violated cut, then add it.{otherwise}"
        first = self._positions[0].trace.rounds[-1].bound
        progress = 1 if turn.over else (first - event.bound) / (first - event.best or 1)
        return Standing(figures, words, turn.over, progress)

    def hint(self) -> Hint:
        """It gives away one node at a time, of the cut that is nearest to those picked."""
        picked = self.position.picked
        if cuts := self.violated():
            cut = max(cuts, key=lambda cut: len(set(cut.nodes) & set(picked)))
            nodes, what, act = cut.nodes, f"violated {noun(cut)}", self.add_cut
            opening, done = "", f"These nodes hold a {what}. Add the cut."
        else:
            nodes = max(self._fractional(), key=lambda arc: len(set(arc) & set(picked)))
            what, act = "fractional pair", self.branch
            opening = "No dicycle, six-node ladder or 3-fence is violated. "
            done = "This pair is fractional. Branch on it."
        for node in (*picked, *nodes):
            if (node in picked) != (node in nodes):
                name = named(self.problem, node)
                words = f"Let go of {name}." if node in picked else f"A {what} includes {name}."
                return Hint(opening + words, partial(self.pick, node), node)
        return Hint(done, act)

    @property
    def _left(self) -> str:
        """The family of a cut that is still violated, if there is one."""
        return cuts[0].family if (cuts := self.violated()) else ""

    def _fractional(self) -> list[Arc]:
        tails, heads, _ = self.position.point.fractional_arcs()
        return list(zip(tails.tolist(), heads.tolist(), strict=True))

    def _names(self, nodes: tuple[int, ...]) -> str:
        return listing([named(self.problem, node) for node in nodes])

    def _move(self, steered: Trace, what: str, dicycle: bool = False) -> None:
        """Solve on, past the branches that close by themselves, to the player's next turn."""
        turn = self.position
        trace = advance(steered)
        while trace.end is None and not can_steer(trace, len(trace) - 1):
            trace = advance(trace)
        account = f"{what} {self._account(trace, turn.index)}".strip()
        self._go(Turn(trace, turn.index, account, turn.found_a_dicycle or dicycle))

    def _account(self, trace: Trace, index: int) -> str:
        before, last = trace.rounds[index], trace.rounds[-1]
        if trace.end is None and last.node != before.node and (arc := trace.tree[last.node].arc):
            first, second = (named(self.problem, node) for node in arc)
            return f"Now comes the branch with {first} before {second}."
        if before.children:
            return "Both branches close at once."
        after = trace.rounds[min(index + 1, len(trace) - 1)]
        if before.lp_value is None or after.lp_value is None:
            return ""
        old, new = distinct(round(before.lp_value, 7), round(after.lp_value, 7))
        return (
            f"The LP finds another point worth {old}." if old == new else f"The LP falls to {new}."
        )
