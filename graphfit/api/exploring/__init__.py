"""``explore``: the interactive page in a notebook, with the solver behind it.

``widget`` passes the script's requests to ``pinning``, which solves again for the new pins,
starting from the last fitting. The checked answer goes back as a new scene. ``explore`` imports the
widget only when it is called, since that needs the extra ``notebook``.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from graphfit.errors import InputError
from graphfit.models.result import Result

if TYPE_CHECKING:
    from graphfit.api.exploring.widget import Explorer
    from graphfit.reductions.construct.switches import Switches


def explore(result: Result, switches: "Switches | None" = None, **options: Any) -> "Explorer":
    """The widget for a result. ``switches`` are given for the map of a formula."""
    require_widgets("explore", ', and save("page.html") writes a page that needs neither')
    from graphfit.api.exploring.widget import Explorer

    return Explorer(result, switches, **options)


def require_widgets(function: str, other_way: str = "") -> None:
    """Refuse to go on without the extra ``notebook``."""
    if find_spec("anywidget") is None:
        raise InputError(
            f"{function} needs the extra notebook; pip install anywidget provides it{other_way}"
        )
