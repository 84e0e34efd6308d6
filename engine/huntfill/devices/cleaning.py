"""From the rows that a laboratory saved to half cycles that a law can follow. Each change is told as a fact."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy.ndimage import median_filter
from scipy.optimize import isotonic_regression

from huntfill.devices.loops import LabTest, Rows, turning_rows
from huntfill.errors import InputError
from huntfill.quantities import Array
from huntfill.readings import Fact

FEWEST_ROWS = 10
MOST_HALF_CYCLES = 2000

_GATE, _WIDEST_GATE = 0.01, 0.1  # of the greatest deformation
_MOST_FALSE_LAST_ROWS = 3
_LEAP = 4.0  # times the longest usual step
_SURE_OFFSET, _LARGEST_OFFSET = 0.03, 0.2  # of half the range of force
_STRAIGHT = 0.02  # RMS distance from a line, over the peak force


def cleaned(name: str, deformation: Array, force: Array, lines: Rows) -> tuple[LabTest, dict[str, Fact]]:
    """`name` is the file as messages give it."""
    if len(force) < FEWEST_ROWS:
        raise InputError(f"{name}: {len(force)} rows are too few for a test. It needs {FEWEST_ROWS} or more.")
    facts: dict[str, Fact] = {}
    if (false := _false_rows(deformation, force)).any():
        listed = ", ".join(map(str, lines[false][:10])) + ", ..." * (int(false.sum()) > 10)
        facts["false rows left out"] = Fact(f"line {listed}", "inferred")
        deformation, force, lines = deformation[~false], force[~false], lines[~false]
    for role, values in (("deformation", deformation), ("force", force)):
        if not 1e-9 < np.ptp(values) < 1e12:
            raise InputError(f"{name}: the {role} spans {np.ptp(values):.3g}. Check its column and its unit.")
    gate = _gate(deformation)
    _require_loops_in_order(name, deformation, gate)
    if any(origin := _origin(name, deformation, force, gate)):
        shares = origin[0] / np.ptp(deformation), origin[1] / np.ptp(force)
        facts["offsets removed"] = Fact(
            "{:.1%} of the range of deformation, {:.1%} of force".format(*shares), "inferred"
        )
    test = _in_half_cycles(name, deformation - origin[0], force - origin[1], lines, gate)
    _require_yielding(test)
    if test.work(test.force) < 0:
        facts["sign of force"] = Fact("reversed, since it opposed the deformation", "inferred")
        test = LabTest(name, test.deformation, -test.force, test.lines)
    kept = f"{len(test.half_cycles)}, in {len(test.force) - 1} of {len(force)} rows; the rest are idle or noise"
    return test, facts | {"half cycles": Fact(kept, "inferred")}


def _false_rows(deformation: Array, force: Array) -> np.typing.NDArray[np.bool_]:
    """Lone spikes, and last rows that leap. A fall of the force alone may be a rupture, so it stays."""
    false = _spikes(deformation) | _spikes(force)
    for first in range(len(force) - _MOST_FALSE_LAST_ROWS, len(force)):
        moved, loaded = (values[:first][~false[:first]] for values in (deformation, force))
        leaps = abs(deformation[first] - moved[-1]) > _LEAP * np.abs(np.diff(moved)).max() > 0
        soars = abs(force[first] - loaded[-1]) > 1.5 * np.ptp(loaded) or abs(force[first]) > 2 * np.abs(loaded).max()
        if not false[first] and (leaps or soars):
            false[first:] = True
    # A logger that has stopped may write any number of zeros.
    live = len(force) - int(np.argmax(((deformation != 0) | (force != 0))[::-1]))
    if live < len(force) and any(
        abs(values[live - 1]) > 1.5 * np.abs(np.diff(values[:live])[-20:]).max(initial=0)
        for values in (deformation, force)
    ):
        false[live:] = True
    return false


def _spikes(values: Array) -> np.typing.NDArray[np.bool_]:
    steps = np.diff(values)
    usual = np.quantile(np.abs(steps[steps != 0]), 0.95, method="lower") if steps.any() else 0.0
    least = max(_LEAP * usual, 0.15 * float(np.ptp(np.quantile(values, [0.02, 0.98]))))
    out_and_back = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:]))
    is_spike = (out_and_back > least) & (np.abs(steps[:-1] + steps[1:]) < out_and_back / _LEAP)
    return np.concatenate([[False], is_spike, [False]])


def _gate(deformation: Array) -> float:
    """A smaller turn is no reversal. Each false one would restart a law's branch."""
    reach = float(np.abs(deformation - deformation[0]).max())
    steps = np.diff(deformation)
    jitters = np.mean((steps[:-2] * steps[1:-1] < 0) & (steps[1:-1] * steps[2:] < 0)) > 0.02
    noise = 1.48 * float(np.median(np.abs(np.diff(steps)))) / np.sqrt(6) if jitters else 0.0  # a standard deviation
    return float(np.clip(8 * noise, _GATE * reach, _WIDEST_GATE * reach))


def _require_loops_in_order(name: str, deformation: Array, gate: float) -> None:
    turns = turning_rows(deformation, gate)
    if len(turns) > len(deformation) / 3:
        raise InputError(
            f"{name}: the deformation reverses {len(turns) - 2} times in {len(deformation)} rows. A fit needs the whole"
            " loops, with the rows in the order of time: not their peaks alone, nor a cloud of points."
        )
    if len(turns) - 1 > MOST_HALF_CYCLES:
        raise InputError(
            f"{name}: {len(turns) - 1:,} half cycles are over the limit of {MOST_HALF_CYCLES:,}. Choose a part with"
            " --where lines=FIRST-LAST."
        )


def _origin(name: str, deformation: Array, force: Array, gate: float) -> tuple[float, float]:
    """What the instruments read at rest. A first row on the way from the origin needs no correction."""
    half_range = float(np.ptp(force)) / 2
    moved, loaded = (median_filter(values, 9, mode="mirror") for values in (deformation, force))
    has_left = (np.abs(moved - moved[0]) > gate) | (np.abs(loaded - loaded[0]) > 0.1 * half_range)
    resting = max(1, int(np.argmax(has_left)))
    is_idle = _is_level(force[: resting // 2], 0.01 * half_range)
    rest = slice(0, resting // 2 if is_idle else 1)
    start, load = float(np.median(deformation[rest])), float(np.median(force[rest]))
    is_central = min(abs(load), abs(load - (force.min() + half_range))) < 0.5 * half_range  # unlike a yield plateau
    if (is_idle and is_central) or abs(load) <= _SURE_OFFSET * half_range:
        return start, load
    next_row = min(resting, int(np.argmax(np.abs(force - load) > 0.1 * half_range)))
    step, rise = deformation[next_row] - start, force[next_row] - load
    if abs(load * step - start * rise) < 0.3 * abs(load * step):
        return 0.0, 0.0
    if abs(load) > _LARGEST_OFFSET * half_range:
        raise InputError(
            f"{name}: the record starts under {abs(load) / np.abs(force).max():.0%} of its peak force. A fit needs the"
            " test from rest. If that is an offset, subtract it; if rows are missing, add them from the origin on."
        )
    return start, load


def _is_level(values: Array, tolerance: float) -> bool:
    if len(values) < 4:
        return False
    noise = float(np.std(np.diff(values))) * np.sqrt(2 / len(values))  # of the difference of the halves' means
    return bool(np.ptp([half.mean() for half in np.array_split(values, 2)]) < max(tolerance, 3 * noise))


def _in_half_cycles(name: str, deformation: Array, force: Array, lines: Rows, gate: float) -> LabTest:
    """Between reversals the deformation is made monotonic, by least squares, and rows that then coincide are merged."""
    deformation, force, lines = np.append(0.0, deformation), np.append(0.0, force), np.append(lines[0], lines)
    turns = turning_rows(deformation, gate)
    moved, loaded, kept = [np.zeros(1)], [np.zeros(1)], [lines[:1]]
    for first, last in pairwise(turns):
        sign, rows = np.sign(deformation[last] - deformation[first]), slice(first + 1, last + 1)
        rising = isotonic_regression(sign * deformation[rows]).x
        levels, starts, counts = np.unique(rising, return_index=True, return_counts=True)
        onward = levels > sign * moved[-1][-1]
        if onward.any():
            moved.append(sign * levels[onward])
            loaded.append((np.add.reduceat(force[rows], starts) / counts)[onward])
            kept.append(lines[rows][starts][onward])
    return LabTest(name, np.concatenate(moved), np.concatenate(loaded), np.concatenate(kept))


def _require_yielding(test: LabTest) -> None:
    if len(test.force) < FEWEST_ROWS:
        raise InputError(f"{test.name}: the deformation moves in only {len(test.force) - 1} rows. Check its column.")
    line = np.polynomial.Polynomial.fit(test.deformation, test.force, 1)
    if np.std(test.force - line(test.deformation)) <= _STRAIGHT * test.peak_force:
        raise InputError(
            f"{test.name}: the force follows the deformation along one straight line, so there is no yielding to fit."
            " Check the columns, and that the file holds the whole test."
        )
