"""What every public plot takes beyond its subject: matplotlib's style arguments, and several models."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like, same_color
from matplotlib.lines import Line2D

from huntfill.errors import InputError
from huntfill.report.compared import Compared, chosen_models, told_apart
from huntfill.report.style import BLUE, LEGEND, plain

Plot = Callable[..., None]

_STYLE = """    **style
        Arguments of a matplotlib line, such as `color`, `label` or `linestyle`, for the main curve.
"""
_SEVERAL = """\
        `results` may also be a list of results or folders, or a dictionary of them by their labels, and `model` a
        list of names. Each model then keeps only its main curve, and a list gives each its own style. Calling this
        again on the same axes does the same.
"""


class _Drawn(NamedTuple):
    """What the calls of one function have put on an axes."""

    plot: Plot
    options: Mapping[str, Any]  # such as the measure, which all the models of an overlay share
    models: Sequence[Compared]
    artists: Sequence[Artist]


def styled(plot: Plot) -> Plot:
    @wraps(plot)
    def in_style(ax: Axes, *arguments: Any, **keys: Any) -> None:
        own, style = _split(plot, keys)
        _restyle(ax, _added(ax, lambda: plot(ax, *arguments, **own)), style)

    return _described(in_style, plot, _STYLE)


def comparable(plot: Plot, overlay: Plot | None) -> Plot:
    """`plot` draws one model in full. Without an `overlay`, it is a picture, and has no room for another."""

    @wraps(plot)
    def of_models(ax: Axes, *arguments: Any, **keys: Any) -> None:
        own, style = _split(plot, keys)
        _, sources, model = (bound := _bound(plot, ax, *arguments, **own)).args[:3]
        options = dict(list(bound.arguments.items())[3:])
        models = _with_styles(chosen_models(sources, model), style)
        earlier: _Drawn | None = ax.__dict__.get("huntfill_drawn")
        is_again = earlier and (earlier.plot, earlier.options) == (plot, options)
        if overlay and earlier and is_again and set(earlier.artists) <= set(ax.get_children()):
            models = told_apart([*earlier.models, *models])
            _clear(ax, earlier.artists)
        if len(models) == 1:
            artists = _added(ax, lambda: plot(ax, models[0].results, models[0].name, **options))
            _restyle(ax, artists, {**models[0].style, **({"label": models[0].label} if "label" in style else {})})
        elif overlay:
            artists = _added(ax, lambda: overlay(ax, models, **options))
        else:
            raise InputError(f"{plot.__name__} draws a picture of one model. Give each model an axes of its own.")
        ax.__dict__["huntfill_drawn"] = _Drawn(plot, options, models, artists)

    return _described(of_models, plot, _STYLE + _SEVERAL * bool(overlay))


def _bound(plot: Plot, *arguments: Any, **keys: Any) -> inspect.BoundArguments:
    bound = inspect.signature(plot).bind(*arguments, **keys)
    bound.apply_defaults()
    return bound


def _split(plot: Plot, keys: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Into the function's own arguments, and the style under matplotlib's full names."""
    parameters = inspect.signature(plot).parameters
    style = normalize_kwargs({key: value for key, value in keys.items() if key not in parameters}, Line2D)
    for key in (key for key in style if not hasattr(Line2D, f"set_{key}")):
        raise TypeError(f"{plot.__name__}() has no argument '{key}', and a matplotlib line has no such property")
    return {key: value for key, value in keys.items() if key in parameters}, style


def _with_styles(models: Sequence[Compared], style: Mapping[str, Any]) -> list[Compared]:
    def each(key: str, value: Any) -> Sequence[Any]:
        is_one = isinstance(value, tuple) and (key in ("linestyle", "dashes") or is_color_like(value))
        if is_one or not isinstance(value, list | tuple | np.ndarray):
            return [value] * len(models)
        if len(value) != len(models):
            raise InputError(f"{key}: give one value, or a list with one for each of the {len(models)} models.")
        return list(value)

    values = {key: each(key, value) for key, value in style.items()}
    labels = values.pop("label", [one.label for one in models])
    return told_apart(
        [
            replace(one, label=str(labels[index]), style={key: listed[index] for key, listed in values.items()})
            for index, one in enumerate(models)
        ]
    )


def _added(ax: Axes, draw: Callable[[], None]) -> list[Artist]:
    before = set(ax.get_children())
    draw()
    return [artist for artist in ax.get_children() if artist not in before and artist is not ax.get_legend()]


def _clear(ax: Axes, artists: Sequence[Artist]) -> None:
    for artist in artists:
        artist.remove()
    ax.containers.clear()
    ax.relim()
    ax.autoscale()


def _restyle(ax: Axes, artists: Sequence[Artist], style: Mapping[str, Any]) -> None:
    """The main curve is the solid blue one, or else the first. Whatever else is blue takes its colour."""
    if not style:
        return
    lines = [artist for artist in artists if isinstance(artist, Line2D)]
    blue = [line for line in lines if same_color(line.get_color(), BLUE)]
    if "color" in style:
        for artist in (one for one in artists if one in blue or _is_filled_blue(one)):
            artist.set(color=style["color"])
    solid = [line for line in blue if line.get_linestyle() == "-"]
    for main in (solid or blue or lines)[:1]:
        main.set(**{key: plain(str(value)) if key == "label" else value for key, value in style.items()})
    if (legend := ax.get_legend()) or "label" in style:
        ax.legend(loc=legend._get_loc() if legend else "best", **LEGEND)  # type: ignore[attr-defined]


def _is_filled_blue(artist: Artist) -> bool:
    colours = np.reshape(artist.get_facecolor(), (-1, 4)) if hasattr(artist, "get_facecolor") else np.zeros((0, 4))
    return len(colours) == 1 and same_color(tuple(colours[0, :3]), BLUE)


def _described(wrapper: Any, plot: Plot, more: str) -> Plot:
    signature = inspect.signature(plot)
    style = inspect.Parameter("style", inspect.Parameter.VAR_KEYWORD, annotation="Any")
    wrapper.__signature__ = signature.replace(parameters=[*signature.parameters.values(), style])
    wrapper.__module__ = "huntfill.plots"
    text = "\n".join(f"    {line}".rstrip() for line in (inspect.getdoc(plot) or "").splitlines()).lstrip()
    wrapper.__doc__ = text.replace("\n\n    Examples\n", f"\n{more}\n    Examples\n")
    described: Plot = wrapper
    return described
