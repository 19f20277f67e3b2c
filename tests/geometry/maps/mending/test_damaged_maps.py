"""Mending on seeded maps."""

import random
from itertools import combinations

import damaged_maps
import pytest
import shapely
from damaged_maps import CLEAN_MAPS, DAMAGES, SLIP, damaged
from map_reading import as_map
from sweeps import SWEEP

from graphfit.geometry.areas import Area
from graphfit.geometry.maps.gaps import find_gaps
from graphfit.geometry.maps.linework import Linework, any_overlap, overlapping_pairs
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.stretches import stretches
from graphfit.io.maps import read_map

pytestmark = pytest.mark.usefixtures("recwarn")

SEEDS = range(SWEEP)


def runs_of_borders(regions):
    return {pair: len(stretches(regions, *pair)) for pair in regions.major_borders()}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("share", [0.3, 1])
@pytest.mark.parametrize("kind", CLEAN_MAPS)
@pytest.mark.parametrize("damage", [*DAMAGES, None])
def test_the_mended_map_has_the_dual_of_the_clean_one(damage, kind, share, seed):
    rng = random.Random(seed)
    rings = kind(rng)
    clean = as_map(rings)
    geometries = damaged(rings, [damage] if damage else DAMAGES, rng, share)
    # Gaps alone leave a map valid, and then they are closed only on request.
    is_faulty = damage in (damaged_maps.shaken, damaged_maps.grown, damaged_maps.spiked)
    mended = as_map(geometries, snap=None if is_faulty else "auto")
    assert runs_of_borders(mended) == runs_of_borders(clean)
    assert not mended.minor_borders()
    assert not any(piece.left_part for pieces in mended.doors.values() for piece in pieces)
    assert not find_gaps(mended.linework)
    for name, shape in clean.items():
        assert (mended[name] ^ shape).area < 10 * SLIP * shape.length + 0.1


@pytest.mark.parametrize("seed", range(12 * len(SEEDS)))
def test_scribbles_become_a_map_of_all_regions(seed):
    rng = random.Random(seed)

    def ring():
        return [(rng.randint(0, 6), rng.randint(0, 6)) for _ in range(rng.randint(1, 7))]

    rings = [[ring() for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(2, 5))]
    given = [shapely.box(0, 0, 3, 3), *({"type": "Polygon", "coordinates": r} for r in rings)]
    mended = as_map(given, overlaps=rng.choice(["smaller", "larger"]))
    assert len(mended) == len(given)
    assert min(shape.area for shape in mended.values()) > 1e-6
    assert not any(a.relate_pattern(b, "T********") for a, b in combinations(mended.values(), 2))
    assert Map(enumerate(Area.from_json(area.to_json()) for area in mended.areas)) == mended


@pytest.mark.parametrize("seed", range(8 * len(SEEDS)))
def test_any_distance_keeps_the_borders_between_undamaged_regions(seed):
    rng = random.Random(seed)
    rings = rng.choice(CLEAN_MAPS)(rng)
    geometries = damaged(rings, [damaged_maps.shaken, damaged_maps.shrunk], rng, 0.4)
    whole = [n for n, ring in enumerate(rings) if geometries[n]["coordinates"] == [[ring]]]
    exact = Map({number: shapely.Polygon(rings[number]) for number in whole})
    mended = as_map(geometries, snap=10 ** rng.uniform(-5, 2))
    assert set(exact.major_borders()) <= set(mended.doors)


@pytest.mark.parametrize("seed", range(20 * len(SEEDS)))
def test_sifting_open_sides_finds_what_comparing_all_pairs_finds(seed):
    rng = random.Random(seed)
    shapes = [shapely.box(x, y, x + 2, y + 2) for x in range(0, 12, 2) for y in range(0, 12, 2)]
    del shapes[rng.randrange(len(shapes))]
    x, y, size = rng.randint(-2, 12), rng.choice((-2, 0, 11, 12)), rng.randint(1, 2)
    shapes.append(shapely.box(x, y, x + size, y + size))
    assert any_overlap(Linework(shapes)) == bool(overlapping_pairs(shapes))


@pytest.mark.parametrize(
    ("name", "regions", "borders"),
    [("paris.geojson", 20, 45), ("states-10m.json", 56, 107), ("districts/sydney.geojson", 35, 70)],
)
def test_published_maps(data, name, regions, borders):
    mended = read_map(data / "published" / name)
    assert (len(mended), len(mended.doors) // 2) == (regions, borders)
    assert mended.mending["borders_lost"] == []
