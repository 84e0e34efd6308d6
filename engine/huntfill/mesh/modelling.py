"""The [modelling] table: the choices, common to all systems, that turn a building into a nonlinear mesh."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, model_validator

from huntfill.validated import Settings


class Modelling(Settings):
    """docs/files.md explains each setting and where its default comes from."""

    elastic_modulus_GPa: float = Field(default=210.0, ge=150, le=250)
    yield_stress: Literal["nominal", "expected"] | None = None  # nominal, unless sizing sets it
    beam_fy_MPa: float | None = Field(default=None, ge=80, le=1200)
    column_fy_MPa: float | None = Field(default=None, ge=80, le=1200)
    hardening: float = Field(default=0.003, ge=1e-4, le=0.2)
    transition_r0: float = Field(default=20.0, ge=5, le=50)
    transition_cr1: float = Field(default=0.925, ge=0, le=0.96)
    transition_cr2: float = Field(default=0.15, ge=0.01, le=2)
    isotropic_a1: float = Field(default=0.0005, ge=0, le=0.5)
    isotropic_a2: float = Field(default=0.01, gt=0, le=100)
    isotropic_a3: float = Field(default=0.0005, ge=0, le=0.5)
    isotropic_a4: float = Field(default=0.01, gt=0, le=100)

    web_fibres: int = Field(default=8, ge=2, le=64)
    flange_fibres: int = Field(default=4, ge=1, le=16)
    root_fillets: bool = False
    integration_points: int = Field(default=5, ge=3, le=10)
    frame_transformation: Literal["linear", "p-delta", "corotational"] = "p-delta"

    column_elements: int = Field(default=1, ge=1, le=16)
    column_bow: float = Field(default=0.001, ge=1e-4, le=0.02)
    column_length_factor: float = Field(default=1.0, ge=0.1, le=3)
    # A run that reaches one of these ends as a collapse. 0 switches it off.
    column_buckling_limit: float = Field(default=1.0, ge=0, le=10)
    column_interaction_limit: float = Field(default=0.0, ge=0, le=10)
    column_shortening_limit: float = Field(default=0.05, ge=0, le=0.5)
    tab_rotation_limit: float = Field(default=0.0, ge=0, le=0.5)

    member_mass: bool = True
    leaning_column: bool = True
    design_loads: bool = False
    damping_ratio: float = Field(default=0.02, ge=0, le=0.3)
    damping_modes: tuple[int, int] = (1, 3)
    damping_stiffness: Literal["committed", "initial"] = "committed"

    @property
    def breakable_damping_factor(self) -> float:
        """Of links and shear tabs. Damping on their initial stiffness would go on carrying force once they break."""
        return float(self.damping_stiffness == "committed")

    @model_validator(mode="after")
    def _modes_in_order(self) -> Modelling:
        if not 1 <= self.damping_modes[0] <= self.damping_modes[1] <= 6:
            raise ValueError("damping_modes must be two lateral modes from 1 to 6, the lower first")
        return self
