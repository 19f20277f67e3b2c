"""A map: named regions with disjoint interiors, and the doors between them."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.doors import Doors
from graphfit.geometry.maps.gaps import Gap, find_gaps, has_corners_on_slanted_sides
from graphfit.geometry.maps.junctions import join_junctions
from graphfit.geometry.maps.linework import Linework, any_overlap, overlapping_pairs
from graphfit.geometry.maps.provenance import Provenance, name_key
from graphfit.geometry.predicates import place

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes


class Map(Mapping[Hashable, Shape]):
    """Named regions, read like a dictionary of Shapely polygons.

    Parameters
    ----------
    regions
        Polygons or multipolygons by name, or pairs of a name and one. Names are matched as
        text, so ``7`` and ``"7"`` are the same region.
    geographic
        Whether coordinates are longitude and latitude. This only sets a picture's aspect.
    join_corners
        Whether a corner that misses a slanted side only by rounding is added to that side.

    Attributes
    ----------
    names, areas
        Each region's name and ``Area``. A region's number is its position in both.
    provenance
        The coordinate system, the labels, and what reading changed.

    Raises
    ------
    InputError
        If a name repeats, a region is invalid, or two regions overlap. ``read_map`` and
        ``fit_map`` mend such maps; this class never does.

    Examples
    --------
    >>> from shapely import box
    >>> regions = Map({"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1), "c": box(2, 1, 3, 2)})
    >>> list(regions.dual().edges)
    [('a', 'b')]
    """

    def __init__(
        self,
        regions: Mapping[Any, Shape] | Iterable[tuple[Hashable, Shape]],
        *,
        geographic: bool = False,
        join_corners: bool = True,
    ) -> None:
        self.geographic = geographic
        self.provenance = Provenance()
        self.names: list[Hashable] = []
        self._numbers: dict[str, int] = {}
        areas = []
        pairs = list(regions.items() if isinstance(regions, Mapping) else regions)
        for (name, shape), plain in zip(pairs, Area.of_plain([s for _, s in pairs]), strict=True):
            if name_key(name) in self._numbers:
                raise InputError(f"two regions are named {name!r}")
            self._numbers[name_key(name)] = len(self.names)
            self.names.append(name)
            if plain is None and not isinstance(shape, Area):
                with blaming(f"region {name!r}"):
                    plain = Area(shape)
            areas.append(plain or shape)
        if not areas:
            raise InputError("the map has no regions")
        self.areas, self.joined_corners, self.linework = self._joined(areas, join_corners)

    def __getitem__(self, name: Hashable) -> Shape:
        return self.areas[self.number(name)].shape

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Map) and (self.names, self.areas) == (other.names, other.areas)

    def __repr__(self) -> str:
        return f"<Map of {len(self)} regions>"

    def plot(
        self, ax: "Axes | None" = None, *, labels: bool = True, page_width: str | None = None
    ) -> "Axes":
        """Draw the regions on ``ax``, or on a new figure; with ``labels``, their names too.

        ``page_width``, such as ``"17cm"``, is that of a new figure.
        """
        from graphfit.plot.maps.fitting import map_scene

        return map_scene(self, labels=labels, page_width=page_width).plot(ax)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the regions and their properties to ``path``, a ``.geojson`` or ``.gpkg``."""
        from graphfit.io.writers.maps import save_map

        save_map(self, path)

    @property
    def mending(self) -> Mapping[str, Any] | None:
        """What reading changed: ``changes``, ``borders_gained`` and ``borders_lost``; or None."""
        return self.provenance.mending

    def label(self, name: Hashable) -> str:
        """The text that pictures show for the region ``name``."""
        return self.provenance.labels.get(str(name), str(name))

    def labelled(self, label: Hashable) -> list[Hashable]:
        """The regions that have this ``label`` in place of their name."""
        keys = self.provenance.keys_by_label.get(name_key(label), [])
        return [self.names[self.number(key)] for key in keys if key in self]

    def _repr_png_(self) -> bytes:
        from graphfit.plot.maps.fitting import map_scene

        return map_scene(self).for_notebook()

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        features = [
            {"type": "Feature", "properties": {"name": name}, "geometry": area.to_json()}
            for name, area in zip(self.names, self.areas, strict=True)
        ]
        return {"type": "FeatureCollection", "features": features}

    def number(self, name: Hashable) -> int:
        """The position of the region ``name`` in ``names`` and ``areas``."""
        return self._numbers[name_key(name)]

    def bounds(self, numbers: Iterable[int] | None = None) -> tuple[float, float, float, float]:
        """The box around the regions with these ``numbers``, or around all."""
        areas = self.areas if numbers is None else [self.areas[number] for number in numbers]
        x0, y0, x1, y1 = shapely.total_bounds([area.shape for area in areas]).tolist()
        return x0, y0, x1, y1

    @cached_property
    def doors(self) -> Doors:
        """The border pieces of each ordered pair of neighbours, by region number."""
        return Doors(self.areas)

    @cached_property
    def gaps(self) -> list[Gap]:
        """The pairs of regions whose sides face each other across a sliver of nothing."""
        return find_gaps(self.linework) if len(self) > 1 else []

    def dual(self) -> "nx.Graph[Any]":
        """A node per region, and an edge where two regions' largest parts share a border."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from((name, {"region": name}) for name in self.names)
        for name in self.names:
            if str(name) in self.provenance.labels:
                graph.nodes[name]["label"] = self.label(name)
        graph.add_edges_from(self.major_borders())
        return graph

    def major_borders(self) -> list[tuple[Hashable, Hashable]]:
        """The edges of ``dual``."""
        return self._borders(between_largest_parts=True)

    def minor_borders(self) -> list[tuple[Hashable, Hashable]]:
        """The neighbours that ``dual`` leaves out, because only a smaller part joins them."""
        return self._borders(between_largest_parts=False)

    def _borders(self, *, between_largest_parts: bool) -> list[tuple[Hashable, Hashable]]:
        return [
            (self.names[i], self.names[j])
            for (i, j), parts in self.doors.joined_parts.items()
            if i < j and ((0, 0) in parts) == between_largest_parts
        ]

    def _joined(self, areas: list[Area], wanted: bool) -> tuple[list[Area], int, Linework]:
        """The areas with their junctions joined, unless that spoils a map which is valid."""
        shapes = [area.shape for area in areas]
        joined, count = areas, 0
        work = given = Linework(shapes)
        if wanted and has_corners_on_slanted_sides(given):
            with suppress(InputError):
                joined, count = join_junctions(areas)
                work = Linework([area.shape for area in joined])
        if not any_overlap(work):
            return joined, count, work
        if not (pairs := overlapping_pairs(shapes)):
            return areas, 0, given
        if count:
            # Those that only rounding causes would distract from the real ones.
            pairs = sorted({*pairs} & {*overlapping_pairs(work.shapes)}) or pairs
        i, j = pairs[0]
        shared = shapes[i].intersection(shapes[j])
        spot = (shapes[i] if shared.is_empty else shared).representative_point()
        others = f"; {len(pairs)} pairs overlap in all" if len(pairs) > 1 else ""
        raise InputError(
            f"regions {self.names[i]!r} and {self.names[j]!r} overlap near "
            f"{place((spot.x, spot.y))}, by an area of {shared.area:.3g}{others}"
        )
