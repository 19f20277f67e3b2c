"""The entries of an adjacency matrix as edges, for Matrix Market and Pajek."""

from typing import TypeAlias

from graphfit.io.readers.graphs.draft import Attributes
from graphfit.io.text.messages import DIRECTED, note

Entry: TypeAlias = tuple[int, int, Attributes]


def halved(entries: list[Entry]) -> list[Entry] | None:
    """One entry of each pair, if the matrix equals its transpose. Otherwise None."""
    values = {(row, column): value for row, column, value in entries}
    if len(values) < len(entries) or any(values.get((j, i)) != value for i, j, value in entries):
        return None
    if len(kept := [entry for entry in entries if entry[0] <= entry[1]]) < len(entries):
        note(
            "the matrix is symmetric, and each pair of entries was read as one edge; "
            f"keep both with {DIRECTED}"
        )
    return kept
