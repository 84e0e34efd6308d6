"""Fits the measured tests in a folder, and rewrites the tables and the figure of docs/devices.md.

Usage: python scripts/device_validation.py FOLDER
"""

import sys
import tempfile
import time
from pathlib import Path

import huntfill
from huntfill.results.tabular import ResultTable
from PIL import Image
from validation_tables import rewrite

ROOT = Path(__file__).parents[1]
UNSEEN = (
    ("brb_750a", "brb_750b"),
    ("brb_750b", "brb_750a"),
    ("coupon_constant", "coupon_random"),
    ("coupon_random", "coupon_constant"),
    ("screws_1", "screws_2"),
    ("screws_1", "screws_monotonic"),
    ("friction_sine", "friction_imperial"),
    ("friction_sine", "friction_kocaeli"),
)
ERRORS = ("force", "energy", "peak", "fit")


def errors(fit: huntfill.DeviceFit, name: str) -> tuple[str, ...]:
    test = next(test for test in fit.tests if test.name == f"{name}.csv")
    return f"{test.force_error:.1%}", f"{test.energy_error:+.1%}", f"{test.peak_error:+.0%}", test.grade


def capacity(fit: huntfill.DeviceFit) -> str:
    unit = fit.units.partition(", ")[2]
    size = f"{1000 * fit.capacity_m:.3g} mm" if unit == "m" else f"{fit.capacity_m:.3f} {unit}"
    return size if fit.broke else f"over {size}"


def main(folder: Path) -> None:
    fits = {}
    for path in sorted(folder.glob("*.csv")):
        start = time.perf_counter()
        fits[path.stem] = huntfill.fit(path, held_out=[folder / f"{b}.csv" for a, b in UNSEEN if a == path.stem])
        print(f"{path.stem}: {time.perf_counter() - start:.1f} s", flush=True)
    own = [(name, fit.law, *errors(fit, name), capacity(fit)) for name, fit in fits.items()]
    unseen = [(fitted, judge, *errors(fits[fitted], judge)) for fitted, judge in UNSEEN if fitted in fits]
    tables = [
        ResultTable("fitted", "", ("test", "law", *ERRORS, "capacity"), own),
        ResultTable("unseen", "", ("fitted to", "judged on", *ERRORS), unseen),
    ]
    rewrite(ROOT / "docs" / "devices.md", tables)
    with tempfile.TemporaryDirectory() as scratch:
        example = huntfill.fit(ROOT / "models" / "devices" / "made-up-test.csv", 400)
        figure = huntfill.save_fit(example, Path(scratch) / "pin.toml")[-1]
        Image.open(figure).convert("RGB").quantize(64).save(ROOT / "docs" / "fit.png", optimize=True)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not any(Path(sys.argv[1]).glob("*.csv")):
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
