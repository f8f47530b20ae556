"""One lesson or several, made ready to be written into one file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lopviz.analysis.monitor import UNWATCHED, Monitor, MonitorFlag
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide, prepare


@dataclass(frozen=True)
class Course:
    title: str
    slides: Sequence[tuple[Lesson, Slide]]

    @classmethod
    def of(cls, lessons: Sequence[Lesson], monitor: Monitor = UNWATCHED) -> Course:
        """Solve the lessons' runs."""
        slides, stop = [], MonitorFlag(monitor)
        for done, lesson in enumerate(lessons):
            monitor.progress(done, len(lessons), "Solving the lessons' instances")
            try:
                slides += [(lesson, slide) for slide in prepare(lesson, stop)]
            finally:  # a run that was stopped may lack a round that the lesson asks for
                if stop.raised is not None:
                    raise stop.raised
        several = "Lessons on the linear ordering problem"
        return cls(lessons[0].title if len(lessons) == 1 else several, slides)

    def __iter__(self) -> Iterator[tuple[float, Lesson, Slide]]:
        """Each slide with its lesson, after the share of all slides that come before it."""
        return ((k / len(self.slides), *pair) for k, pair in enumerate(self.slides))
