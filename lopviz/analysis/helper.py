"""A helper: another interpreter that does pieces of work for this one.

`multiprocessing` would run the caller's script again in each process where it spawns, which needs a
`__main__` guard, and cannot safely fork a window. So a helper is a plain interpreter that is fed
through pipes.
"""

from __future__ import annotations

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import Any

from lopviz.machine import ONE_THREAD

_START = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "  # the caller passes Ctrl-C on
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from lopviz.analysis.helper import serve; serve()"
)


class Link:
    """What a piece of work has of its caller. Like a `threading.Event`, it says when to stop."""

    def __init__(self, is_set: Callable[[], bool]) -> None:
        self._is_set = is_set

    def is_set(self) -> bool:
        return self._is_set()

    def promise(self, seconds: float) -> None:
        """Have this process ended, unless it answers or promises again within `seconds`."""

    def retire(self) -> None:
        """Ask that this process gets no further piece, since it may be damaged."""


Work = Callable[[Any, Link], Any]


def can_be_helped() -> bool:
    """In a frozen or an embedding program, `sys.executable` is that program."""
    return Path(sys.executable or "").name.lower().startswith("python")


class Helper:
    """The caller's side. One thread may wait in `prepare` and `ask`, while another ends it."""

    def __init__(self, quiet: bool = False) -> None:
        self.deadline = math.inf  # by `time.monotonic`
        self.retired = False
        self._sending = threading.Lock()
        # On Windows a helper shares our console if we have one, and must not open its own. Without
        # any standard error it would inherit a broken pipe, and a separator's print would fail.
        at_console = os.isatty(2)
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if quiet or sys.__stderr__ is None else None,
            env=os.environ | ONE_THREAD,
            creationflags=0 if at_console else getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def prepare(self, work: Work) -> None:
        """Hand over the function, and wait until the helper has loaded it."""
        self._send(sys.path)
        self._send(work)
        self._answer()

    def ask(self, piece: object) -> Any:
        """The answer for one piece. It raises if the helper ends first."""
        self._send(("piece", piece))
        return self._answer()

    def stop(self) -> None:
        """Tell the work of a prepared helper to end soon, and to answer with what it has."""
        with suppress(OSError, ValueError):
            self._send(("stop", None))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def close(self) -> None:
        """Give up the pipes, once no thread waits on them."""
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()

    @property
    def ending(self) -> str:
        """How the process ended, fit to follow "ended"."""
        code = self.process.wait()
        with suppress(ValueError):
            return f"by the signal {signal.Signals(-code).name}"
        return f"with the exit status {code}"

    def _send(self, message: object) -> None:
        assert self.process.stdin is not None
        data = pickle.dumps(message)
        with self._sending:
            self.process.stdin.write(data)
            self.process.stdin.flush()

    def _answer(self) -> Any:
        assert self.process.stdout is not None
        while True:
            kind, content = pickle.load(self.process.stdout)
            self.deadline = monotonic() + content if kind == "promise" else math.inf
            if kind == "retire":
                self.retired = True
            elif kind == "answer":
                return content


class _Pipes(Link):
    """The helper's side. It takes the pipes away from standard input and output, so that nothing
    which the work prints or reads can get among the messages."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        super().__init__(self.stop.is_set)
        self.work: Work = pickle.load(sys.stdin.buffer)
        self.requests, self._replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        os.dup2(nothing if sys.stderr is None else 2, 1)
        sys.stdout = sys.stderr

    def send(self, kind: str, content: object = None) -> None:
        self._replies.write(pickle.dumps((kind, content)))
        self._replies.flush()

    def promise(self, seconds: float) -> None:
        self.send("promise", seconds)

    def retire(self) -> None:
        self.send("retire")


def serve() -> None:
    """The life of a helper. It ends when its input does, also if the caller was killed."""
    pipes = _Pipes()
    pieces: queue.SimpleQueue[object] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                kind, piece = pickle.load(pipes.requests)
                if kind == "stop":
                    pipes.stop.set()
                else:
                    pieces.put(piece)
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    answer = None
    try:
        while True:
            pipes.send("answer", answer)
            answer = pipes.work(pieces.get(), pipes)
    finally:
        os._exit(1)  # the listener holds a pipe, on which an orderly exit would abort
