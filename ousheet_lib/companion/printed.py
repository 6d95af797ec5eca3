"""Every number that the paper prints, in one place.

Results are kept as text, so that their printed precision survives. The book compares with them
and computes from them only where it says that an input was inferred. Inputs are plain numbers.
"""

from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

from ..model import Region, Sheet


class Printed(str):
    """A result exactly as the paper prints it.

    >>> Printed("2.13").verdict(2.137787), Printed("1.965").verdict(1.964538)
    ('holds as cut', 'holds as rounded')
    >>> Printed("2.13").verdict(2.141)
    'differs'
    """

    def __repr__(self) -> str:
        return str(self)

    @property
    def unit(self) -> float:
        """One unit in the last printed place."""
        return 10.0 ** -len(self.partition(".")[2])

    def verdict(self, computed: float) -> str:
        """Say whether a computed value, rounded or cut to the printed places, is this number."""
        printed, value = Decimal(self), Decimal(str(float(computed)))
        if value == printed:
            return "holds"
        if value.quantize(printed) == printed:
            return "holds as rounded"
        if value.quantize(printed, rounding=ROUND_DOWN) == printed:
            return "holds as cut"
        return "differs"


class TableRow(NamedTuple):
    """One row of Table 1 or Table 2."""

    sheet: Sheet
    information: Printed
    maximum: Printed
    efficiency: Printed


def _row(alpha: float, beta: float, *results: str) -> TableRow:
    return TableRow(Sheet(alpha, beta), *map(Printed, results))


# Section 3
TABLE_1 = (
    _row(1, 1, "1.481565", "1.481695", "0.99"),
    _row(1, 10, "4.97261", "5.081253", "0.978"),
    _row(10, 1, "2.212449", "2.212854", "0.999"),
)

# Section 4: four points in the unit square, with alpha = beta = 1
CORNERS_INFORMATION = Printed("2.13")
CORNERS_LAMBDA = Printed("2")
CORNERS_MAXIMUM = Printed("1.965")
CORNERS_EFFICIENCY = Printed("0.919")

# Section 6: the panels of Figure 3
FIGURE_3_POINTS = 5
FIGURE_3_SHEETS = {"a": Sheet(0.5, 0.8), "b": Sheet(1, 1), "c": Sheet(2.5, 1.5), "d": Sheet(3, 3)}

# Section 7: the highway survey, with alpha = beta = 1. Time is s and distance is t.
HIGHWAY_REGION = Region(s=(0, 4), t=(0, 3.2))
HIGHWAY_SHAPE = (4, 16)
HIGHWAY_POINTS = Printed("64")
HIGHWAY_LAMBDA = Printed("7.2")
HIGHWAY_MAXIMUM = Printed("4.596")

# Section 7: sixteen random pairs
# fmt: off
RANDOM_TIMES = (1.35, 3.66, 1.86, 0.996, 0.89, 1.56, 3.37, 2.189,
                0.5157, 2.58, 0.058, 0.32, 0.58, 1.4, 0.36, 1.82)
RANDOM_LENGTHS = (0.64, 0.37, 1.2, 0.91, 1.34, 2.82, 2.56, 2.44,
                  0.257, 2.568, 2.223, 0.66, 2.298, 2.814, 2.75, 1.61)
# fmt: on
RANDOM_INFORMATION = Printed("5.2")
RANDOM_BENCHMARK_POINTS = Printed("64")
RANDOM_BENCHMARK_LAMBDA = Printed("5.12")
RANDOM_BENCHMARK = Printed("3.558592")
RANDOM_EFFICIENCY = Printed("0.6843446")

# Section 7: the regular grid
GRID_SIDE = 16
GRID_SPACING = (0.25, 0.2)
GRID_LAST_TIME = Printed("3.75")
GRID_POINTS = Printed("256")
GRID_EFFICIENCY_IN_TEXT = Printed("0.8275795")
TABLE_2 = (
    _row(1, 1, "4.319177", "4.374803", "0.987285"),
    _row(1, 10, "13.13952", "17.85041", "0.7360907"),
    _row(10, 1, "14.1108", "21.20754", "0.6653671"),
)
