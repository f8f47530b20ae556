"""The words of an exercise sheet and of its key."""

from __future__ import annotations

from collections.abc import Iterable

from lopviz.polyhedra.cut import Arc, dicycle_arcs
from lopviz.teaching.exercise import LABELS, Branch, Exercise, Nodes
from lopviz.text import listing, number

SETTING = (
    "Put the seven nodes in an order. An arc is kept if it points forwards, and lost otherwise; "
    "keep as much weight as you can. The LP has an x from 0 to 1 for each arc, 1 for kept, and "
    "maximises the weighted sum of x. Over a dicycle of k arcs, x may sum to k − 1 at most."
)
TASKS = {
    "1  Find a cut": (
        "The point P solves an LP with only some dicycle inequalities. Find one that P violates."
    ),
    "2  Bound the optimum": (
        "The point Q solves the LP with all of them. Its value, rounded down, is an upper bound. "
        "For a lower bound, give each node the weight that leaves it less the weight that enters "
        "it, and order the nodes by that score, highest first and ties by the alphabet."
    ),
    "3  Branch once": (
        "Choose an arc with x = ½ in Q. With that arc kept, and then with it lost, find the "
        "lightest set of arcs to lose that leaves no dicycle. To show that none is lighter, take "
        "a dicycle and charge it the weight of its lightest arc that may still be lost. Take that "
        "off all its arcs, and go on with another. Every ordering loses at least the sum of the "
        "charges, besides an arc that is lost already; the right dicycles make the two meet."
    ),
}
# For each task its lines, and on each line the blanks with their shares of it.
BLANKS = (
    ({"Dicycle": 2, "Sum of x": 1, "Limit": 1},),
    ({"Value of Q": 1, "Upper bound": 1}, {"Order by score": 1, "Its value, the lower bound": 1}),
    (
        {"Arc": 1, "If it is kept, lose": 4, "Best value": 2},
        {"Charges": 1},
        {"If it is lost, lose": 5, "Best value": 2},
        {"Charges": 1},
        {"Optimum": 1, "An optimal order": 2},
    ),
)


def x_text(x: float) -> str:
    """
    >>> x_text(0.5), x_text(3.5), x_text(1.0)
    ('½', '3½', '1')
    """
    return f"{int(x) or ''}½" if x % 1 else number(x)


def arc_text(arc: Arc) -> str:
    return f"{LABELS[arc[0]]}→{LABELS[arc[1]]}"


def _dicycle(nodes: Nodes) -> str:
    return "→".join(LABELS[node] for node in (*nodes, nodes[0]))


def _order(nodes: Nodes) -> str:
    return "".join(LABELS[node] for node in nodes)


def _arcs(arcs: Iterable[Arc]) -> str:
    return "{" + ", ".join(map(arc_text, arcs)) + "}"


def answers(exercise: Exercise) -> list[tuple[str, str]]:
    """The key's lines, each with the number of its task or with nothing."""
    weights = ", ".join(f"{arc_text(arc)} {weight}" for arc, weight in exercise.weights.items())
    cuts = [
        f"{_dicycle(nodes)}: {' + '.join(x_text(exercise.early[a]) for a in dicycle_arcs(nodes))}"
        f" = {x_text(total)}, above the limit {len(nodes) - 1}."
        for nodes, total in exercise.violated.items()
    ]
    scores = ", ".join(f"{LABELS[v]} {number(exercise.scores[v])}" for v in exercise.score_order)
    orders = listing([_order(order) for order in exercise.best_orders], "or")
    tasks = {
        "": [f"Weights: {weights}; {exercise.total} in all."],
        "1": [*cuts, "No other dicycle is violated."],
        "2": [
            f"Q is worth {x_text(exercise.lp_value)}: the upper bound is {exercise.upper_bound}.",
            f"The scores are {scores}. The order {_order(exercise.score_order)} gives the lower "
            f"bound {exercise.value(exercise.score_order)}.",
        ],
        "3": [
            *(_case(exercise, branch) for branch in exercise.branches),
            f"The optimum is {exercise.optimum}, by {orders}, and by no other order.",
        ],
    }
    return [("" if k else task, t) for task, lines in tasks.items() for k, t in enumerate(lines)]


def _case(exercise: Exercise, branch: Branch) -> str:
    sets = listing([_arcs(lost) for lost in branch.cheapest], "or")
    charges = listing([f"{amount} on {_dicycle(nodes)}" for nodes, amount in branch.charges])
    return (
        f"{arc_text(branch.arc)} {'kept' if branch.kept else 'lost'}: best value "
        f"{exercise.total - branch.loss}. Lose {sets}, of weight {branch.loss}. Charge {charges}."
    )
