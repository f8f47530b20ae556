"""What `solve --proof` does after the run."""

from __future__ import annotations

from contextlib import closing

from lopviz.cli.terminal import TerminalMonitor
from lopviz.proof.prover import prove
from lopviz.separation.routine import Interrupted
from lopviz.solver.clock import Flag
from lopviz.trace.trace import Trace


def write_proof(trace: Trace, path: str, stop: Flag) -> list[str]:
    """Give notes for standard error.

    The time limit does not apply, and a run that Ctrl-C ended gets the proof of its bound unless
    Ctrl-C comes again.
    """
    try:
        with closing(TerminalMonitor(None if stop.is_set() else stop)) as monitor:
            proof = prove(trace, monitor)
    except (Interrupted, KeyboardInterrupt):
        return [f"{path} is not written: making the proof was interrupted."]
    proof.save(path)
    return [proof.remark] if proof.remark else []
