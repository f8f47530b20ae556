"""The digraphs of sections II to V, each in the drawing that shows its structure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from lopviz.layout.geometry import circle
from lopviz.polyhedra import shapes
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.polyhedra.ladder import ladder_cut
from lopviz.problem import InputError, numbered
from lopviz.teaching.exhibit import Exhibit, Place
from lopviz.text import listing


@dataclass(frozen=True)
class Entry:
    """A family of inequalities in the gallery, with the sizes in which it comes."""

    name: str  # as lessons call it
    title: str
    build: Callable[..., Exhibit]  # takes k, if there are `sizes`
    sizes: Sequence[int] = ()  # the first is the usual one

    def exhibit(self, k: int | None = None) -> Exhibit:
        return self.build(k or self.sizes[0]) if self.sizes else self.build()


def _exhibit(
    title: str, labels: Sequence[str], places: Sequence[Place], cut: Cut, remark: str
) -> Exhibit:
    cut = replace(cut, nodes=range(len(labels)))
    top, bottom = min(place.imag for place in places), max(place.imag for place in places)
    full = (complex(place.real, (place.imag - top) / (bottom - top)) for place in places)
    return Exhibit(title, tuple(labels), tuple(full), cut, remark)


def dicycle(k: int) -> Exhibit:
    cut = Cut(dicycle_arcs(range(k)), k - 1, family="dicycle")
    remark = "No ordering goes all the way round, so at least one arc is lost."
    return _exhibit(f"{k}-dicycle", numbered(k), circle(k), cut, remark)


def fence(k: int) -> Exhibit:
    shape = shapes.fence(k)
    places = [complex(i / (k - 1), row) for row in (0, 1) for i in range(k)]
    remark = (
        "Pales run down from u to w, pickets up from each w to every other u. Any two pales lie "
        "on a 4-dicycle."
    )
    return _exhibit(f"{k}-fence", shape.roles, places, shape.on(range(2 * k)), remark)


def ladder(k: int) -> Exhibit:
    """The rungs a→b point inwards and outwards in turn, so the ring closes with a twist."""
    ring = tuple((i, k + i, (i + 1) % k, k + (i + 1) % k) for i in range(k))
    rails = circle(k, 0.5, 0.5), circle(k, 0.24 if k == 5 else 0.29, 0.5)
    if k == 3:  # too few for a ring
        rails = (0, 0.5, 1), (1j, 0.5 + 1j, 1 + 1j)
    places = [rails[(i + end) % 2][i] for end in (0, 1) for i in range(k)]
    labels = [f"{end}{i + 1}" for end in "ab" for i in range(k)]
    remark = (
        "An odd number of 4-dicycles in a ring, each sharing a rung a→b with the next. One lost "
        "rung breaks only two of them."
    )
    return _exhibit(f"Ladder of 4-dicycles, k = {k}", labels, places, ladder_cut(ring), remark)


def wheel(k: int) -> Exhibit:
    rim, hub = ladder(k), 2 * k
    half = 0.14 if k == 3 else 0.25  # of a rung; evenly spaced, three arcs would run over the hub
    places = [*circle(k, 0.5, -half), *circle(k, 0.5, half), 0.5 + 0.5j]
    spokes = [arc for i in range(k) for arc in ((i, hub), (hub, k + i))]
    cut = Cut([*rim.cut.arcs, *spokes], 5 * k - (3 * k + 1) // 2, family="ladder")
    remark = (
        "The ladder of 4-dicycles, with a way round each rung through the hub v. It is itself a "
        f"Möbius ladder, of {3 * k} dicycles."
    )
    return _exhibit(f"{k}-wheel", [*rim.labels, "v"], places, cut, remark)


def triangles() -> Exhibit:
    names = ("123", "317", "736", "365", "652", "524", "241")
    ring = tuple(tuple(int(node) - 1 for node in name) for name in names)
    places = [circle(7)["1736524".index(label)] for label in numbered(7)]
    remark = f"A Möbius ladder of 3-dicycles alone: {listing(names)}."
    return _exhibit("Ladder of seven 3-dicycles", numbered(7), places, ladder_cut(ring), remark)


def m6(shape: shapes.Shape, title: str) -> Exhibit:
    places = (0.36j, 1 + 0.36j, 0.2 + 1j, 0.8 + 1j, 0.5 + 0.46j, 0.5)
    names = ["".join(shape.roles[role] for role in dicycle) for dicycle in shape.ring]
    remark = f"The Möbius ladder that the solver looks for: the dicycles {listing(names)}."
    return _exhibit(title, shape.roles, places, shape.on(range(6)), remark)


def broken_fence() -> Exhibit:
    whole = fence(3)
    *kept, picket = whole.cut.arcs
    remark = (
        f"The 3-fence with {whole.name(picket)} turned round. It is not planar, and yet its "
        "dicycles say all there is to say."
    )
    cut = Cut([*kept, picket[::-1]], 8, family="fence")
    return _exhibit("3-fence, one picket reversed", whole.labels, whole.places, cut, remark)


ENTRIES = (
    Entry("dicycle", "Dicycle", dicycle, (3, 2, 4, 5, 6, 7, 8)),
    Entry("fence", "Fence", fence, (3, 4, 5, 6)),
    Entry("ladder", "Ladder of 4-dicycles", ladder, (5, 3, 7, 9)),
    Entry("triangles", "Ladder of seven 3-dicycles", triangles),
    Entry("m6", "M6", partial(m6, shapes.M6, "M6")),
    Entry("m6-reversed", "M6, reversed", partial(m6, shapes.M6_REVERSED, "M6, reversed")),
    Entry("wheel", "Wheel", wheel, (5, 3, 7)),
    Entry("broken-fence", "3-fence, one picket reversed", broken_fence),
)


def exhibit_named(name: str) -> Exhibit:
    """
    >>> exhibit_named("fence-4").title, exhibit_named("m6").cut.rhs
    ('4-fence', 8.0)
    """
    for entry in ENTRIES:
        stem, _, k = name.rpartition("-")
        if name == entry.name:
            return entry.exhibit()
        if stem == entry.name and entry.sizes and k.isdecimal():
            if int(k) not in entry.sizes:
                sizes = listing([str(size) for size in sorted(entry.sizes)], "or")
                raise InputError(f"The gallery has a {stem} for k = {sizes}, not for {k}.")
            return entry.exhibit(int(k))
    names = listing([f"{entry.name}-K" if entry.sizes else entry.name for entry in ENTRIES])
    raise InputError(f"The gallery has no “{name}”; it has {names}.")
