"""Runs code that may never poll, so that Stop and time limits still hold."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from lopviz.separation.routine import Interrupted, Poll

T = TypeVar("T")


class Shield:
    """Keeps the interruption out of our own code that the work calls.

    It could strike between taking a lock and letting it go, and the window would wait for ever.
    """

    def __init__(self) -> None:
        self.lock = threading.Lock()

    def around(self, function: Callable[..., None]) -> Callable[..., None]:
        def shielded(*arguments: object, **keywords: object) -> None:
            with self.lock:
                function(*arguments, **keywords)

        return shielded


def run_interruptibly(work: Callable[[Shield], T], poll: Poll) -> T:
    """Do `work` in a thread of its own while this one polls.

    When the poll raises, `Interrupted` is raised inside the work too. That ends a Python loop at
    once, and a long call into a library when it returns; nobody waits for either.
    """
    results: list[T] = []
    errors: list[BaseException] = []
    done, shield = threading.Event(), Shield()

    def run() -> None:
        with suppress(Interrupted):  # it may strike anywhere until `done` is set
            try:
                results.append(work(shield))
            except BaseException as error:
                errors.append(error)
            with shield.lock:
                done.set()

    thread = threading.Thread(target=run, name="lopviz separator", daemon=True)
    thread.start()
    try:
        while not done.wait(0.02):
            poll()
    except BaseException:
        with shield.lock:
            if not done.is_set():
                ident, signal = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(Interrupted)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, signal)
        thread.join(0.1)
        raise
    thread.join()
    if errors:
        raise errors[0]
    return results[0]
