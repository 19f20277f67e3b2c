"""GEXF of any version, as Gephi writes it."""

from functools import partial

from graphfit.errors import InputError
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import folded, typed
from graphfit.io.text.xml import Element, parse_xml


def parse_gexf(text: str) -> list[FileGraph]:
    """The graphs of a GEXF text."""
    graphs = parse_xml(text, "gexf").named("graph")
    return [FileGraph(graph.attributes.get("name"), partial(_draft, graph)) for graph in graphs]


def _draft(graph: Element) -> Draft:
    if graph.attributes.get("mode") == "dynamic":
        note("the graph changes over time; all its nodes and edges were read, with the last values")
    default_type = graph.attributes.get("defaultedgetype", "undirected")
    draft = Draft(directed=default_type.lower() == "directed")
    _add_nodes(draft, graph)
    columns = _columns(graph, "edge")
    directions = []
    edges = [edge for holder in graph.named("edges") for edge in holder.named("edge")]
    for edge in edges:
        ends = edge.required("source"), edge.required("target")
        draft.connect_declared(ends, _values(edge, columns), edge.place)
        directions.append(edge.attributes.get("type", default_type).lower() == "directed")
    draft.direct(set(directions))
    for place, (edge, directed) in enumerate(zip(edges, directions, strict=True)):
        drawn = _viz(edge, "color", "style", thickness=("penwidth",))
        if edge.attributes.get("type", default_type).lower() == "mutual":
            drawn["dir"] = "both"
        elif draft.directed and not directed:
            drawn["dir"] = "none"
        if drawn.get("style") == "double":
            draft.remarks.left_out["double lines"] = None
            del drawn["style"]
        draft.draw_edge(drawn, place=place)
    return draft


def _add_nodes(draft: Draft, graph: Element) -> None:
    columns = _columns(graph, "node")
    for element in graph.walk():
        if element.tag != "node":
            continue
        node = element.required("id")
        draft.declare(node, _values(element, columns), element.place)
        draft.draw_node(node, _viz(element, "fillcolor", "shape", size=("width", "height")))
        if "pid" in element.attributes:
            draft.parents[node] = element.attributes["pid"]
        for members in element.named("nodes"):
            draft.parents.update((member.required("id"), node) for member in members.named("node"))
    for member, group in draft.parents.items():
        if group not in draft.nodes:
            raise InputError(
                f"node {shown(member)}: its parent {shown(group)} is not among the nodes"
            )
        draft.groups[group] = str(draft.nodes[group].get("label") or group)


def _viz(owner: Element, colour: str, shape: str, **numbers: tuple[str, ...]) -> Attributes:
    """The graphics of a node or an edge, under the names that the arguments give."""
    drawn: Attributes = {}
    for child in owner.children:
        given = child.attributes
        if child.tag == "color":
            parts = [given.get(part, "0") for part in "rgb"] + [given.get("a", "1")]
            drawn[colour] = given.get("hex") or f"rgba({','.join(parts)})"
        elif child.tag in ("shape", *numbers) and "value" in given:
            drawn |= dict.fromkeys(numbers.get(child.tag, (shape,)), given["value"])
    return drawn


def _columns(graph: Element, owner: str) -> dict[str, tuple[str, str, str | None]]:
    """The title, type and default of each declared attribute."""
    columns = {}
    for table in graph.named("attributes"):
        if table.attributes.get("class", "node") == owner:
            for column in table.named("attribute"):
                title = column.attributes.get("title") or column.required("id")
                is_name = folded(title) in ("label", "region")
                kind = "" if is_name else column.attributes.get("type", "")
                default = next((element.text for element in column.named("default")), None)
                columns[column.required("id")] = title, kind, default
    return columns


def _values(owner: Element, columns: dict[str, tuple[str, str, str | None]]) -> Attributes:
    values = {title: typed(default, kind) for title, kind, default in columns.values() if default}
    for name, kind in (("label", ""), ("weight", "double")):
        if name in owner.attributes:
            values[name] = typed(owner.attributes[name], kind)
    for given in (value for group in owner.named("attvalues") for value in group.children):
        # GEXF 1.0 has "id" where later versions have "for".
        column = given.attributes.get("id") or given.required("for")
        title, kind, _ = columns.get(column, (column, "", None))
        values[title] = typed(given.required("value"), kind)
    for position in owner.named("position"):
        values |= {axis: position.required(axis) for axis in "xy"}
    return values
