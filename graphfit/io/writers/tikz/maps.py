"""Drawing the chart of a map or polygon with TikZ.

Each kind of mark has a style with its most frequent look, which a user can edit in one place. A
command says only how it differs from that.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.io.writers.tikz.map_sheet import Sheet, tex_widths
from graphfit.io.writers.tikz.picture import FONT, TikzPicture
from graphfit.io.writers.tikz.text import escaped
from graphfit.models.labels import FONT_POINTS
from graphfit.plot.base import style
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.scene.marks import Layer, Overlay, colour_codes
from graphfit.plot.maps.scene.sizes import arrowheads, border_of, dashes_of
from graphfit.plot.names.placer import NUMBER
from graphfit.plot.page_width import inches_of

_Look: TypeAlias = dict[str, str]
"""TikZ's options, by key."""

# In points. Coasts have more corners than can be seen, and than TeX has memory for.
_INVISIBLE = 0.08
# In points, as in Matplotlib's hatching. TikZ's own patterns would need a library in the preamble.
_HATCH_STEP, _HATCH_WIDTH = 6, 1
_ONE_LINE = "inner sep=0pt, text height=7.5pt, text depth=2.5pt"
_ANCHORS = {"left": "west", "center": "center", "right": "east"}
# The document's font may be wider than the one that the names were placed for.
_FIT = (
    r"\def\graphfitname#1#2{\setbox0\hbox{#2}\ifdim\wd0>#1pt"
    r"\resizebox{#1pt}{!}{\box0}\else\box0\fi}"
)


def map_picture(chart: Chart, *, directed: bool, page_width: str | None = None) -> TikzPicture:
    """If the chart's graph is ``directed``, the style ``link`` has an arrow's tip."""
    painter = _Painter(Sheet(chart, None if page_width is None else inches_of(page_width)))
    painter.regions()
    painter.overlays(o for o in chart.scene.overlays if not o.above_graph)
    painter.lines(directed=directed)
    painter.leaders()
    painter.dots()
    painter.overlays(o for o in chart.scene.overlays if o.above_graph)
    painter.legend()
    painter.texts()
    return painter.picture


class _Painter:
    """Turns the marks on a sheet into commands. Later ones cover earlier ones."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._scene, self._graph = sheet, sheet.chart.scene, sheet.graph
        self._frame = shapely.box(0, 0, *sheet.frame_size)
        self.picture = TikzPicture(sheet.size, sheet.width)

    def regions(self) -> None:
        """What the frame shows of the regions, and the frames of insets."""
        sheet, regions = self._sheet, self._scene.regions
        looks = {
            region: self._stroke(region.border, width)
            for region in regions
            for width in [border_of(self._scene, region.width, sheet.scale, sheet.boldness)]
        }
        options = self._define("region", [looks[region] for region in regions], "even odd rule")
        shapes = self._on_page(self._scene.shapes)
        is_whole = shapely.covers(self._frame, shapely.envelope(shapes))
        for number in sorted(range(len(regions)), key=lambda number: regions[number].layer):
            shape, own = shapes[number], f"{options[number]}, line join=round"
            fill = _options(self._colour("fill", regions[number].fill))
            if is_whole[number]:
                self._add(f"{own}, {fill}", self._figure(shape))
            else:  # The frame cuts it, but is no border of it.
                self._add(fill + ", even odd rule", self._figure(self._clipped(shape)))
                self._add(own, self._figure(self._clipped(shape.boundary)))
        for inset in sheet.chart.layout.insets:
            corners = sheet.on_page(np.reshape(inset.frame, (2, 2)))
            self._add(_options(self._stroke(style.BORDER, 0.5)), self._rectangle(*corners))

    def overlays(self, overlays: Iterable[Overlay]) -> None:
        """Each has a style of its name."""
        for overlay in overlays:
            name, styles = overlay.name, self.picture.styles
            shapes = self._on_page(overlay.shapes)
            if overlay.dimension == 0:
                styles[name] = _options(self._colour("fill", overlay.colour))
                for point in shapely.get_coordinates(shapes):
                    self._add(name, self._circle(point, overlay.width))
                continue
            styles[name] = _options(self._stroke(overlay.colour, overlay.width, overlay.dashes))
            for shape in shapes:
                if overlay.hatched:
                    styles["hatching"] = _options(self._stroke(overlay.colour, _HATCH_WIDTH))
                    self._add("hatching", self._figure(_hatching(self._clipped(shape))))
                outline = shape.boundary if overlay.dimension == 2 else shape
                self._add(name, self._figure(self._clipped(outline)))

    def lines(self, *, directed: bool) -> None:
        """The edges and their arrowheads. The style ``unfitted`` goes on top of ``link``."""
        sheet, graph, picture = self._sheet, self._graph, self.picture
        colours, order = colour_codes(graph.line_colours), graph.painting_order(sheet.sizes.lines)
        looks = list(map(self._stroke, colours, sheet.sizes.lines.tolist()))
        # An arrow's tip would be hidden under the dot.
        tip = f", -latex, shorten >={picture.length(sheet.sizes.usual_dot / 2)}" * directed
        unfitted = graph.layers == Layer.UNFITTED
        options: dict[int, str] = {}
        for name, shown, extra in (
            ("link", ~unfitted, f"line join=round{tip}"),
            ("unfitted", unfitted, "densely dashed" * bool(graph.dashed.any())),
        ):
            numbers = np.flatnonzero(shown).tolist()
            if numbers or name == "link":
                own = self._define(name, [looks[number] for number in numbers], extra)
                options |= zip(numbers, own, strict=True)
        for number in order.tolist():
            path = self._path(sheet.on_page(graph.lines[number]))
            self._add("link, " * int(unfitted[number]) + options[number], path)
        for corners, number in zip(*arrowheads(graph, sheet.sizes, sheet.scale), strict=True):
            fill = _options(self._colour("fill", colours[number]))
            self._add(fill, f"{self._path(sheet.on_page(corners))} -- cycle")

    def leaders(self) -> None:
        """The leaders, and a pale ground under names that lie across lines."""
        self.picture.styles["leader"] = _options(self._stroke(NUMBER, 0.4))
        self.picture.styles["backing"] = "fill=white, fill opacity=0.72"
        for name in self._sheet.placed:
            if name.is_crossed:
                self._add("backing", self._rectangle(name.box[:2], name.box[2:]))
            if name.leader:
                self._add("leader", self._path(np.reshape(name.leader, (2, 2))))

    def dots(self) -> None:
        """Those in the frame: the faint ones first, and small ones over large ones."""
        graph, sizes = self._graph, self._sheet.sizes.dots
        # Matplotlib's white rim is left out, but not the share of the dot that it covers.
        sizes = sizes * np.where(graph.faint, 1, 1 - self._sheet.sizes.rim)
        looks = [self._colour("fill", code) for code in colour_codes(graph.dot_colours)]
        options, points = self._define("dot", looks), self._sheet.on_page(graph.points)
        order = np.lexsort((-sizes, ~graph.faint))
        for number in order[graph.inside(self._sheet.chart.frame)[order]].tolist():
            self._add(options[number], self._circle(points[number], sizes[number]))

    def legend(self) -> None:
        """The swatches. Their texts are among the sheet's."""
        zoom = self._sheet.boldness
        for key, left, right, y in self._sheet.swatches:
            ends = zoom * np.array([(left, y), (right, y)])
            if key.is_dot:
                fill = _options(self._colour("fill", key.colour))
                self._add(fill, self._circle(ends.mean(axis=0), zoom * key.width))
            else:
                dashes = dashes_of(key.width) if key.dashed else ()
                look = self._stroke(key.colour, zoom * key.width, dashes)
                self._add(_options(look), self._path(ends))

    def texts(self) -> None:
        """Names, captions, the legend's texts and the key."""
        picture = self.picture
        picture.styles["caption"] = f"{_ONE_LINE}, text={picture.colour(style.INK)}, font={FONT}"
        picture.definitions.append(_FIT)
        for run in self._sheet.texts:
            scale = picture.shrink * run.size / FONT_POINTS
            look = f"caption, anchor={_ANCHORS[run.align]}, scale={scale:.4g}"
            if run.colour != style.INK:
                look += f", text={picture.colour(run.colour)}"
            width = 1.02 * FONT_POINTS * tex_widths([run.text])[0]
            text = rf"\graphfitname{{{width:.1f}}}{{{escaped(run.text)}}}"
            if run.bold:
                text = rf"\textbf{{{escaped(run.text)}}}"
            picture.commands.append(rf"\node[{look}] at {self._at(run[1:3])} {{{text}}};")

    def _define(self, name: str, looks: Sequence[_Look], extra: str = "") -> list[str]:
        """Make the most frequent value of each option a style, and give each mark's options."""
        usual = {
            key: Counter(look.get(key, "1") for look in looks).most_common(1)[0][0]
            for key in dict.fromkeys(key for look in looks for key in look)
        }
        self.picture.styles[name] = ", ".join(filter(None, [_options(usual), extra]))
        # Only an opacity can be missing from a look.
        own = ({k: v for k in usual if (v := look.get(k, "1")) != usual[k]} for look in looks)
        return [f"{name}, {_options(look)}" if look else name for look in own]

    def _colour(self, key: str, code: str) -> _Look:
        opacity = {f"{key} opacity": f"{int(code[7:], 16) / 255:.2f}"} if code[7:] else {}
        return opacity | {key: self.picture.colour(code[:7])}

    def _stroke(self, colour: str, width: float, dashes: Sequence[float] = ()) -> _Look:
        look = self._colour("draw", colour) | {"line width": self.picture.length(width)}
        if dashes:
            look["dash pattern"] = "on {} off {}".format(*map(self.picture.length, dashes))
        return look

    def _on_page(self, shapes: Sequence[Shape]) -> Any:
        return shapely.simplify(shapely.transform(shapes, self._sheet.on_page), _INVISIBLE)

    def _clipped(self, shape: Shape) -> Shape:
        if self._frame.covers(shape.envelope):
            return shape
        parts = shapely.get_parts(shapely.make_valid(shape) & self._frame)
        is_alike = shapely.get_dimensions(parts) == shapely.get_dimensions(shape)
        return shapely.GeometryCollection(list(shapely.get_parts(parts[is_alike])))

    def _figure(self, shape: Shape) -> str:
        """Polygons or lines as one path."""
        parts = shapely.get_parts(shape)
        lines = parts[(shapely.get_dimensions(parts) == 1) & ~shapely.is_empty(parts)]
        rings = map(shapely.get_coordinates, shapely.get_rings(parts))
        paths = [f"{self._path(ring[:-1])} -- cycle" for ring in rings]
        return "\n    ".join([*paths, *(self._path(shapely.get_coordinates(x)) for x in lines)])

    def _circle(self, centre: Floats, width: float) -> str:
        return f"{self._at(centre)} circle[radius={self.picture.length(width / 2)}]"

    def _rectangle(self, low: Any, high: Any) -> str:
        return f"{self._at(low)} rectangle {self._at(high)}"

    def _at(self, point: Any) -> str:
        return self.picture.at(*(self._sheet.shift + point).tolist())

    def _path(self, points: Floats) -> str:
        return self.picture.path((points + self._sheet.shift).tolist())

    def _add(self, options: str, figure: str) -> None:
        if figure:
            self.picture.commands.append(rf"\path[{options}] {figure};")


def _options(look: _Look) -> str:
    return ", ".join(f"{key}={value}" for key, value in look.items())


def _hatching(area: Shape) -> Shape:
    """The rising diagonals of one pattern for the whole page, cut to an area."""
    if area.is_empty:
        return area
    x0, y0, x1, y1 = area.bounds
    offsets = _HATCH_STEP * np.arange((x0 - y1) // _HATCH_STEP, (x1 - y0) / _HATCH_STEP)
    lines = [((offset + y0, y0), (offset + y1, y1)) for offset in offsets]
    return shapely.MultiLineString(lines) & shapely.make_valid(area)
