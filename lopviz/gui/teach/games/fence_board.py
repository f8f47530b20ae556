"""The board of Beat the fence: a click keeps an arc, and a closed dicycle lights up."""

from __future__ import annotations

from lopviz.gui.canvas.diagram import Arrow, Disc
from lopviz.gui.canvas.marks import KeyEntry, node_tags
from lopviz.gui.teach.games.board import Board
from lopviz.gui.teach.games.play_view import PlayView
from lopviz.gui.teach.sketch import Sketch
from lopviz.gui.widgets.theme import BODY, LARGE
from lopviz.polyhedra.cut import dicycle_arcs
from lopviz.teaching.games.beat_the_fence import BeatTheFence


class KeptArcs(PlayView):
    title = "Keep as much as you can"
    sketch = Sketch((), (), {})
    closed: tuple[int, ...] = ()
    halves = False

    def arrows(self) -> list[Arrow]:
        theme, lit, arrows = self.theme, dicycle_arcs(self.closed), []
        for arc, x in self.sketch.values.items():
            colour, width = {0: theme.muted, 0.5: theme.ink, 1: theme.forward}[x], 3.6
            if arc in lit:
                colour, width = theme.dicycle, 5.5
            text = self.sketch.text(arc)
            size = LARGE + 3 if text == "½" else BODY
            arrows.append(Arrow(*arc, colour, width, x, text, size=size, behind=not x))
        return arrows

    def dress(self, disc: Disc) -> Disc:
        disc.fill = self.theme.dicycle if disc.node in self.closed else None
        return disc

    def key(self) -> list[KeyEntry]:
        theme = self.theme
        entries = [("arrow", theme.forward, "kept"), ("dotted", theme.muted, "not kept")]
        if self.halves:
            entries.insert(1, ("dashed", theme.ink, "half kept"))
        if self.closed:
            entries.append(("arrow", theme.dicycle, "a closed dicycle"))
        return entries


class FenceBoard(Board[BeatTheFence]):
    def __init__(self) -> None:
        view = KeptArcs()
        super().__init__(view)
        self.view = view
        view.hit.connect(lambda arc: self.play(lambda: self.game.click(arc)))

    def set_game(self, game: BeatTheFence) -> None:
        self.view.set_digraph(node_tags(game.problem), game.places)
        super().set_game(game)

    def show_position(self) -> None:
        game, view = self.game, self.view
        view.sketch = Sketch(view.tags, view.places, game.weights, game.position)
        view.closed, view.halves, view.hint = game.closed(), game.halves, self.hint
        rule = "each dicycle must lose 1 in all" if game.halves else "each dicycle must lose an arc"
        view.set_note(" · ".join(filter(None, [rule, view.sketch.numbers])))
        view.update()
