"""A multi-regional table: one region's block, sums by region or by sector, and groups in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from lopviz.analysis.matching import folded, some_labels
from lopviz.analysis.reshaping.aggregation import add_up
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import InputError, Level, Problem
from lopviz.text import count, elide, percent

_REGIONS_LISTED = 80


def region_names(table: Problem) -> tuple[str, ...]:
    """In the order of the table. Only a multi-regional table has any."""
    return tuple(dict.fromkeys(level.region for level in table.levels or ()))


def find_region(table: Problem, name: str) -> str | None:
    """The region as the table spells it; case and spacing count only where they must."""
    names = region_names(table)
    if name in names:
        return name
    alike = [region for region in names if folded(region) == folded(name)]
    return alike[0] if len(alike) == 1 else None


def one_region(table: Problem, name: str) -> Problem:
    """The flows among one region's own sectors, which keep their whole total output."""
    levels = _levels(table, Remedy(region=name))
    if (region := find_region(table, name)) is None:
        names = region_names(table)
        near = get_close_matches(name.upper(), names, 1) if len(names) > _REGIONS_LISTED else []
        there = (
            f"the nearest is “{near[0]}”"
            if near
            else f"there are {some_labels(names, _REGIONS_LISTED)}"
        )
        raise InputError(f"There is no region “{elide(name)}”; {there}.")
    own = [node for node, level in enumerate(levels) if level.region == region]
    block = table.matrix[np.ix_(own, own)]
    if not block.any():
        raise InputError(f"The region “{region}” has no flows among its own sectors.")
    block.flags.writeable = False
    labels, codes = _sector_names([levels[node] for node in own])
    said = f"Took the {count(len(own), 'sector')} of {region}, without flows to or from elsewhere"
    bought = table.matrix[:, own].sum()
    if 0 < block.sum() <= bought:
        said += f"; {percent(1 - block.sum() / bought)} of their inputs come from other regions"
    return replace(
        table,
        name=f"{table.name}, {region}" if table.name else region,
        labels=_distinct(labels, [table.labels[node] for node in own]),
        codes=tuple(codes) if all(codes) and len(set(codes)) == len(codes) else None,
        weights=block,
        output=None if table.output is None else np.asarray(table.output)[own],
        levels=None,
        notes=(*table.notes, Note(f"{said}.")),
    )


def by_region(table: Problem) -> Problem:
    """Trade between regions. What stays within one is on the diagonal."""
    regions = [level.region for level in _levels(table, Remedy(by="region"))]
    said = f"Added up all sectors within each of {count(len(set(regions)), 'region')}."
    return add_up(table, regions, [Note(said)], codes=[""] * table.n)


def by_sector(table: Problem) -> Problem:
    """All regions as one economy: flows between regions count as those within one do."""
    levels = _levels(table, Remedy(by="sector"))
    labels, codes = _sector_names(levels)
    regions = len(region_names(table))
    notes = [Note(f"Added up each sector over {count(regions, 'region')}, with their trade.")]
    if rare := [label for label, times in Counter(labels).items() if times < regions]:
        notes.append(
            doubt(
                f"Not every region has {some_labels(rare)}. If the regions classify their "
                "sectors differently, join those that belong together with ",
                Remedy(aggregate=None),
                ".",
            )
        )
    return add_up(table, labels, notes, codes)


def sector_list(table: Problem) -> tuple[list[str], list[str]]:
    """For each line of a multi-regional table, its sector's label and code without the region."""
    return _sector_names(table.levels or ())


def with_regions_joined(table: Problem, groups: Mapping[str, str]) -> Problem:
    """Add up the regions of each group, sector by sector. `groups` goes by region."""
    labels, codes = sector_list(table)
    levels = [
        Level(groups.get(level.region, level.region), label, code)
        for level, label, code in zip(table.levels or (), labels, codes, strict=True)
    ]
    said = f"Joined {count(len(groups), 'region')} into {some_labels(sorted({*groups.values()}))}."
    return _regrouped(table, levels, Note(said))


def with_sectors_joined(table: Problem, groups: Mapping[str, str]) -> Problem:
    """Add up the sectors of each group within every region. `groups` goes by sector's label."""
    labels, codes = sector_list(table)
    levels = [
        Level(level.region, groups[label], "")
        if label in groups
        else Level(level.region, label, "" if label in groups.values() else code)
        for level, label, code in zip(table.levels or (), labels, codes, strict=True)
    ]
    made = count(len(set(groups.values())), "group")
    said = f"Added up {count(len(groups), 'sector')} into {made}, in every region."
    return _regrouped(table, levels, Note(said))


def _regrouped(table: Problem, levels: list[Level], note: Note) -> Problem:
    labels = [f"{level.sector} ({level.region})" for level in levels]
    codes = [f"{level.region} {level.code or level.sector}" for level in levels]
    return add_up(table, labels, [note], codes if table.codes else None, levels)


def _levels(table: Problem, asked: Remedy) -> Sequence[Level]:
    if not table.levels:
        raise InputError(
            asked,
            " needs a multi-regional table, whose labels name a region and a sector; this one "
            f"has {some_labels(table.labels, 2)}.",
        )
    return table.levels


def _sector_names(levels: Sequence[Level]) -> tuple[list[str], list[str]]:
    """One label for each sector, however its regions spell it: a code tells before a name does."""
    places = Counter((level.region, level.code) for level in levels)
    repeated = {code for (_, code), times in places.items() if times > 1}
    keys = [
        (level.code, "") if level.code and level.code not in repeated else ("", level.sector)
        for level in levels
    ]
    first: dict[tuple[str, str], Level] = {}
    for key, level in zip(keys, levels, strict=True):
        first.setdefault(key, level)
    times = Counter(level.sector for level in first.values())
    label = {
        key: f"{level.sector} ({key[0]})" if times[level.sector] > 1 and key[0] else level.sector
        for key, level in first.items()
    }
    return [label[key] for key in keys], [first[key].code for key in keys]


def _distinct(labels: list[str], whole: list[str]) -> tuple[str, ...]:
    return tuple(labels if len(set(labels)) == len(labels) else whole)
