"""The [design] table of a model file."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from huntfill.mesh.sections import Corners
from huntfill.validated import Settings

MAX_STOREYS = 200
Fixity = Literal["fixed", "pinned"]


class DesignRules(Settings):
    """The linear model and the nationally determined values of `check` and `design`."""

    method: Literal["response-spectrum", "lateral-force"] = "response-spectrum"
    combination: Literal["srss", "cqc"] = "srss"
    compressed_braces: Literal["removed", "half-area"] = "removed"
    displacement_cap: bool = True
    plan_position: float | None = Field(default=None, ge=0, le=1)
    gravity_factor: float = Field(default=1.75, ge=0, le=3)
    hollow_sections: Literal["rounded", "sharp"] = "rounded"
    base: Fixity | None = None
    beam_load_kN_m: float | None = Field(default=None, ge=0, le=500)
    column_load_kN: float | None = Field(default=None, ge=0, le=20_000)
    beam_restraint_m: float = Field(default=0.0, ge=0, le=30)
    brace_buckling_ratio: float | None = Field(default=None, ge=0.2, le=1)
    hollow_finish: Literal["hot", "cold"] = "hot"
    drift_limit: float = Field(default=0.0075, ge=0.001, le=0.03)
    damage_reduction: float | None = Field(default=None, ge=0.1, le=1)
    theta_limit: float = Field(default=0.2, ge=0.1, le=0.3)
    spectrum_floor: float = Field(default=0.2, ge=0, le=1)
    omega_spread: float = Field(default=1.25, ge=1, le=10)
    gamma_ov: float = Field(default=1.25, ge=1, le=2)
    gamma_pb: float = Field(default=0.3, ge=0, le=1)
    gamma_m0: float = Field(default=1.0, ge=1, le=1.5)
    gamma_m1: float = Field(default=1.0, ge=1, le=1.5)
    gamma_device: float = Field(default=1.1, ge=1, le=2)
    deformation_factor: float = Field(default=2.0, ge=1, le=5)
    brb_omega: float = Field(default=1.45, ge=1, le=3)
    brb_beta: float = Field(default=1.3, ge=1, le=2)
    brb_design_strain: float = Field(default=0.025, ge=0.005, le=0.1)
    amplify_base_moment: bool = False
    moment_frame_share: float = Field(default=0.0, ge=0, le=1)
    column_group_storeys: int = Field(default=2, ge=1, le=MAX_STOREYS)
    detailing: bool = True
    model_as_checked: bool = True
    keep_link_lengths: bool = True
    base_shear: Literal["spectrum", "checked"] | None = None  # by the spectrum, unless sizing sets it
    base_shear_kN: float | None = Field(default=None, gt=0, le=1e7)

    @property
    def corners(self) -> Corners:
        return "sharp" if self.hollow_sections == "sharp" else self.hollow_finish
