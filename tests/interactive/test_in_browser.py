"""The page and the widget in headless Chromium. One module, so that they share one browser."""

import io
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from shapely import box

import graphfit
from benchmarks.browsing import drag, pixel_of, settle
from graphfit import proof_steps
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.checks.fitting.drawing import drawing_failures
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.refit import moved

try:
    from playwright.sync_api import expect
except ImportError:  # The fixtures then skip every test.
    expect = None

SAVED = Path(__file__).parents[1] / "results"
NAMES = ["</script><img src=x onerror=alert(1)>", "<!--<script>", "&amp;\u2028{x}", "東京\ud800 é"]
CORNER = {"west": box(0, 0, 4, 4), "east": box(4, 0, 8, 2), "south": box(0, -2, 8, 0)}
PLACES = {"west": (2, 1), "east": (6, 1), "south": (4, -1)}
# Notes the texts of each picture as the canvas gets them.
LISTEN = """
const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
  this.canvas.texts.push(text);
  fillText.call(this, text, ...rest);
};
CanvasRenderingContext2D.prototype.clearRect = function (...rest) {
  this.canvas.texts = [];
  clearRect.apply(this, rest);
};"""
JUDGE = """(root, trials) => trials.map(([node, point]) => {
  const { dragging, figure } = root.viewer;
  dragging.start(node);
  dragging.put(node, point);
  const broken = figure.edgesAt[node].filter((edge) => figure.broken.has(edge));
  const context = document.createElement("canvas").getContext("2d");
  const isShaded = figure.sight.every((area) => {
    context.beginPath();
    for (const ring of area) {
      ring.forEach((x, i) => {
        const pixel = [1000 * (x - point[0]), 1000 * (ring[i + 1] - point[1])];
        if (i % 2 === 0) context[i ? "lineTo" : "moveTo"](...pixel);
      });
    }
    return context.isPointInPath(0, 0, "evenodd");
  });
  dragging.cancel();
  return [broken, isShaded];
})"""


@pytest.fixture
def show(page, tmp_path):
    page.add_init_script(LISTEN)
    page.emulate_media(reduced_motion="reduce")  # That saves waiting; the widget's test has motion.

    def opened(result, **options):
        result.save(tmp_path / "page.html", **options)
        page.goto((tmp_path / "page.html").as_uri())
        settle(page)

    return opened


def read(page, expression):
    settle(page)
    return page.locator(".graphfit").evaluate(f"({{ viewer }}) => viewer.{expression}")


def texts(page):
    return read(page, "screen.shown.canvas.texts")


def hue_at(page, point):
    """Which of red, green and blue stands out on the screen at a point of the map, if any."""
    x, y = pixel_of(page, point)
    shot = page.screenshot(clip={"x": x - 1, "y": y - 1, "width": 3, "height": 3})
    colour = imread(io.BytesIO(shot))[..., :3].mean(axis=(0, 1))
    return ("red", "green", "blue")[colour.argmax()] if np.ptp(colour) > 0.2 else None


def find(page, text):
    page.get_by_role("combobox", name="Find a name").fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_every_kind_of_result_loads(page, show):
    reduction = graphfit.reduce_formula([[1, -2]])
    results = [graphfit.load(path) for path in sorted(SAVED.glob("*-*.json"))]
    results += [graphfit.load(SAVED / f"{task}.json") for task in ("trees", "visibility")]
    results += [graphfit.fit_map(graphfit.two_wheel_map(), partial=True), reduction.solve()]
    results += [graphfit.fit_map(graphfit.two_wheel_map(), time_limit=0)]
    results += [graphfit.orthogonal(nx.Graph()), graphfit.fit_map(CORNER, nx.Graph())]
    for result in results:
        show(result)
        expect(page.locator(".graphfit-status")).to_have_text(result.status)
        if result.status == "infeasible":
            page.keyboard.press("n")
            expect(page.locator(".graphfit-step")).to_have_text(proof_steps(result)[0].text)
            settle(page)
    show(reduction)
    assert {"x1", "¬x2", "C1"} <= set(texts(page))


def test_mouse_keys_and_fingers_pan_and_zoom(page, show):
    show(graphfit.fit_map(CORNER, pins=PLACES))
    home, point = pixel_of(page, (1, 3)), (1, 3)
    scale = read(page, "camera.scale")
    page.mouse.move(*map(round, home))
    page.mouse.wheel(0, -200)
    page.wait_for_function("scale => document.body.viewer.camera.scale > scale", arg=scale)
    assert pixel_of(page, point) == pytest.approx(home, abs=1)
    page.mouse.down()
    page.mouse.move(home[0] + 50, home[1] + 30, steps=2)
    page.mouse.up()
    assert pixel_of(page, point) == pytest.approx([home[0] + 50, home[1] + 30], abs=2)

    page.keyboard.press("0")
    assert pixel_of(page, point) == pytest.approx(home)
    page.keyboard.press("ArrowLeft")
    assert pixel_of(page, point) == pytest.approx([home[0] + 80, home[1]])
    page.keyboard.press("-")
    assert read(page, "camera.scale") == pytest.approx(scale / 1.6)

    page.get_by_role("button", name="Show all").click()
    settle(page)
    session = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", [-30, 30]), ("touchMove", [-90, 90]), ("touchEnd", [])):
        fingers = [{"x": home[0] + x, "y": home[1], "id": i} for i, x in enumerate(spread)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function("scale => document.body.viewer.camera.scale > 2.9 * scale", arg=scale)
    assert read(page, "camera.scale") == pytest.approx(3 * scale)
    assert pixel_of(page, point) == pytest.approx(home, abs=1)


def test_zooming_in_shows_more_names_and_search_finds_any(page, show):
    cells = {f"Église {x}/{y}": box(x, y, x + 1, y + 1) for x in range(30) for y in range(30)}
    problem = FitProblem.of_dual(graphfit.Map(cells))
    places = {name: cell.centroid.coords[0] for name, cell in cells.items()}
    show(graphfit.Result(problem, "feasible", graphfit.Drawing.straight(places, [])))
    assert "Église 7/12" not in texts(page)
    page.keyboard.press("/")
    page.keyboard.type("eglise 7/1")
    expect(page.get_by_role("option").first).to_have_text("Église 7/1")
    find(page, "no such name")
    expect(page.get_by_role("option")).to_have_count(0)
    find(page, "EGLISE 7/12")
    assert [read(page, "camera.x"), read(page, "camera.y")] == [7.5, 12.5]
    page.keyboard.press("+")
    assert {"Église 7/12", "Église 8/12", "Église 7/13"} <= set(texts(page))
    expect(page.get_by_role("tooltip")).to_contain_text("Église 7/12")


def test_hovering_shows_attributes_and_highlights_edges(page, show):
    graph = nx.Graph([("west", "east", {"trains": 12}), ("east", "south", {"trains": 3})])
    graph.nodes["west"]["people"] = 123456789
    show(graphfit.fit_map(CORNER, graph, pins=PLACES))
    assert hue_at(page, (4, 1)) is None
    page.mouse.move(*pixel_of(page, PLACES["west"]))
    expect(page.get_by_role("tooltip")).to_contain_text("people123456789")
    assert [hue_at(page, (4, 1)), hue_at(page, (5, 0))] == ["blue", None]
    page.mouse.move(*pixel_of(page, (5, 0)))
    expect(page.get_by_role("tooltip")).to_contain_text("trains3")


def test_a_diagram_has_its_colours_and_data(page, show, tmp_path):
    (tmp_path / "g.dot").write_text(
        'digraph { subgraph cluster_x { label=Team; a [style=filled, fillcolor=red, label=""'
        ', owner=Ada] } a -> b [label="calls"] }'
    )
    show(graphfit.orthogonal(tmp_path / "g.dot"))
    assert {"Team", "calls", "b"} <= set(texts(page))
    centre = read(page, "figure.place(0)")
    assert hue_at(page, centre) == "red"
    page.touchscreen.tap(*pixel_of(page, centre))
    expect(page.get_by_role("tooltip")).to_contain_text("groupTeamownerAda")


def test_names_stay_text_and_the_policy_forbids_loading(page, show, tmp_path):
    row = {name: box(i, 0, i + 1, 1) for i, name in enumerate(NAMES)}
    show(graphfit.fit_map(row, nx.complete_graph(NAMES)))
    for name in NAMES[:3]:
        find(page, name)
        assert page.locator(".graphfit-card b").text_content() == name
    page.keyboard.press("n")
    settle(page)
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
    (tmp_path / "beside.js").write_text("document.title = 'loaded'")
    refused = page.evaluate("""() => new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", (e) => resolve(e.violatedDirective));
      const script = Object.assign(document.createElement("script"), { src: "beside.js" });
      script.onload = () => resolve("loaded");
      document.head.append(script);
    })""")
    assert refused == "script-src-elem"
    page.faults[:] = [fault for fault in page.faults if "beside.js" not in fault]


def test_dragging_shades_the_room_and_reddens_edges(page, show):
    show(graphfit.fit_map(CORNER, nx.Graph([("west", "east")]), pins={"east": (5, 1)}))
    start, hint = read(page, "figure.place(0)"), page.get_by_role("status")
    expect(hint).to_contain_text("guide in floating point")
    drag(page, start, (3.5, 3.5))
    expect(hint).to_contain_text("1 red edge")
    assert [hue_at(page, p) for p in ((4.25, 2.25), (1, 0.5), (3.6, 2.8))] == ["red", "green", None]
    page.mouse.move(*pixel_of(page, (1, 5)))
    page.mouse.up()
    expect(hint).to_contain_text("No edge has turned red")
    assert CORNER["west"].contains(shapely.Point(read(page, "figure.place(0)")))
    assert hue_at(page, (1, 0.5)) is None
    page.get_by_role("button", name="Put vertices back").click()
    assert read(page, "figure.place(0)") == start


def test_the_shade_ends_at_an_edge_that_passes_the_same_door(page, show):
    places = {"v": (1, 0.5), "eye": (7, 0.5), "a": (1, 3.5), "b": (7, 1.5)}
    graph = nx.Graph([("v", "eye"), ("a", "b")])
    nx.set_node_attributes(graph, {"v": "l", "a": "l", "eye": "r", "b": "r"}, "region")
    show(graphfit.fit_map({"l": box(0, 0, 4, 4), "r": box(4, 0, 8, 4)}, graph, pins=places))
    # The edge from a to b passes the door at a height of 2.5.
    tried = [(0, (3.9, 2.4)), (0, (3.9, 2.7)), (0, (3, 2.7)), (0, (3, 3))]
    verdicts = page.locator(".graphfit").evaluate(JUDGE, tried)
    assert verdicts == [[[], True], [[0], False], [[], True], [[0], False]]


def crooked():
    regions = dict(graphfit.us_states()) | {"island": box(-100, 30, -99, 31)}
    regions["Texas"] -= regions["island"]
    problem = FitProblem.of_dual(graphfit.Map(regions))
    places = {name: shape.representative_point().coords[0] for name, shape in regions.items()}
    return graphfit.Result(
        problem, "feasible", graphfit.Drawing.straight(places, problem.graph.edges)
    )


def clustered():
    regions = graphfit.random_map(4, seed=1)
    return graphfit.fit_map(regions, graphfit.random_clustered_graph(regions, 3, seed=1))


def bent():
    return graphfit.load(SAVED / "fitting-bends.json")


@pytest.mark.parametrize(("make", "trials"), [(crooked, 120), (clustered, 120), (bent, 120)])
def test_the_guide_agrees_with_the_exact_check(page, show, make, trials):
    show(result := make())
    problem, rng, tried = result.problem, random.Random(1), []
    while len(tried) < trials:
        number = rng.randrange(len(problem.graph.nodes))
        area = problem.area_of(problem.graph.nodes[number])
        x0, y0, x1, y1 = area.polygons[0].bounds
        if area.holds(point := (rng.uniform(x0, x1), rng.uniform(y0, y1))):
            tried.append((number, point))
    verdicts = page.locator(".graphfit").evaluate(JUDGE, tried)
    for (number, point), (broken, is_shaded) in zip(tried, verdicts, strict=True):
        node = problem.graph.nodes[number]
        drawing = moved(result.drawing, {node: point})
        if make is crooked:
            own = tuple(edge for edge in drawing.edges if node in (edge.source, edge.target))
            faults = broken_edges(problem, graphfit.Drawing(drawing.nodes, own))
            assert broken == [drawing.edges.index(edge) for edge, _ in faults]
        else:
            assert bool(broken) == any(
                drawing_failures(graphfit.Result(problem, "feasible", drawing))
            )
        assert is_shaded == (not broken)
    assert 5 < sum(is_shaded for _, is_shaded in verdicts) < trials - 5


def test_stepping_through_the_proof(page, show):
    show(result := graphfit.fit_map(graphfit.two_wheel_map()))
    steps = proof_steps(result)
    page.get_by_role("button", name="Step through the proof").click()
    for step in steps:
        expect(page.locator(".graphfit-step")).to_have_text(step.text)
        page.keyboard.press("n")
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    number, supposition = next(pair for pair in enumerate(steps) if pair[1].kind == "suppose")
    page.get_by_role("slider").fill(str(number))
    room = next(room for room in supposition.rooms if room.lost)
    left, lost = (shapely.Polygon(area[0][0]).centroid.coords[0] for area in (room.left, room.lost))
    assert [hue_at(page, left), hue_at(page, lost)] == ["green", "red"]
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".graphfit-words")).to_contain_text(f"Supposing that {supposition.gist}")
    page.keyboard.press("Escape")
    expect(page.locator(".graphfit-proof")).to_be_hidden()


def test_the_widget_in_a_running_notebook(notebook, page):
    sources = [
        "import graphfit\nreduction = graphfit.reduce_formula([[1, 2]])\n"
        "explorer = reduction.explore([1, 2], time_limit=None)\nexplorer",
        "print('pinned:', *explorer.pins, explorer.result.status, explorer.assignment)",
    ]
    run = notebook(*sources)

    def flip(variable):
        find(page, f"x{variable}.1 hub")
        page.get_by_role("button", name=f"Flip x{variable}").click()

    run(0)
    widget = page.locator(".graphfit")
    verdict, hint = widget.locator("summary"), widget.get_by_role("status")
    expect(verdict).to_contain_text("x1 = true, x2 = true")
    flip(1)
    expect(verdict).to_contain_text("x1 = false, x2 = true")
    names = read(page, "figure.scene.nodes.names")
    assert names.index("C1 leg 1") in read(page, "figure.trails.keys().toArray()")
    flip(2)
    expect(verdict).to_contain_text("infeasible")
    page.get_by_role("button", name="Step through the proof").click()
    page.keyboard.press("n")
    expect(widget.locator(".graphfit-count")).to_contain_text("Step 2 of")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Remove all pins").click()
    expect(verdict).to_contain_text("x1 = false, x2 = true")

    find(page, "x2.1 hub")
    page.keyboard.press("+")
    x, y = read(page, f"figure.place({names.index('x2.1 hub')})")
    drag(page, (x, y), (x + 0.5, y))
    page.mouse.up()
    expect(page.get_by_role("button", name="Remove all pins")).to_be_visible()
    expect(hint).not_to_contain_text("Solving")
    run(1)
    expect(page.get_by_text("pinned: x2.1 hub feasible {1: False, 2: True}")).to_be_visible()
