"""Standard output and standard error, made fit for any label on any terminal or pipe."""

from __future__ import annotations

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from lopviz.text import printable

_IN_ASCII = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("\xa0\u2009\u202f", " "),
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+-", "×": "x", "·": "*", "÷": "/"},
    **{"→": "->", "←": "<-", "↔": "<->", "▸": ">", "…": "...", "∞": "inf"},
    **{"≻": ">", "≺": "<", "⚠": "!"},
    **{"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4", "²": "^2", "³": "^3"},
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A sign gets its ASCII form. A letter gets its code, since a like letter is another label."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    spelled = "".join(_IN_ASCII.get(sign, sign) for sign in lacking)
    return spelled.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("lopviz", _spell_out)


class OutputLost(Exception):
    """A stream takes no more. The `reason` is "" if its reader has merely had enough."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class _Guarded:
    """A stream through which no text can command the terminal."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def write(self, text: str) -> int:
        with self._noticing_its_end():
            self.stream.write(printable(text))
        return len(text)

    def flush(self) -> None:
        with self._noticing_its_end():
            self.stream.flush()

    @contextmanager
    def _noticing_its_end(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with suppress(OSError):  # or Python would complain again as it flushes at its exit
                os.dup2(os.open(os.devnull, os.O_WRONLY), self.stream.fileno())
            left = error.errno in (errno.EPIPE, errno.EINVAL)  # the second is Windows's word for it
            raise OutputLost("" if left else error.strerror or str(error)) from error


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard all that is printed meanwhile. A stream that the process lacks leads nowhere."""
    with ExitStack() as stack:
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            if stream is None:
                stream = stack.enter_context(open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="lopviz")
            stack.enter_context(redirect(cast(TextIO, _Guarded(stream))))
        yield


def bare(stream: TextIO) -> TextIO:
    """The stream for those who may command the terminal: the bar, and a user's own code."""
    return stream.stream if isinstance(stream, _Guarded) else stream
