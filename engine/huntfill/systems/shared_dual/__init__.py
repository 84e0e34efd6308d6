"""Dual frames in one row of bays, whose braced bays and moment bays share columns."""

from huntfill.systems.registry import register
from huntfill.systems.shared_dual.keys import SharedDualFrame
from huntfill.systems.shared_dual.mesh import SharedDualMesher

register("shared-dual", SharedDualFrame, SharedDualMesher)
