"""One HTML file that holds a scene and the script, and may load nothing else."""

import base64
import hashlib
import html
from typing import Any

from graphfit.interactive.bundling import bundle, style_sheet
from graphfit.interactive.maps import reduction_scene
from graphfit.interactive.scene import WebGround, WebScene, as_text
from graphfit.models.result import Result
from graphfit.reductions.reduction import Reduction
from graphfit.tasks import task_of

_TITLE_LETTERS = 80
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


def ground_of(result: Result, **options: Any) -> WebGround:
    """The regions of a result of any task."""
    return task_of(result).page().ground_of(result, **options)


def scene_of(result: Result, **options: Any) -> WebScene:
    """All else that is shown of it."""
    scene = task_of(result).page().scene_of(result, **options)
    if result.status == "infeasible":
        from graphfit.interactive.proofs import add_steps

        add_steps(scene, result)
    return scene


def result_html(result: Result, **options: Any) -> str:
    """The page of a result. It takes the options of a picture."""
    return _document(ground_of(result, **options), scene_of(result, **options))


def reduction_html(reduction: Reduction) -> str:
    """The page of a formula's map."""
    ground, scene = reduction_scene(reduction.map, reduction.legend, reduction.summary)
    scene.notes = reduction.notes
    return _document(ground, scene)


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
