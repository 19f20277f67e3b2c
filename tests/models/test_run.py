import pytest

from graphfit import InputError
from graphfit.models.run import Deadline


def test_time_that_one_stage_is_excused_counts_for_no_deadline_of_its_solve():
    whole, other = Deadline(0), Deadline(0)
    stages = [whole.share(0.5), whole.shifted(-5), whole.after(0), Deadline.of(whole)]
    stages[0].after(None).excuse(1000)
    assert not any(deadline.expired for deadline in (whole, *stages)) and other.expired


def test_a_deadline_that_is_passed_on_gives_no_new_time():
    assert Deadline.of(Deadline(0)).expired and not Deadline.of(None).expired
    with pytest.raises(InputError, match="number of seconds"):
        Deadline.of(-1)
