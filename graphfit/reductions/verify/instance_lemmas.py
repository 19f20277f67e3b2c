"""The lemmas on connectors and clauses, for the very lengths that one map has.

Each gadget is cut from the map. Those that are translates of each other are decided once.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.models.wording import counted
from graphfit.reductions.construct.blueprint import Blueprint, Clause, Connector
from graphfit.reductions.construct.witness import chain_positions
from graphfit.reductions.gadgets.cases import Positions
from graphfit.reductions.gadgets.claims import Claim, Verification
from graphfit.reductions.gadgets.gadget import Gadget
from graphfit.reductions.verify.lemmas import chain_gadget, chain_names, side_of, wheel_states
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.pacing import OUT_OF_TIME


def verify_instance_lemmas(blueprint: Blueprint, run: Run) -> Verification:
    """Decide the lemma for each chain of connectors, and that no clause fits on false inputs."""
    return Verification((*_chain_claims(blueprint, run), *_clause_claims(blueprint, run)))


def _chain_claims(blueprint: Blueprint, run: Run) -> Iterator[Claim]:
    chains = {
        _shape(blueprint, chain_names(blueprint, wheel, chain)): (wheel, chain)
        for clause in blueprint.clauses
        for wheel, chain in clause.inputs
    }
    for done, (wheel, chain) in enumerate(chains.values()):
        gadget = chain_gadget(blueprint, wheel, chain)
        if run.deadline.expired:
            yield _undecided(gadget, counted(len(chains) - done, "further chain"))
            return
        run.report(f"this map's connectors: {done:,} of {len(chains):,} chains")
        guesses = []
        for true in (False, True):
            with suppress(InputError):  # Other dimensions can defeat the construction.
                guesses.append(chain_positions(blueprint, gadget.map, wheel, chain, true=true))
        yield from _claims(gadget, _lengths(blueprint, chain), run, guesses)


def _clause_claims(blueprint: Blueprint, run: Run) -> Iterator[Claim]:
    """After a false wheel the last connector's vertex is in its first square, so start there."""
    kinds: dict[Hashable, list[Clause]] = {}
    for clause in blueprint.clauses:
        names = [clause.name, *(link.name for link in _last_links(clause))]
        kinds.setdefault(_shape(blueprint, names), []).append(clause)
    for done, clauses in enumerate(kinds.values()):
        gadget, lengths = (
            _ends_gadget(blueprint, clauses[0]),
            _lengths(blueprint, _last_links(clauses[0])),
        )
        if run.deadline.expired:
            yield _undecided(gadget, counted(len(kinds) - done, "further clause"))
            return
        run.report(f"this map's clauses: {done:,} of {len(kinds):,} shapes")
        claims = _claims(gadget, lengths, run)
        if any(claim.fits for claim in claims):
            # With other dimensions, a false wheel may hold the vertex in less than that square.
            wholes = {_shape(blueprint, _names(blueprint, clause)): clause for clause in clauses}
            for clause in wholes.values():
                yield from _claims(_whole_gadget(blueprint, clause), lengths, run)
        else:
            yield from claims


def _ends_gadget(blueprint: Blueprint, clause: Clause) -> Gadget:
    links = _last_links(clause)
    boxes = _boxes(blueprint, [clause.name, *(link.name for link in links)])
    states = {link.name: {"start": {link.name: link.start}} for link in links}
    return Gadget(boxes, states, fits=False, name=f"clause {side_of(links[0])}")


def _whole_gadget(blueprint: Blueprint, clause: Clause) -> Gadget:
    states = {w.name: {False: wheel_states(blueprint, w)[False]} for w, _ in clause.inputs}
    boxes, side = _boxes(blueprint, _names(blueprint, clause)), side_of(_last_links(clause)[0])
    return Gadget(boxes, states, fits=False, name=f"clause {side}")


def _claims(
    gadget: Gadget, lengths: str, run: Run, guesses: Sequence[Positions] = ()
) -> list[Claim]:
    claims = gadget.verify_trying(guesses, Run(run.deadline)).claims
    return [replace(claim, case=f"{lengths}, {claim.case}") for claim in claims]


def _undecided(gadget: Gadget, case: str) -> Claim:
    result = outcomes.undecided(FitProblem.of_dual(gadget.map), OUT_OF_TIME, "sat")
    return Claim(gadget.name, f"the lemma for {case} of this map", False, (result,))


def _last_links(clause: Clause) -> list[Connector]:
    return [chain[-1] for _, chain in clause.inputs]


def _names(blueprint: Blueprint, clause: Clause) -> list[str]:
    chains = (chain_names(blueprint, wheel, chain) for wheel, chain in clause.inputs)
    return [clause.name, *(name for chain in chains for name in chain)]


def _boxes(blueprint: Blueprint, names: Iterable[str]) -> dict[str, Rectangle]:
    return {name: blueprint.rectangles[name] for name in names}


def _shape(blueprint: Blueprint, names: Sequence[str]) -> Hashable:
    """The rectangles, up to a translation."""
    x, y, _, _ = blueprint.rectangles[names[0]]
    boxes = _boxes(blueprint, names).values()
    return tuple((x0 - x, y0 - y, x1 - x, y1 - y) for x0, y0, x1, y1 in boxes)


def _lengths(blueprint: Blueprint, links: Sequence[Connector]) -> str:
    boxes = _boxes(blueprint, (link.name for link in links)).values()
    sizes = " and ".join(f"{max(x1 - x0, y1 - y0):.0f}" for x0, y0, x1, y1 in boxes)
    return f"at length {sizes}"
