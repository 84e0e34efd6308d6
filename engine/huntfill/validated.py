"""Settings as frozen, validated objects, with messages that name the source and the key."""

from __future__ import annotations

import typing
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from huntfill.errors import InputError, suggestion


class Settings(BaseModel):
    """A table of a file. Keys and choices may be in any letter case; unknown keys are errors."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _fold_case(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        names = {name.lower(): name for name in cls.model_fields}
        folded: dict[str, Any] = {}
        for key, value in data.items():
            name = names.get(str(key).lower(), str(key))
            if name in folded:
                raise ValueError(f"'{name}' is given twice")
            if name in cls.model_fields:
                kinds = list(leaf_types(cls.model_fields[name].annotation))
                if isinstance(value, bool) and bool not in kinds:
                    raise ValueError(f"'{name}' cannot be true or false")
                if isinstance(value, str):
                    choices = {kind.lower(): kind for kind in kinds if isinstance(kind, str)}
                    value = choices.get(value.strip().lower(), value)
            folded[name] = value
        return folded


SettingsT = TypeVar("SettingsT", bound=Settings)


def validate(kind: type[SettingsT], data: Mapping[str, Any], source: str | Path) -> SettingsT:
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        raise InputError(explain_errors(kind, error, source)) from None


def explain_errors(kind: type[Settings], error: ValidationError, source: str | Path) -> str:
    details = error.errors()
    # A list whose entries failed is also reported as too short: say only the cause.
    causes = [detail for detail in details if detail["type"] != "too_short"] or details
    return "\n".join(f"{source}: {_explain(kind, detail)}" for detail in causes)


def _explain(kind: type[Settings], detail: Mapping[str, Any]) -> str:
    location = detail["loc"]
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
    if detail["type"] == "extra_forbidden":
        return f"{place}: unknown key.{suggestion(str(location[-1]), _keys_at(kind, location[:-1]))}"
    if detail["type"] == "missing":
        return f"{place}: this key is required."
    if detail["type"] == "value_error":
        message = str(detail["ctx"]["error"])
    elif detail["type"] == "tuple_type":
        message = f"should be a list in square brackets, or tables headed [[{place}]]"
    elif detail["type"] == "model_type":
        message = f"should be a table, headed [{place}]"
    else:
        message = f"{detail['msg'].removeprefix('Input ')} (found {str(detail['input'])[:60]})"
        if detail["type"] in ("less_than_equal", "greater_than_equal", "less_than"):
            message += "; check the value and its unit"
    return (f"{place}: " if place else "") + message + ("" if message.endswith((".", "?")) else ".")


def _keys_at(kind: type[Settings], location: tuple[int | str, ...]) -> list[str]:
    for part in location:
        if isinstance(part, str) and part in kind.model_fields:
            leaves = leaf_types(kind.model_fields[part].annotation)
            kind = next((leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Settings)), kind)
    return list(kind.model_fields)


def leaf_types(annotation: Any) -> Iterator[Any]:
    """The classes and literal values inside unions, tuples and annotations."""
    arguments = typing.get_args(annotation)
    if typing.get_origin(annotation) is Literal:
        yield from arguments
    elif arguments:
        for argument in arguments:
            yield from leaf_types(argument)
    else:
        yield annotation
