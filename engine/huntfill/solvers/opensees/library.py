"""Loading OpenSeesPy."""

from __future__ import annotations

import contextlib
import ctypes
import importlib.util
import platform
import sys
from functools import cache
from pathlib import Path
from typing import Any

from huntfill.errors import AnalysisError

_BUNDLED = ("libquadmath", "libgfortran", "libblas", "liblapack")
# What the Linux wheels were linked against. Their tags do not say, so pip installs them on older systems too.
GLIBC_NEEDED = {"3.7": (2, 27), "3.8": (2, 29)}


@cache
def opensees(native_serves: bool = False) -> Any:
    """Scripts, fits and borrowed materials need it on either solver, so their advice does not name the native one."""
    _preload_bundled_libraries()
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError, OSError) as error:
        cause = error
        while isinstance(cause.__context__, ImportError | RuntimeError | OSError):
            cause = cause.__context__
        advice = advice_for(platform.libc_ver(), sys.version_info[:2], platform.machine(), native_serves)
        raise AnalysisError(f"OpenSeesPy does not load ({cause}). {advice}") from None
    return ops


def is_caused_by_opensees(error: BaseException | None) -> bool:
    """OpenSees prints its reasons, and raises without them. Asking this does not load it."""
    own = getattr(sys.modules.get("openseespy.opensees"), "OpenSeesError", ())
    while error and not isinstance(error, own):
        error = error.__context__
    return error is not None


def advice_for(libc: tuple[str, str], python: tuple[int, int], machine: str, native_serves: bool) -> str:
    """Python 3.11 gets OpenSeesPy 3.7, and later ones get 3.8."""
    otherwise = (
        "use --solver native, which does not need it."
        if native_serves
        else "do this on another computer, since it needs OpenSeesPy with either solver."
    )
    if libc[0] == "glibc" and machine == "x86_64":
        glibc = tuple(int(part) for part in libc[1].split(".")[:2])
        if glibc < GLIBC_NEEDED["3.7"]:
            return f"This system's glibc {libc[1]} is too old for any OpenSeesPy that huntfill can use: {otherwise}"
        if glibc < GLIBC_NEEDED["3.8"] and python >= (3, 12):
            return (
                f"This system's glibc {libc[1]} is too old for OpenSeesPy 3.8. Install huntfill with Python 3.11,"
                f" which takes OpenSeesPy 3.7, or {otherwise}"
            )
    return (
        "It needs Python 3.11 to 3.13 on x86 Linux, 3.12 on Windows, or 3.12 or 3.13 on an Apple-silicon Mac. There,"
        f" try `pip install --force-reinstall openseespy`; elsewhere {otherwise}"
    )


def _preload_bundled_libraries() -> None:
    """The Linux wheel of 3.7 carries BLAS and Fortran libraries that the system's loader does not find."""
    spec = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
    if spec is None or spec.origin is None:
        return
    for name in _BUNDLED:
        for path in (Path(spec.origin).parent / "lib").glob(f"{name}.so*"):
            with contextlib.suppress(OSError):  # the import that follows reports what is really missing
                ctypes.CDLL(str(path))
