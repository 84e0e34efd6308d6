"""The keys that hinges and panel zones add to a model file."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, NamedTuple

from pydantic import Field, model_validator

from huntfill.laws.imk import Backbone
from huntfill.members.hinge_regressions import HollowRule, MemberHinge
from huntfill.members.roles import BEAM, COLUMN
from huntfill.mesh.modelling import Modelling
from huntfill.validated import Settings

_ENDLESS_RAD = 1e6


class HingeFactors(NamedTuple):
    """The keys of [modelling] that scale the hinges of one role."""

    theta_p: str
    theta_pc: str
    life: str
    my: str


HINGE_FACTORS = {
    "beam": HingeFactors("beam_theta_p_factor", "beam_theta_pc_factor", "beam_lambda_factor", "beam_my_factor"),
    "column": HingeFactors(
        "column_theta_p_factor", "column_theta_pc_factor", "column_lambda_factor", "column_my_factor"
    ),
}
HINGED_BEAM = replace(BEAM, settings=(*BEAM.settings, *HINGE_FACTORS["beam"], "beam_inertia_factor"))
HINGED_COLUMN = replace(COLUMN, settings=(*COLUMN.settings, *HINGE_FACTORS["column"]))


class HingeModelling(Modelling):
    panel_zone: Literal["scissors", "none"] = "scissors"
    panel_hardening: float = Field(default=0.03, ge=1e-4, le=0.05)
    panel_damping_factor: float = Field(default=1.0, ge=0, le=1)
    hinge_damping_factor: float = Field(default=0.0, ge=0, le=1)
    beam_hinge_offset_m: float | None = Field(default=None, ge=0, le=3)
    beam_inertia_factor: float | None = Field(default=None, ge=0.3, le=4)
    beam_unbraced_m: float | None = Field(default=None, ge=0.3, le=30)
    hollow_column_rule: HollowRule = "hartloper"
    hinge_rotation_limit: float = Field(default=0.0, ge=0, le=1)  # ends a run as a collapse; 0 is none

    beam_my_factor: float = Field(default=1.0, ge=0.3, le=3)
    beam_theta_p_factor: float = Field(default=1.0, ge=0.05, le=20)
    beam_theta_pc_factor: float = Field(default=1.0, ge=0.05, le=20)
    beam_lambda_factor: float = Field(default=1.0, ge=0.05, le=1000)
    column_my_factor: float = Field(default=1.0, ge=0.3, le=3)
    column_theta_p_factor: float = Field(default=1.0, ge=0.05, le=20)
    column_theta_pc_factor: float = Field(default=1.0, ge=0.05, le=20)
    column_lambda_factor: float = Field(default=1.0, ge=0.05, le=1000)

    def scaled(self, role: str, hinge: MemberHinge) -> MemberHinge:
        theta_p, theta_pc, life, my = map(self.value, HINGE_FACTORS[role])

        def side(one: Backbone) -> Backbone:
            return replace(one, my=one.my * my, theta_p=one.theta_p * theta_p, theta_pc=one.theta_pc * theta_pc)

        strength, falling, unloading = (one * life for one in hinge.lambdas)
        return MemberHinge(side(hinge.positive), side(hinge.negative), (strength, falling, unloading), hinge.outside)


class GivenHinge(Settings):
    """A [hinge.NAME] table: a spring's own values."""

    my_kNm: float = Field(ge=1, le=100_000)
    theta_p: float = Field(ge=1e-4, le=0.5)
    theta_pc: float = Field(ge=1e-3, le=2)
    theta_u: float = Field(default=0.2, ge=0.005, le=1)
    cap_ratio: float = Field(default=1.1, ge=1, le=2)
    residual_ratio: float = Field(default=0.4, ge=0, le=0.95)
    lambda_rad: float = Field(ge=0, le=_ENDLESS_RAD)
    stiffness_kNm_rad: float | None = Field(default=None, ge=1e3, le=1e10)

    def as_hinge(self) -> MemberHinge:
        side = Backbone(self.my_kNm, self.theta_p, self.theta_pc, self.theta_u, self.cap_ratio, self.residual_ratio)
        return MemberHinge(side, side, (self.lambda_rad or _ENDLESS_RAD,) * 3)  # 0 is OpenSees's way to say "none"


class GivenPanel(Settings):
    """A [panel.NAME] table: its shear times the beam's depth, at 1, 4 and 100 times the shear strain at yield."""

    gamma_y: float = Field(ge=1e-4, le=0.02)
    moments_kNm: tuple[float, float, float]

    @model_validator(mode="after")
    def _softens(self) -> GivenPanel:
        first, second, third = self.moments_kNm
        if not first >= (second - first) / 3 >= (third - second) / 96 > 0:
            raise ValueError("moments_kNm must rise, and each branch must be less steep than the one before")
        return self
