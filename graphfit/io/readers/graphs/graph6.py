"""graph6 and sparse6, one graph to a line."""

import re
from typing import Any

import networkx as nx
import numpy as np

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.draft import Draft, pick_graph
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import shown
from graphfit.models.wording import counted

# Each character carries six bits, as its code less that of "?".
_FIRST_CODE = 63


def parse_graph6(text: str, pick: int | str | None) -> Draft:
    """One graph of a graph6 or sparse6 text. Its nodes are the integers from 0."""
    bare = re.sub(r">>(graph|sparse)6<<", "", text).split("\n")
    lines = [(number, line.strip()) for number, line in enumerate(bare, 1) if line.strip()]
    number, line = lines[pick_graph([None] * len(lines), pick)]
    with blaming(f"line {number}"):
        if not re.fullmatch(r":?[?-~]+", line):
            raise InputError(f"{shown(line)} is neither graph6 nor sparse6")
        size, codes = _split_size(line.removeprefix(":").encode())
        require_within(size, "nodes")
        draft = Draft(nodes={node: {} for node in range(size)})
        if line.startswith(":"):
            sparse: Any = line.encode()  # The stubs of NetworkX ask for text, wrongly.
            edges = list(nx.from_sparse6_bytes(sparse).edges())
        else:
            edges = _dense_edges(size, codes)
        for source, target in edges:
            draft.connect(source, target, {})
    return draft


def _split_size(codes: bytes) -> tuple[int, bytes]:
    start, end = (2, 8) if codes.startswith(b"~~") else (1, 4) if codes[:1] == b"~" else (0, 1)
    if len(codes) < end:
        raise InputError("the line ends inside the number of nodes; is it cut off?")
    size = sum((code - _FIRST_CODE) << 6 * i for i, code in enumerate(reversed(codes[start:end])))
    return size, codes[end:]


def _dense_edges(size: int, codes: bytes) -> list[tuple[int, int]]:
    """NetworkX visits every pair of nodes in Python, which takes minutes on a large graph.

    The bits are the upper triangle of the adjacency matrix, column after column.
    """
    pairs = size * (size - 1) // 2
    needed = -(-pairs // 6)
    if len(codes) != needed:
        raise InputError(
            f"{counted(size, 'node')} need {counted(needed, 'character')} of edges, but there "
            f"are {len(codes):,}{'; is the line cut off?' if len(codes) < needed else ''}"
        )
    values = np.frombuffer(codes, dtype=np.uint8) - np.uint8(_FIRST_CODE)
    require_within(int(np.count_nonzero(values)), "edges")
    used = np.flatnonzero(values)
    rows, bits = np.nonzero(np.unpackbits(values[used, None], axis=1)[:, 2:])
    require_within(len(rows), "edges")
    present = used[rows] * 6 + bits
    present = present[present < pairs]
    column_starts = np.arange(size).cumsum() - np.arange(size)
    targets = np.searchsorted(column_starts, present, side="right") - 1
    return list(zip((present - column_starts[targets]).tolist(), targets.tolist(), strict=True))
