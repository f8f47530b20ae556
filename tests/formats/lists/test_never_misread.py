"""A known instance, however it is written, is read rightly or refused.

LOPVIZ_RANDOM_FILES sets how many are written in each layout.
"""

import os
import random

import pytest

from lopviz.problem import InputError
from tests.formats.hints import arcs_of, check_hints
from tests.formats.lists.writers import WRITERS

FILES = int(os.environ.get("LOPVIZ_RANDOM_FILES", "60"))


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
