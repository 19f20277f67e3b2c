"""What a parser of graphs is asked for."""

from collections.abc import Sequence
from typing import NamedTuple


class ParseOptions(NamedTuple):
    """The arguments of ``read_graph`` that a parser may need."""

    columns: Sequence[str] | None
    directed: bool | None
    oriented: bool
