"""Writing a reduction's map."""

import json

from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.pictures import PICTURE_ENDINGS, require_ending, save_scene
from graphfit.models.encoding import Json
from graphfit.reductions.reduction import Reduction

MAP_ENDINGS = (".geojson", *PICTURE_ENDINGS, ".html", ".tex", ".tikz")


def save_reduction(
    reduction: Reduction, legend: Json, path: FilePath, page_width: str | None = None
) -> None:
    """Write the map as GeoJSON, a feature to a line, or its picture or page with this legend."""
    ending = require_ending(path, MAP_ENDINGS)
    if ending == ".geojson":
        features = ",\n".join(map(json.dumps, reduction.__geo_interface__["features"]))
        text = f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n'
        write_atomically(path, text.encode())
    elif ending == ".html":
        from graphfit.interactive.document import reduction_html

        write_atomically(path, reduction_html(reduction, legend).encode())
    elif ending in (".tex", ".tikz"):
        from graphfit.io.writers.tikz.document import fragment, one_page
        from graphfit.io.writers.tikz.maps import map_picture
        from graphfit.plot.maps.gadget_roles import roles_chart

        chart = roles_chart(reduction.map, legend, "vector")
        lines = "\n".join(map_picture(chart, directed=False, page_width=page_width).lines())
        source = one_page(lines, bordered=not page_width) if ending == ".tex" else fragment(lines)
        write_atomically(path, source.encode())
    else:
        from graphfit.plot.maps.gadget_roles import roles_scene

        save_scene(roles_scene(reduction.map, legend, page_width=page_width), path)
