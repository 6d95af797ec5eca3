import numpy as np
import pytest
from numpy.testing import assert_allclose

import ousheet_lib as ou
from ousheet_lib.companion import thermal


@pytest.mark.parametrize("cell_size", [1, 0.5])
def test_all_ten_reference_values(cell_size):
    field = thermal.solve_bridge(cell_size=cell_size)
    reference = np.array(list(thermal.REFERENCE_POINTS.values()))
    assert_allclose(field.temperature_at(reference[:, :2]), reference[:, 2], atol=thermal.TOLERANCE)
    assert field.heat_flow == pytest.approx(thermal.REFERENCE_HEAT_FLOW, abs=thermal.TOLERANCE)


def test_sensors_lie_on_their_isotherm_and_fall():
    field = thermal.solve_bridge()
    sensors = field.points_on_isotherm(12, n=24, reach=90)
    assert_allclose(field.temperature_at(sensors), 12, atol=1e-6)
    assert_allclose(sensors[[0, -1], 0], [0, 90], atol=1e-9)
    assert ou.is_monotonic(sensors * [1, -1])
