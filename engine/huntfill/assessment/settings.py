"""The [assessment] table of a study. Changing it never needs a new analysis."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from huntfill.assessment.fragility import Estimator
from huntfill.hazard.curve import Measure
from huntfill.standards import eak, fema356, p695
from huntfill.standards.fema356 import DriftLevels
from huntfill.validated import Settings

YieldDrift = Literal["p695", "peak"]
Scaling = Literal["per-record", "p695"]
_Drift = Annotated[float, Field(gt=0, le=0.5)]

STATIC_SETTINGS = ("yield_drift", "performance_level", "framing_type", "c0_table", "eak_ground")
_ASSUMED_DRIFTS = fema356.BRACED_FRAME_DRIFTS.noting("assumed")


class AssessmentSettings(Settings):
    measure: Measure = "sa"
    collapse_at_drift: float | None = Field(default=None, ge=0.005, le=0.5)
    avg_sa_periods_s: tuple[Annotated[float, Field(gt=0)], Annotated[float, Field(le=20)]] | None = None
    mce: Literal["ec8", "category", "table"] = "ec8"
    mce_table: tuple[tuple[Annotated[float, Field(ge=0)], Annotated[float, Field(gt=0, le=20)]], ...] = ()
    category: p695.Category | None = None
    record_set: p695.RecordSet | None = None
    yield_drift: YieldDrift = "p695"
    beta: Literal["ratings", "measured"] = "ratings"
    beta_total: float | None = Field(default=None, gt=0, le=2)
    ratings: Annotated[str, BeforeValidator(lambda text: str(text).upper()), Field(pattern="^[A-D]{3}$")] = "BBB"
    estimator: Estimator = "counted"
    beta_u: float = Field(default=0.2, ge=0, le=1)
    probability: float = Field(default=0.1, gt=0, lt=0.5)
    target_probability_50y: float = Field(default=0.02, gt=0, lt=1)
    life_safety: bool = True
    life_safety_probability_50y: float = Field(default=0.1, gt=0, lt=1)
    confidence: float = Field(default=0.9, ge=0.5, lt=1)
    risk_with_ssf: bool = False
    drift_limits: tuple[_Drift, ...] | None = None
    limits: dict[str, tuple[Annotated[float, Field(gt=0)], ...]] = Field(default_factory=dict)
    p695_3d_factor: bool = False
    performance_level: fema356.Level = "life-safety"
    level_drifts: tuple[_Drift, _Drift, _Drift] | None = None
    framing_type: Literal[1, 2] = 1
    c0_table: fema356.BuildingKind | None = None
    eak_ground: eak.Ground | None = None
    interval: float = Field(default=0.9, ge=0.5, lt=1)
    resamples: int = Field(default=1000, ge=0, le=20_000)
    seed: int = Field(default=0, ge=0)

    def drift_below(self, cap: float) -> float | None:
        """The drift that counts as collapse, where runs go on beyond it to this cap."""
        return self.collapse_at_drift if self.collapse_at_drift and self.collapse_at_drift < cap else None

    def drift_levels(self, own: DriftLevels | None) -> DriftLevels:
        """`own` are those of the model, if it has any."""
        stated = self.level_drifts and DriftLevels(self.level_drifts, "assessment.level_drifts")
        return stated or own or _ASSUMED_DRIFTS

    def limiting_drifts(self, own: DriftLevels | None) -> tuple[float, ...]:
        """Those that get a fragility and a MAF."""
        return (own or self.drift_levels(None)).drifts if self.drift_limits is None else self.drift_limits

    def ssf(
        self,
        period_s: float,
        ductility: float,
        measure: Measure,
        category: p695.Category,
        record_set: p695.RecordSet | None,
    ) -> float:
        """The spectral shape factor corrects Sa(T1) only. `record_set` is that of the motions, if they have one."""
        records = self.record_set or record_set or "far-field"
        return p695.SSF(period_s, ductility, category, records) if measure == "sa" else 1.0

    @model_validator(mode="after")
    def _consistent(self) -> AssessmentSettings:
        if self.avg_sa_periods_s and self.avg_sa_periods_s[0] >= self.avg_sa_periods_s[1]:
            raise ValueError("avg_sa_periods_s is [shortest, longest]")
        if self.beta_total and self.beta == "measured":
            raise ValueError('give beta_total or beta = "measured", not both')
        periods = [period for period, _ in self.mce_table]
        if (self.mce == "table") != bool(periods):
            raise ValueError('mce = "table" and mce_table = [[period_s, sa_g], ...] go together')
        if periods and (len(periods) < 2 or periods != sorted(set(periods))):
            raise ValueError("mce_table needs two or more rows, by rising period")
        return self
