"""A known instance, however it is written, is read rightly or refused.

LOPVIZ_RANDOM_FILES sets how many are written in each layout.
"""

import math
import os
import random

import pytest

from lopviz.problem import InputError
from tests.formats.hints import arcs_of, check_hints
from tests.formats.lists.writers import WRITERS

FILES = int(os.environ.get("LOPVIZ_RANDOM_FILES", "60"))
OPTIONS = [{}] * 8 + [{"format": name} for name in ("edges", "matches", "rankings")]
OPTIONS += [{"columns": c} for c in ("1,2", "rank=2-3", "place=1-3", "ranking=1", "order=1-2")]
OPTIONS += [{"columns": "side1=1,side2=2,result=3"}, {"columns": "judge=1,item=2,points=3"}]
OPTIONS += [{"weight": "3"}, {"format": "matches", "range": "B2:D9"}]


@pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)
def test_read_rightly_or_refused(write, opened):
    refused = []
    for seed in range(FILES):
        rng = random.Random(f"{write.__name__} {seed}")
        text, name, weights = write(rng)
        data = text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))

        def read(data=data, name=name, **options):
            return opened(data, name, **options)

        try:
            problem = read()
        except InputError as error:
            refused.append((text, str(error)))
            check_hints(read, error)
        else:
            assert arcs_of(problem) == {f"{a}>{b}": w for (a, b), w in weights.items()}, text
            check_hints(read, *problem.warnings)
    assert len(refused) <= 0.15 * FILES, refused[0]


def damaged(text, rng):
    lines = text.split("\n")
    for _ in range(rng.randint(1, 3)):
        k = rng.choice([0, 1 % len(lines), rng.randrange(len(lines))])
        at = rng.randint(0, len(lines[k]))
        scrap = rng.choice([*',;\t" >-=:#{²\n', "", "1e999", "Total", "9" * 30, "->", "0", "1-1"])
        lines[k] = lines[k][:at] + scrap + lines[k][at + rng.choice([0, 1, 5, 99]) :]
    return "\n".join(lines[: rng.choice([1, 2, 3, None, None, None])])


@pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)
def test_a_damaged_file_only_ever_raises_the_readers_own_error(write, opened):
    outcomes = set()
    for seed in range(FILES):
        rng = random.Random(seed)
        text, name, _ = write(rng)
        options = rng.choice(OPTIONS)
        try:
            outcomes.add(math.isfinite(opened(damaged(text, rng), name, **options).total))
        except InputError:
            outcomes.add(None)
    assert outcomes == {True, None}
