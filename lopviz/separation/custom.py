"""The user's own separator: loaded from a file, run at arm's length, and never trusted."""

from __future__ import annotations

import linecache
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Sequence
from importlib.util import decode_source
from numbers import Integral
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any, cast

from lopviz.files import StrPath, describe
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import Point
from lopviz.problem import InputError
from lopviz.separation.interruptible import Shield, run_interruptibly
from lopviz.separation.routine import Findings, Interrupted, Poll, Probe, never_stop
from lopviz.separation.vetting import Vetting
from lopviz.text import elide

Separate = Callable[[Point, Any], Iterable[Cut] | None]

_MODULE = "lopviz_user_separator"
_PACKAGE = str(Path(__file__).resolve().parents[1])
_loading = threading.Lock()


class SeparatorError(InputError):
    """The user's code failed. The message is one sentence; `traceback` is Python's own account."""

    def __init__(self, message: str, traceback: str = "", line: int | None = None) -> None:
        super().__init__(message)
        self.traceback = traceback
        self.line = line  # of the user's file, from 0
        self.source: Sequence[str] = ()  # the lines of a file that failed while it was loaded


class CustomSeparator:
    """A function `separate(point, probe)` as a routine. Its source stands in for pseudocode."""

    name = "custom"

    def __init__(self, function: Separate, path: Path | None = None, source: str = "") -> None:
        self._function, self.path = function, path
        self.title = path.name if path else getattr(function, "__name__", type(function).__name__)
        code = getattr(function, "__code__", None)
        self._filename = str(path) if path else code.co_filename if code else ""
        source = source or "".join(linecache.getlines(self._filename))
        self.pseudocode = _lines(source)

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        if not isinstance(point, Point):
            raise InputError("A separator of your own needs the formulation by pairs, not arcs.")
        return run_interruptibly(lambda shield: self._run(point, probe, poll, shield), poll)

    def _run(self, point: Point, probe: Probe | None, poll: Poll, shield: Shield) -> Findings:
        poll = shield.around(poll)
        if probe is not None:
            probe = cast(Probe, SimpleNamespace(step=shield.around(probe.step)))
        vetting = Vetting(point, probe, poll)
        relay = _Relay(probe, poll, point.n, self._filename)
        yielded_in = None
        try:
            # A copy, so that code which writes to x cannot change what its cuts are judged by.
            found = self._function(Point(point.x.copy()), relay)
            cuts = iter(() if found is None else [found] if isinstance(found, Cut) else found)
            for cut in cuts:
                poll()
                frame = getattr(cuts, "gi_frame", None)
                own = frame is not None and frame.f_code.co_filename == self._filename
                yielded_in = frame.f_lineno if own and frame else None
                vetting.judge(cut, yielded_in - 1 if yielded_in else None)
                if vetting.full:
                    break
        except Interrupted:
            raise
        except BaseException as error:  # sys.exit() too
            raise _failure(self.title, self._filename, error, yielded_in) from None
        return vetting.findings(self.name)


def _lines(source: str) -> tuple[str, ...]:
    return tuple(source.expandtabs(4).split("\n"))


def load(source: StrPath | Separate | CustomSeparator, poll: Poll = never_stop) -> CustomSeparator:
    """The separator in a file, which is read and executed afresh, or in a function."""
    if isinstance(source, CustomSeparator):
        return source
    if callable(source):
        return CustomSeparator(source)
    try:
        path = Path(source).absolute()
    except TypeError:
        kind = type(source).__name__
        raise SeparatorError(f"A separator is a file or a function, not a {kind}.") from None
    try:
        content = path.read_bytes()
    except OSError as error:
        raise SeparatorError(f"Cannot read the separator {source}: {describe(error)}.") from None
    return run_interruptibly(lambda _: _execute(path, content), poll)


def _execute(path: Path, content: bytes) -> CustomSeparator:
    # Compiled here and not imported: a cached .pyc hides an edit made within the same second.
    module = ModuleType(_MODULE)
    module.__file__ = str(path)
    with _loading:
        sys.modules[_MODULE] = module  # dataclasses look their module up
        sys.path.append(str(path.parent))
        linecache.cache.pop(str(path), None)
        try:
            exec(compile(content, str(path), "exec", dont_inherit=True), module.__dict__)
        except Interrupted:
            raise
        except BaseException as error:
            failure = _failure(path.name, str(path), error)
            failure.source = _lines(
                "\n".join(s.decode(errors="replace") for s in content.splitlines())
            )
            raise failure from None
        finally:
            sys.path.remove(str(path.parent))
    function = getattr(module, "separate", None)
    if not callable(function):
        raise SeparatorError(f"The separator {path.name} has no function separate(point, probe).")
    return CustomSeparator(function, path, decode_source(content))


def _failure(
    title: str, filename: str, error: BaseException, yielded_in: int | None = None
) -> SeparatorError:
    """A malformed cut fails in our code, and is laid to the line that yielded it."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(_PACKAGE)]
    lines = [frame.lineno for frame in report.stack if frame.filename == filename]
    detail = str(error)
    if isinstance(error, SyntaxError) and error.filename == filename:
        lines, detail = [error.lineno], error.msg
    line = lines[-1] if lines else yielded_in
    cause = ": ".join(filter(None, [type(error).__name__, elide(detail, 200).rstrip(".")]))
    sentence = f"The separator {title} failed{f' in line {line}' if line else ''}: {cause}."
    return SeparatorError(sentence, "".join(report.format()), line - 1 if line else None)


class _Relay:
    """The probe that the user's code gets. It refuses the same calls whether anyone listens."""

    def __init__(self, probe: Probe | None, poll: Poll, n: int, filename: str) -> None:
        self._probe, self._poll, self._n, self._filename = probe, poll, n, filename

    def step(
        self,
        text: object,
        nodes: Iterable[int] | None = (),
        arcs: Iterable[Arc] | None = (),
        *,
        depth: int = 0,
        value: float | None = None,
        died: str = "",
    ) -> None:
        self._poll()
        lit = self._nodes(() if nodes is None else nodes)
        ends = [self._nodes(arc) for arc in (() if arcs is None else arcs)]
        drawn = [(tail, head) for tail, head in ends]
        value, depth = None if value is None else float(value), int(depth)
        if self._probe is not None:
            caller = sys._getframe(1)
            line = caller.f_lineno - 1 if caller.f_code.co_filename == self._filename else None
            died = str(died or "")
            self._probe.step(str(text), lit, drawn, line=line, depth=depth, value=value, died=died)

    def _nodes(self, nodes: Iterable[int]) -> Sequence[int]:
        given = list(nodes)
        for node in given:
            if not (isinstance(node, int | Integral) and 0 <= node < self._n):
                raise ValueError(f"a step names the node {node!r}; nodes are 0 to {self._n - 1}")
        return list(map(int, given))
