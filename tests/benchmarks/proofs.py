"""Time making and checking proofs, beside the solving that they vouch for.

    python tests/benchmarks/proofs.py [FOLDER_OR_FILE...] [--preset paper] [--time-limit SECONDS]

Without files, seeded instances are generated. Solving and proving are timed in this process. The
check is timed as a referee would run it: `python checker.py PROOF` as a whole process, isolated
from all installed packages. The exit status is 1 if a proof fails, or shows less than its run.
"""

import os
import subprocess
import sys
import tempfile
import warnings
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from time import perf_counter

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import lopviz
from lopviz.proof import checker
from lopviz.proof.prover import prove
from tests.digraphs import planar
from tests.instances import paley, uniform


def instances(paths):
    if not paths:
        yield from ((f"uniform-{seed}", uniform(seed, 30)) for seed in range(3))
        yield "paley-19", paley(19)
        yield "planar-1000", planar(0, 1000, "whole")
    for path in paths:
        for file in sorted(path.iterdir()) if path.is_dir() else [path]:
            yield file.name, lopviz.read(file)


def timed(work, *arguments, **keywords):
    start = perf_counter()
    return work(*arguments, **keywords), perf_counter() - start


def main():
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--preset", default="fast")
    parser.add_argument("--time-limit", type=float)
    args = parser.parse_args()
    warnings.simplefilter("ignore", lopviz.InputWarning)
    print(f"{'':<28}{'tree':>6}{'solve s':>9}{'prove s':>9}{'check s':>9}{'kB':>8}  verdict")
    times, failed = [], 0
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.txt")
        command = [sys.executable, "-I", "-S", checker.__file__, file]
        for name, problem in instances(args.paths):
            result, solving = timed(
                lopviz.solve, problem, preset=args.preset, time_limit=args.time_limit
            )
            proof, proving = timed(prove, result.trace)
            proof.save(file)
            done, checking = timed(subprocess.run, command, capture_output=True, text=True)
            verdict = f"gap {float(proof.bound - proof.value):.6g}"
            if done.returncode or not proof.confirms_run:
                verdict = f"FAILED: {proof.remark} {done.stdout} {done.stderr}"
                failed += 1
            elif "It is optimal." in done.stdout:
                verdict = "optimal"
            times.append((solving, proving, checking))
            print(
                f"{name[:27]:<28}{len(result.trace.tree):>6}{solving:>9.3f}{proving:>9.3f}"
                f"{checking:>9.3f}{file.stat().st_size / 1000:>8.0f}  {verdict}",
                flush=True,
            )
    for name, combine in (("all", sum), ("slowest", max)):
        print(f"{name:<34}" + "".join(f"{combine(c):>9.3f}" for c in zip(*times, strict=True)))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
