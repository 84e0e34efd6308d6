"""Inside huntfill, units are kN, m, t and s; accelerations are in g and drifts are ratios."""

import numpy as np
from numpy.typing import NDArray

G = 9.80665  # m/s2

Array = NDArray[np.float64]
