"""The designs of the highway example in Section 7, built from the paper's stated inputs."""

import numpy as np

from ..designs import equidistant_design, grid_design
from ..model import Region
from . import printed

_SIDE = printed.GRID_SIDE
_TIME_STEP, _DISTANCE_STEP = printed.GRID_SPACING

RANDOM_PAIRS = np.column_stack([printed.RANDOM_TIMES, printed.RANDOM_LENGTHS])
GRID_REGION = Region(s=(0, (_SIDE - 1) * _TIME_STEP), t=(0, (_SIDE - 1) * _DISTANCE_STEP))
GRID = grid_design(_SIDE, _SIDE, GRID_REGION)
DIAGONAL = equidistant_design(_SIDE, GRID_REGION)
