"""Time the separation routines without a probe, against themselves with the probe cut out.

    python tests/benchmarks/separation.py [FILE...]

The peer is each routine's own module, compiled again with every test for a probe replaced by
its outcome, so that no narrating code is left in the way. The dicycles are sought at the first
point of a run of the preset `paper`, all else at the first fractional one that violates no
dicycle. Times are the least CPU time of several turns. The last column gives the cost of
narrating to a probe that only counts.
"""

import ast
import inspect
import sys
from pathlib import Path
from time import process_time
from types import ModuleType

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import lopviz
from lopviz.separation import catalog
from lopviz.solver.routines import dicycle_routine
from lopviz.trace.options import Options

INSTANCES = ["example:random-20", "example:paley-11"]
REPEATS = 15
# Python's compiler drops a branch whose test is a constant.
WITHOUT_PROBE = {"probe is None": True, "probe is not None": False, "probe": False, "story": False}


class Silence(ast.NodeTransformer):
    removed = 0

    def visit_If(self, node):
        self.generic_visit(node)
        if (outcome := WITHOUT_PROBE.get(ast.unparse(node.test))) is not None:
            node.test = ast.copy_location(ast.Constant(outcome), node.test)
            self.removed += 1
        return node

    visit_IfExp = visit_If


def silenced(routine):
    """A twin of `routine` whose code cannot narrate."""
    tree, silence = ast.parse(inspect.getsource(inspect.getmodule(routine))), Silence()
    module = sys.modules["silenced"] = ModuleType("silenced")  # dataclasses look it up
    exec(compile(silence.visit(tree), "silenced", "exec"), module.__dict__)
    assert silence.removed, f"{routine.name} asks for its probe in a way that is not known here"
    twin = object.__new__(getattr(module, type(routine).__name__))
    vars(twin).update(vars(routine))
    return twin


class Counter:
    steps = 0

    def step(self, *details, **more):
        self.steps += 1


def seconds(routine, point, probe=None, calls=1):
    start = process_time()
    for _ in range(calls):
        routine.separate(point, probe)
    return (process_time() - start) / calls


def line(name, routine, point):
    twin, probe = silenced(routine), Counter()
    assert twin.separate(point).violated == routine.separate(point).violated
    calls = max(1, int(0.01 / max(seconds(routine, point), 1e-5)))
    turns = [[seconds(r, point, None, calls) for r in (routine, twin)] for _ in range(REPEATS)]
    plain, bare = map(min, zip(*turns, strict=True))
    told = seconds(routine, point, probe)
    figures = f"{plain * 1e3:.2f} | {plain / bare:.2f} | {probe.steps:,} | {told / plain:.0f}"
    return f"| {name} | {routine.name} | {figures} |"


def main(files):
    print("| Instance | Routine | No probe, ms | / probe cut out | Steps | Narrated / no probe |")
    print("|---|---|---|---|---|---|")
    for file in files or INSTANCES:
        problem, name = lopviz.read(file), Path(file).name
        trace = lopviz.solve(problem, preset="paper", time_limit=5).trace
        print(line(name, dicycle_routine(problem, Options("paper")), trace.point(0)))
        beyond = [k for k in range(len(trace)) if len(trace.rounds[k].findings) > 1]
        for routine in catalog.NAMES if beyond else ():
            print(line(name, catalog.build(routine), trace.point(beyond[0])), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
