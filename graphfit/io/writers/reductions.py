"""Writing a reduction's map."""

import json

from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.pictures import PICTURE_ENDINGS, require_ending, save_scene
from graphfit.reductions.reduction import Reduction

MAP_ENDINGS = (".geojson", *PICTURE_ENDINGS, ".html")


def save_reduction(reduction: Reduction, path: FilePath) -> None:
    """Write the map as GeoJSON, a feature to a line, or its picture or page."""
    ending = require_ending(path, MAP_ENDINGS)
    if ending == ".geojson":
        features = ",\n".join(map(json.dumps, reduction.__geo_interface__["features"]))
        text = f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n'
        write_atomically(path, text.encode())
    elif ending == ".html":
        from graphfit.interactive.document import reduction_html

        write_atomically(path, reduction_html(reduction).encode())
    else:
        from graphfit.plot.maps.gadget_roles import roles_scene

        save_scene(roles_scene(reduction.map, reduction.legend), path)
