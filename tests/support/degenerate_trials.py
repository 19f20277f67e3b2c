"""All that a user may do with a degenerate case, and the test of its verdict."""

import warnings

from degenerate_maps import degenerate_case
from grid_oracle import NEVER, GridOracle, TooManyStepsError

import graphfit

TIME_LIMIT = 2
PICTURES = ("svg", "html", "png", "tex", "geojson")
"""The last two need a drawing."""
BAD_INPUT = "not strictly inside", "outside its region", "pinned at the same point", "only touches"


def trial(seed, folder):
    """Solve, explain, draw, save and check a case; then search for a drawing against its claim.

    Returns the status, and what became of the claim. Any fault raises.
    """
    regions, graph, options, grid = degenerate_case(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", graphfit.InputNote)
        warnings.simplefilter("error", RuntimeWarning)
        try:
            result = graphfit.fit_map(regions, graph, **options, time_limit=TIME_LIMIT)
        except graphfit.InputError as error:
            assert any(cause in str(error) for cause in BAD_INPUT), error
            return "refused", "no claim"
        result.save(folder / "result.json")
        loaded = graphfit.load(folder / "result.json")
        report = graphfit.check(loaded)
        assert report and report.bound_verified is not False, report
        assert "minimal" not in str(report)
        shown = loaded if seed % 7 < 2 else result
        steps = graphfit.proof_steps(shown)
        assert bool(steps) == (result.status == "infeasible")
        assert not steps or steps[-1].kind == "conclusion"
        shown.save(folder / f"picture.{PICTURES[seed % 5 if result.drawing else seed % 3]}")
    limit = NEVER if result.status == "infeasible" else result.bound
    if not limit:
        return result.status, "no claim"
    try:
        better = GridOracle(result.problem, grid).cheaper_than(limit)
    except TooManyStepsError:
        return result.status, "search given up"
    assert better is None, f"{result} is false: {better.drawing.edges}"
    return result.status, "held"
