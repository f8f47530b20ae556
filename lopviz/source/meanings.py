"""What a column of a list may mean."""

from __future__ import annotations

from enum import StrEnum

from lopviz.source.kind import SourceKind


class Meaning(StrEnum):
    """The values are what `columns` takes, as in "side1=Home,side2=Away,result=FT"."""

    FROM = "from"
    TO = "to"
    WEIGHT = "weight"  # of an arc; or how many games or voters a line stands for

    WINNER = "winner"
    LOSER = "loser"
    SIDE1 = "side1"
    SIDE2 = "side2"
    SCORE1 = "score1"  # of the first side, or of the winner
    SCORE2 = "score2"
    WINS1 = "wins1"  # how many games the first side won
    WINS2 = "wins2"
    RESULT = "result"  # 2-1, H, W, or the winner's name
    DRAW = "draw"  # whether the game was drawn

    JUDGE = "judge"
    ITEM = "item"
    RANK = "rank"  # the lowest is best
    POINTS = "points"  # the highest is best
    PLACE = "place"  # the items that were put in one place; the columns run from best to worst
    ORDER = "order"  # one judge's items, best at the top
    RANKING = "ranking"  # a whole ranking in each cell

    @property
    def holds_labels(self) -> bool:
        """Whether the cells of such a column name nodes or judges, and are no figures."""
        ends = ("from", "to", "winner", "loser", "side1", "side2")
        return self in (*ends, "judge", "item", "place", "order")

    @property
    def repeats(self) -> bool:
        """Whether several columns may have it."""
        return self in (Meaning.RANK, Meaning.POINTS, Meaning.PLACE, Meaning.ORDER)

    @property
    def kind(self) -> SourceKind | None:
        """The kind of list that has such a column; None for a weight, which any may have."""
        if self is Meaning.WEIGHT:
            return None
        if self in (Meaning.FROM, Meaning.TO):
            return SourceKind.DIGRAPH
        ranks = self.repeats or self in (Meaning.JUDGE, Meaning.ITEM, Meaning.RANKING)
        return SourceKind.RANKINGS if ranks else SourceKind.MATCHES

    def goes_with(self, other: Meaning) -> bool:
        """Whether two columns of one list can have these meanings."""
        if self is other:
            return self.repeats
        if self.kind and other.kind and self.kind is not other.kind:
            return False
        pair = {self, other}
        sides = {Meaning.SIDE1, Meaning.SIDE2, Meaning.RESULT, Meaning.WINS1, Meaning.WINS2}
        if pair & {Meaning.WINNER, Meaning.LOSER} and pair & sides:
            return False
        return not all(meaning.repeats or meaning is Meaning.RANKING for meaning in pair)
