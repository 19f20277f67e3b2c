"""Moving the graphics of yEd, new or kept, to their places. Its y points down."""

from xml.etree.ElementTree import Element, tostring

from graphfit.io.looks import yed
from graphfit.io.text.values import plain_number
from graphfit.io.text.xml import parse_xml
from graphfit.io.writers.graphml.markup import add, local, named, prefix_of, put
from graphfit.plot.base.text_runs import Rectangle
from graphfit.plot.boxes.page import PageLabel, Spot

_ROLES = ("label", "taillabel", "headlabel")
_CURVES = ("quadcurveedge", "bezieredge", "splineedge", "arcedge")
_PLACING = ("labelmodel", "modelparameter")
_MODELS = {"label": "center", "taillabel": "scentr", "headlabel": "tcentr"}


def realizer(owner: Element) -> Element | None:
    """The graphics of a node or an edge. A closed group is opened.

    ``looks.yed.realizer`` picks the same from the reader's tree, which drops prefixes and so cannot
    be written back.
    """
    found = [child for data in named(owner, "data") for child in data]
    found = [child for child in found if local(child).endswith(("node", "edge"))]
    for proxy in named(found[0], "realizers") if found else ():
        states = [named(state, "state") for state in proxy]
        is_closed = [any(state.get("closed") == "true" for state in own) for own in states]
        active = is_closed.index(min(is_closed)) if states else 0
        found = proxy[active : active + 1]
        if owner.get("yfiles.foldertype") != "folder" or named(owner, "graph"):
            proxy.set("active", str(active))
    return found[0] if found else None


def place_box(look: Element, box: Rectangle, top: float) -> None:
    """``top`` is the height of the page."""
    x, y, width, height = box
    put(
        _first(look, "Geometry"),
        x=x - width / 2,
        y=top - y - height / 2,
        width=width,
        height=height,
    )


def place_frame(look: Element, box: Rectangle, top: float) -> None:
    """The margins by which the group once exceeded its members no longer hold."""
    place_box(look, box, top)
    for state in named(look, "state"):
        state.set("closed", "false")
    for insets in named(look, "borderinsets"):
        insets.attrib = dict.fromkeys(insets.attrib, "0")


def place_line(look: Element, points: list[Spot], centres: tuple[Spot, Spot], top: float) -> None:
    """The ports, relative to the centres of the two ends, and the bends."""
    if local(look) in _CURVES:
        look.tag = f"{prefix_of(look)}PolyLineEdge"
        look[:] = [child for child in look if local(child) != "arc"]
        look.attrib.pop("straightness", None)
    path = _first(look, "Path")
    path.clear()
    ((sx, sy), *bends, (tx, ty)), (source, target) = points, centres
    put(path, sx=sx - source[0], sy=source[1] - sy, tx=tx - target[0], ty=target[1] - ty)
    for x, y in bends:
        add(path, f"{prefix_of(look)}Point", x=x, y=top - y)


def label_roles(look: Element) -> list[str]:
    """The places of an edge's labels, as the reader sees them."""
    return yed.label_roles(parse_xml(tostring(look, "unicode"), local(look)))


def place_labels(
    look: Element, roles: list[str], labels: tuple[PageLabel | None, ...], start: Spot
) -> bool:
    """A free label is placed from the start of its edge. True if one lacks its line breaks."""
    is_unwrapped = False
    elements = list(zip(named(look, "edgelabel"), roles, strict=True))
    for role, placed in zip(_ROLES, labels, strict=True):
        shared = [label for label, own in elements if own == role]
        for level, label in enumerate(shared):
            label[:] = [child for child in label if local(child) not in _PLACING]
            label.attrib = {k: v for k, v in label.attrib.items() if k not in ("upX", "upY")}
            if role != "label" and yed.role_named("", label.get("preferredPlacement", "")) != role:
                label.set("preferredPlacement", "source" if role == "taillabel" else "target")
            if placed is None:
                put(label, modelName="three_center", modelPosition=_MODELS[role])
                continue
            room = placed.height / len(shared)
            width, height = _size(label, "width", placed.width), _size(label, "height", room)
            x = placed.x - start[0] - width / 2
            y = start[1] - placed.y - placed.height / 2 + (level + 0.5) * room - height / 2
            put(label, modelName="free", modelPosition="anywhere", x=x, y=y)
        lines = sum((label.text or "").strip().count("\n") + 1 for label in shared)
        is_markup = any((label.text or "").lstrip().lower().startswith("<html") for label in shared)
        is_unwrapped |= bool(placed and not is_markup and 0 < lines <= placed.text.count("\n"))
    return is_unwrapped


def _size(label: Element, name: str, default: float) -> float:
    size = float(plain_number(label.get(name, "")) or default)
    return size if 0 < size < 1e6 else default


def _first(look: Element, tag: str) -> Element:
    """The child that yEd wants first, which is added if it is missing."""
    if not named(look, tag.lower()):
        look.insert(0, Element(prefix_of(look) + tag))
    return named(look, tag.lower())[0]
