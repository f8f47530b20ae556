"""Race this checkout against an earlier commit, which it takes from git by itself.

    python tests/benchmarks/race.py DATA [SET[:COPIES[:CAP]]...] [--only A,B] [--against COMMIT]

The first copy of an instance is the original; the others are shuffled, and rescaled by 1000 and
1/1000 in turn. CAP is the earlier commit's time limit in seconds. The two take turns on one core,
and each is timed in CPU seconds from the weights to the result. Each one's ordering is checked
against the other's bound. ISCAS is also raced against igraph, if that is installed.
"""

import io
import json
import math
import os
import subprocess
import sys
import tarfile
import tempfile
import warnings
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from time import process_time
from typing import NamedTuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np

import lopviz

ROOT = Path(__file__).resolve().parents[2]


class Set(NamedTuple):
    files: str
    limit: float  # seconds
    preset: str = "fast"
    quick: bool = False  # all instances share a process, and only the total is shown


SETS = {
    "canada": Set("large/canada*", 60),
    "world": Set("large/world*", 60),
    "crossings": Set("crossings/*.gr", 60),
    "randb": Set("lolib/RandB/*", 120),
    "iscas": Set("digraphs/iscas/*", 60),
    "xlolib": Set("lolib/xLOLIB/*", 20),
    "mb": Set("lolib/MB/*", 60, quick=True),
    "io": Set("lolib/IO/*", 60, quick=True),
    "paper": Set("lolib/IO/*", 60, "paper", quick=True),
}


def crossings(path):
    """Entry (u, v) counts the crossings that are spared when free node u stands before v."""
    lines = [line.split() for line in path.read_text().splitlines() if line[:1] not in ("", "c")]
    fixed, free = map(int, lines[0][2:4])
    ends = np.array([line for line in lines[1:] if len(line) == 2], int) - 1
    edges = np.zeros((free, fixed))
    np.add.at(edges, (ends[:, 1] - fixed, ends[:, 0]), 1)
    return (edges.cumsum(axis=1) - edges) @ edges.T * (1 - np.eye(free))


def copies_of(path, count):
    """Names, and the arrays that `lap.py` takes."""
    if path.suffix == ".gr":
        problem = lopviz.Problem.from_matrix(crossings(path))
    else:
        problem = lopviz.read(path, unweighted=path.suffix == ".d")
    for copy in range(count):
        new = np.random.default_rng(copy).permutation(problem.n) if copy else np.arange(problem.n)
        factor = 1 if not copy else 1000 if copy % 2 else 0.001
        name = f"{path.stem}, shuffled, × {factor}" if copy else path.stem
        if problem.kind == "matrix":
            yield name, {"matrix": problem.matrix[np.ix_(new, new)] * factor}
        else:
            arcs = problem.arcs
            ends = {"tails": new[arcs.tails], "heads": new[arcs.heads]}
            yield name, {"n": problem.n, "weights": arcs.weights * factor, **ends}


def install(commit, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def laps(tree, preset, limit, paths):
    command = [sys.executable, Path(__file__).with_name("lap.py"), preset, str(limit), *paths]
    environment = {**os.environ, "PYTHONPATH": str(tree)}
    done = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE)
    figures = list(map(json.loads, done.stdout.splitlines()))
    if not Path(figures[0]["package"]).is_relative_to(tree):
        sys.exit(f"The lopviz in {tree} was to run, but {figures[0]['package']} did.")
    return figures


def igraph_seconds(arrays):
    import igraph

    ends = np.column_stack([arrays["tails"], arrays["heads"]]).tolist()
    graph, weights = igraph.Graph(arrays["n"], ends, directed=True), arrays["weights"]
    start = process_time()
    graph.feedback_arc_set(None if (weights == 1).all() else weights.tolist(), method="ip_cg")
    return process_time() - start


def check(name, old, new):
    for one, other in ((old, new), (new, old)):
        value, bound = one["value"], other["bound"]
        if value > bound and not math.isclose(value, bound, rel_tol=2e-12):
            sys.exit(f"{name}: an ordering of {value} contradicts the bound {bound}.")
    if old["rounds"] != new["rounds"]:
        sys.exit(f"{name}: the rounds of `paper` differ.")


def shown(lap):
    gap = 100 * (lap["bound"] - lap["value"]) / abs(lap["value"])
    ending = "proved" if lap["proved"] else f"gap {gap:.2g} %, value {lap['value']:,.0f}"
    return f"{lap['seconds']:.3f} s, {ending}, {lap['megabytes']:.0f} MB"


def race(title, instances, old_tree, cap, scratch):
    entry, pairs = SETS[title], []
    for batch in [list(instances)] if entry.quick else ([each] for each in instances):
        paths = [scratch / f"{k}.npz" for k in range(len(batch))]
        for path, (_, arrays) in zip(paths, batch, strict=True):
            np.savez(path, **arrays)
        olds = laps(old_tree, entry.preset, cap, paths)
        news = laps(ROOT, entry.preset, entry.limit, paths)
        for (name, arrays), old, new in zip(batch, olds, news, strict=True):
            check(name, old, new)
            pairs.append((old, new))
            if not entry.quick:
                line = f"  {name:<36}then {shown(old)} | now {shown(new)}"
                if "tails" in arrays and find_spec("igraph"):
                    line += f" | igraph {igraph_seconds(arrays):.3f} s"
                print(line, flush=True)
    line = f"= {title}:"
    for when, side in zip(("then", "now"), zip(*pairs, strict=True), strict=True):
        proved, seconds = (sum(lap[key] for lap in side) for key in ("proved", "seconds"))
        line += f" {when} {proved} of {len(side)} proved in {seconds:.2f} s;"
    if all(new["proved"] for _, new in pairs):
        ratio = geometric_mean(old["seconds"] / new["seconds"] for old, new in pairs)
        at_least = "" if all(old["proved"] for old, _ in pairs) else "at least "
        line += f" {at_least}{ratio:.2f}× as fast in the geometric mean;"
    print(line + " the same rounds." if entry.preset == "paper" else line[:-1] + ".", flush=True)


def main():
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("sets", nargs="*", default=list(SETS), help=f"of {', '.join(SETS)}")
    parser.add_argument("--only", default="", help="just the files with these stems")
    parser.add_argument("--against", default="b3914f2", metavar="COMMIT")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        install(args.against, scratch / "then")
        for wish in args.sets:
            title, copies, cap, *_ = [*wish.split(":"), "", ""]
            if title not in SETS:
                parser.error(f"There is no set “{title}”.")
            paths = sorted(args.data.glob(SETS[title].files))
            paths = [path for path in paths if not args.only or path.stem in args.only.split(",")]
            if not paths:
                print(f"= {title}: no such files in {args.data}.")
                continue
            instances = (copy for path in paths for copy in copies_of(path, int(copies or 1)))
            race(title, instances, scratch / "then", float(cap or SETS[title].limit), scratch)


if __name__ == "__main__":
    main()
