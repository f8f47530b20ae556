"""The checker, on proofs that are written by hand, tampered with, or no proofs at all."""

import ast
import io
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from lopviz.problem import Problem
from lopviz.proof import checker
from lopviz.proof.checker import DoesNotHold, NotAProof
from lopviz.proof.prover import prove
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests.instances import matrix_of, paley, uniform
from tests.oracle import exact_best

DOCS = (Path(__file__).parents[2] / "docs" / "proofs.md").read_text("utf-8")
EXAMPLE = re.search(r"```text\n(.*?)```", DOCS, re.S)[1]


def check(lines):
    text = lines if isinstance(lines, str) else "\n".join(lines)
    return checker.check(io.BytesIO(text.encode()))


@cache
def _proof(name, seed):
    matrix, options = {
        "root": (uniform(seed, 10), Options("paper")),
        "ladders": (matrix_of("whole", seed, 7), Options("paper")),
        "tree": (matrix_of("whole", seed, 8), Options("paper", separators=("dicycle",))),
        "arcs": (matrix_of("whole", seed, 7), Options(formulation="arcs")),
        "required": (matrix_of("whole", seed, 7), Options(before=((0, 1), (1, 2)))),
        "balanced": (paley(7) * (seed + 1), Options()),
    }[name]
    return "".join(prove(record(Problem.from_matrix(matrix), options)).pieces)


def proof(name, seed):
    lines = _proof(name, seed).splitlines()
    assert check(lines).bound == check(lines).value
    return lines


def places(lines, *keywords):
    return [k for k, line in enumerate(lines) if line.split()[0] in keywords]


def changed(lines, place, word, change):
    words = lines[place].split()
    words[word] = str(change(int(words[word])))
    return [*lines[:place], " ".join(words), *lines[place + 1 :]]


def test_the_checker_runs_alone_on_the_standard_library(tmp_path):
    tree = ast.parse(Path(checker.__file__).read_text("utf-8"))
    imported = [n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)]
    imported += [a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names]
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
    shutil.copy(checker.__file__, tmp_path)
    for text, status, said in [
        (EXAMPLE, 0, "It is optimal."),
        (EXAMPLE.replace("bound 0.5", "bound 0.55"), 0, "the gap is 0.05."),
        (EXAMPLE.replace("dicycle 1", "dicycle 0"), 3, "Line 14: the sum falls short."),
        ("hello", 2, "no proof"),
    ]:
        (tmp_path / "p").write_text(text)
        command = [sys.executable, "-I", "-S", "checker.py", "p"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, said in done.stdout + done.stderr) == (status, True)


def test_a_proof_that_a_windows_editor_has_saved_still_holds():
    assert check("\ufeff" + EXAMPLE.replace("\n", " \r\n")).bound == Fraction(1, 2)


@pytest.mark.parametrize("seed", range(4))
def test_a_changed_weight_is_caught(seed):
    lines = proof("tree", seed)
    for place in places(lines, "weight"):
        for step in (1, -1):
            with pytest.raises(DoesNotHold):
                check(changed(lines, place, 3, step.__add__))


@pytest.mark.parametrize("seed", range(4))
def test_a_weight_changed_with_its_total_is_caught_if_the_bound_is_then_false(seed):
    lines, caught = proof("tree", seed), 0
    order = check(lines).order
    for place in places(lines, "weight"):
        _, i, j, _ = lines[place].split()
        if order.index(int(i)) > order.index(int(j)):
            forged = changed(lines, place, 3, (1000).__add__)
            with pytest.raises(DoesNotHold, match=r"falls short|does not put"):
                check(changed(forged, places(lines, "total")[0], 1, (1000).__add__))
            caught += 1
    assert caught > 10


@pytest.mark.parametrize("seed", range(4))
def test_a_weakened_multiplier_is_caught(seed):
    """The root's LP meets the optimum, so there is nothing to spare."""
    lines = proof("root", seed)
    assert len(places(lines, "dicycle")) > 3
    for place in places(lines, "dicycle"):
        with pytest.raises(DoesNotHold, match="falls short"):
            check(changed(lines, place, 1, lambda times: times // 2))


def test_an_invalid_cut_is_caught():
    caught = 0
    for lines in (proof(name, seed) for name in ("ladders", "arcs") for seed in range(4)):
        for place in places(lines, "lemma"):
            with pytest.raises(DoesNotHold, match=r"falls short|does not put"):
                check(changed(lines, place, 2, lambda least: least + 1))
            caught += 1
        for place in places(lines, "use"):  # a valid shape, but folded onto fewer nodes
            second = lines[place].split()[4]
            with pytest.raises(DoesNotHold, match="twice"):
                check(changed(lines, place, 3, lambda _, node=second: node))
    assert caught >= 8


def test_a_dropped_leaf_is_caught():
    caught = 0
    for lines in (proof("tree", seed) for seed in range(6)):
        conclusions = places(lines, "theorem", "split", "fix", "close")
        for start, stop in pairwise(conclusions):
            if lines[stop].startswith("close"):
                with pytest.raises(DoesNotHold):
                    check(lines[: start + 1] + lines[stop + 1 :])
                caught += 1
    assert caught >= 12


def mutated(lines, rng):
    lines = list(lines)
    for _ in range(rng.integers(1, 4)):
        place, other = rng.integers(places(lines, "bound")[0] + 1, len(lines), 2)
        words = lines[place].split()
        word = rng.integers(len(words))
        match rng.integers(5):
            case 0:
                words = ["#"]
            case 1:
                lines.insert(place + 1, lines[other])
            case 2:
                words[word] = rng.choice(["0", "1", "2", "-1", "9" * 30, "1.5", "x", "rotate"])
            case 3:
                words[1:] = rng.permutation(words[1:])
            case 4:
                words[0] = rng.choice(["chain", "dicycle", "fix", "split", "close", "block"])
        lines[place] = " ".join(words)
    return lines


@pytest.mark.parametrize("name", ["root", "ladders", "tree", "arcs", "required", "balanced"])
def test_no_change_makes_a_false_bound_hold(name):
    """The bound is one unit below the optimum, so no steps at all can prove it."""
    rng = np.random.default_rng(0)
    for seed in range(3):
        lines = proof(name, seed)
        true = check(lines)
        n = len(true.labels)
        weights = [[true.weights.get((i, j), Fraction(0)) for j in range(n)] for i in range(n)]
        assert true.bound == exact_best(weights, true.required)
        false = changed(lines, places(lines, "bound")[0], 1, lambda bound: bound - 1)
        for _ in range(100):
            with pytest.raises((DoesNotHold, NotAProof), match=r"^Line \d+: .*\.$"):
                check(mutated(false, rng))


def forged(steps, bound="0.4", requirement=""):
    head = EXAMPLE.partition("bound")[0].replace("order", f"{requirement}\norder")
    return f"{head}bound {bound}\n{steps.replace('; ', chr(10))}\nend\n"


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ("theorem 0.1; dicycle 2 0 1 2; close 1", "falls short"),
        ("theorem 0.1; close 0", "falls short"),
        ("theorem 0.1; dicycle 5 0 1; close 1", "falls short"),
        ("theorem 0.1; dicycle 5 0 0; close 1", "twice"),
        ("theorem 0.1; chain 3 1 0; close 1", "nothing in this case"),
        ("theorem 0.1; split 1 0; chain 3 1 0; close 1", "still open"),
        ("theorem 0.1; split 1 0; chain 3 1 0; close 1; chain 3 1 0; close 1", "nothing in this"),
        ("theorem 0.1; split 1 0; chain 3 1 0; split 1 2; close 1", "left unused"),
        ("theorem 0.1; fix 1 1 0; chain 3 1 0; close 1", "does not put"),
        ("theorem 0.1; fix 0 1 0; chain 3 1 0; close 1", "does not put"),
        ("theorem 0.1; block 1; block 0 2; chain 3 1 0; close 1", "earlier block"),
        ("theorem 0.1; block 1; block 0; chain 3 1 0; close 1", "in no block"),
        ("theorem 0.1; block 1; block 0 1 2; chain 3 1 0; close 1", "two blocks"),
        ("theorem 0.1; rotate 1 0 2; chain 3 1 0; close 1", "falls short"),
        ("theorem 0.2; dicycle 1 0 1 2; close 1", "falls short"),
        ("theorem 1000; close 1", "falls short"),
        ("lemma 2 1; arc 0 1 1; use 1 0 0 1; close 1", "not been proved"),
        ("lemma 2 1; arc 0 1 1; close 1; theorem 0.1; use 3 0 0 1; close 1", "falls short"),
        ("lemma 2 0; arc 0 1 1; close 1; theorem 0.1; use 3 0 0 1 2; close 1", "number of nodes"),
    ],
)
def test_a_wrong_step_is_named(steps, fault):
    with pytest.raises(DoesNotHold, match=fault):
        check(forged(steps))


def test_a_requirement_holds_only_in_the_theorem_and_bars_blocks():
    for steps, fault in [
        ("lemma 2 1; arc 1 0 1; chain 1 0 1; close 1", "nothing in this case"),
        ("theorem 0.1; block 0 1 2; dicycle 1 0 1 2; close 1", "break a requirement"),
    ]:
        with pytest.raises(DoesNotHold, match=fault):
            check(forged(steps, "0.5", "require 0 1"))
    with pytest.raises(DoesNotHold, match="breaks a requirement"):
        check(forged("theorem 0.1; close 1", "0.6", "require 1 0"))


def test_a_case_without_an_ordering_is_closed_at_scale_zero():
    steps = "theorem 0.1; split 1 0; chain 1 0 1; chain 1 1 0; close 0; dicycle 1 0 1 2; close 1"
    assert check(forged(steps, "0.5", "require 0 1")).bound == Fraction(1, 2)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("proof 1", "proof 2"),
        ('"a"', '"b"'),
        ('"a"', "[" * 100_000),
        ('"a"', '"a'),
        ('"a"', '"ä"'),
        ("0 1 0.3", "0 1 3e-1"),
        ("0 1 0.3", "0 1 1e999999999"),
        ("0 1 0.3", "0 1 nan"),
        ("0 1 0.3", "0 1 3/10"),
        ("0 1 0.3", "0 1 0." + "3" * 100_000),
        ("0 1 0.3", "0 3 0.3"),
        ("0 1 0.3", "0 1 0.3\nweight 0 1 0"),
        ("theorem 0.1", "theorem 0"),
        ("theorem 0.1", "theorem -0.1"),
        ("theorem", "lemma 2 1\narc 0 1 1\narc 1 0 1\nclose 1\ntheorem"),
        ("theorem", "lemma 99999999999 0\nclose 1\ntheorem"),
        ("dicycle 1", "dicycle -1"),
        ("dicycle 1", "dicycle 1_0"),
        ("dicycle 1", "dicycle " + "9" * 100_000),
        ("dicycle 1 0 1 2", "dicycle 1 0"),
        ("dicycle 1 0 1 2", "dicycle"),
        ("dicycle 1 0 1 2", "use"),
        ("dicycle 1 0 1 2", "fix 1 0 1 2"),
        ("close 1", "close"),
        ("end", ""),
        ("end", "end\nend"),
    ],
    ids=lambda text: text[:20],
)
def test_what_breaks_the_format_is_no_proof(old, new):
    with pytest.raises(NotAProof, match=r"^[^\n]{10,120}\.$"):
        check(EXAMPLE.replace(old, new))


def test_a_proof_that_is_cut_short_anywhere_never_holds():
    text = _proof("ladders", 0).rstrip()
    for length in range(len(text)):
        with pytest.raises((NotAProof, DoesNotHold)):
            check(text[:length])


def test_a_deep_tree_needs_no_recursion():
    depth = 20_000
    steps = ["split 0 1"] * depth + ["close 1"] * (depth + 1)
    assert check(forged(f"theorem 0.1; {'; '.join(steps)}", "0.6")).bound == Fraction(3, 5)


def test_a_lemma_cannot_be_made_to_multiply_the_work(monkeypatch):
    monkeypatch.setattr(checker, "LEMMA_ARCS_PER_BYTE", 0.1)
    lemma = "lemma 3 0; arc 0 1 1; arc 1 2 1; arc 2 0 1; close 1"
    with pytest.raises(NotAProof, match="more work"):
        check(forged(f"{lemma}; theorem 0.1; {'use 0 0 0 1 2; ' * 100}close 1", "0.6"))


def test_an_endless_line_is_not_read_to_its_end():
    class Zeros(io.RawIOBase):
        start = b"lopviz-proof 1\n"

        def readable(self):
            return True

        def readinto(self, buffer):
            buffer[:], self.start = self.start.ljust(len(buffer), b"0"), b""
            return len(buffer)

    with pytest.raises(NotAProof, match="too long"):
        checker.check(io.BufferedReader(Zeros()))
