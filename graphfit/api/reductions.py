"""``reduce_formula`` and ``vertex_ranges``."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from graphfit.api.fit_problem import fitting_problem
from graphfit.errors import InputError, blaming
from graphfit.io.formulas import parse_dimacs, read_formula
from graphfit.io.text.files import encodings_for, path_or_none
from graphfit.io.text.limits import reads_in_time
from graphfit.models.problems.formula import Formula
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.reductions.construct.blueprint import Dimensions
from graphfit.reductions.formula.layouts import Layout
from graphfit.reductions.gadgets.gadget import Gadget
from graphfit.reductions.reduction import Reduction, build_reduction
from graphfit.reductions.verify.ranges import VertexRanges, find_ranges


@reads_in_time
def reduce_formula(
    formula: Any,
    *,
    layout: Layout | Sequence[int] | None = None,
    dimensions: Dimensions | None = None,
    encoding: str | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Progress | None = None,
) -> Reduction:
    """Build the map of rectangles that has a fitting just if a planar 3-SAT formula is satisfiable.

    This is Theorem 1 of Alam et al., "Fitting Planar Graphs on Planar Maps", with coordinates.

    Parameters
    ----------
    formula
        Lists of up to three literals, DIMACS text, the path of a DIMACS file, or a ``Formula``.
    layout
        A ``Layout``, or just the variables' order. By default one is found; if there is none, an
        equisatisfiable formula is used, and the result's ``notes`` say so.
    dimensions
        The gadgets' sizes, to see what a change breaks.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.
    time_limit
        Seconds, of which half may go to finding a layout. The map is built in any case, which
        takes a few seconds for a thousand clauses.
    seed
        Accepted like everywhere else. The construction makes no random choice.
    progress
        Called now and then with a few words on what is being done.

    Raises
    ------
    NonPlanarFormulaError
        If the variable-clause graph is not planar. It carries the Kuratowski subgraph.
    InputError
        If a clause is too long, or the given layout has a crossing.

    Examples
    --------
    >>> from graphfit import fit_map, reduce_formula
    >>> reduction = reduce_formula([[1, 2], [-1]])
    >>> reduction.decode(fit_map(reduction.map))
    {1: False, 2: True}
    >>> reduction.fit([-1, 2]).status
    'feasible'
    """
    run = Run(Deadline.of(time_limit), seed, progress)
    if layout is not None and not isinstance(layout, Layout):
        layout = Layout(tuple(layout))
    sizes = dimensions or Dimensions()
    is_text = isinstance(formula, str) and ("\n" in formula or formula.rstrip().endswith(" 0"))
    path = None if is_text else path_or_none(formula)
    (encoding,) = encodings_for(encoding, path)
    if path is not None:
        with blaming(path):
            return build_reduction(read_formula(path, encoding=encoding), layout, sizes, run)
    return build_reduction(
        parse_dimacs(formula) if is_text else _listed(formula), layout, sizes, run
    )


def vertex_ranges(
    map: Any,
    graph: Any = None,
    *,
    nodes: Iterable[Any] | None = None,
    pins: Mapping[Any, Any] | None = None,
    within: Mapping[Any, Any] | None = None,
    depth: int = 11,
    encoding: str | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> VertexRanges:
    """Find where each vertex can lie, over all fittings of a map with one vertex per region.

    Parameters
    ----------
    map, graph, pins, within, encoding, progress
        As for ``fit_map``; the map may also be a ``Gadget``.
    nodes
        The vertices to study. By default, all that are not pinned.
    depth
        How often a region is halved. Two more halve the undecided margin.
    time_limit
        Seconds, after which what is still in doubt stays undecided.

    Examples
    --------
    >>> from graphfit import vertex_ranges, wheel_map
    >>> len(vertex_ranges(wheel_map(4), nodes=["top"], depth=3).possible["top"].geoms)
    2
    """
    run = Run(Deadline.of(time_limit), progress=progress)
    regions = map.map if isinstance(map, Gadget) else map
    problem = fitting_problem(regions, graph, pins, within, encoding)
    wanted = [n for n in (problem.graph.nodes if nodes is None else nodes) if n not in problem.pins]
    if strangers := [node for node in wanted if node not in problem.region_of]:
        raise InputError(f"the graph has no node {strangers[0]!r}")
    if problem.is_clustered or not all(problem.door(*edge) for edge in problem.graph.edges):
        raise InputError("vertex ranges need one vertex per region, and a door for every edge")
    if not 0 <= depth <= 20:
        raise InputError(f"depth must be from 0 to 20, not {depth!r}")
    return find_ranges(problem, wanted, depth, run)


def _listed(source: Any) -> Formula:
    """A formula from lists of literals, or from an object with ``clauses`` such as PySAT's."""
    try:
        clauses = [tuple(clause) for clause in getattr(source, "clauses", source)]
    except TypeError:
        raise InputError("a formula is a list of clauses, each a list of literals") from None
    for number, clause in enumerate(clauses, start=1):
        for literal in clause:
            if not isinstance(literal, Integral) or isinstance(literal, bool) or literal == 0:
                raise InputError(f"clause {number}: {literal!r} is not a literal, such as 3 or -3")
    plain = tuple(tuple(int(literal) for literal in clause) for clause in clauses)
    declared = getattr(source, "variables", getattr(source, "nv", 0))
    variables = max([declared, *(abs(literal) for clause in plain for literal in clause)])
    return Formula(variables, plain, getattr(source, "lines", ()))
