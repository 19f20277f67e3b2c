"""``where``, ``dissolve``, names in several languages, and advice that works."""

import json
import math
import re
import shlex

import networkx as nx
import pytest
import shapely
from click.testing import CliRunner
from shapely import affinity, box

import graphfit
from graphfit import InputError, InputNote, read_map, read_polygon
from graphfit.cli.main import main


@pytest.fixture
def collection(file):
    def write(*pairs):
        features = [
            {"type": "Feature", "properties": own, "geometry": shape.__geo_interface__}
            for own, shape in pairs
        ]
        return file("m.geojson", json.dumps({"type": "FeatureCollection", "features": features}))

    return write


@pytest.fixture
def floors(collection):
    return collection(
        ({"name": "hall", "Floor": "ground", "area": 8.0}, box(0, 0, 4, 2)),
        ({"name": "west", "Floor": "1st floor", "area": 4.0}, box(0, 0, 2, 2)),
        ({"name": "east", "Floor": "1st floor", "area": 4.0}, box(2, 0, 4, 2)),
    )


@pytest.mark.parametrize("flags", [[], ["--strict"]])
def test_levels_are_named_and_the_advice_works(floors, flags):
    refused = CliRunner().invoke(main, ["fit", str(floors), *flags])
    assert refused.exit_code == 2 and "--overlaps" not in refused.output
    advice = shlex.split(re.search(r"--where '.*?'", refused.output)[0])
    for command in (["fit"], ["batch", "fit", "--workers", "1"]):
        followed = CliRunner().invoke(main, [*command, str(floors), *advice, *flags])
        assert followed.exit_code == 0 and "feasible" in followed.output


def test_a_mere_name_is_no_level(collection, refusal):
    path = collection(({"name": "a"}, box(0, 0, 2, 2)), ({"name": "b"}, box(0, 0, 3, 3)))
    assert "--where" not in refusal(read_map, path)


def test_values_match_as_people_type_them(floors, refusal):
    for where in ({"floor": "1ST floor"}, {"area": "4"}, {"name": ["east", "west"]}):
        assert list(read_map(floors, where=where)) == ["west", "east"]
    assert list(read_map(floors, where={"area": 4, "name": "east"})) == ["east"]
    assert "'ground', '1st floor'" in refusal(read_map, floors, where={"floor": 3})
    assert "'name', 'Floor', 'area'" in refusal(read_map, floors, where={"level": 1})
    with pytest.raises(InputError, match="where takes"):
        read_map(floors, where="floor=1")


def test_polygons_and_maps_in_memory_are_chosen_too(floors):
    assert read_polygon(floors, where={"floor": "ground"}).area == 8
    result = graphfit.tree_in_polygon(
        nx.empty_graph(1), floors, where={"name": "east"}, step=1, method="exact"
    )
    assert result.pos == {0: (3, 1)}
    upper = read_map(floors, where={"area": 4})
    assert list(graphfit.fit_map(upper, where={"name": "east"}).pos) == ["east"]


@pytest.mark.parametrize("field", ["name", "id", "NOM"])
def test_namesakes_are_dissolved_on_advice(collection, field):
    parts = [("A", box(0, 0, 1, 1)), ("B", box(1, 0, 2, 1)), ("B", box(2, 0, 3, 1))]
    path = collection(*(({field: name, "row": n}, shape) for n, (name, shape) in enumerate(parts)))
    with pytest.warns(InputNote, match="--dissolve"):
        apart = read_map(path)
    with pytest.warns(InputNote) as notes:
        regions = read_map(path, dissolve=True)
        again = graphfit.fit_map(apart, dissolve=True).problem.map
    assert any("parts differ: 'row'" in str(note.message) for note in notes)
    assert len(apart) == 3
    assert [s.area for s in regions.values()] == [s.area for s in again.values()] == [1, 2]
    assert list(regions.values())[1].geom_type == "Polygon"


def test_dissolving_nothing_is_said(floors):
    with pytest.warns(InputNote, match="none were dissolved"):
        read_map(floors, where={"area": 4}, dissolve=True)


def test_a_name_in_several_languages(collection):
    path = collection(
        ({"name": {"de": "Saal", "en-GB": "Hall"}}, box(0, 0, 1, 1)),
        ({"name": {"de": "Bad"}}, box(1, 0, 2, 1)),
    )
    with pytest.warns(InputNote, match=r"--name-field name\.de"):
        assert list(read_map(path)) == ["Hall", "Bad"]
    assert list(read_map(path, name_field="name.de")) == ["Saal", "Bad"]


@pytest.mark.parametrize(
    ("angle", "side", "on_globe", "expected"),
    [
        (30, 1e-4, True, True),
        (0, 1e-4, True, True),
        (30, 0.1, True, True),
        (30, 1e-4, False, False),
        (0, 1, False, False),
    ],
)
def test_a_building_is_known_to_be_in_degrees(collection, angle, side, on_globe, expected):
    stretch = 1 / math.cos(math.radians(52)) if on_globe else 1
    rooms = [affinity.rotate(box(n, 0, n + 1, 1), angle, (0, 0)) for n in range(3)]
    placed = [affinity.affine_transform(r, [side * stretch, 0, 0, side, 13, 52]) for r in rooms]
    assert read_map(collection(*(({}, room) for room in placed))).geographic == expected


def test_cells_that_touch_only_at_corners_get_a_snap_that_works(collection):
    def cell(holds):
        pixels = [box(x, y, x + 1, y + 1) for x in range(12) for y in range(12) if holds(x, y)]
        return {}, shapely.union_all(pixels)

    path = collection(cell(lambda x, y: x < y), cell(lambda x, y: x > y))
    with pytest.warns(InputNote, match="--snap") as notes:
        assert not read_map(path).doors
    distance = float(re.search(r"--snap (\S+)", str(notes[0].message))[1])
    with pytest.warns(InputNote, match="gained 1 border"):
        assert read_map(path, snap=distance).doors
