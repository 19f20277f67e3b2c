"""The TikZ picture of a drawing whose nodes are boxes."""

from graphfit.io.writers.tikz.picture import FONT, LINE_WIDTH, TikzPicture
from graphfit.io.writers.tikz.text import escaped
from graphfit.models.labels import FONT_POINTS
from graphfit.models.result import Result
from graphfit.plot.base.fonts import widths
from graphfit.plot.base.style import BORDER, INK
from graphfit.plot.base.text_runs import BASELINE, TextRun
from graphfit.plot.boxes.in_print import printed_height, printed_texts
from graphfit.plot.boxes.marks import DASHES, PageMarks, Shape, default_fill, marks
from graphfit.plot.boxes.page import MARGIN, Page, page_of
from graphfit.plot.names.in_print import printed_key
from graphfit.plot.page_width import inches_of

# In points: the thinnest line that prints well, and the widest that suits a figure.
_PENS = 0.25, 1.0
_ANCHORS = {"center": [], "left": ["anchor=base west"], "right": ["anchor=base east"]}


def box_picture(
    result: Result, *, labels: bool = True, page_width: str | None = None
) -> TikzPicture:
    """Each command has the style of its kind, and says only how it differs from that."""
    page = page_of(result)
    drawn = marks(page)
    picture, texts, size = TikzPicture(page.size), drawn.texts if labels else [], page.font_size
    if page_width is not None:
        picture, texts = _printed(page, drawn, inches_of(page_width), labels=labels)
        size = texts[0].size if texts else size
    paints = {
        "frame": (BORDER, None),
        "link": (INK, None),
        "head": (None, INK),
        "box": (INK, default_fill(page)),
        "rule": (INK, None),
    }
    for style, (stroke, fill) in paints.items():
        picture.styles[style] = f"draw={_named(picture, stroke)}, fill={_named(picture, fill)}"
    picture.styles["caption"] = (
        f"anchor=base, inner sep=0pt, outer sep=0pt, text={picture.colour(INK)}, "
        f"scale={picture.shrink * size / FONT_POINTS:.5f}, font={FONT}"
    )
    layers = zip(drawn, ("frame", "link", "rule"), ("frame", "head", "box"), strict=True)
    for items, for_lines, for_areas in layers:
        for shape in (shape for item in items for shape in item.shapes):
            style = for_lines if shape.form == "line" else for_areas
            options = ", ".join([style, *_differences(picture, shape, *paints[style])])
            picture.commands.append(rf"\path[{options}] {_figure(picture, shape)};")
    picture.commands += [_caption(picture, run, size) for run in texts]
    return picture


def _printed(
    page: Page, drawn: PageMarks, width: float, *, labels: bool
) -> tuple[TikzPicture, list[TextRun]]:
    """A picture of so many inches, and its texts in the units of the drawing."""
    size = page.size[0] + 2 * MARGIN, page.size[1] + 2 * MARGIN
    zoom = printed_height(size, page.font_size, 72 * width) / size[1]
    runs, key = printed_texts(page, drawn, zoom, widths) if labels else ([], [])
    left = (page.size[0] - 72 * width / zoom) / 2
    listed = printed_key(key, (0, 72 * width), -MARGIN * zoom, widths)
    runs += [run._replace(x=left + run.x / zoom, y=run.y / zoom) for run in listed]
    runs = [run._replace(size=run.size / zoom) for run in runs]
    floor = min([-MARGIN, *(run.y - run.size for run in runs)])
    picture = TikzPicture((72 * width / zoom, page.size[1] + MARGIN - floor), width, (left, floor))
    picture.pen = min(max(LINE_WIDTH * zoom, _PENS[0]), _PENS[1]) / zoom
    return picture, runs


def _named(picture: TikzPicture, colour: str | None) -> str:
    return picture.colour(colour) if colour else "none"


def _differences(
    picture: TikzPicture, shape: Shape, stroke: str | None, fill: str | None
) -> list[str]:
    options = []
    if shape.stroke != stroke:
        options.append(f"draw={_named(picture, shape.stroke)}")
    if shape.fill != fill:
        options.append(f"fill={_named(picture, shape.fill)}")
    if shape.stroke and shape.width != 1:
        options.append(f"line width={picture.length(picture.pen * shape.width)}")
    if shape.stroke and DASHES[shape.dashes]:
        unit = picture.pen * max(1, shape.width)
        on, off = (picture.length(unit * length) for length in DASHES[shape.dashes])
        options.append(f"dash pattern=on {on} off {off}")
    return options


def _figure(picture: TikzPicture, shape: Shape) -> str:
    if shape.form in ("line", "polygon"):
        return picture.path(shape.points) + " -- cycle" * (shape.form == "polygon")
    (left, right), (bottom, top) = ((min(v), max(v)) for v in zip(*shape.points, strict=True))
    if shape.form == "rectangle":
        return f"{picture.at(left, bottom)} rectangle {picture.at(right, top)}"
    centre = picture.at((left + right) / 2, (bottom + top) / 2)
    across, upright = picture.length((right - left) / 2), picture.length((top - bottom) / 2)
    return f"{centre} ellipse[x radius={across}, y radius={upright}]"


def _caption(picture: TikzPicture, run: TextRun, usual_size: float) -> str:
    options = ["caption", *_ANCHORS[run.align]]
    if picture.width is not None and run.size != usual_size:
        options.append(f"scale={run.size / usual_size:.4f}")
    if run.colour != INK:
        options.append(f"text={picture.colour(run.colour)}")
    at, text = picture.at(run.x, run.y - BASELINE * run.size), escaped(run.text)
    text = rf"\textbf{{{text}}}" if run.bold else text
    return rf"\node[{', '.join(options)}] at {at} {{{text}}};"
