"""From a satisfying assignment to a fitting, by construction: no solver takes part.

Vertices are placed one at a time. The points that see a placed neighbour through a door form a
wedge, so those that see all such neighbours form a convex cell. It is cut out exactly, and the
vertex takes its centre. The order is the argument: wheels first, since the assignment fixes them,
then what they confine, and last the fillers, which always have room.
"""

from collections.abc import Hashable, Mapping, Sequence

from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle
from graphfit.geometry.cells import Cell, Spot, left_of, point_of, spot_of
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.reductions.construct.blueprint import Blueprint, Clause, Connector, Wheel
from graphfit.reductions.construct.fillers import SIDES, Tiling
from graphfit.reductions.formula.requirements import is_true


def positions_for(
    blueprint: Blueprint, regions: Map, tiling: Tiling, assignment: Mapping[int, bool]
) -> dict[Hashable, Point]:
    """A position for every region's vertex. ``tiling`` has the map's rectangles, in its order."""
    placer = _Placer(regions, tiling)
    for wheel in blueprint.wheels:
        _place_wheel(placer, blueprint, wheel, is_true(wheel.literal, assignment))
    for name, role in blueprint.roles.items():
        if role in ("hub", "bridge"):
            placer.place(name)
    for clause in blueprint.clauses:
        _place_clause(placer, clause, assignment)
    placer.place_fillers()
    return {name: point_of(placer.spots[number]) for number, name in enumerate(regions.names)}


def chain_positions(
    blueprint: Blueprint, regions: Map, wheel: Wheel, chain: Sequence[Connector], *, true: bool
) -> dict[Hashable, Point]:
    """Positions in a map of one wheel and its connectors: at their ends if true, else starts."""
    boxes = [blueprint.rectangles[str(name)] for name in regions]
    placer = _Placer(regions, Tiling(boxes, len(boxes)))
    _place_wheel(placer, blueprint, wheel, true)
    placer.place(wheel.part("hub"))
    for connector in chain:
        placer.place(connector.name, connector.end if true else None)
    return {name: point_of(placer.spots[number]) for number, name in enumerate(regions.names)}


def arm_positions(blueprint: Blueprint, wheel: Wheel, *, true: bool) -> dict[str, Point]:
    """Where the vertices of a wheel's arms lie in one of its two states."""
    a, t, side = blueprint.sizes.arm, blueprint.sizes.thickness, blueprint.sizes.side
    # True: in line with the leg and with a bridge. False: close enough to the outer corner
    # to see the next arm's vertex.
    margin = t / 2 ** (side // t).bit_length()
    x, y = (t, a + t / 2) if true else (a - margin, side - margin)
    arms = enumerate(blueprint.arms(wheel))
    return {arm: blueprint.turned(wheel, (x, y, x, y), turns)[:2] for turns, arm in arms}


def _place_wheel(placer: "_Placer", blueprint: Blueprint, wheel: Wheel, true: bool) -> None:
    for arm, point in arm_positions(blueprint, wheel, true=true).items():
        placer.put(arm, point)


def _place_clause(placer: "_Placer", clause: Clause, assignment: Mapping[int, bool]) -> None:
    """False inputs confine the clause's vertex; the last connectors of true ones then follow it."""
    waiting, port = [], clause.inputs[2][1][-1]
    for wheel, connectors in clause.inputs:
        if is_true(wheel.literal, assignment):
            waiting.append(connectors[-1])
            for connector in connectors[:-1]:
                placer.place(connector.name, connector.end)
        else:
            for connector in connectors:
                # From the port's outer side, its beam slants far enough to meet the second leg's.
                x0, y0, x1, y1 = connector.start
                outer = (x1 - (x1 - x0) / 16, y0, x1, y1)
                placer.place(connector.name, outer if connector is port else None)
    placer.place(clause.name)
    for connector in waiting:
        placer.place(connector.name, connector.end)


class _Placer:
    def __init__(self, regions: Map, tiling: Tiling) -> None:
        self._map, self._tiling = regions, tiling
        self.spots: dict[int, Spot] = {}

    def put(self, name: str, point: Point) -> None:
        self.spots[self._map.number(name)] = spot_of(point)

    def place(self, name: str, area: Rectangle | None = None) -> None:
        """Put a vertex where it sees all its neighbours that are already placed."""
        region = self._map.number(name)
        others = [other for side in self._tiling.beside[region] for other in side]
        targets = {other: [self.spots[other]] for other in others if other in self.spots}
        self.spots[region] = self._seeing(region, area or self._tiling.boxes[region], targets)

    def place_fillers(self) -> None:
        """Each filler sees the whole allowed box of those that it serves, so any order will do."""
        tiling = self._tiling
        boxes = {cell: self._allowed_box(cell) for cell in tiling.fillers}
        for cell, box in boxes.items():
            served = [tiling.beside[cell][side][0] for side in SIDES if tiling.serves(cell, side)]
            targets = {
                other: list(map(spot_of, _corners(boxes[other])))
                if other in boxes
                else [self.spots[other]]
                for other in served
            }
            self.spots[cell] = self._seeing(cell, box, targets)

    def _allowed_box(self, cell: int) -> Rectangle:
        """Half of a filler each way: the half at the side that it serves, or else the middle."""
        box, ranges = self._tiling.boxes[cell], []
        for axis in (0, 1):
            quarter = (box[axis + 2] - box[axis]) / 4
            shift = self._tiling.serves(cell, axis + 2) - self._tiling.serves(cell, axis)
            ranges.append((box[axis] + (1 + shift) * quarter, box[axis] + (3 + shift) * quarter))
        (x0, x1), (y0, y1) = ranges
        return x0, y0, x1, y1

    def _seeing(self, region: int, area: Rectangle, targets: Mapping[int, Sequence[Spot]]) -> Spot:
        cell: Cell | None = Cell.of(_corners(area))
        for other, spots in targets.items():
            [door] = self._map.doors[region, other]
            start, end = spot_of(door.start), spot_of(door.end)
            for spot in spots:
                cell = cell and cell.cut(left_of(start, spot))
                cell = cell and cell.cut(left_of(spot, end))
        if cell is None:
            raise InputError(
                f"with these dimensions the construction finds no place in "
                f"{self._map.names[region]!r}; verify the lemmas to see what breaks"
            )
        return cell.centre()


def _corners(box: Rectangle) -> list[Point]:
    x0, y0, x1, y1 = box
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
