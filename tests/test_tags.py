import pytest

from lopviz.formats import read
from lopviz.layout.tags import tags_for


@pytest.mark.parametrize(
    "labels",
    [
        read("example:us-71").labels,
        [f"{region} manufacturing" for region in ["North"] * 300],
        ["農林水産業", "農業サービス", "鉱業", "Far", "Farming", "12345678", "22345678", "     !"],
    ],
    ids=["sectors", "all alike", "odd"],
)
def test_tags_are_short_and_distinct_and_no_bare_numbers(labels):
    tags = tags_for(labels)
    assert len(set(tags)) == len(labels)
    assert all(0 < len(tag) <= 5 and not tag.isdigit() for tag in tags)
