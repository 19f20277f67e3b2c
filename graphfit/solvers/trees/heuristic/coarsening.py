"""Shrinking a tree to its root in rounds that a drawing can undo without making a crossing."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Integers

# A node with more leaves than this merges them in pairs, so that it does not swell all at once.
_MOST_LEAVES_AT_ONCE = 4


@dataclass
class Level:
    """A tree, and the nodes by which it exceeds the next coarser one.

    Attributes
    ----------
    nodes, masses
        All its nodes, and how many nodes of the whole tree each stands for.
    leaves
        Triples of a new leaf, its parent, and the node beside which it belongs: the parent again,
        or another leaf of that parent.
    links
        Pairs of a new node that has one child, and that child.
    """

    nodes: Integers
    masses: Floats
    leaves: list[tuple[int, int, int]] = field(default_factory=list)
    links: list[tuple[int, int]] = field(default_factory=list)


def coarsen(parents: list[int]) -> list[Level]:
    """The levels of a tree, from its root alone to the whole. Node 0 is the root."""
    parents = list(parents)
    masses = [1.0] * len(parents)
    nodes = list(range(len(parents)))
    levels = []
    while True:
        level = Level(np.array(nodes), np.array([masses[node] for node in nodes]))
        levels.append(level)
        if len(nodes) == 1:
            return levels[::-1]
        _shrink(level, nodes, parents, masses)
        gone = {entry[0] for entry in level.leaves} | {node for node, _ in level.links}
        nodes = [node for node in nodes if node not in gone]


def _shrink(level: Level, nodes: list[int], parents: list[int], masses: list[float]) -> None:
    """Remove the lightest leaves and links, no two of them adjacent, and pass their masses on."""
    children: defaultdict[int, list[int]] = defaultdict(list)
    for node in nodes[1:]:
        children[parents[node]].append(node)
    candidates = sorted(
        (masses[node], len(children[node]), node) for node in nodes[1:] if len(children[node]) < 2
    )
    leaf_counts = np.bincount(
        [parents[node] for _, count, node in candidates if not count], minlength=nodes[-1] + 1
    )
    mean = len(parents) / len(nodes)
    staying: set[int] = set()
    unpaired: dict[int, int] = {}
    previous = 0.0
    for mass, count, node in candidates:
        share = (len(level.leaves) + len(level.links)) / len(nodes)
        # Equal masses go together, so that a symmetric tree stays symmetric.
        # A round ends after nearly half of the nodes, or after a quarter if only heavy ones are
        # left. That keeps the levels few and the masses in each alike.
        if mass > previous and share >= (0.25 if mass > 1.5 * mean else 0.45):
            return
        previous, parent = mass, parents[node]
        if node in staying:
            continue
        if count:
            child = children[node][0]
            level.links.append((node, child))
            parents[child] = parent
            masses[parent] += masses[node] / 2
            masses[child] += masses[node] / 2
            staying.update((parent, child))
        elif leaf_counts[parent] > _MOST_LEAVES_AT_ONCE and parent not in unpaired:
            unpaired[parent] = node
        else:
            host = unpaired.pop(parent, parent)
            level.leaves.append((node, parent, host))
            masses[host] += masses[node]
            staying.add(parent)
