"""The board of Find the cut: the LP's whole point, beside what the last move did to it."""

from __future__ import annotations

from itertools import combinations
from math import nan

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.cut_shape import draw_cut
from lopviz.gui.canvas.diagram import Arrow, Disc
from lopviz.gui.canvas.marks import KeyEntry, node_tags
from lopviz.gui.canvas.view import Motion
from lopviz.gui.state.model import Model
from lopviz.gui.teach.games.board import Board, large_button
from lopviz.gui.teach.games.play_view import PlayView
from lopviz.gui.teach.sketch import fraction_text
from lopviz.gui.views.explain.effect import EffectView
from lopviz.gui.widgets.text import LEFT, draw_paragraph
from lopviz.gui.widgets.theme import BODY, LARGE
from lopviz.layout.cut import Places, cut_places
from lopviz.layout.geometry import circle
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.point import INTEGRAL, AnyPoint
from lopviz.polyhedra.shapes import DICYCLE, M6, fence
from lopviz.teaching.games.find_the_cut import FindTheCut
from lopviz.trace.beats import Beat

_CUTTING = 0.65  # the share of a move's motion for which the old point and its cut are shown


class WholePoint(PlayView):
    """An arrow for each pair, the way that the LP leans. A `lit` arc points its own way."""

    title = "The LP's point"
    wants_nodes = True
    point: AnyPoint | None = None
    picked: tuple[int, ...] = ()
    lit: tuple[Arc, ...] = ()
    family = ""
    shape: Places | None = None  # the textbook drawing of a lit ladder or fence
    unfolded = 1.0  # how far its nodes have come towards that drawing

    @property
    def _colour(self) -> QColor:
        """That of the lit cut. A pair that is branched on has no family."""
        return self.theme.family(self.family) if self.family else self.theme.ink

    def shown_places(self) -> Places:
        if self.shape is None:
            return super().shown_places()
        share = self.unfolded * self.unfolded * (3 - 2 * self.unfolded)
        return {v: self.places[v] + share * (to - self.places[v]) for v, to in self.shape.items()}

    def arrows(self) -> list[Arrow]:
        assert self.point is not None
        theme, arrows = self.theme, []
        for pair in combinations(range(self.point.n), 2):
            leaning = pair if self.point.at(*pair) >= 0.5 - INTEGRAL else pair[::-1]
            arc = next((arc for arc in (pair, pair[::-1]) if arc in self.lit), leaning)
            x = float(self.point.at(*arc))
            text = fraction_text(x)
            size = LARGE if text == "½" else BODY - 1
            arrow = Arrow(*arc, theme.ink if text else theme.forward, 1.9, x, text, size=size)
            if self.shape is not None and arc not in self.lit:
                continue
            if arc in self.lit:
                arrow.colour, arrow.width = self._colour, 3.2
            elif self.lit:
                arrow.colour, arrow.text, arrow.behind = theme.tint(theme.muted, 0.25), "", True
            elif set(pair) <= set(self.picked):
                arrow.width = 3.4
            elif len(self.picked) > 1:
                arrow.colour, arrow.behind = theme.tint(arrow.colour, 0.5), True
            arrows.append(arrow)
        return arrows

    def dress(self, disc: Disc) -> Disc:
        if any(disc.node in arc for arc in self.lit):
            disc.fill = self._colour
        elif disc.node in self.picked:
            disc.fill = self.theme.ink
        return disc

    def key(self) -> list[KeyEntry]:
        theme = self.theme
        if self.lit:
            return [("arrow", self._colour, f"your {self.family or 'pair'}; numbers are x")]
        return [("arrow", theme.forward, "x = 1"), ("dashed", theme.ink, "x; the other way, 1 − x")]


class _Effect(EffectView):
    """Until there is a move to show, it shows what the cuts look like."""

    six_nodes = True  # else there are only dicycles, and a lesson may have the others still to come

    def follow(self) -> None:
        super().follow()
        if self.model.round is None:
            self.set_heading("What to look for", "")

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if self.model.round is not None:
            return super().paint(painter, rect)
        shapes = {"Dicycle": DICYCLE}
        if self.six_nodes:
            shapes |= {"Ladder, or its reverse": M6, "Fence": fence(3)}
        height, wide = rect.height() / len(shapes), 0.5 * rect.width()
        for k, (name, shape) in enumerate(shapes.items()):
            cut, cell = (
                shape.on(range(len(shape.roles))),
                QRectF(6, k * height + 4, wide, height - 8),
            )
            draw_cut(painter, cell, cut, [""] * 6, self.theme, [nan] * len(cut.arcs))
            words = f"{name}:\nx on its {len(cut.arcs)} arcs sums to more than {shape.rhs}"
            cell = QRectF(wide + 14, cell.top(), rect.width() - wide - 20, cell.height())
            draw_paragraph(painter, cell, words, self.theme.ink, BODY, LEFT)
        return None


class CutBoard(Board[FindTheCut]):
    def __init__(self) -> None:
        model = Model()
        view, effect = WholePoint(), _Effect(model)
        super().__init__(view, effect)
        model.setParent(self)
        self.model, self.view, self.effect = model, view, effect
        self.add_button = large_button("Add the cut", lambda: self.play(self.game.add_cut), "A")
        self.all_button = large_button(
            "Add all dicycles", lambda: self.play(self.game.add_all_dicycles)
        )
        self.branch_button = large_button("Branch", lambda: self.play(self.game.branch))
        for control in (self.add_button, self.all_button, self.branch_button):
            self.own_buttons.addWidget(control)
        self._moves = 0
        self._motion = Motion(view, 4500, eased=False)
        self._motion.valueChanged.connect(self._show_moment)
        view.hit.connect(self._pick)

    def set_game(self, game: FindTheCut) -> None:
        self._moves, self.effect.six_nodes = game.moves, game.problem.n >= 6
        self.effect.update()
        self.branch_button.setVisible(self.effect.six_nodes)
        self.view.set_digraph(node_tags(game.problem), circle(game.problem.n))
        super().set_game(game)

    def _pick(self, node: int) -> None:
        self.play(lambda: self.game.pick(node))

    def show_position(self) -> None:
        game, turn = self.game, self.game.position
        trace = None if turn.decided is None else turn.trace
        if trace is not self.model.trace:
            self.model.set_trace(trace, turn.decided or 0)
        self.add_button.setEnabled(not turn.over)
        self.branch_button.setEnabled(not turn.over)
        # Whether dicycles are left is for the player to see, so the button does not tell.
        self.all_button.setEnabled(turn.found_a_dicycle and not turn.over)
        self._motion.stop()
        if game.moves > self._moves:
            self._motion.restart()
        self._moves = game.moves
        self._show_moment()

    def _show_moment(self) -> None:
        """A move is shown on the point that it was made on. So is the last one, for good."""
        model, view, turn, share = self.model, self.view, self.game.position, self._motion.share
        if share < _CUTTING:
            model.set_beat(Beat.CUT, share / _CUTTING)
        else:
            model.set_beat(Beat.SOLVE if share < 1 else None, (share - _CUTTING) / (1 - _CUTTING))
        view.point, view.lit, view.picked, view.hint = turn.point, (), turn.picked, self.hint
        view.shape, view.unfolded = None, min(1.0, 2.5 * share / _CUTTING)
        if model.round is not None and (share < _CUTTING or turn.over):
            cut, view.point = model.selection.cut, model.point
            view.lit = tuple(cut.arcs) if cut else tuple(c.arc for c in model.round.children[:1])
            view.family = cut.family if cut else ""
            view.shape = cut_places(cut) if cut and cut.family != "dicycle" else None
        to_pick = "pick 3 nodes or 6; 2 to branch" if self.effect.six_nodes else "pick 3 nodes"
        view.set_note("" if view.lit else to_pick)
        view.update()
