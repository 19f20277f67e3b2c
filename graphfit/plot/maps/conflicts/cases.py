"""The cases of a proof, each as the state in which it fails."""

from collections.abc import Sequence
from typing import NamedTuple

from graphfit.explaining.steps import Step


class Case(NamedTuple):
    """The steps that hold in one case, up to its contradiction."""

    steps: tuple[Step, ...]

    @property
    def conditions(self) -> list[Step]:
        """What was supposed, or was left when a supposition failed."""
        return [step for step in self.steps if step.kind in ("suppose", "conclusion")]

    @property
    def deductions(self) -> list[Step]:
        """The steps through a door."""
        return [step for step in self.steps if step.kind in ("follows", "contradiction")]

    @property
    def text(self) -> str:
        """Why the case fails."""
        gists = [step.gist for step in self.conditions]
        if not gists:
            return self.steps[-1].gist
        if len(gists) == 1 and "in one part" not in gists[0]:
            return f"If {gists[0]}, {self.steps[-1].gist}"
        return f"With what is supposed here, {self.steps[-1].gist}"


def cases_of(steps: Sequence[Step]) -> list[Case]:
    """A case for each contradiction."""
    cases, starts = [], []
    standing: list[Step] = []
    for step in steps[1:-1]:
        if step.kind == "suppose":
            starts.append(len(standing))
        elif step.kind == "conclusion":
            del standing[starts.pop() :]
        standing.append(step)
        if step.kind == "contradiction":
            cases.append(Case(tuple(standing)))
    return cases
