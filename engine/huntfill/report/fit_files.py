"""The files of a fit: the device, its OpenSees commands and its figure."""

from __future__ import annotations

from pathlib import Path

from huntfill.devices.device_file import comment_lines, device_text
from huntfill.devices.device_fit import DeviceFit
from huntfill.errors import InputError
from huntfill.outputs import writing_to
from huntfill.report.figures import new_figure
from huntfill.report.plot_fit import draw_energy, draw_loops, draw_monotonic
from huntfill.validated import require


def files_of(path: Path) -> list[Path]:
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: the name of a device file must end with .toml.")
    return [path, *(path.with_name(path.stem + ending) for ending in ("-material.tcl", "-material.py", ".png"))]


def save_fit(fit: DeviceFit, path: str | Path) -> list[Path]:
    """Write a fit's device file, and beside it the OpenSees commands in Tcl and in Python, and a figure.

    Parameters
    ----------
    fit : DeviceFit
    path : str or Path
        The device file, ending with .toml. Its folder is made if need be.

    Returns
    -------
    list of Path

    Examples
    --------
    >>> [path.name for path in huntfill.save_fit(fitted, "pin.toml")]
    ['pin.toml', 'pin-material.tcl', 'pin-material.py', 'pin.png']
    """
    require(fit, DeviceFit, "save_fit: fit")
    device, tcl, python, figure = paths = files_of(Path(path))
    tests = ", ".join(test.name for test in fit.tests if not test.held_out)
    origin = f"{fit.law}, fitted to {tests}, in {fit.units}. The fit is {fit.grade}."
    last = len(fit.opensees)
    use = comment_lines(f"{origin} Material {last} is the law alone. Material {last + 1} is lost at the test's limits.")
    texts = {
        device: device_text(fit.file_keys, [origin]),
        tcl: "\n".join([*use, *fit.commands("tcl", limits=True), ""]),
        python: "\n".join([*use, "import openseespy.opensees as ops", "", *fit.commands("python", limits=True), ""]),
    }
    with writing_to(device):
        device.parent.mkdir(parents=True, exist_ok=True)
        for file, text in texts.items():
            file.write_text(text, encoding="utf-8")
    _save_figure(fit, figure)
    return paths


def _save_figure(fit: DeviceFit, path: Path) -> None:
    """A row for each test."""
    with new_figure(path.parent) as (figure, first):
        first.remove()
        figure.set_size_inches(10, 3.3 * len(fit.tests))
        for test, row in zip(fit.tests, figure.subplots(len(fit.tests), 3, squeeze=False), strict=True):
            for plot, ax in zip((draw_loops, draw_energy, draw_monotonic), row, strict=True):
                plot(ax, fit, test)
        figure.savefig(path, dpi=160, metadata={"Software": None})
