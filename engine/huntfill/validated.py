"""Settings as frozen, validated objects, with messages that name the source and the key."""

from __future__ import annotations

import typing
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from types import UnionType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from huntfill.errors import InputError, InvalidValue, suggestion
from huntfill.us_units import UsKey, us_keys

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _ExplainsErrors(ModelMetaclass):
    def __call__(cls, /, **keys: Any) -> Any:
        """Settings made in Python are refused in the same words as those of a file."""
        return validate(typing.cast(Any, cls), keys, cls.__name__)


class Settings(BaseModel, metaclass=_ExplainsErrors):
    """A table of a file. Keys may be in American units, and they and choices in any case. Unknown keys are errors."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    unitless: ClassVar[tuple[str, ...]] = ()  # the keys that only seem to end in a unit

    @classmethod
    def us_key(cls, written: str) -> UsKey | None:
        return _us_keys_of(cls).get(written.lower())

    @classmethod
    def metric_key(cls, written: str) -> str:
        """Any other key stays as it is."""
        key = cls.us_key(written)
        return key.metric if key else written

    @classmethod
    def all_keys(cls) -> list[str]:
        return [*cls.model_fields, *(key.name for key in _us_keys_of(cls).values())]

    def value(self, key: str) -> Any:
        """Of a key that a part has declared. A key that the table lacks is a fault of the program."""
        return self.__dict__[key]

    @model_validator(mode="before")
    @classmethod
    def _fold_case(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        names = {name.lower(): name for name in cls.model_fields}
        folded: dict[str, Any] = {}
        for key, value in data.items():
            name = names.get(str(key).lower(), str(key))
            if us_key := cls.us_key(name):
                name, value = us_key.metric, us_key.to_metric(value)
            if name in folded:
                ways = [str(other) for other in data if cls.metric_key(str(other)).lower() == name.lower()]
                raise ValueError(f"'{name}' is given twice" + f", as {' and '.join(ways)}" * any(map(cls.us_key, ways)))
            if name in cls.model_fields:
                kinds = list(leaf_types(cls.model_fields[name].annotation))
                if isinstance(value, bool) and bool not in kinds:
                    raise ValueError(f"'{name}' cannot be true or false")
                if isinstance(value, str) and value not in kinds:  # mN is not MN
                    choices = {kind.lower(): kind for kind in kinds if isinstance(kind, str)}
                    value = choices.get(value.strip().lower(), value)
            folded[name] = value
        return folded


@cache
def _us_keys_of(kind: type[Settings]) -> dict[str, UsKey]:
    names = (name for name in kind.model_fields if name not in kind.unitless)
    return {key.name.lower(): key for name in names for key in us_keys(name)}


class Choice(Settings):
    """A table in which one key, the `selector`, names a subclass in `choices`, and so decides the other keys."""

    selector: ClassVar[str]
    choices: ClassVar[Mapping[str, type[Any]]]

    @classmethod
    def chosen(cls, data: Mapping[str, Any]) -> tuple[str, type[Any] | None]:
        own = (name for name, kind in cls.choices.items() if issubclass(cls, kind))
        written = (value for key, value in data.items() if str(key).lower() == cls.selector)
        name = str(next(written, next(own, cls.model_fields[cls.selector].default))).strip().lower()
        return name, cls.choices.get(name)

    @model_validator(mode="wrap")
    @classmethod
    def _choose(cls, data: Any, handler: Callable[[Any], Any]) -> Any:
        if not isinstance(data, Mapping):
            return handler(data)
        name, kind = cls.chosen(data)
        if kind is None:
            known = ", ".join(cls.choices)
            raise ValueError(f"{cls.selector}: '{name}' is not one of {known}.{suggestion(name, cls.choices)}")
        data = {key: value for key, value in data.items() if str(key).lower() != cls.selector} | {cls.selector: name}
        return handler(data) if issubclass(cls, kind) else kind.model_validate(data)


SettingsT = TypeVar("SettingsT", bound=Settings)


def validate(kind: type[SettingsT], data: Mapping[str, Any], source: str | Path) -> SettingsT:
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        details = error.errors()
    # A list whose entries failed is also reported as too short: say only the cause.
    causes = [detail for detail in details if detail["type"] != "too_short"] or details
    raise InvalidValue("\n".join(f"{source}: {_explain(kind, data, detail)}" for detail in causes))


def require(value: object, kind: type | UnionType, what: str) -> None:
    """For arguments of the API, which no file's reader has checked."""
    if not isinstance(value, kind):
        wanted = " or ".join(one.__name__ for one in typing.get_args(kind) or (kind,))
        raise InputError(f"{what} must be a {wanted}, not {type(value).__name__}.")


def changed(settings: SettingsT, source: str | Path, **changes: Any) -> SettingsT:
    """A copy with other values, which are checked."""
    kept = settings.model_fields_set - set(map(settings.metric_key, changes))
    return validate(type(settings), {key: getattr(settings, key) for key in kept} | changes, source)


def _explain(kind: type[Settings], data: Any, detail: Mapping[str, Any]) -> str:
    location, written = _as_written(data, detail["loc"])
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
    if detail["type"] == "extra_forbidden":
        hint = _other_choices(kind, data, location) or suggestion(
            str(location[-1]), _keys_at(kind, data, location[:-1])
        )
        return f"{place}: unknown key.{hint}"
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
        if written is not None:
            metric = next(part for part in reversed(detail["loc"]) if isinstance(part, str))
            message = (
                f"{written!r:.60} is {metric} = {detail['input']!s:.60}, which {detail['msg'].removeprefix('Input ')}"
            )
        if detail["type"] in ("less_than_equal", "greater_than_equal", "less_than"):
            message += "; check the value and its unit"
    return (f"{place}: " if place else "") + message + ("" if message.endswith((".", "?")) else ".")


def _as_written(data: Any, location: tuple[int | str, ...]) -> tuple[tuple[int | str, ...], Any]:
    """With the American key that stands for the last one, if there is such a key, and then its value."""
    for depth, part in enumerate(location):
        if isinstance(data, Mapping) and isinstance(part, str):
            given = {str(key).lower(): value for key, value in data.items()}
            key = next((key for key in us_keys(part) if key.name.lower() in given), None)
            if key and part.lower() not in given:
                return (*location[:depth], key.name, *location[depth + 1 :]), given[key.name.lower()]
            data = given.get(part.lower())
        else:
            data = data[part] if isinstance(data, list | tuple) and isinstance(part, int) else None
    return location, None


def _other_choices(kind: type[Settings], data: Any, location: tuple[int | str, ...]) -> str:
    """A key of another kind of table, where the file does not say which kind it is."""
    if not (issubclass(kind, Choice) and isinstance(data, Mapping)) or kind.selector in map(str.lower, map(str, data)):
        return ""
    owners = [
        f'"{name}"'
        for name in kind.choices
        if location[-1] in _keys_at(kind, {**data, kind.selector: name}, location[:-1])
    ]
    return f" It needs {kind.selector} = {' or '.join(owners)}." if owners else ""


def _keys_at(kind: type[Settings], data: Any, location: tuple[int | str, ...]) -> list[str]:
    if issubclass(kind, Choice) and isinstance(data, Mapping):
        kind = kind.chosen(data)[1] or kind
    if not location:
        return kind.all_keys()
    part = location[0]
    if isinstance(part, str) and part in kind.model_fields:
        leaves = leaf_types(kind.model_fields[part].annotation)
        kind = next((leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Settings)), kind)
    return _keys_at(kind, data.get(part, {}) if isinstance(data, Mapping) else {}, location[1:])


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
