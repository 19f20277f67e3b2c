"""What becomes of the regions, ports and claims of gadgets that are joined."""

from collections.abc import Collection, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map
from graphfit.models.gadgets.record import States
from graphfit.models.wording import listed

_RENAME = 'give each gadget its own names, with prefixed("left ") or the like'


class Part(NamedTuple):
    """A gadget that is being joined."""

    map: Map
    ports: Mapping[str, Mapping[Any, Any]]
    claims: Mapping[States, bool]


def require_agreement(parts: Sequence[Part]) -> None:
    """A name may recur only for the very same region or port, along which the parts are glued."""
    regions: dict[Any, Any] = {}
    ports: dict[Any, Any] = {}
    for part in parts:
        own = dict(zip(part.map.names, part.map.areas, strict=True))
        for noun, known, new in (("region", regions, own), ("port", ports, part.ports)):
            if clashes := [repr(n) for n, thing in new.items() if known.get(n, thing) != thing]:
                raise InputError(
                    f"two gadgets have different {noun}s named {listed(clashes)}; {_RENAME}"
                )
        if own == regions and part.ports.keys() <= ports.keys():
            raise InputError(
                f"a gadget is joined twice, with the regions {listed(list(map(repr, own)))}; "
                f"move the copy, and {_RENAME}"
            )
        regions |= own
        ports |= part.ports


def inherited_claims(
    parts: Sequence[Part], whole: Map, ports: Mapping[str, Collection[Any]]
) -> dict[States, bool]:
    """The claims that follow from those of the parts, about the ports that remain.

    More regions only add demands, so a case that is refuted in a part stays refuted. A case that
    fits in every part still fits only if the parts have nothing to do with each other.
    """
    shown = [part for part in parts if part.ports.keys() <= ports.keys()]
    are_apart = (
        len(shown) == len(parts)
        and sum(len(part.map) for part in parts) == len(whole)
        and sum(len(part.map.doors) for part in parts) == len(whole.doors)
    )
    if not are_apart and all(fits for part in shown for fits in part.claims.values()):
        return {}
    claims = {}
    for states in product(*ports.values()):
        chosen = dict(zip(ports, states, strict=True))
        own = {part.claims.get(tuple(chosen[port] for port in part.ports)) for part in shown}
        if False in own or (are_apart and None not in own):
            claims[states] = False not in own
    return claims
