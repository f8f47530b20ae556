"""What `solve --proof` does after the run."""

from __future__ import annotations

import threading
from functools import partial

from lopviz.cli.terminal import attempt
from lopviz.proof.prover import prove
from lopviz.solver.clock import Flag
from lopviz.trace.trace import Trace


def write_proof(trace: Trace, path: str, stop: Flag) -> list[str]:
    """Give notes for standard error.

    The time limit does not apply, and a run that Ctrl-C ended gets the proof of its bound unless
    Ctrl-C comes again.
    """
    try:
        proof, _ = attempt(partial(prove, trace), threading.Event() if stop.is_set() else stop)
    except KeyboardInterrupt:  # the result is still to be printed
        proof = None
    if proof is None:
        return [f"{path} is not written: making the proof was interrupted."]
    proof.save(path)
    return [proof.remark] if proof.remark else []
