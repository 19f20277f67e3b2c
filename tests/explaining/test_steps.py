"""What the steps say, for every kind of proof."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from conflict_cases import NAMES, conflict, wheel
from shapely import box

import graphfit
from graphfit import proof_steps
from graphfit.explaining import pacing, proofs
from graphfit.explaining.words import place_of
from graphfit.interactive.document import scene_of
from graphfit.tasks import task_of

RESULTS = Path(__file__).parents[1] / "results"


def story(result):
    return " ".join(step.text for step in proof_steps(result))


def test_two_wheels_take_one_case_each():
    steps = proof_steps(conflict("wheels"))
    case = [*["follows"] * 4, "contradiction", "conclusion"]
    assert [step.kind for step in steps] == ["given", "suppose", *case, *case]
    assert [step.depth for step in steps] == [0, *[1] * 6, *[0] * 7]
    assert steps[1].text == "Suppose that “bridge” is in the left half of its region."
    assert steps[1].box == (5, 2, 15, 3)
    assert {node[0] for step in steps[3:7] for node in step.nodes} == {"B"}
    assert steps[6].gist == "“B right” cannot see both “B top” and “B bottom”"
    assert len(steps[0].doors) == 10


@pytest.mark.parametrize("name", NAMES)
def test_a_saved_result_has_the_same_steps(name, tmp_path):
    steps = proof_steps(conflict(name))
    conflict(name).save(tmp_path / "result.json")
    assert proof_steps(graphfit.load(tmp_path / "result.json")) == steps
    assert (steps[0].kind, steps[-1].kind, steps[-1].depth) == ("given", "conclusion", 0)
    assert len(steps) <= 25
    for step in steps:
        assert json.loads(json.dumps(step.to_json(), allow_nan=False)) == step.to_json()
        assert step.text.endswith(".") and "--" not in step.text
        assert step.box[0] < step.box[2] and step.box[1] < step.box[3]
        assert set(step.regions) == set(map(conflict(name).problem.region_name, step.nodes))


@pytest.mark.parametrize("name", NAMES)
def test_the_last_step_says_what_contradicts_what(name):
    *steps, last = proof_steps(conflict(name))
    demand, finding = last.text.split(" But ")
    found = [step.gist for step in steps if step.kind == "contradiction"] or [steps[-1].gist]
    assert demand.startswith("In a fitting, ") or "must lie in one of two parts" in demand
    assert any(gist in finding for gist in found) and "So there is no fitting" in finding


@pytest.mark.parametrize("name", NAMES)
def test_the_yellow_part_is_yellow_and_in_the_legend(name):
    result = conflict(name)
    scene = scene_of(result, task_of(result).explanation(result, interactive=True)).to_json()
    pen = dict(scene["step_legend"]).get("where it would have to be")
    for step in (step for step in scene["steps"] if "yellow" in step["text"]):
        assert scene["pens"][pen]["fill"] == "#ffe014"
        assert pen in [scene["step_shapes"][number]["pen"] for number in step["shapes"]]


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("pinned", "doors", "“A right” is pinned"),
        ("confined", "doors", "“A right” must stay within the area given"),
        ("hook", "barriers", "“u” would have to be in the yellow part"),
        ("formula", "doors", "In the same way"),
        ("queens", "no-door", "meet only in a point"),
        ("islands", "no-part", "“two” has no door to “b”"),
        ("k5", "non-planar", "K5"),
        ("enclosed", "enclosed", "must enclose none of those"),
        ("crossed paths", "door-order", "alternate around “c”"),
        ("twisted", "door-order", "No order of the edges in the doors"),
        ("swapped", "orientations", "Its steps are left out"),
        ("crossed pins", "orientations", "the edge “a0”\N{EN DASH}“a1” meets the edge “a2”"),
    ],
)
def test_each_kind_of_proof_gives_its_reason(name, kind, words):
    assert conflict(name).certificate["kind"] == kind
    assert words in story(conflict(name))


def test_every_edge_without_a_door_is_shown():
    edges = proof_steps(conflict("queens"))[-1].edges
    assert len(edges) == 8
    assert all(u[0] != v[0] and u[1] != v[1] for u, v, _ in edges)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fitting-doors", "must lie in one of two parts"),
        ("fitting-door-order", "must cross"),
        ("orthogonal-cap", "form a triangle"),
        ("visibility-k5", "K5"),
        ("trees-exact", "left out"),
        ("trees-twins", "left out"),
    ],
)
def test_files_of_version_1_have_steps(name, words):
    result = graphfit.load(RESULTS / f"{name}.json")
    assert words in story(result)
    assert all(step.nodes for step in proof_steps(result))


def test_counts_against_boxes_and_trees_are_given():
    star, twins = nx.star_graph(5), nx.MultiGraph([(0, 1)] * 3)
    assert "“0” has 5 edges" in story(graphfit.orthogonal(star, max_bends=0))
    assert "3 edges between “0” and “1”" in story(graphfit.orthogonal(twins, max_bends=0))
    assert "loop at “0”" in story(graphfit.orthogonal(nx.MultiGraph([(0, 0)]), max_bends=2))
    assert "loop at “0”" in story(graphfit.visibility(nx.MultiGraph([(0, 0)])))
    crowded = graphfit.tree_in_polygon(star, box(0, 0, 3, 3), step=1, method="exact")
    assert "4 such points for 6 nodes" in story(crowded)


def test_other_results_have_no_steps():
    assert proof_steps(graphfit.load(RESULTS / "fitting.json")) == []


def test_labels_stand_for_keys():
    graph = graphfit.Map(wheel()).dual()
    graph.nodes["A right"]["label"] = "<b>East\n$wing$</b>"
    result = graphfit.fit_map(wheel(), graph, pins={"A right": (4.5, 2.5)})
    assert "“<b>East $wing$</b>” is pinned" in story(result)
    assert "A right" not in story(result)


def test_a_proof_that_is_too_long_is_summed_up(monkeypatch):
    monkeypatch.setattr(proofs, "_SEARCHING", 100)
    steps = proof_steps(conflict("formula"))
    assert [step.kind for step in steps] == ["given", "summary", "conclusion"]
    assert "left out" in steps[1].text and "“C1” and “C2”" in steps[1].text
    assert set(steps[1].regions) == set(conflict("formula").conflict)


def test_a_story_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(pacing, "_MOST_STEPS", 8)
    steps = proof_steps(conflict("wheels"))
    assert [step.kind for step in steps[-3:]] == ["contradiction", "summary", "conclusion"]
    assert "1 more contradiction. Those steps are left out" in steps[-2].text


def test_a_false_certificate_gets_no_story():
    hook, wheels = conflict("hook"), conflict("wheels")
    barriers = [barrier | {"claims": []} for barrier in hook.certificate["barriers"]]
    for result in (
        replace(hook, certificate=hook.certificate | {"barriers": barriers}),
        replace(hook, certificate={"kind": "barriers"}),
        replace(hook, certificate=None),
        replace(wheels, conflict=wheels.conflict[:5]),
        replace(wheels, problem=replace(wheels.problem, bends=True)),
        replace(wheels, certificate={"kind": "no-door", "edge": ["A top", "A left"]}),
    ):
        [step] = proof_steps(result)
        assert "proves nothing" in step.text


@pytest.mark.parametrize(
    ("room", "place"),
    [
        (box(0, 0, 3, 1), "at the left end"),
        (box(5, 0, 10, 1), "in the right half"),
        (box(3, 0, 7, 1), "away from the ends"),
        (box(0, 0, 6, 0.2), ""),
    ],
)
def test_places_are_named_only_where_that_is_true(room, place):
    assert place_of(room, box(0, 0, 10, 1), geographic=False) == place


def test_steps_need_no_matplotlib():
    code = (
        "import sys, graphfit; from graphfit import proof_steps; "
        f"proof_steps(graphfit.load({str(RESULTS / 'fitting-doors.json')!r})); "
        "sys.exit('matplotlib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
