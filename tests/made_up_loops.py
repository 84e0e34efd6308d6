"""Cyclic tests with known answers, from closed forms. Units are mm and kN."""

from itertools import pairwise

import numpy as np

GROWING = [side * amplitude for amplitude in (1, 4, 10, 20, 30, 40) for side in (1, -1, 1, -1)]


def path_through(peaks, rows=40):
    legs = (np.linspace(a, b, rows + 1)[1:] for a, b in pairwise([0, *peaks]))
    return np.concatenate([[0.0], *legs])


def slider(path, stiffness, strength):
    """Elastic and perfectly plastic. The strength may be given for each row."""
    force, found = 0.0, []
    for step, limit in zip(np.diff(path, prepend=0.0), np.broadcast_to(strength, path.shape), strict=True):
        force = min(max(force + stiffness * step, -limit), limit)
        found.append(force)
    return np.array(found)


def bilinear(path):
    """100 kN/mm up to 200 kN, and then 2 kN/mm: 276 kN at 40 mm."""
    return slider(path, 98, 196) + 2 * path


def flag(path):
    """50 kN/mm up to 200 kN, and then 3 kN/mm. It comes back 94 kN lower."""
    force, found = 0.0, []
    for here, step in zip(path, np.diff(path, prepend=0.0), strict=True):
        bounds = sorted(np.clip(47 * here, -limit, limit) for limit in (94, 188))
        force = min(max(force + 47 * step, bounds[0]), bounds[1])
        found.append(force)
    return np.array(found) + 3 * path


def noisy(values, deviation, seed=0):
    return values + deviation * np.random.default_rng(seed).normal(size=len(values))


def saved(folder, *columns, titles="displacement (mm),force (kN)", name="test.csv"):
    rows = "".join(",".join(f"{value:.7g}" for value in row) + "\n" for row in zip(*columns, strict=True))
    (folder / name).write_text(f"{titles}\n{rows}" if titles else rows, encoding="utf-8")
    return folder / name
