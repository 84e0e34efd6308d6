"""The keys that braces add to the [modelling] table."""

from __future__ import annotations

from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field, model_validator

from huntfill.mesh.modelling import Modelling

FractureRule = Literal["fitted", "seki-simpson", "fibre"]
EndKey = Literal[
    "brace_bow", "brace_length_ratio", "gusset", "gusset_thickness_m", "gusset_length_m", "gusset_connection_m"
]
SIZED_KEYS: tuple[EndKey, ...] = get_args(EndKey)
_EndKeys = Annotated[tuple[EndKey, ...], BeforeValidator(lambda keys: [keys] if isinstance(keys, str) else keys)]

# Of a restrained brace. A storey may give its own.
StiffnessFactor = Annotated[float | None, Field(ge=0.8, le=3.5)]
StrainFactor = Annotated[float | None, Field(ge=1, le=5)]


def _inverse(factor: float | None, usual: float) -> float:
    """Stating the usual one's own inverse changes no digit."""
    return usual if factor is None or factor == 1 / usual else 1 / factor


class BraceModelling(Modelling):
    unitless = ("fatigue_m",)

    brace_fy_MPa: float | None = Field(default=None, ge=80, le=1200)
    brace_elements: int = Field(default=2, ge=2, le=16, multiple_of=2)
    brace_integration_points: int = Field(default=3, ge=3, le=10)
    brace_bow: float | None = Field(default=None, ge=1e-4, le=0.02)
    brace_bow_factor: float = Field(default=1.0, ge=0.05, le=20)
    brace_ends: Literal["given", "sized"] = "given"
    kept_ends: _EndKeys = ()
    brace_notional_moment: float | None = Field(default=None, ge=0, le=0.1)
    brace_length_ratio: float = Field(default=0.7, ge=0.3, le=0.98)
    end_piece_area_factor: float = Field(default=10.0, ge=1, le=1000)
    end_piece_inertia_factor: float = Field(default=100.0, ge=1, le=10_000)
    guide_truss_area_ratio: float = Field(default=1e-5, gt=0, le=1e-3)

    fatigue: bool = True
    fracture_rule: FractureRule | None = None
    fracture_range_factor: float = Field(default=1.0, ge=0.05, le=20)
    fatigue_e0: float | None = Field(default=None, ge=0.005, le=5)
    fatigue_m: float | None = Field(default=None, ge=-1.5, le=-0.1)
    fractured_stiffness_ratio: float = Field(default=1e-4, ge=1e-6, le=1e-2)

    gusset: Literal["spring", "pinned", "fixed"] = "spring"
    gusset_thickness_m: float = Field(default=0.04, ge=0.003, le=0.15)
    gusset_length_m: float = Field(default=0.3, ge=0.02, le=2)
    gusset_connection_m: float = Field(default=0.3, ge=0, le=2)
    gusset_hardening: float = Field(default=0.01, ge=1e-4, le=0.2)

    brb_hardening: float = Field(default=0.02, ge=1e-4, le=0.2)
    brb_compression_hardening: float | None = Field(default=None, ge=1e-4, le=0.2)
    brb_isotropic: float = Field(default=0.02, ge=0, le=0.5)
    brb_compression_isotropic: float | None = Field(default=None, ge=0, le=0.5)
    core_strain_limit: float = Field(default=0.04, ge=0, le=0.5)  # at which a restrained core breaks; 0 is none
    brb_overstrength: float = Field(default=1.1, ge=1, le=1.6)
    brb_stiffness_factor: StiffnessFactor = None
    brb_strain_factor: StrainFactor = None

    @model_validator(mode="after")
    def _one_rule(self) -> BraceModelling:
        if self.rule != "fibre" and (self.fatigue_e0 or self.fatigue_m):
            raise ValueError(
                f"fatigue_e0 and fatigue_m belong to the fibre rule, not to '{self.rule}'. Remove one of them"
            )
        if self.rule == "fibre" and self.fracture_range_factor != 1:
            raise ValueError("fracture_range_factor does not act on the fibre rule. Change fatigue_e0 instead")
        if self.rule == "fibre" and self.fatigue and self.extra_compression_hardening:
            raise ValueError("the fibre rule cannot break a brace with brb_compression_hardening. Remove one of them")
        given = [key for key in SIZED_KEYS if self.value(key) != self.default_of(key) and key not in self.kept_ends]
        if given and self.brace_ends == "sized":
            raise ValueError(
                f'brace_ends = "sized" sets {given[0]} for each brace. Remove one of them, or add "{given[0]}" to'
                " kept_ends"
            )
        return self

    @classmethod
    def default_of(cls, key: EndKey) -> float | str | None:
        return cls.model_fields[key].default

    @property
    def rule(self) -> FractureRule:
        return self.fracture_rule or ("fibre" if self.fatigue_e0 or self.fatigue_m else "fitted")

    @property
    def _by_hand(self) -> set[str]:
        """A table with every key was written by a program."""
        return self.model_fields_set if len(self.model_fields_set) < len(type(self).model_fields) else set()

    @property
    def forbids_sized_ends(self) -> bool:
        return self.brace_ends == "given" and "brace_ends" in self._by_hand

    @property
    def stated_ends(self) -> tuple[EndKey, ...]:
        """The keys that sizing must keep. It gives gussets that are springs in any case."""
        if self.brace_ends == "sized":
            return self.kept_ends
        by_hand = self._by_hand - {"gusset"}
        return tuple(key for key in SIZED_KEYS if key in by_hand or self.value(key) != self.default_of(key))

    @property
    def bow(self) -> float:
        return self.unfactored_bow * self.brace_bow_factor

    @property
    def unfactored_bow(self) -> float:
        """Over the length between work points. The constants of the fibre rule belong to a mesh, so it keeps its own.

        Two straight elements are too stiff by 12 / pi^2, and need more bow than four to buckle as real braces do.
        """
        usual = (0.003 if self.brace_elements == 2 else 0.002) * self.brace_length_ratio
        return self.brace_bow or (0.001 if self.rule == "fibre" else usual)

    @property
    def core_share(self) -> float:
        """The length of a restrained brace's core over that between its work points."""
        return _inverse(self.brb_strain_factor, self.brace_length_ratio)

    @property
    def core_compliance(self) -> float:
        """Elastic stretch of a restrained brace over that of a bare core of the work-point length."""
        return _inverse(self.brb_stiffness_factor, self.core_share + (1 - self.core_share) / self.end_piece_area_factor)

    @property
    def compression_isotropic(self) -> float:
        return self.brb_isotropic if self.brb_compression_isotropic is None else self.brb_compression_isotropic

    @property
    def extra_compression_hardening(self) -> float:
        return (self.brb_compression_hardening or self.brb_hardening) - self.brb_hardening

    @property
    def core_is_symmetric(self) -> bool:
        return self.compression_isotropic == self.brb_isotropic and not self.extra_compression_hardening

    @property
    def notional_moment(self) -> float:
        usual = 0.0 if self.rule == "fibre" else 0.005
        return usual if self.brace_notional_moment is None else self.brace_notional_moment
