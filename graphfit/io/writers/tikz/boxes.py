"""The TikZ picture of a drawing whose nodes are boxes."""

from graphfit.io.writers.tikz.picture import FONT, LINE_WIDTH, TikzPicture
from graphfit.io.writers.tikz.text import escaped
from graphfit.models.labels import FONT_POINTS
from graphfit.models.result import Result
from graphfit.plot.base.style import BORDER, INK
from graphfit.plot.base.text_runs import BASELINE, TextRun
from graphfit.plot.boxes.marks import DASHES, Shape, default_fill, marks
from graphfit.plot.boxes.page import page_of

_ANCHORS = {"center": [], "left": ["anchor=base west"], "right": ["anchor=base east"]}


def box_picture(result: Result, *, labels: bool = True) -> TikzPicture:
    """Each command has the style of its kind, and says only how it differs from that."""
    page = page_of(result)
    picture, drawn = TikzPicture(page.size), marks(page)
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
        f"scale={picture.shrink * page.font_size / FONT_POINTS:.5f}, font={FONT}"
    )
    layers = zip(drawn, ("frame", "link", "rule"), ("frame", "head", "box"), strict=True)
    for items, for_lines, for_areas in layers:
        for shape in (shape for item in items for shape in item.shapes):
            style = for_lines if shape.form == "line" else for_areas
            options = ", ".join([style, *_differences(picture, shape, *paints[style])])
            picture.commands.append(rf"\path[{options}] {_figure(picture, shape)};")
    picture.commands += [_caption(picture, run) for run in drawn.texts if labels]
    return picture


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
        options.append(f"line width={picture.length(LINE_WIDTH * shape.width)}")
    if shape.stroke and DASHES[shape.dashes]:
        unit = LINE_WIDTH * max(1, shape.width)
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


def _caption(picture: TikzPicture, run: TextRun) -> str:
    options = ["caption", *_ANCHORS[run.align]]
    if run.colour != INK:
        options.append(f"text={picture.colour(run.colour)}")
    at, text = picture.at(run.x, run.y - BASELINE * run.size), escaped(run.text)
    text = rf"\textbf{{{text}}}" if run.bold else text
    return rf"\node[{', '.join(options)}] at {at} {{{text}}};"
