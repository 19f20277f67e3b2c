"""From a formula with a layout to its gadgets, and from those to a whole map."""

from collections import defaultdict

from graphfit.errors import CheckError
from graphfit.generators.maps import rectangle_map
from graphfit.geometry.maps.map import Map
from graphfit.models.problems.formula import Formula
from graphfit.reductions.construct.blueprint import Blueprint, Dimensions, Wheel
from graphfit.reductions.construct.fillers import Tiling, fillers_around
from graphfit.reductions.formula.layouts import Layout, legs_by_variable


def blueprint_for(formula: Formula, layout: Layout, dimensions: Dimensions) -> Blueprint:
    """A wheel for each leg from left to right, and each clause once it has its three wheels.

    The clauses on one side nest like brackets, so a stack holds those that are open. A clause lies
    one storey above the highest that it encloses.
    """
    blueprint = Blueprint(dimensions)
    wheels: dict[int, list[Wheel]] = defaultdict(list)
    # For each side, the height needed so far by each clause that has been begun and not ended.
    levels = {True: [0], False: [0]}
    for variable, legs in legs_by_variable(formula, layout).items():
        if not legs:
            blueprint.add_wheel(f"x{variable}.1", variable)
        for count, (clause, literal) in enumerate(legs, start=1):
            name = f"x{variable}.{count}"
            wheels[clause].append(blueprint.add_wheel(name, literal, bridged=count > 1))
            above = bool(layout.above and layout.above[clause])
            if len(wheels[clause]) == 1:
                levels[above].append(0)
            elif len(wheels[clause]) == 3:
                level = levels[above].pop()
                levels[above][-1] = max(levels[above][-1], level + 1)
                blueprint.add_clause(f"C{clause + 1}", wheels[clause], above=above, level=level)
    return blueprint


def filled(blueprint: Blueprint) -> tuple[Map, Tiling]:
    """The gadgets' bounding box, tiled by them and by fillers that are checked to be harmless."""
    gadgets = list(blueprint.rectangles.values())
    boxes = gadgets or [(0, 0, blueprint.sizes.side, blueprint.sizes.side)]
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    fillers = fillers_around(gadgets, (min(x0), min(y0), max(x1), max(y1)))
    tiling = Tiling([*gadgets, *fillers], len(gadgets))
    if any(tiling.faults()):
        raise CheckError("a filler could constrain a gadget, a bug in graphfit")
    named = {f"filler {number}": box for number, box in enumerate(fillers, start=1)}
    return rectangle_map(blueprint.rectangles | named), tiling
