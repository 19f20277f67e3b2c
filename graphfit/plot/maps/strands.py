"""Edges that share a line but not a look, as strands side by side."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.graph import Link
from graphfit.models.network import Arc, Network

# More colours on one line could not be told apart, and would hide the map.
_MOST_COLOURS = 4
# In points: between two strands, and between two whose arrowheads need room.
_GAP, _GAP_WITH_HEADS = 0.5, 2.2
# At a sharp bend, a strand keeps at most so many times its usual distance from the line.
_MITRE = 2


class Strand(NamedTuple):
    """The edges that one stroke stands for, and the number of the line that it follows."""

    line: int
    arcs: Sequence[Arc]


def strands_of(
    links: Sequence[Link], network: Network, *, by_direction: bool, colour: str | None
) -> list[Strand]:
    """One for each line; or one for each of its directions, and each value of ``colour``."""
    shared, strands = network.arcs_by_line(), []
    for line, link in enumerate(links):
        arcs = shared.get(frozenset(link), [])
        values = [str(arc.attributes.get(colour or "")) for arc in arcs]
        by_colour = colour is not None and len(set(values)) <= _MOST_COLOURS
        groups: dict[tuple[bool, Any], list[Arc]] = {}
        for arc, value in zip(arcs, values, strict=True):
            groups.setdefault((by_direction and arc[:2] == link, by_colour and value), []).append(
                arc
            )
        strands += [Strand(line, groups[key]) for key in sorted(groups)] or [Strand(line, [])]
    return strands


def side_by_side(
    lines: Sequence[Floats], followed: Indices, widths: Floats, scale: Floats, *, has_heads: bool
) -> list[Floats]:
    """The lines, with those that follow one line moved apart. Traffic keeps to the right."""
    moved, pitches = list(lines), widths + (_GAP_WITH_HEADS if has_heads else _GAP)
    for group in np.split(np.arange(len(followed)), np.flatnonzero(np.diff(followed)) + 1):
        if len(group) < 2:
            continue
        steps = np.diff(lines[group[0]] * scale, axis=0)
        rights = steps[:, ::-1] * (1, -1) / np.maximum(np.hypot(*steps.T), 1e-300)[:, None]
        means = (np.vstack([rights[:1], rights]) + np.vstack([rights, rights[-1:]])) / 2
        outward = means / np.maximum((means**2).sum(axis=1), _MITRE**-2)[:, None] / scale
        offsets = pitches[group].cumsum() - pitches[group] / 2 - pitches[group].sum() / 2
        for number, offset in zip(group.tolist(), offsets.tolist(), strict=True):
            moved[number] = lines[number] + offset * outward
    return moved
