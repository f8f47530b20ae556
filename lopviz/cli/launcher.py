"""`lopviz-window`, which Windows starts without a console. What it has to say goes into a box."""

from __future__ import annotations

import ctypes
import io
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout

from lopviz import cli

_LONGEST = 3_000  # characters; a box does not scroll


class _LastWords(io.StringIO):
    """Keeps only the end of what it is given, for a user's separator may print for hours."""

    def write(self, text: str) -> int:
        kept = (self.getvalue() + text)[-_LONGEST:]
        self.seek(0)
        super().write(kept)
        return len(text)


def main() -> int:
    if sys.stderr is not None:
        return cli.main()
    said = _LastWords()
    with redirect_stdout(said), redirect_stderr(said):
        try:
            if (status := cli.main()) == 0:
                return 0
        except SystemExit as ending:  # a wrong option, or --version
            status = int(ending.code or 0)
        except Exception:
            traceback.print_exc()
            status = cli.FAULT
    if sys.platform == "win32" and (text := said.getvalue().strip()):
        # The system's own box, since the trouble may be that Qt does not load.
        ctypes.windll.user32.MessageBoxW(None, text, "lopviz", 0)
    return status
