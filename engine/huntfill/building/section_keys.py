"""Sections and grades as the values of keys."""

from __future__ import annotations

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from huntfill.building.grades import NOMINAL_FY_MPA
from huntfill.mesh import catalogue
from huntfill.mesh.sections import RestrainedCore, Shape


def bending_shape(written: str) -> Shape:
    found = catalogue.section(written)
    if isinstance(found, RestrainedCore):
        raise ValueError(f"'{written}' can only be a brace")
    return found


def _squeezed(written: str) -> str:
    return re.sub(r"ASTM|GRADE|GR\.?|[\s,-]", "", written.upper())


def _grade(written: object) -> object:
    known = {_squeezed(grade): grade for grade in NOMINAL_FY_MPA}
    return known.get(_squeezed(written), written) if isinstance(written, str) else written


Grade = Annotated[
    Literal[
        "S235", "S275", "S355", "S420", "S460",
        "A36", "A572-50", "A992", "A1085", "A500B", "A500B-round", "A500C", "A500C-round",
    ],
    BeforeValidator(_grade),
]  # fmt: skip
ShapeName = Annotated[str, AfterValidator(lambda written: bending_shape(written).name)]
