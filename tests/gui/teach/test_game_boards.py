"""Each game, played with the mouse to a win and through a wrong move."""

from itertools import combinations, permutations

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lopviz.gui.widgets.theme import LIGHT, look
from lopviz.trace.beats import Beat
from tests.gui import hands
from tests.gui.pictures import Drawing, point
from tests.oracle import best_value

TITLES = ("Order it", "Beat the fence", "Find the cut", "Fool the LP")
PALES = [(f"u{k}", f"w{k}") for k in "123"]
PICKETS = [(f"w{i}", f"u{j}") for i, j in permutations("123", 2)]


@pytest.fixture
def games(teach):
    return teach("Games")


@pytest.fixture
def board(games, click):
    def board(title, level=0):
        click(games.tabs.buttons[TITLES.index(title)])
        games.step(level)
        QApplication.processEvents()
        return games.boards.board

    return board


def seen(view):
    QApplication.processEvents()
    view.repaint()
    return Drawing.of(view)


def at(view, tag):
    view.repaint()
    places = getattr(view, "middles", None) or view.diagram.places
    tags = view.sketch.tags if hasattr(view, "sketch") else view.tags
    return point(places[list(tags).index(tag)])


def click_arc(view, tail, head):
    """Near its tail, and a finger's breadth beside it."""
    start, end = at(view, tail), at(view, head)
    hands.click(view, start + 0.22 * (end - start) + point(7 + 0j))


def drag(view, start, end):
    hands.drag(view, start * view.scale, end * view.scale)


def figures(board):
    return [value for _, value in board.score.standing.figures]


def test_order_it(board, click, qtbot):
    board = board("Order it")
    nodes, problem = board.nodes, board.game.problem
    best = max(permutations(range(6)), key=problem.value)
    opening = figures(board)[0]
    start, end = (at(nodes, tag) * nodes.scale for tag in ("Gov", "Con"))
    qtbot.mousePress(nodes, hands.LEFT, pos=start.toPoint())
    qtbot.mouseMove(nodes, end.toPoint())
    assert figures(board)[0] == problem.value([5, 0, 1, 2, 3, 4]) < opening  # before letting go
    qtbot.mouseRelease(nodes, hands.LEFT, pos=end.toPoint())
    assert board.score.words.startswith("That costs") and board.game.moves == 1
    click(board.undo_button)
    assert figures(board) == [opening, best_value(problem.matrix)]
    for place, node in enumerate(best):
        there = board.game.position[place]
        if place % 2:
            drag(nodes, at(nodes, nodes.tags[node]), at(nodes, nodes.tags[there]))
        else:
            board.matrix.repaint()
            x = board.matrix.grid.frame.center().x()
            rows = (point(complex(x, np.mean(board.matrix.row_span(v)))) for v in (node, there))
            drag(board.matrix, *rows)
    drawing = seen(nodes)
    shown = sorted(range(6), key=lambda node: drawing.node(nodes.tags[node]).at.real)
    assert tuple(shown) == best == tuple(board.matrix.order)
    assert "✓" in seen(board.score).words and not board.hint_button.isEnabled()


def test_beat_the_fence(games, board, click):
    board = board("Beat the fence")
    view = board.view
    for arc in [*PICKETS, *PALES[:2]]:
        assert "7" not in board.score.words
        click_arc(view, *arc)
    arcs = seen(view).arcs()
    lit = {arc for arc in arcs if arcs[arc].colour == LIGHT.dicycle.name()}
    assert lit == {*PALES[:2], ("w1", "u2"), ("w2", "u1")}
    assert figures(board) == [8, 9] and not board.score.standing.won
    click_arc(view, *PALES[1])
    assert figures(board) == [7, 9] and board.score.standing.won
    click(games.halves)
    for arc in [*PICKETS, *PALES, *PALES[:2]]:
        click_arc(view, *arc)
    assert "keeps 3.5, and may keep only 3" in board.score.words
    click(board.hint_button)
    assert board.score.words == "Hint: Keep half of u3→w3."
    click_arc(view, *PALES[2])
    arcs = seen(view).arcs()
    assert {arc for arc in arcs if arcs[arc].style == "dashed"} == set(PALES)
    assert "7.5" in seen(board.score).words and board.score.standing.won


def pick(board, nodes):
    for node in nodes:
        hands.click(board.view, at(board.view, node))


def circles(board):
    """The triples that go round in solid arrows, and those that do not."""
    solid = {arc for arc, arrow in seen(board.view).arcs().items() if arrow.style == "solid"}
    triples = list(permutations(board.view.tags, 3))
    round_ = [(a, b, c) for a, b, c in triples if {(a, b), (b, c), (c, a)} <= solid]
    return round_, [(a, b, c) for a, b, c in triples if {(a, b), (b, c), (a, c)} <= solid]


def test_find_the_cut_with_dicycles(board, click, qtbot):
    board = board("Find the cut")
    assert len(seen(board.view).arcs()) == 10 and board.effect.title == "What to look for"
    pick(board, circles(board)[1][0])
    click(board.add_button)
    assert "sums to 2, and may have 2" in board.score.words and figures(board)[0] == 694
    click(board.undo_button)
    assert "ence" not in " ".join(seen(board.effect).words)  # five nodes have only dicycles
    while not board.score.standing.won:
        before = figures(board)[0]
        pick(board, circles(board)[0][0])
        click(board.add_button)
        qtbot.waitUntil(lambda: board.effect.ready)
        words = seen(board.effect).words
        marked = [float(text.split(": ")[1]) for text in words if text.startswith("round ")]
        assert marked == [before, figures(board)[0]]
    assert figures(board) == [best_value(board.game.problem.matrix)] * 2
    click(board.restart_button)
    assert figures(board)[0] == 694 and board.effect.title == "What to look for"


def test_find_the_cut_through_ladders_to_a_branch(board, click):
    board = board("Find the cut", 3)
    click(board.branch_button)
    assert "Branch only when none is left" in board.score.words
    pick(board, circles(board)[0][0])
    click(board.add_button)
    while not board.score.standing.won:
        click(board.all_button)
        if "No dicycle is violated" not in board.score.words:
            continue
        click(board.hint_button)
        if "fractional pair" in board.score.words:
            arcs = seen(board.view).arcs()
            pick(board, next(arc for arc in arcs if arcs[arc].style == "dashed"))
            click(board.branch_button)
            continue
        for six in combinations("1234567", 6):
            pick(board, six)
            click(board.add_button)
            if "and may have" not in board.score.words:
                break
            click(board.undo_button)
    trace = board.game.position.trace
    assert figures(board) == [10, 10] and trace.cuts["ladder"] and len(trace.tree) > 1


def test_a_move_is_shown_on_the_old_point_and_a_click_ends_that(board, click):
    board = board("Find the cut")
    look().set(animated=True)
    pick(board, (circle := circles(board)[0][0]))
    click(board.add_button)
    arcs = seen(board.view).arcs()
    assert {tail for (tail, _), a in arcs.items() if a.colour == LIGHT.dicycle.name()} == {*circle}
    assert board.model.beat is Beat.CUT
    pick(board, "A")
    assert circle not in circles(board)[0] and board.model.beat is None


def test_fool_the_lp(board, click, press):
    board = board("Fool the LP")
    view = board.drawing
    for tail, head in ("14", "36", "25"):
        drag(view, at(view, tail), at(view, head))
    assert figures(board) == [8, 8] and not board.score.standing.won
    assert "½" not in seen(view).words
    click_arc(view, "2", "5")
    assert len(seen(view).arcs()) == 8
    press(Qt.Key.Key_H)
    assert board.score.words.endswith("the LP is never wrong. Draw 5→2.")
    drag(view, at(view, "5"), at(view, "2"))
    assert figures(board) == [7.5, 7] and board.score.standing.won
    arcs = seen(view).arcs()
    assert {i + j for i, j in arcs if arcs[i, j].style == "dashed"} == {"23", "45", "61"}
    assert "2 lost" in seen(board.ordering).words
    press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert not board.score.standing.won


def test_a_game_is_played_on_the_open_instance_if_it_suits(solve_in, teach, click, qtbot):
    solve_in("example:paley-11")
    games = teach("Games")
    for tab, nodes, words in ((0, 11, "Drag a node"), (2, 5, "3 to 9 nodes")):
        click(games.tabs.buttons[tab])
        qtbot.keyClick(games.levels, Qt.Key.Key_End)
        assert games.boards.board.game.problem.n == nodes
        assert words in games.boards.board.score.words
        assert len(games.boards.board.pictures) == (1 if nodes == 11 else 2)
    assert games.levels.currentText() == "Five nodes"
