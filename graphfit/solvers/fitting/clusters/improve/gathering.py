"""Drawing the vertices of a valid sketch into their rooms, where a construction left them outside.

Each stray is lured to a point a little inside its room, and spreading moves all points so that the
sketch stays valid. A vertex that has arrived is kept there. The lure grows with each round, until
it outweighs what the vertices in the way push back. Nothing promises success.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import Floats
from graphfit.geometry.shrinking import largest_circle
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.improve.spreading import Restraints, spread

# A step takes a point about one vertex's distance, and a stray may be dozens of those away.
_ROUNDS, _STEPS_PER_ROUND = 20, 4
# A lure of 1 is about as strong as a neighbour's push. Far above the last, only rounding is left.
_FIRST_LURE, _LURE_GROWTH = 2.0, 1.6
# How deep in its room a stray's goal lies, as a share of the radius of the room's largest circle.
_GOAL_DEPTH = 0.3


def gathered(sketch: Sketch, restraints: Restraints, run: Run) -> Sketch | None:
    """The sketch with each point in its room, or None if that did not come about."""
    members: dict[Area, list[int]] = defaultdict(list)
    for point, room in restraints.rooms.items():
        members[room].append(point)
    goals: dict[Area, object] = {}
    for number in range(_ROUNDS + 1):
        lures: dict[int, Floats] = {}
        for room, points in members.items():
            strays = np.array(points)[~shapely.contains_xy(room.shape, *sketch.points[points].T)]
            if len(strays):
                if room not in goals:
                    depth = _GOAL_DEPTH * largest_circle(room.polygons[0])[1]
                    goals[room] = room.shape.buffer(-depth) or room.shape.representative_point()
                ways = shapely.shortest_line(goals[room], shapely.points(sketch.points[strays]))
                lures |= zip(strays.tolist(), shapely.get_coordinates(ways)[::2], strict=True)
        if not lures:
            return sketch
        if number == _ROUNDS or run.deadline.expired:
            break
        rooms = {point: room for point, room in restraints.rooms.items() if point not in lures}
        luring = _FIRST_LURE * _LURE_GROWTH**number
        drawn = replace(restraints, rooms=rooms, lures=lures, luring=luring)
        sketch = spread(sketch, drawn, run, steps=_STEPS_PER_ROUND)
    return None
