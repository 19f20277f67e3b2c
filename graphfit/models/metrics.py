"""The keys and types of each task's ``metrics``, for type checkers and editors.

At run time ``metrics`` is a plain dictionary. It has only the figures that apply to its result.
"""

from typing import TypedDict


class FitMetrics(TypedDict, total=False):
    """The figures of a fitting or of its refutation. Lengths are in the map's units.

    Attributes
    ----------
    clearance, vertex_clearance, edge_clearance
        The least distance from a vertex to its border, from an edge to any border but its door,
        and the smaller of the two.
    vertex_distance, vertex_edge_distance
        In a clustered graph, the least distance from a vertex to another, and to a foreign edge.
    bends, bent_edges
        With ``bends``.
    fitted_edges, unfitted_edges
        With ``partial``.
    imbalance, unbalanced
        With ``balance``: the largest imbalance of a cut, and that of the unbalanced choice.
    moved_area
        With ``resize``: the share of the map's area that changed its region.
    conflict_regions, conflict_minimal, splits, lemmas, proof_steps
        For ``infeasible``: the sizes of the conflict and of its proof.
    resisting_edges
        For ``unknown``: how many edges the best attempt breaks.

    Examples
    --------
    >>> from graphfit import fit_map, two_wheel_map
    >>> fit_map(two_wheel_map(), bends=True).metrics["bent_edges"]
    1
    """

    clearance: float
    vertex_clearance: float
    edge_clearance: float
    vertex_distance: float
    vertex_edge_distance: float
    bends: int
    bent_edges: int
    fitted_edges: int
    unfitted_edges: int
    imbalance: float
    unbalanced: float | None
    moved_area: float
    conflict_regions: int
    conflict_minimal: bool
    splits: int
    lemmas: int
    proof_steps: int
    resisting_edges: int


class OrthogonalMetrics(TypedDict, total=False):
    """The figures of an orthogonal drawing.

    Attributes
    ----------
    bends, most_bends_on_an_edge, crossings
        Counts.
    backward_edges
        In ranks: the edges whose target lies before their source.
    columns, rows, area, edge_length
        Counted in the columns and rows that hold a node or a bend.
    width, height
        In points, for a diagram with its own sizes, labels or frames.

    Examples
    --------
    >>> import graphfit, networkx
    >>> graphfit.orthogonal(networkx.cycle_graph(4)).metrics["area"]
    4
    """

    bends: int
    most_bends_on_an_edge: int
    crossings: int
    backward_edges: int
    columns: int
    rows: int
    area: int
    edge_length: int
    width: float
    height: float


class VisibilityMetrics(TypedDict, total=False):
    """The figures of a 2-visibility drawing. Lengths are in cells.

    Attributes
    ----------
    width, height, area, edge_length, widest_box, tallest_box
        Sizes.
    horizontal_edges, vertical_edges, balance
        The edges of each direction, and the smaller count over the larger.
    zero_angles
        How often an edge leaves a box on the same side as the one before it.
    bends
        There are some only with ``max_width``.

    Examples
    --------
    >>> import graphfit, networkx
    >>> graphfit.visibility(networkx.cycle_graph(4)).metrics["balance"]
    1.0
    """

    width: int
    height: int
    area: int
    edge_length: float
    widest_box: float
    tallest_box: float
    horizontal_edges: int
    vertical_edges: int
    balance: float
    zero_angles: int
    bends: int


class TreeMetrics(TypedDict, total=False):
    """The figures of a tree in a polygon. One that is not defined, as for a lone node, is None.

    Attributes
    ----------
    step
        The grid's spacing.
    crossings, bends, bent_edges
        Counts.
    inverse_square_sum, smallest_distance
        The sum of 1 / d² and the least d, over the distances d between nodes.
    total_edge_length, mean_edge_length, edge_length_spread
        The spread is the standard deviation over the mean.
    smallest_angle
        Between two edges at a node, in degrees.

    Examples
    --------
    >>> import graphfit, networkx, shapely
    >>> path, room = networkx.path_graph(2), shapely.box(0, 0, 5, 2)
    >>> graphfit.tree_in_polygon(path, room, step=1, method="exact").metrics["smallest_distance"]
    3.0
    """

    step: float
    crossings: int
    bends: int
    bent_edges: int
    inverse_square_sum: float
    smallest_distance: float | None
    total_edge_length: float
    mean_edge_length: float | None
    edge_length_spread: float | None
    smallest_angle: float | None
