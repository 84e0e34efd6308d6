"""Plain text and CSV: one column, time and accelerations, or several values a row."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from huntfill.errors import InputError
from huntfill.inputs.numbers import NUMBER, NumberBlock, is_blank, is_numeric_line, read_block, to_float
from huntfill.inputs.tables import split_cells
from huntfill.inputs.units import find_units, names_velocity_or_displacement, stated_unit
from huntfill.motions.formats.channel import Channel, Layout, check_promise, names_vertical, not_acceleration, take
from huntfill.quantities import Array

_STEP = re.compile(
    rf"\b(?:dt|time ?step|delta ?t|sampling interval|spacing|step)(?:_s|\s*\(s(?:ec)?\))?\s*(?:of|is|[=:,;])?\s*"
    rf"({NUMBER})\s*(ms|hz)?",
    re.I,
)
_RATE = re.compile(rf"sampl\w* (?:rate|freq\w*)\W*({NUMBER})\s*(?:hz|sps)", re.I)
_COUNT = re.compile(r"\b(?:npts|number of points)\s*[=:]\s*(\d+)|\b(\d+) points\b", re.I)
_TIME = re.compile(r"\W*(?:t|time|secs?|seconds)(?![a-z])", re.I)
_UNIT_CELL = re.compile(r"[(\[].*[)\]]|m?s|sec|m?g|gal|\w\w?/s.*", re.I)
_MILLISECONDS = re.compile(r"(?<![a-z])(?:ms|msec|millisec\w*)(?![a-z])", re.I)


def parse(lines: Sequence[str], source: str, layout: Layout | None) -> list[Channel]:
    block = _read_values(lines, source)
    above = [line[:2000] for line in lines[: block.first_line] if not is_blank(line)]
    preamble = "\n".join(above[-200:])
    width = block.row_widths[0]
    titles = _column_titles(above[-200:], width)
    step = _stated_step(preamble)
    whole_rows = block.values[: len(block.values) // width * width].reshape(-1, width)
    clock = next((column for column, title in enumerate(titles) if _TIME.match(title)), None)
    timed = width > 1 and layout != "rows" and (clock is not None or _rises(whole_rows[:, 0]))
    if timed or (width > 1 and layout != "rows" and (titles or layout == "columns")):
        columns = list(block.as_columns(source).T)
        if timed:
            step = _step_of(columns.pop(clock or 0), titles.pop(clock or 0) if titles else "", step, source)
        if len(columns) > 1 and not titles and layout is None:
            raise InputError(
                f"{source}: {len(columns)} untitled columns follow the time, and they may include velocities. "
                "Title them, or give --layout columns (layout in a manifest) if each is an acceleration."
            )
    else:
        if width > 1 and layout is None:
            _require_one_series(whole_rows, source)
        _require_full_rows(block, source)
        columns, titles = [block.values], titles if width == 1 else []
    if promise := _COUNT.search(preamble):
        count = check_promise(float(promise[1] or promise[2]), source)
        columns = [take(column, count, source) for column in columns]
    return _channels(columns, titles, preamble, step, source)


def _read_values(lines: Sequence[str], source: str) -> NumberBlock:
    """The data, without a first line that only counts them or a lone number in the title."""
    first = next((i for i, line in enumerate(lines[:200]) if is_numeric_line(line)), 0)
    if re.fullmatch(rf"\s*[1-9]\d+(?:[\s,;]+{NUMBER})?[\s,;]*", lines[first]):
        rest = read_block(lines, source, first + 1)
        count = int(re.split(r"\D", lines[first].strip())[0][:18])
        if count in (len(rest.values), np.count_nonzero(rest.row_widths)):
            return rest
    return read_block(lines, source)


def _channels(columns: list[Array], titles: list[str], preamble: str, step: float | None, source: str) -> list[Channel]:
    if not titles and names_velocity_or_displacement(preamble):
        raise not_acceleration(source)
    channels = []
    for number, values in enumerate(columns, start=1):
        title = titles[number - 1] if titles else ""
        if names_velocity_or_displacement(title) or (len(columns) > 1 and (np.diff(values) == 1).all()):
            continue  # another quantity, or row numbers
        if _rises(values):
            raise InputError(f"{source}: a column rises steadily, like time, where accelerations should be.")
        unit = stated_unit(title if find_units(title) else preamble, source)
        channels.append(Channel(values, step, unit, title or str(number), names_vertical(title)))
    if not channels:
        raise not_acceleration(source)
    return channels


def _column_titles(above: list[str], width: int) -> list[str]:
    """A title for each column, joined with a row of units under it if there is one."""
    rows: list[list[str]] = []
    for line in reversed(above[-2:]):
        line = line.lstrip("#% ")
        cells = [line] if width == 1 else split_cells(line)
        if len(cells) != width:
            cells = [cell for cell in cells if cell]
        if len(cells) != width:
            cells = re.sub(r"\s+(?=[(\[])", "", line).split()
        if len(cells) != width or (width > 1 and (_STEP.search(line) or "=" in line)):
            break
        rows.insert(0, cells)
        if not all(map(_UNIT_CELL.fullmatch, cells)):
            break
    if width > 3 and rows and not (any(map(_TIME.match, rows[0])) or all(find_units(cell) for cell in rows[-1])):
        return []  # a sentence that happens to have as many words as a row has values
    return [parts[0] + "".join(f" ({unit})" for unit in parts[1:]) for parts in zip(*rows, strict=True)]


def _stated_step(preamble: str) -> float | None:
    if (rate := _RATE.search(preamble)) and to_float(rate[1]) > 0:
        return 1 / to_float(rate[1])
    match = _STEP.search(preamble)
    if match is None or (match[2] or "").lower() == "hz":
        return None
    return to_float(match[1]) * (1e-3 if match[2] else 1.0)


def _rises(column: Array) -> bool:
    return len(column) > 3 and bool(np.mean(np.diff(column) > 0) > 0.9)


def _step_of(time: Array, title: str, stated: float | None, source: str) -> float | None:
    step = float(time[-1] - time[0]) / max(len(time) - 1, 1)
    # Times rounded for print wander by a fraction of a step; a lost row shifts them by half a step or more.
    if step <= 0 or np.abs(time - time[0] - step * np.arange(len(time))).max() > 0.26 * step:
        steps = np.diff(time, append=time[-1] + step)
        worst = int(np.argmax(np.abs(steps - np.median(steps))))
        raise InputError(f"{source}: the time column is uneven near {time[worst]:g}. Resample it to one step.")
    if _MILLISECONDS.search(title):
        step /= 1000
    elif step == 1 and not _TIME.match(title):
        return stated  # the column only counts the samples
    if stated is not None and abs(stated / step - 1) > 0.01:
        raise InputError(f"{source}: the header says a step of {stated:g} s but the time column has {step:g} s.")
    return float(f"{step:.9g}")


def _require_one_series(rows: Array, source: str) -> None:
    """Read along its rows, one record is smoother than down its columns. Separate components are not."""
    if len(rows) > 2 and np.abs(np.diff(rows.ravel())).mean() >= 0.9 * np.abs(np.diff(rows, axis=0)).mean() > 0:
        raise InputError(
            f"{source}: the {rows.shape[1]} columns may be separate components or one record read along the rows. "
            "Give --layout columns or --layout rows (layout in a manifest)."
        )


def _require_full_rows(block: NumberBlock, source: str) -> None:
    """Only the last row of a wrapped record may be short: a gap elsewhere would shift all that follows."""
    last = block.row_widths[-1]
    if len(block.row_widths) > 1:
        kept = block.row_widths[:-1] if last < block.row_widths[0] else block.row_widths
        NumberBlock(block.values[: sum(kept)], kept, block.first_line).as_columns(source)
