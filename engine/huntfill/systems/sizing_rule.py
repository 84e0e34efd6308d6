"""Whether drift, and not strength, is what a frame was sized for."""

from __future__ import annotations

from huntfill.building.building import Building
from huntfill.codes.rules import STIFFNESS_RULES, STRENGTH_RULES
from huntfill.design.checking import with_checked_corners
from huntfill.errors import InputError
from huntfill.systems.registry import designer_of

_AT_ITS_LIMIT = 0.9
_CLEARLY = 1.5  # times the ratio of the dissipative members' resistance


def is_sized_by_drift(building: Building) -> bool | None:
    """None where there are no design rules for the frame."""
    try:
        designer = designer_of(building)
        designer.require_rules(building.name)
        checks = designer.analysed(with_checked_corners(building)).checks
    except InputError:
        return None
    stiffness, strength = (
        max((one.ratio for one in checks if one.kind in rules), default=0.0)
        for rules in (STIFFNESS_RULES, STRENGTH_RULES)
    )
    return stiffness >= max(_AT_ITS_LIMIT, _CLEARLY * strength)
