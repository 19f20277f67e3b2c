"""Writing a result in the format that a file's ending names.

Each format is one function here, which imports its writer only when it is used.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from graphfit.errors import blaming
from graphfit.io.results import result_json
from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.pictures import require_ending
from graphfit.models.result import Result
from graphfit.tasks import Task, task_of

_Render: TypeAlias = Callable[..., str | bytes]


class _Format(NamedTuple):
    renderer: Callable[[], _Render]
    suits: Callable[[Task], bool]


_FORMATS: dict[str, _Format] = {}


def _writes(
    *endings: str, suits: Callable[[Task], bool] = lambda _task: True
) -> Callable[[Callable[[], _Render]], None]:
    return lambda renderer: _FORMATS.update(dict.fromkeys(endings, _Format(renderer, suits)))


@_writes(".json")
def _json() -> _Render:
    return result_json


@_writes(".svg")
def _svg() -> _Render:
    from graphfit.plot.figures import result_svg

    return result_svg


@_writes(".png")
def _png() -> _Render:
    from graphfit.plot.figures import result_png

    return result_png


@_writes(".pdf")
def _pdf() -> _Render:
    from graphfit.plot.figures import result_pdf

    return result_pdf


@_writes(".html")
def _html() -> _Render:
    from graphfit.interactive.document import result_html

    return result_html


@_writes(".geojson", suits=lambda task: task.on_map)
def _geojson() -> _Render:
    from graphfit.io.writers.geojson import result_geojson

    return result_geojson


@_writes(".gpkg", suits=lambda task: task.on_map)
def _geopackage() -> _Render:
    from graphfit.io.writers.geopackage import result_geopackage

    return result_geopackage


@_writes(".graphml")
def _graphml() -> _Render:
    from graphfit.io.writers.graphml.document import result_graphml

    return result_graphml


@_writes(".dot", ".gv")
def _dot() -> _Render:
    from graphfit.io.writers.dot.document import result_dot

    return result_dot


@_writes(".tex")
def _tex() -> _Render:
    from graphfit.io.writers.tikz.document import result_tex

    return result_tex


@_writes(".tikz")
def _tikz() -> _Render:
    from graphfit.io.writers.tikz.document import result_tikz

    return result_tikz


@_writes(".cnf", ".dimacs", suits=lambda task: task.has_clauses)
def _dimacs() -> _Render:
    from graphfit.io.writers.formal_models import result_dimacs

    return result_dimacs


@_writes(".drat", suits=lambda task: task.has_clauses)
def _drat() -> _Render:
    from graphfit.io.writers.formal_models import result_drat

    return result_drat


@_writes(".lp")
def _lp() -> _Render:
    from graphfit.io.writers.formal_models import result_lp

    return result_lp


@_writes(".mps")
def _mps() -> _Render:
    from graphfit.io.writers.formal_models import result_mps

    return result_mps


def require_output(path: FilePath, task: Task) -> None:
    """Refuse, before solving, an output that could not be written afterwards."""
    endings = tuple(ending for ending, kind in _FORMATS.items() if kind.suits(task))
    if require_ending(path, endings) == ".gpkg":
        from graphfit.io.writers.geopackage import require_geopackage

        require_geopackage(path)


def save(result: Result, path: FilePath, **options: Any) -> None:
    """Write ``result`` to ``path``."""
    require_output(path, task_of(result))
    with blaming(path):
        content = _FORMATS[Path(path).suffix.lower()].renderer()(result, **options)
    write_atomically(
        path, content.encode(errors="replace") if isinstance(content, str) else content
    )
