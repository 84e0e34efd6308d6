"""Grades of steel, and their yield stresses."""

from __future__ import annotations

from huntfill.us_units import KSI_MPA

# 1.45, 1.35, 1.25, 1.25 and 1.2 times the nominal ones: the second generation of EN 1998
EUROPEAN_EXPECTED_FY_MPA = {"S235": 341.0, "S275": 371.0, "S355": 444.0, "S420": 525.0, "S460": 552.0}
# Fy (ksi), and Ry of AISC 341. A36 is that of shapes.
_AMERICAN = {
    "A36": (36, 1.5), "A572-50": (50, 1.1), "A992": (50, 1.1), "A1085": (50, 1.25),
    "A500B": (46, 1.4), "A500B-round": (42, 1.4), "A500C": (50, 1.3), "A500C-round": (46, 1.3),
}  # fmt: skip
NOMINAL_FY_MPA = {"S235": 235.0, "S275": 275.0, "S355": 355.0, "S420": 420.0, "S460": 460.0}
NOMINAL_FY_MPA |= {grade: round(fy * KSI_MPA, 6) for grade, (fy, _) in _AMERICAN.items()}
EXPECTED_FY_MPA = EUROPEAN_EXPECTED_FY_MPA | {g: round(ry * fy * KSI_MPA, 6) for g, (fy, ry) in _AMERICAN.items()}
OF_ROUND_TUBES = {"A500B": "A500B-round", "A500C": "A500C-round"}
WITH_FULL_WALL = "A1085"  # its walls are held to a close tolerance
