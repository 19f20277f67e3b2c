"""``edit``: draw a map of rectangles in a notebook, and see the exact verdict follow.

The script in ``interactive/script/editor`` owns the drawing board and its history. After each edit
it sends the whole *sketch*, a list of names and boxes. ``sketches`` turns that into a gadget,
``answers`` decides it, and ``widget`` sends the answer back together with the sketch that it is
for. The script shows an answer only beside that very sketch, so none can be stale.
"""

from collections.abc import Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

from graphfit.api.exploring import require_widgets
from graphfit.errors import InputError
from graphfit.io.maps import MapOptions, as_map
from graphfit.models.run import Deadline
from graphfit.reductions.gadgets.gadget import Gadget

if TYPE_CHECKING:
    from graphfit.api.editing.widget import Editor


def edit(
    map_or_gadget: Any = None, *, grid: float | None = None, time_limit: float | None = 10
) -> "Editor":
    """A notebook's widget in which rectangles are drawn, moved, resized and deleted.

    After each change it shows a checked fitting or the conflict, and a gadget's truth table. It
    needs the extra ``notebook``.

    Parameters
    ----------
    map_or_gadget
        What to start from: a ``Gadget``, rectangles ``(x0, y0, x1, y1)`` by name, or a map as
        ``fit_map`` takes it. Regions of other shapes can be moved and deleted, but not resized.
    grid
        The step of the grid that coordinates snap to; 0 for none. By default it suits the map.
    time_limit
        Seconds for each verdict, after which it is ``unknown``; or None for no limit.

    Returns
    -------
    Editor
        Its ``map``, ``rectangles``, ``gadget``, ``result`` and ``table`` follow the edits.

    Examples
    --------
    >>> from graphfit import edit, two_wheel_map
    >>> editor = edit(two_wheel_map())
    >>> editor.result.status, editor.rectangles["bridge"]
    ('infeasible', (5, 2, 15, 3))
    """
    require_widgets("edit")
    from graphfit.api.editing.sketches import Original
    from graphfit.api.editing.widget import Editor

    Deadline(time_limit)  # A bad limit is refused here, and not at the first edit.
    if grid is not None and not (isinstance(grid, Real) and 0 <= grid < float("inf")):
        raise InputError(f"the grid must be a number from 0 on, not {grid!r}")
    return Editor(Original(_as_gadget(map_or_gadget)), grid, time_limit)


def _as_gadget(source: Any) -> Gadget | None:
    if source is None or isinstance(source, Gadget):
        return source
    if isinstance(source, Mapping) and all(map(_is_box, source.values())):
        return Gadget(source, fits=None) if source else None
    regions: Any = as_map(source, MapOptions())
    return Gadget(dict(regions), fits=None)


def _is_box(outline: object) -> bool:
    return isinstance(outline, tuple | list) and all(isinstance(x, Real) for x in outline)
