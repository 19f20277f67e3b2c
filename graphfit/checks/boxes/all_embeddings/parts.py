"""Reading a certificate's parts, and adding up what they prove."""

from collections import Counter
from collections.abc import Sequence

import networkx as nx

from graphfit.checks.boxes.all_embeddings.cases import least_excess
from graphfit.checks.boxes.all_embeddings.prices import Rules
from graphfit.errors import InputError
from graphfit.models.encoding import Json
from graphfit.models.problems.orthogonal import OrthogonalProblem


def proven_bound(problem: OrthogonalProblem, proof: Json, *, kandinsky: bool) -> int:
    """The bends that every drawing has. Raises ``InputError`` if a part does not hold."""
    graph = problem.graph
    if problem.framed or not nx.is_planar(nx.Graph(graph.edges)):
        raise InputError("its embeddings do not cover the drawings in which edges cross")
    ends, uncounted = graph.numbered_edges(), set(map(graph.node_for, proof["uncounted"]))
    degrees = Counter(end for pair in ends for end in pair)
    spare = [max(0, degrees[v] - 4) * (node not in uncounted) for v, node in enumerate(graph.nodes)]
    rules, parts = Rules(kandinsky, problem.max_bends, spare), proof["parts"]
    for number, part in enumerate(parts):
        edges = _numbers(part["edges"], len(ends), "edges")
        tail = [end for edge in edges for end in ends[edge]]
        if "steps" in part:
            place = {edge: k for k, edge in enumerate(edges)}
            used = _disjoint(parts, part["uses"], number)
            uses = [(min(place[edge] for edge in own["edges"]), own["excess"]) for own in used]
            least = least_excess(tail, part["steps"], uses, rules)
        else:
            least = _excess_of_cycle(tail, spare)
        if type(part["excess"]) is not int or part["excess"] > least:
            raise InputError(f"part {number} has an excess of {least}, not {part['excess']!r:.20}")
    return sum(spare) + sum(part["excess"] for part in _disjoint(parts, proof["sum"], len(parts)))


def _excess_of_cycle(tail: Sequence[int], spare: Sequence[int]) -> int:
    """A closed curve of level and upright segments turns one way at least four times.

    A vertex gives one such turn, or two at the price of a bend the other way. Several cycles would
    need no fewer.
    """
    counts = Counter(tail)
    if set(counts.values()) != {2}:
        raise InputError("a part without steps must be a cycle")
    return 4 - len(counts) - sum(min(2, spare[vertex]) for vertex in counts)


def _disjoint(parts: Sequence[Json], chosen: Sequence[int], limit: int) -> list[Json]:
    own = [parts[number] for number in _numbers(chosen, limit, "parts")]
    edges = [edge for part in own for edge in part["edges"]]
    if len(set(edges)) < len(edges):
        raise InputError("parts that are added up share an edge")
    return own


def _numbers(numbers: Sequence[int], limit: int, noun: str) -> Sequence[int]:
    is_known = all(type(number) is int and 0 <= number < limit for number in numbers)
    if not is_known or len(set(numbers)) < len(numbers):
        raise InputError(f"a list of {noun} has one twice, or one that it may not have")
    return numbers
