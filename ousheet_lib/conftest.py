"""Names that every docstring example may use without importing them."""

from typing import Any

import matplotlib
import numpy as np
import pytest

import ousheet_lib

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _example_names(doctest_namespace: dict[str, Any]) -> None:
    doctest_namespace.update(np=np, ou=ousheet_lib)
