"""EN 1993-1-1:2005 (Eurocode 3). Forces in kN, lengths in m, stresses in kN/m2."""

from __future__ import annotations

import math
from typing import Literal

E = 210e6
G = E / 2.6

BucklingCurve = Literal["a0", "a", "b", "c", "d"]
_IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # Table 6.1


def epsilon(fy: float) -> float:
    return math.sqrt(235e3 / fy)


def yield_strength(nominal: float, thickness: float) -> float:
    """Table 3.1: plates thicker than 40 mm are weaker."""
    if thickness <= 0.040 + 1e-9:
        return nominal
    return nominal - (30e3 if nominal >= 420e3 else 20e3)


def _class_of(slenderness: float, limits: tuple[float, float, float]) -> int:
    return 1 + sum(slenderness > limit for limit in limits)


def internal_part_class(c_over_t: float, fy: float, alpha: float = 1.0, psi: float = 1.0) -> int:
    """Table 5.2, sheet 1. Alpha is the compressed share when plastic, psi the elastic stress ratio."""
    plastic = (396 / (13 * alpha - 1), 456 / (13 * alpha - 1)) if alpha > 0.5 else (36 / alpha, 41.5 / alpha)
    elastic = 42 / (0.67 + 0.33 * psi) if psi > -1 else 62 * (1 - psi) * math.sqrt(-psi)
    return _class_of(c_over_t / epsilon(fy), (*plastic, max(elastic, plastic[1])))


def outstand_class(c_over_t: float, fy: float) -> int:
    """Table 5.2, sheet 2, in compression."""
    return _class_of(c_over_t / epsilon(fy), (9, 10, 14))


def tube_class(d_over_t: float, fy: float) -> int:
    """Table 5.2, sheet 3."""
    return _class_of(d_over_t / epsilon(fy) ** 2, (50, 70, 90))


def sway_imperfection(h: float, m: int) -> float:
    """Phi of a structure h high with m columns in a row: 5.3.2, (5.5)."""
    alpha_h = min(max(2 / math.sqrt(h), 2 / 3), 1.0)
    return alpha_h * math.sqrt(0.5 * (1 + 1 / m)) / 200


def alpha_cr(H: float, V: float, h: float, delta: float) -> float:
    """Of one storey that drifts delta under the shear H and the gravity load V: 5.2.1, (5.2)."""
    return H / V * h / delta


def slenderness(L_cr: float, i: float, fy: float) -> float:
    """Lambda bar: 6.3.1.3, (6.50)."""
    return L_cr / i / (math.pi * math.sqrt(E / fy))


def chi(lambda_bar: float, curve: BucklingCurve) -> float:
    """Reduction for buckling: 6.3.1.2, (6.49); for lateral-torsional buckling 6.3.2.2, (6.56)."""
    Phi = 0.5 * (1 + _IMPERFECTION[curve] * (lambda_bar - 0.2) + lambda_bar**2)
    return min(1 / (Phi + math.sqrt(Phi**2 - lambda_bar**2)), 1.0)


def rolled_curves(h: float, b: float, tf: float) -> tuple[BucklingCurve, BucklingCurve]:
    """About y and z: Table 6.2, for S235 to S420, and on the safe side for S460."""
    if tf > 0.100:
        return "d", "d"
    return ("a", "b") if h / b > 1.2 + 1e-9 and tf <= 0.040 + 1e-9 else ("b", "c")


def welded_curves(tf: float) -> tuple[BucklingCurve, BucklingCurve]:
    """Of an I section, about y and z: Table 6.2."""
    return ("b", "c") if tf <= 0.040 + 1e-9 else ("c", "d")


def V_pl(A_v: float, fy: float) -> float:
    """6.2.6, (6.18), before the partial factor."""
    return A_v * fy / math.sqrt(3)


def M_N_ratio(n: float, a: float, about_weak_axis_of_I: bool = False) -> float:
    """M_N,Rd / M_pl,Rd for n = N / N_pl and the web's share a of the area: 6.2.9.1, (6.36) to (6.39)."""
    a = min(a, 0.5)
    if about_weak_axis_of_I:
        return max(1 - (max(n - a, 0.0) / (1 - a)) ** 2, 0.0)
    return min(max((1 - n) / (1 - 0.5 * a), 0.0), 1.0)


def M_cr(C1: float, L: float, I_z: float, I_t: float, I_w: float) -> float:
    """Elastic critical moment of a doubly symmetric section between forks, loaded at its shear centre."""
    euler = math.pi**2 * E * I_z / L**2
    return C1 * euler * math.sqrt(I_w / I_z + G * I_t / euler)


def C1(psi: float) -> float:
    """For a linear moment with the end ratio psi: 1 / kc^2, with kc of Table 6.6."""
    return (1.33 - 0.33 * psi) ** 2


def C_m(psi: float) -> float:
    """For a linear moment: Table B.3."""
    return max(0.6 + 0.4 * psi, 0.4)


def k_yy(C_my: float, lambda_y: float, n_y: float, plastic: bool = True) -> float:
    """Table B.1; n_y = N / (chi_y N_Rk / gamma_M1). It is also k_zz of a hollow or class 3 section."""
    return C_my * (1 + (min(lambda_y - 0.2, 0.8) if plastic else 0.6 * min(lambda_y, 1.0)) * n_y)


def k_zz_of_I(C_mz: float, lambda_z: float, n_z: float) -> float:
    """Table B.1, classes 1 and 2."""
    return C_mz * (1 + min(2 * lambda_z - 0.6, 1.4) * n_z)


def k_zy(k_yy: float, plastic: bool = True) -> float:
    """Table B.1: for members that do not twist."""
    return (0.6 if plastic else 0.8) * k_yy


def k_zy_twisting(C_mLT: float, lambda_z: float, n_z: float, plastic: bool = True) -> float:
    """Table B.2."""
    k = 1 - (0.1 if plastic else 0.05) * min(lambda_z, 1.0) * n_z / (C_mLT - 0.25)
    return min(0.6 + lambda_z, k) if plastic and lambda_z < 0.4 else k
