"""One HTML file that holds a scene and the script, and may load nothing else."""

import base64
import hashlib
import html
from collections.abc import Sequence
from typing import Any, Protocol

from graphfit.explaining.steps import Explanation
from graphfit.geometry.maps.map import Map
from graphfit.interactive.bundling import bundle, style_sheet
from graphfit.interactive.maps import map_ground, paint_scene
from graphfit.interactive.proofs import add_steps
from graphfit.interactive.scene import WebGround, WebScene, as_text
from graphfit.models.assignments import assignment_text
from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.plot.maps.scene.regions import gadget_map
from graphfit.tasks import task_of

# A browser's tab shows no more.
_TITLE_LETTERS = 80
# The message opens to a few lines. The wheels show all values.
_MOST_VALUES = 40
_TEMPLATE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript to show its drawing. {message}</noscript>
<script type="application/json" id="data">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


class _Reduction(Protocol):
    """What is shown of a ``Reduction``. The class itself imports solvers."""

    @property
    def map(self) -> Map: ...

    @property
    def summary(self) -> str: ...

    @property
    def notes(self) -> Sequence[str]: ...


def ground_of(result: Result, **options: Any) -> WebGround:
    """The regions of a result of any task."""
    return task_of(result).page().ground_of(result, **_for_page(options))


def scene_of(result: Result, explanation: Explanation, **options: Any) -> WebScene:
    """All else that is shown of it."""
    result = task_of(result).labelled(result, options.get("label_field"))
    scene = task_of(result).page().scene_of(result, explanation, **_for_page(options))
    add_steps(scene, result, explanation.steps)
    return scene


def _for_page(options: dict[str, Any]) -> dict[str, Any]:
    """The page fills its window, so it has no width of its own."""
    return {k: v for k, v in options.items() if k not in ("page_width", "label_field")}


def result_html(result: Result, **options: Any) -> str:
    """The page of a result. It takes the options of a picture."""
    result = task_of(result).labelled(result, options.pop("label_field", None))
    explanation = task_of(result).explanation(result, interactive=True)
    return _document(ground_of(result, **options), scene_of(result, explanation, **options))


def reduction_html(reduction: _Reduction, legend: Json) -> str:
    """The page of a formula's map, without a fitting."""
    regions, words = reduction.map, (reduction.summary, assignment_text(legend, _MOST_VALUES))
    page = WebScene("reduction", "; ".join(filter(None, words)), list(reduction.notes))
    paint_scene(page, gadget_map(regions, legend))
    return _document(map_ground(regions, regions.bounds(), legend["roles"]), page)


def _document(ground: WebGround, scene: WebScene) -> str:
    script, style = bundle("page.js"), style_sheet()
    policy = (
        f"default-src 'none'; script-src {_hash(script)}; style-src {_hash(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    words = "".join(c if c.isprintable() else " " for c in f"{scene.status}: {scene.message}")
    return _TEMPLATE.format(
        policy=policy,
        title=html.escape(words[:_TITLE_LETTERS]),
        message=html.escape(words),
        style=style,
        data=as_text({"ground": vars(ground), "scene": scene.to_json()}),
        script=script,
    )


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
