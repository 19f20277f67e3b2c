"""OR-Tools' min-cost flow, made to respect a deadline and Ctrl-C."""

import math
import os
import pickle
import subprocess
import sys
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from graphfit.models.run import Deadline, OutOfTimeError

Integers: TypeAlias = NDArray[np.int64]

# The solver cannot be interrupted, so a network that may take over a second gets its own process.
_MOST_ARCS_IN_PROCESS = 50_000


class FlowNetwork(NamedTuple):
    """Arcs as parallel arrays, and what each node supplies; a demand is negative."""

    tails: Integers
    heads: Integers
    capacities: Integers
    costs: Integers
    supplies: Integers


def min_cost_flow(network: FlowNetwork, deadline: Deadline) -> Integers | None:
    """The flow on each arc, or None if none is feasible. Raises ``OutOfTimeError``."""
    deadline.check()
    if len(network.tails) > _MOST_ARCS_IN_PROCESS and not getattr(sys, "frozen", False):
        try:
            return _solve_in_child(network, deadline)
        except (OSError, subprocess.CalledProcessError, pickle.UnpicklingError):
            deadline.check()  # No process can be started here; the answer is the same without.
    return _solve(network)


def node_potentials(
    network: FlowNetwork, flows: Integers, root: int, deadline: Deadline
) -> Integers:
    """The dual of a cheapest flow: distances from ``root`` along the arcs that can still change.

    A flow is cheapest just if its residual network has no cycle of negative cost, so these
    distances exist. They are found as by Bellman and Ford, a whole front of nodes at a time. Raises
    ``OutOfTimeError``.
    """
    more, less, size = flows < network.capacities, flows > 0, len(network.supplies)
    tails = np.concatenate((network.tails[more], network.heads[less]))
    order = np.argsort(tails, kind="stable")
    heads = np.concatenate((network.heads[more], network.tails[less]))[order]
    costs = np.concatenate((network.costs[more], -network.costs[less]))[order]
    starts = np.searchsorted(tails[order], np.arange(size + 1))
    distance = np.full(size, size * int(np.abs(costs).max(initial=1)))
    distance[root] = 0
    # Spreading from one node corrects few labels. The second start is for what that cannot reach.
    for changed in (np.array([root]), np.arange(size)):
        while len(changed):
            deadline.check()
            counts = starts[changed + 1] - starts[changed]
            arcs = np.repeat(starts[changed + 1] - np.cumsum(counts), counts)
            arcs += np.arange(len(arcs))
            offered = np.repeat(distance[changed], counts) + costs[arcs]
            better = offered < distance[heads[arcs]]
            np.minimum.at(distance, heads[arcs[better]], offered[better])
            changed = np.unique(heads[arcs[better]])
    return distance


def overloaded_nodes(network: FlowNetwork) -> list[int]:
    """For an infeasible network, nodes that supply more than the arcs leaving them can carry."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    source, sink = len(network.supplies), len(network.supplies) + 1
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(network.tails, network.heads, network.capacities)
    for node, supply in enumerate(network.supplies.tolist()):
        solver.add_arc_with_capacity(*((source, node) if supply > 0 else (node, sink)), abs(supply))
    solver.solve(source, sink)
    return sorted(node for node in solver.get_source_side_min_cut() if node != source)


def _solve(network: FlowNetwork) -> Integers | None:
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(*network[:4])
    solver.set_nodes_supplies(np.arange(len(network.supplies)), network.supplies)
    status = solver.solve()
    if status == solver.INFEASIBLE:
        return None
    if status != solver.OPTIMAL:
        raise RuntimeError(f"the flow solver refused its network: {status}")
    flows: Integers = solver.flows(arcs)
    return flows


def _solve_in_child(network: FlowNetwork, deadline: Deadline) -> Integers | None:
    try:
        child = subprocess.run(
            [sys.executable or "python3", "-P", "-m", __name__],
            input=pickle.dumps(tuple(network)),
            capture_output=True,
            check=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            timeout=min(deadline.remaining, 1e6) if math.isfinite(deadline.remaining) else None,
        )
    except subprocess.TimeoutExpired:
        raise OutOfTimeError from None
    flows: Integers | None = pickle.loads(child.stdout)
    return flows


if __name__ == "__main__":
    pickle.dump(_solve(FlowNetwork(*pickle.load(sys.stdin.buffer))), sys.stdout.buffer)
