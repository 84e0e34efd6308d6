"""Checking and sizing a model, by the rules of its own system."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path

from huntfill.building.as_read import reading_of
from huntfill.codes.rules import STRENGTH_RULES
from huntfill.design.checking import DesignCheck, check_frame
from huntfill.design.completion import sizing_warnings
from huntfill.design.sizing import Design, size_frame
from huntfill.errors import InputError
from huntfill.systems import Building
from huntfill.systems.frame import require_standing_columns
from huntfill.systems.model_file import read_building
from huntfill.systems.model_warnings import warnings_of
from huntfill.systems.registry import designer_of
from huntfill.user_models.script_file import names_script
from huntfill.user_models.user_model import UserModel
from huntfill.validated import require


def as_designable(model: Building | UserModel | str | Path, members_required: bool) -> Building:
    require(model, Building | UserModel | str | PathLike, "model")
    if isinstance(model, UserModel) or (not isinstance(model, Building) and names_script(Path(model))):
        script = model.script if isinstance(model, UserModel) else model
        raise InputError(f"{script}: a script cannot be checked or designed to a code. `check_script` measures it.")
    building = model if isinstance(model, Building) else read_building(Path(model), members_required)
    source = building.name if isinstance(model, Building) else model
    designer = designer_of(building, source)
    if members_required:
        building.require_members(source)
    designer.require_rules(source)
    return building


def check(model: Building | str | Path) -> DesignCheck:
    """Check a frame to Eurocodes 8 and 3 in the seismic design situation. A failed check is a result, not an error.

    Parameters
    ----------
    model : Building, str or Path
        A building, or its file.

    Returns
    -------
    DesignCheck

    Examples
    --------
    >>> round(huntfill.check("models/xbf3.toml").storeys[0].brace_slenderness, 2)
    1.46
    """
    building = as_designable(model, members_required=True)
    require_standing_columns(building, building.name if isinstance(model, Building) else model)
    return _checked(building)


def _checked(building: Building) -> DesignCheck:
    return replace(check_frame(designer_of(building), warnings_of(building)), inputs=(reading_of(building),))


def size_members(model: Building | str | Path, q: float | None = None, *, more_frames: bool = False) -> Design:
    """Choose light members that pass every check, and make the nonlinear model that of the checked frame.

    Parameters
    ----------
    model : Building, str or Path
        A building, or its file. Members that it has are ignored.
    q : float, optional
        The behaviour factor to design for; by default the model's own.
    more_frames : bool, default False
        Raise `frames_per_direction` until a design passes, and on while that saves much steel in the whole building.

    Returns
    -------
    Design

    Examples
    --------
    >>> huntfill.size_members(shed, q=2).check.passed
    True
    """
    building = as_designable(model, members_required=False)
    if q is not None:
        building = building.model_copy(update={"seismic": building.seismic.with_behaviour_factor(q)})
    designer = designer_of(building)
    sized = size_frame(designer, more_frames)
    rule, is_strength = (sized.sized_by.rule, sized.sized_by.kind in STRENGTH_RULES) if sized.sized_by else ("", False)
    found = _checked(sized.building)
    found = replace(found, warnings=(*sizing_warnings(designer), *found.warnings))
    return Design(sized.building, found, rule, sized.conflicts, is_strength)
