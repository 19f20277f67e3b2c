"""The editor's side in the kernel."""

import json

import pytest
from shapely import Polygon, box

import graphfit
from graphfit import Gadget, InputError, Parts, edit

pytest.importorskip("anywidget")

OUTPUT = Gadget.joined(Parts().wheel(), Parts().connector(), fits=lambda a, b: a or not b)


def change(editor, name, **fields):
    """As the script does. Without fields, the region is deleted."""
    sketch = json.loads(editor._sketch)
    changed = [entry | fields if entry["name"] == name else entry for entry in sketch]
    editor._sketch = json.dumps([e for e in changed if fields or e["name"] != name])


def answer_of(editor):
    while (answer := json.loads(editor._answer))["waiting"]:
        editor._handle_custom_msg({"of": editor._sketch}, [])
    assert answer["of"] == editor._sketch
    return answer


@pytest.mark.parametrize(
    "source",
    [
        graphfit.random_map(9, seed=3),
        graphfit.random_letter_map(2),
        {7: box(0, 0, 1, 1), (1, 2): Polygon([(1, 0), (2, 0), (1, 1)])},
    ],
)
def test_a_map_that_is_not_touched_is_read_back_as_it_was(source):
    editor = edit(source)
    assert editor.map == graphfit.Map(source) == editor.result.problem.map


def test_states_follow_their_regions_through_stretching_and_renaming():
    editor = edit(OUTPUT)
    assert editor.gadget == OUTPUT and editor.table == OUTPUT.claims
    change(editor, "connector", box=[8, 10, 10, 10.7])
    change(editor, "connector", box=[8, 10, 10, 14])
    editor._sketch = editor._sketch.replace('"connector"', '"leg"')
    ends = {True: {"leg": (8, 13, 10, 14)}, False: {"leg": (8, 10, 10, 11)}}
    assert editor.gadget.states["connector"] == ends
    rows = answer_of(editor)["rows"]
    assert [row["found"] == "fits" for row in rows[:4]] == list(editor.table.values())
    assert [row["is_false"] for row in rows] == [not c.holds for c in editor.gadget.verify().claims]


def test_a_port_goes_with_its_region_with_a_note_and_comes_back():
    editor = edit(OUTPUT)
    start = editor._sketch
    change(editor, "connector")
    assert "port 'connector' is deleted" in answer_of(editor)["notes"][0]
    assert list(editor.gadget.states) == ["wheel"] and editor.gadget.verify()
    editor._sketch = start
    assert editor.gadget == OUTPUT


def test_there_is_no_result_while_there_is_no_map():
    editor, heard = edit({"a": (0, 0, 2, 2), "b": (2, 0, 4, 2)}), []
    editor.observe(lambda event: heard.append(event["new"] and event["new"].status), "result")
    change(editor, "b", box=[1, 0, 4, 2])
    assert editor.rectangles["b"] == (1, 0, 4, 2) and answer_of(editor)["marks"] is None
    with pytest.raises(InputError, match="'a' and 'b' overlap"):
        _ = editor.map
    change(editor, "b")
    change(editor, "a")
    assert heard == [None, "feasible", None] and editor.map is None is edit().result


def test_an_interrupted_solve_leaves_no_older_result(monkeypatch):
    def interrupted(*_arguments, **_options):
        raise KeyboardInterrupt

    editor = edit(graphfit.two_wheel_map())
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("graphfit.api.editing.answers.fit_map", interrupted)
        change(editor, "bridge")
    assert editor.result is None
    assert len(editor.map) == 10 and editor.result.status == "feasible"


def test_a_request_about_an_older_sketch_is_ignored_and_late_verdicts_are_unknown():
    editor = edit(OUTPUT, time_limit=0)
    editor._handle_custom_msg({"of": "[]"}, [])
    assert json.loads(editor._answer)["rows"] == []
    answer = answer_of(editor)
    assert answer["status"] == "unknown" and {r["found"] for r in answer["rows"]} == {"undecided"}
    assert not any(row["is_false"] for row in answer["rows"])
    with pytest.raises(InputError, match="grid"):
        edit(grid=-1)
