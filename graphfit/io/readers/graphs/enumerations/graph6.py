"""graph6, sparse6 and digraph6, which one file may mix."""

import re

import numpy as np
from numpy.typing import NDArray

from graphfit.errors import InputError
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import shown
from graphfit.models.wording import counted

# Each character carries six bits, as its code less that of "?".
_FIRST_CODE = 63
# So many items of sparse6 are unpacked at a time. A multiple of 6 ends with a character.
_ITEMS_AT_ONCE = 60_000

_Edges = list[tuple[int, int]]


def parse_graph6(line: bytes) -> Draft:
    """The graph on one line. Its nodes are the integers from 0."""
    if line.startswith(b";"):
        raise InputError("incremental sparse6 is not read; convert the file with copyg -s")
    if not re.fullmatch(rb"[:&]?[?-~]+", line):
        text = line[:100].decode(errors="replace")
        raise InputError(f"{shown(text)} is neither graph6 nor sparse6 nor digraph6")
    size, codes = _split_size(line.lstrip(b":&"))
    require_within(size, "nodes")
    values = np.frombuffer(codes, dtype=np.uint8) - np.uint8(_FIRST_CODE)
    decode = {b":": _sparse_edges, b"&": _arcs}.get(line[:1], _dense_edges)
    edges = decode(size, values)
    nodes = list(range(size))
    return Draft(
        directed=line.startswith(b"&"),
        nodes={node: {} for node in nodes},
        edges=[(nodes[u], nodes[v], {}) for u, v in edges],
    )


def _split_size(codes: bytes) -> tuple[int, bytes]:
    start, end = (2, 8) if codes.startswith(b"~~") else (1, 4) if codes[:1] == b"~" else (0, 1)
    if len(codes) < end:
        raise InputError("the line ends inside the number of nodes; is it cut off?")
    size = sum((code - _FIRST_CODE) << 6 * i for i, code in enumerate(reversed(codes[start:end])))
    return size, codes[end:]


def _bits(values: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.unpackbits(values[:, None], axis=1)[:, 2:]


def _ones(size: int, values: NDArray[np.uint8], length: int) -> NDArray[np.intp]:
    """The places of the ones among ``length`` bits.

    NetworkX visits every pair of nodes in Python, which takes minutes on a large graph.
    """
    needed = -(-length // 6)
    if len(values) != needed:
        raise InputError(
            f"{counted(size, 'node')} need {counted(needed, 'character')} of edges, but there "
            f"are {len(values):,}{'; is the line cut off?' if len(values) < needed else ''}"
        )
    require_within(int(np.count_nonzero(values)), "edges")
    used = np.flatnonzero(values)
    rows, bits = np.nonzero(_bits(values[used]))
    require_within(len(rows), "edges")
    present: NDArray[np.intp] = used[rows] * 6 + bits
    return present[present < length]


def _dense_edges(size: int, values: NDArray[np.uint8]) -> _Edges:
    """The bits are the upper triangle of the adjacency matrix, column after column."""
    present = _ones(size, values, size * (size - 1) // 2)
    column_starts = np.arange(size).cumsum() - np.arange(size)
    targets = np.searchsorted(column_starts, present, side="right") - 1
    return list(zip((present - column_starts[targets]).tolist(), targets.tolist(), strict=True))


def _arcs(size: int, values: NDArray[np.uint8]) -> _Edges:
    """The bits are the whole adjacency matrix, row after row."""
    return [divmod(place, size) for place in _ones(size, values, size * size).tolist()]


def _sparse_edges(size: int, values: NDArray[np.uint8]) -> _Edges:
    """Each item is a bit that steps to the next node, and a later node to jump to or a neighbour.

    NetworkX would build all edges before their number could be held to the limit.
    """
    width = 1 + max(size - 1, 0).bit_length()
    powers, chunk = 1 << np.arange(width)[::-1], _ITEMS_AT_ONCE * width // 6
    edges: _Edges = []
    node = 0
    for start in range(0, len(values), chunk):
        bits = _bits(values[start : start + chunk]).ravel()
        items = bits[: len(bits) // width * width].reshape(-1, width)
        others = items[:, 1:] @ powers[1:]
        for step, other in zip(items[:, 0].tolist(), others.tolist(), strict=True):
            node += step
            if max(node, other) >= size:  # The padding of the last character.
                return edges
            if other > node:
                node = other
            else:
                edges.append((other, node))
        require_within(len(edges), "edges")
    return edges
