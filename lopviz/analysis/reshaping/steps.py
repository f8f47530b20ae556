"""The order in which a question reshapes a table: its regions first, and then its groups."""

from __future__ import annotations

from dataclasses import replace

from lopviz.analysis.matching import SectorIndex, find_sector
from lopviz.analysis.reshaping import regions
from lopviz.analysis.reshaping.aggregation import Groups, aggregated, assigned
from lopviz.notes import Remedy
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.question import Question
from lopviz.text import elide


def reshaped(table: Problem, question: Question) -> Problem:
    """The table with the regions and the groups that `question` asks for."""
    sectors = ungrouped(table, question)
    groups = sector_groups(table, question)
    named = _named_by(groups, sectors)
    if named is sectors:
        return aggregated(sectors, groups)
    listed = assigned(named, groups)
    return regions.with_sectors_joined(sectors, {named.labels[k]: to for k, to in listed.items()})


def groupable(table: Problem, question: Question, groups: Groups) -> Problem:
    """The sectors among which the names of `groups` are looked up."""
    return _named_by(groups, ungrouped(table, question))


def _named_by(groups: Groups, sectors: Problem) -> Problem:
    """In a table that still has its regions, a name without one means that sector in all."""
    if not groups or not sectors.levels:
        return sectors
    index, kinds = SectorIndex(sectors), kinds_of_sector(sectors)
    whole = [name for name, _ in groups if index.find(name) is not None]
    if len(whole) == len(groups):
        return sectors
    if whole and (bare := [name for name, _ in groups if find_sector(kinds, name) is not None]):
        raise InputError(
            f"“{elide(whole[0], 60)}” is a sector of one region, and “{elide(bare[0], 60)}” one "
            "of all regions; name the sectors of the groups in one of the two ways."
        )
    return sectors if whole else kinds


def ungrouped(table: Problem, question: Question) -> Problem:
    """The sectors that `question` can put into groups. Its groups of regions are formed already."""
    if joined := region_groups(table, question):
        table = regions.with_regions_joined(table, joined)
    if question.region is not None:
        return regions.one_region(table, question.region)
    if question.by == "region":
        return regions.by_region(table)
    return regions.by_sector(table) if question.by else table


def region_groups(table: Problem, question: Question) -> dict[str, str]:
    """The groups that are made of regions, by region. Summed by region, those are the sectors."""
    found: dict[str, str] = {}
    if not table.levels or question.by == "region":
        return found
    for name, group in question.aggregate:
        region = _region_named(table, name)
        if region is not None and found.setdefault(region, group) != group:
            raise InputError(
                f"The region “{region}” is put into both “{elide(found[region])}” and "
                f"“{elide(group)}”."
            )
    return found


def sector_groups(table: Problem, question: Question) -> Groups:
    """The groups that are not made of regions."""
    if not table.levels or question.by == "region":
        return question.aggregate
    return tuple(pair for pair in question.aggregate if _region_named(table, pair[0]) is None)


def _region_named(table: Problem, name: str) -> str | None:
    region = regions.find_region(table, name)
    if region is not None and any(name in (each.sector, each.code) for each in table.levels or ()):
        raise InputError(f"“{elide(name)}” is the name of both a region and a sector.")
    return region


def kinds_of_sector(table: Problem) -> Problem:
    """The sectors of a multi-regional table without their regions, to be looked up by name."""
    named = dict(zip(*regions.sector_list(table), strict=True))
    codes = tuple(named.values()) if all(named.values()) else None
    return Problem.from_arcs(named, [], [], codes=codes)


def tidied(table: Problem, question: Question) -> Question:
    """`question` with its region as the table spells it, and grouped sectors under their labels."""
    region = question.region
    if region is not None:
        region = regions.find_region(table, region) or region
    if not question.aggregate:
        return replace(question, region=region)
    sectors = ungrouped(table, question)
    index = SectorIndex(sectors)
    groups = [*region_groups(table, question).items()]
    for name, group in sector_groups(table, question):
        node = index.find(name)
        groups.append((name if node is None else sectors.labels[node], group))
    return replace(question, region=region, aggregate=tuple(groups))


def check_not_grouped(table: Problem, question: Question, offered: Problem) -> None:
    """A sector that is part of a group can be neither left out nor given a place by itself."""
    if not question.aggregate:
        return
    for name in (*question.leave_out, *sum(question.before, ())):
        if find_sector(offered, name) is not None:
            continue
        sectors = ungrouped(table, question)
        if not sectors.levels and (node := find_sector(sectors, name)) is not None:
            group = assigned(sectors, sector_groups(table, question)).get(node, "")
            raise InputError(
                f"“{elide(name, 60)}” is now part of the group “{elide(group, 60)}”; name the "
                "group, or take the sector out of it."
            )


def check_size(sectors: Problem) -> None:
    """More sectors are read than are solved, so that they can be reshaped."""
    if sectors.kind != "matrix" or sectors.n <= MAX_SECTORS:
        return
    past = f"The table has {sectors.n:,} sectors, past the limit of {MAX_SECTORS:,} for solving; "
    if not sectors.levels:
        raise InputError(past, "add some up with ", Remedy(aggregate=None), ".")
    raise InputError(
        past,
        *("take one region with ", Remedy(region=None), ", or the sums with "),
        *(Remedy(by="region"), " or ", Remedy(by="sector"), "."),
    )
