from fractions import Fraction

import pytest
import shapely

from graphfit import InputError, check, fit_map, two_handle_map


def largest_ratio(regions):
    boxes = (map(Fraction, shape.bounds) for shape in regions.values())
    return max(max(r := (x1 - x0) / (y1 - y0), 1 / r) for x0, y0, x1, y1 in boxes)


@pytest.mark.parametrize("ratio", [7, 1.5, 1.37, 1.1, 1.01, 1.001])
def test_eleven_fat_rectangles_have_no_fitting(ratio):
    regions = two_handle_map(ratio)
    result = fit_map(regions)
    assert largest_ratio(regions) <= Fraction(str(ratio))
    assert result.status == "infeasible" and len(result.conflict) == 11 and check(result)


@pytest.mark.parametrize("ratio", [1.5, 1.34, 1.25, 1.2, 1.15, 1.1])
def test_fat_tiles_fill_the_rectangle_around_them(ratio):
    regions = two_handle_map(ratio, tiled=True)
    assert largest_ratio(regions) <= Fraction(str(ratio))
    assert shapely.union_all(list(regions.values())).equals(shapely.box(*regions.bounds()))
    result = fit_map(regions, shrink=False)
    assert result.status == "infeasible" and result.problem.map == regions


@pytest.mark.parametrize(("ratio", "tiled"), [(1, False), (1.01, True), (float("nan"), False)])
def test_a_ratio_out_of_reach_is_refused(ratio, tiled):
    with pytest.raises(InputError, match="must be a number from"):
        two_handle_map(ratio, tiled=tiled)
