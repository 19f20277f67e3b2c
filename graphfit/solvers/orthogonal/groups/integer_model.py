"""The fewest bends for one embedding with frames, where flows leave a gap."""

from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines import cpsat
from graphfit.solvers.orthogonal.groups.network import FramedNetwork
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution
from graphfit.solvers.orthogonal.shape.integer_model import BendModel, Outcome


def solve_framed_model(
    network: FramedNetwork, known: Solution | None, run: Run, work: float
) -> Solution | None:
    """A solution with fewer bends, if one is found before the work or the time is spent."""
    framed, cap = network.framed, network.rules.max_bends
    # The usual model would hold frames to the cap as well.
    uncapped = BendNetwork(framed, network.rules._replace(max_bends=None))
    uncapped.may_lean = network.may_lean
    try:
        model = BendModel(uncapped, Outcome(known, 0), run)
    except OutOfTimeError:
        return known
    for dart in range(framed.edge_darts, len(network.tail), 2):
        model.model.add(model.turns[dart] == 0)
    for chain in () if cap is None else framed.chains[: -framed.frames]:
        model.model.add(sum(model.turns[chain[0] : chain[-1] + 2]) <= network.dart_cap)
    answer = cpsat.solve(model.model, run, work=work, linearization_level=2)
    if not answer.values:
        return known
    found = model.solution(answer.values)
    return found if known is None or found.bends < known.bends else known
