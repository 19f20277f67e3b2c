"""What the lines of one batch of text have in common."""

from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties

from graphfit.geometry.contacts import Floats
from graphfit.plot.base import fonts
from graphfit.plot.base.text_runs import Align

# Matplotlib raises any smaller size of font to this one, in points.
SMALLEST_FONT = 1


class TextStyle(NamedTuple):
    """``size`` is in points. That of ``font`` is the same, but at least ``SMALLEST_FONT``."""

    font: FontProperties
    size: float
    colour: str
    align: Align

    @property
    def before(self) -> float:
        """The share of a line that lies before its anchor."""
        return {"left": 0.0, "center": 0.5, "right": 1.0}[self.align]

    def widths(self, lines: list[str]) -> Floats:
        """How wide each line is in ems, without kerning."""
        return np.array(fonts.widths(lines, bold=self.font.get_weight() == "bold"))
