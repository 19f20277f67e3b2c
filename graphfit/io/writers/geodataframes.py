"""Nodes and edges as GeoDataFrames, through the optional package GeoPandas."""

from importlib import import_module
from typing import Any

from graphfit.errors import InputError, NothingToWriteError
from graphfit.io.writers.geojson import result_layers
from graphfit.io.writers.geopackage import result_system
from graphfit.models.result import Result
from graphfit.tasks import task_of


def result_geodataframes(result: Result) -> tuple[Any, Any]:
    """The columns are those of the GeoJSON, but keys keep their types, and index the nodes."""
    if not task_of(result).on_map:
        raise InputError("only fittings and trees lie on a map; use the result's drawing")
    if result.drawing is None:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to give")
    try:
        geopandas = import_module("geopandas")
    except ImportError:
        raise InputError(
            "GeoDataFrames need GeoPandas; pip install geopandas provides it"
        ) from None
    layers, crs = result_layers(result, key=lambda key: key), result_system(result)
    frames = []
    for name, least in (("nodes", ["name", "label"]), ("edges", ["source", "target"])):
        rows = [{k: v for k, v in row.properties.items() if k != "kind"} for row in layers[name]]
        shapes = [row.shape for row in layers[name]]
        data: Any = rows or {column: [] for column in least}
        frames.append(geopandas.GeoDataFrame(data, geometry=shapes, crs=crs))
    return frames[0].set_index("name", drop=False).rename_axis(None), frames[1]
