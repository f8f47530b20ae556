"""The steps of a page, and the file that holds them with their player."""

from __future__ import annotations

import base64
import gzip
import hashlib
import html
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from string import Template

from PySide6.QtCore import QSize

from lopviz.files import StrPath, resource
from lopviz.gui.canvas.view import View
from lopviz.gui.export.drawing import write_bytes
from lopviz.gui.export.poster import hold_motions, release_motions
from lopviz.gui.export.web.album import Album, painted
from lopviz.gui.widgets.theme import look

FRAMES_A_SECOND = 12


@dataclass
class Reel:
    """A view at one size: the numbers of its pictures, evenly spaced from a step's start to end."""

    width: int
    height: int
    pictures: list[int]

    @classmethod
    def of(cls, size: QSize) -> Reel:
        return cls(size.width(), size.height(), [])


@dataclass
class Pane:
    """A panel of a step. A second reel, if there is one, is for a phone."""

    reels: list[Reel]
    strip: bool = False  # it is twice as wide as the others, where there is room
    title: str = ""
    note: str = ""


@dataclass
class Step:
    """A beat of a run, or a slide. All its words are plain text."""

    chapter: str  # the round or the stop; steps that follow each other share it
    panes: list[Pane]
    part: str = ""  # the lesson, in a page with several
    title: str = ""
    aside: str = ""
    figures: list[dict[str, str]] = field(default_factory=list)  # spaced as pictures are
    score: str = ""  # of a game
    say: str = ""
    ask: str = ""
    answer: str = ""  # a step that has one is shown only when the reader asks for it
    motion: float = 0  # seconds
    rest: float = 0


@dataclass
class Page:
    """`remark` tells the reader what the page leaves out."""

    title: str
    kind: str  # "run" or "lesson"
    remark: str = ""
    steps: list[Step] = field(default_factory=list)
    album: Album = field(default_factory=Album)

    def shoot(
        self, panes: Mapping[View, Pane], stand_at: Callable[[float], float], frames: int
    ) -> Iterator[None]:
        """Fill the panes with a motion in `frames` pictures, and pause after each view's.

        `stand_at` is given a share from 0 to 1, and returns that of the views' own motions.
        A view that has come to its last picture is not painted again, and one that ends as it
        began gets only that picture.
        """

        def take(share: float, wanted: Sequence[tuple[View, Reel]]) -> Iterator[None]:
            own = stand_at(share)
            for view, _ in wanted:
                hold_motions(view, own)
            for view, reel in wanted:
                reel.pictures.append(self.album.add(painted(view, QSize(reel.width, reel.height))))
                yield

        reels = [(view, reel) for view, pane in panes.items() for reel in pane.reels]
        if frames > 1:
            yield from take(0.0, reels)
        yield from take(1.0, reels)
        ends = [reel.pictures.pop() for _, reel in reels]
        for frame in range(1, frames - 1):
            pairs = zip(reels, ends, strict=True)
            if moving := [(view, reel) for (view, reel), end in pairs if reel.pictures[-1] != end]:
                yield from take(frame / (frames - 1), moving)
        stand_at(1.0)
        for (_, reel), end in zip(reels, ends, strict=True):
            if reel.pictures != [end]:
                reel.pictures += [end] * (frames - len(reel.pictures))
        for view, pane in panes.items():
            pane.title, pane.note = pane.title or view.title, view.note
            release_motions(view)

    def to_html(self) -> bytes:
        """Users' words are in the packed data, and only the escaped title is in the markup."""
        content = {
            "title": self.title,
            "kind": self.kind,
            "remark": self.remark,
            "steps": [asdict(step) for step in self.steps],
            **self.album.to_json(),
        }
        packed = gzip.compress(json.dumps(content, separators=(",", ":")).encode(), mtime=0)
        frame, style, script = (
            resource("player", name).read_text("utf-8")
            for name in ("page.html", "page.css", "player.js")
        )
        style = _colours() + style
        text = Template(frame).substitute(
            title=html.escape(" ".join(self.title.split())),
            policy=f"default-src 'none'; img-src data:; {_only('style', style)}; "
            + _only("script", script),
            style=style,
            script=script,
            content=base64.b64encode(packed).decode(),
        )
        return text.encode(errors="replace")


def write_page(drawn: Iterable[Page], path: StrPath) -> str:
    """Write the one page that a drawing ends with, and give its remark."""
    (page,) = drawn
    write_bytes([page.to_html()], path)
    return page.remark


def _colours() -> str:
    theme = look().theme
    roles = "".join(f"--{role}:{c.name()};" for role, c in vars(theme).items() if role != "dark")
    return f":root{{color-scheme:{'dark' if theme.dark else 'light'};{roles}}}\n"


def _only(kind: str, text: str) -> str:
    """The rule by which a browser obeys this script or style sheet, and no other."""
    digest = base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
    return f"{kind}-src 'sha256-{digest}'"
