"""The rules that a design is checked against. Programs branch on these, and never on a rule's wording."""

from __future__ import annotations

from enum import StrEnum


class Rule(StrEnum):
    # The frame and its storeys
    LATERAL_FORCE_PERIOD = "period for lateral forces"
    DAMAGE_LIMITATION = "damage limitation"
    THETA = "theta"
    ALPHA_CR = "alpha_cr"
    # Dissipative members
    OMEGA_SPREAD = "spread of Omega"
    DIAGONAL_BALANCE = "balance of diagonals"
    MOST_SLENDERNESS = "slenderness, upper limit"
    LEAST_SLENDERNESS = "slenderness, lower limit"
    BRACE_RESISTANCE = "brace resistance"
    BRACE_BUCKLING = "brace buckling"
    BEAM_RESISTANCE = "beam resistance"
    LINK_RESISTANCE = "link resistance"
    LINK_ROTATION = "link rotation"
    DEVICE_RESISTANCE = "device resistance"
    DEVICE_DEFORMATION = "device deformation"
    CORE_STRAIN = "core strain"
    # Joints
    STRONG_COLUMN = "strong column, weak beam"
    PANEL_SHEAR = "panel shear"
    PANEL_BUCKLING = "panel buckling"
    # Any member
    SECTION_CLASS = "section class"
    AXIAL_FORCE = "axial force"
    BENDING = "bending with axial force"
    SHEAR = "shear"
    LATERAL_TORSIONAL_BUCKLING = "lateral-torsional buckling"
    BUCKLING_IN_PLANE = "buckling in plane"
    BUCKLING_OUT_OF_PLANE = "buckling out of plane"


STRENGTH_RULES = (
    Rule.BRACE_RESISTANCE,
    Rule.BRACE_BUCKLING,
    Rule.BEAM_RESISTANCE,
    Rule.LINK_RESISTANCE,
    Rule.DEVICE_RESISTANCE,
)
STIFFNESS_RULES = (
    Rule.DAMAGE_LIMITATION,
    Rule.THETA,
    Rule.ALPHA_CR,
    Rule.LINK_ROTATION,
    Rule.LATERAL_FORCE_PERIOD,
    Rule.DEVICE_DEFORMATION,
    Rule.CORE_STRAIN,
)
