"""What is known about a clustered graph on a map before any drawing is tried."""

from dataclasses import dataclass

_ANSWERS = {True: "yes", False: "no", None: "not decided"}


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """The necessary conditions for a fitting, and the sufficient ones of Alam et al.

    Attributes
    ----------
    planar
        The graph is planar.
    c_planar
        It has a planar drawing in which each cluster has a disc to itself. None if some cluster
        is not connected and nothing else settles it.
    compatible
        The regions of each edge have a common border.
    door_order
        It has such a drawing with the doors in the map's order around every region.
    theorems
        For ``"lemma 3"``, ``"lemma 4"`` and ``"theorem 3"``: None if the conditions hold, and
        otherwise what breaks them.

    Examples
    --------
    >>> from graphfit import diagnose, wheel_map
    >>> diagnosis = diagnose(wheel_map())
    >>> diagnosis.planar, diagnosis.compatible
    (True, True)
    """

    planar: bool
    c_planar: bool | None
    compatible: bool
    door_order: bool | None
    theorems: dict[str, str | None]

    def __repr__(self) -> str:
        facts = {
            "planar": self.planar,
            "c-planar": self.c_planar,
            "compatible with the map": self.compatible,
            "embeddable in the map's order of doors": self.door_order,
        }
        lines = [f"{name}: {_ANSWERS[value]}" for name, value in facts.items()]
        lines += [
            f"{name}: {'applies' if fault is None else f'does not apply, as {fault}'}"
            for name, fault in self.theorems.items()
        ]
        return "\n".join(lines)
