"""Replaying a clausal proof: each step must follow from those before by unit propagation.

A step is a clause. If assuming all its literals false makes unit propagation reach a conflict,
every model of the earlier clauses satisfies it, so adding it loses no model. Once propagation
alone reaches a conflict, there was no model. The clauses that a SAT solver learns have this
property (reverse unit propagation, RUP), so its log is a proof that needs no search to verify.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from graphfit.models.formal import Clause
from graphfit.models.run import Deadline


class Refutation(NamedTuple):
    """Clauses that a checker derived, and the proof that a certificate offers against them.

    The families may be generators, which can be read only once. ``claim`` says in words what a
    refutation shows.
    """

    variables: int
    families: Mapping[str, Iterable[Clause]]
    proof: Sequence[Clause]
    claim: str

    def failure(self, deadline: Deadline | None = None) -> str | None:
        """Why the proof does not refute the clauses, or None if it does."""
        return refutation_failure(chain(*self.families.values()), self.proof, deadline)


def refutation_failure(
    clauses: Iterable[Clause], proof: Sequence[Clause], deadline: Deadline | None = None
) -> str | None:
    """Why ``proof`` does not refute ``clauses``, or None if it does.

    >>> refutation_failure([[1, 2], [1, -2], [-1, 2], [-1, -2]], [[1]]) is None
    True
    >>> refutation_failure([[1, 2], [1, -2], [-1, 2]], [[1]])
    'the proof ends without a contradiction'
    """
    if not isinstance(proof, list | tuple):
        raise ValueError(f"{proof!r:.60} is not a list of clauses")
    formula = _Propagator()
    for count, clause in enumerate(clauses):
        if deadline and count % 4096 == 0:
            deadline.check()
        formula.add(_literals(clause))
    for number, step in enumerate(proof, start=1):
        if deadline:
            deadline.check()
        literals = _literals(step)
        if not formula.implies(literals):
            return f"step {number} of the proof does not follow by unit propagation"
        formula.add(literals)
    return None if formula.contradictory else "the proof ends without a contradiction"


def _literals(clause: Clause) -> list[int]:
    if not isinstance(clause, list | tuple) or any(type(x) is not int or not x for x in clause):
        raise ValueError(f"{clause!r:.60} is not a clause")
    return list(dict.fromkeys(clause))


class _Propagator:
    """Unit propagation with two watched literals, kept at the front of each clause."""

    def __init__(self) -> None:
        self.contradictory = False
        self._true: set[int] = set()
        self._watchers: defaultdict[int, list[list[int]]] = defaultdict(list)

    def add(self, clause: list[int]) -> None:
        if self.contradictory or not self._true.isdisjoint(clause):
            return
        undecided = [literal for literal in clause if -literal not in self._true]
        if len(undecided) > 1:
            self._watchers[undecided[0]].append(undecided)
            self._watchers[undecided[1]].append(undecided)
        else:
            self.contradictory = not undecided or self._conflicts(undecided)

    def implies(self, clause: list[int]) -> bool:
        if self.contradictory or not self._true.isdisjoint(clause):
            return True
        trail = [-literal for literal in clause if -literal not in self._true]
        conflict = not set(trail).isdisjoint(clause) or self._conflicts(trail)
        self._true.difference_update(trail)
        return conflict

    def _conflicts(self, trail: list[int]) -> bool:
        """Make the trail true and extend it with all that follows."""
        true, watchers = self._true, self._watchers
        true.update(trail)
        for literal in trail:
            watching, watchers[-literal] = watchers[-literal], []
            kept = watchers[-literal]
            for position, clause in enumerate(watching):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] in true:
                    kept.append(clause)
                    continue
                for other in range(2, len(clause)):
                    if -clause[other] not in true:
                        clause[1], clause[other] = clause[other], clause[1]
                        watchers[clause[1]].append(clause)
                        break
                else:
                    if -clause[0] in true:
                        kept.extend(watching[position:])
                        return True
                    kept.append(clause)
                    true.add(clause[0])
                    trail.append(clause[0])
        return False
