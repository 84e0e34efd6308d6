"""Inside huntfill, units are kN, m, t and s; accelerations are in g and drifts are ratios."""

import numpy as np
from numpy.typing import NDArray

G = 9.80665  # m/s2
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
KILONEWTONS = {"kN": 1.0, "N": 1e-3, "MN": 1e3, "kip": 4.4482216152605, "lbf": 4.4482216152605e-3, "tf": G}

Array = NDArray[np.float64]
