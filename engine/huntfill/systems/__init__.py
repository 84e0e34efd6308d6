"""The lateral systems, a package each, and what turns any of them into a mesh."""

from huntfill.building.building import SYSTEMS, Building
from huntfill.systems import concentric, device, dual, eccentric, moment, shared_dual  # noqa: F401  each registers
from huntfill.systems.registry import register

__all__ = ["SYSTEMS", "Building", "register"]
