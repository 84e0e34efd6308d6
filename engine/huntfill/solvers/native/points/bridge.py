"""The bridge to OpenSees's own uniaxial materials.

OpenSeesPy's library exports its C++ symbols on Linux and macOS. A material's first word points to its table of virtual
functions, each of which takes the material as its first argument. No place in that table is assumed: each is found by
looking for an exported method in the table of a Steel01 or an Elastic. It then tests itself against closed forms.
"""

from __future__ import annotations

import ctypes
import os
import sys
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ctypes import PYFUNCTYPE, c_bool, c_double, c_int, c_void_p
from functools import cache
from typing import IO, Any, NamedTuple

import numpy as np

from huntfill.errors import AnalysisError
from huntfill.laws.elastic import Elastic
from huntfill.laws.law import Law, UnsupportedMaterial
from huntfill.laws.materials import borrowed_in
from huntfill.laws.steel01 import Steel01
from huntfill.solvers.opensees.library import is_caused_by_opensees, opensees

_FIRST_TAG = 1_987_000_000  # above those of any script, and of our own models
_TABLE_LENGTH = 32  # more than the last place that is needed, and fewer than a material has
_STREAM_WORDS = 4096  # room for a StandardStream, many times over
_NUMBER, _STATUS = PYFUNCTYPE(c_double, c_void_p), PYFUNCTYPE(c_int, c_void_p)
# The symbol of each method, and its signature
METHODS = {
    "set_trial": ("_ZN7Steel0114setTrialStrainEdd", PYFUNCTYPE(c_int, c_void_p, c_double, c_double)),
    "stress": ("_ZN7Steel019getStressEv", _NUMBER),
    "tangent": ("_ZN7Steel0110getTangentEv", _NUMBER),
    "damping": ("_ZN15ElasticMaterial14getDampTangentEv", _NUMBER),
    "initial": ("_ZN7Steel0117getInitialTangentEv", _NUMBER),
    "commit": ("_ZN7Steel0111commitStateEv", _STATUS),
    "revert": ("_ZN7Steel0118revertToLastCommitEv", _STATUS),
    "copy": ("_ZN7Steel017getCopyEv", PYFUNCTYPE(c_void_p, c_void_p)),
    "delete": ("_ZN7Steel01D0Ev", PYFUNCTYPE(None, c_void_p)),
}


class Bridge(NamedTuple):
    places: dict[str, int]  # of the methods, in the table of virtual functions
    time_step: c_double  # the global that materials which integrate in time read
    messages: c_void_p  # the global that points to where they print: a stream that needs Python's lock
    stream: Any  # one for compiled code, which runs without that lock
    find: Any  # a material, by its tag
    remove: Any


class Material:
    """A copy that is ours alone: no wipe() touches it, and it is deleted with this object."""

    def __init__(self, link: Bridge, original: int) -> None:
        self._link, self.address = link, _method(link, original, "copy")(original)
        if not self.address:
            raise UnsupportedMaterial("a material that OpenSees cannot copy")
        self._methods = {name: _method(link, self.address, name) for name in METHODS}
        weakref.finalize(self, self._methods["delete"], self.address).atexit = False

    def copy(self) -> Material:
        """Only of a virgin material: many copy their parameters, and not their state."""
        return Material(self._link, self.address)

    def call(self, method: str, *arguments: float) -> Any:
        return self._methods[method](self.address, *arguments)

    def step(self, strain: float, rate: float = 0.0) -> tuple[float, float]:
        """Commit this strain. Returns the stress and the tangent."""
        self.call("set_trial", strain, rate)
        self.call("commit")
        return self.call("stress"), self.call("tangent")


def lacks(laws: Iterable[Law]) -> list[str]:
    """A phrase for each material of these laws that must be borrowed, if none can be here. It runs no analysis."""
    materials = dict.fromkeys(material for law in laws for material in borrowed_in(law))
    return [f"the material {material}, {obstacle()}" for material in materials if obstacle()]


@cache
def obstacle() -> str:
    """Empty if the bridge works."""
    if sys.platform == "win32":
        reason = "OpenSeesPy for Windows does not lend its materials"
    else:
        try:
            reason = "" if _is_sound(_connect()) else "this build of OpenSeesPy fails the test of its materials"
        except AnalysisError:
            reason = "OpenSeesPy does not load here"
        except (OSError, AttributeError, ValueError):
            reason = "this build of OpenSeesPy does not lend its materials"
    return reason and f"which only OpenSees has ({reason})"


def bridge() -> Bridge:
    assert not obstacle()
    return _connect()


def borrow(law: Law) -> Material:
    """A virgin material. It leaves OpenSees's model, if there is one, as it was."""
    if obstacle():
        raise UnsupportedMaterial(f"the native solver cannot run {(lacks([law]) or [obstacle()])[0]}.")
    return _borrow(_connect(), law)


def _borrow(link: Bridge, law: Law) -> Material:
    with _defined(law, link.find, link.remove) as address:
        return Material(link, address)


@cache
def _connect() -> Bridge:
    library = ctypes.CDLL(opensees().uniaxialMaterial.__self__.__file__)
    find = PYFUNCTYPE(c_void_p, c_int)(("_Z23OPS_getUniaxialMateriali", library))
    remove = PYFUNCTYPE(c_bool, c_int)(("_Z26OPS_removeUniaxialMateriali", library))
    tables = []
    for law in (Steel01(1.0, 1.0, 0.0), Elastic(1.0)):
        with _defined(law, find, remove) as address:
            tables += _virtual_functions(address)[:]
    places = {}
    for name, (symbol, _) in METHODS.items():
        code = ctypes.cast(library[symbol], c_void_p).value
        # Just one: a compiler may give two methods the same code.
        (places[name],) = {n % _TABLE_LENGTH for n, entry in enumerate(tables) if entry == code}
    stream = (c_double * _STREAM_WORDS)()
    PYFUNCTYPE(None, c_void_p, c_int, c_bool)(("_ZN14StandardStreamC1Eib", library))(stream, 2, True)
    time_step, messages = c_double.in_dll(library, "ops_Dt"), c_void_p.in_dll(library, "opserrPtr")
    return Bridge(places, time_step, messages, stream, find, remove)


def _is_sound(link: Bridge) -> bool:
    """Bilinear steel yields, forgets a trial and unloads, while its copy stays virgin. A dashpot resists."""
    steel, dashpot = _borrow(link, Steel01(2.0, 100.0, 0.1)), _borrow(link, Elastic(3.0, 5.0))
    twin, yielded = steel.copy(), steel.step(0.12)
    steel.call("set_trial", 1.0, 0.0)
    steel.call("revert")
    found = (*yielded, steel.call("stress"), *steel.step(0.11), *twin.step(0.01), *dashpot.step(2.0, 4.0))
    expected = (3.0, 10.0, 3.0, 2.0, 100.0, 1.0, 100.0, 26.0, 3.0)
    return np.allclose((*found, steel.call("initial"), dashpot.call("damping")), (*expected, 100.0, 5.0))


def _virtual_functions(address: int) -> Any:
    return (c_void_p * _TABLE_LENGTH).from_address(c_void_p.from_address(address).value or 0)


def _method(link: Bridge, address: int, name: str) -> Any:
    return METHODS[name][1](_virtual_functions(address)[link.places[name]])


@contextmanager
def _defined(law: Law, find: Any, remove: Any) -> Iterator[int]:
    """The address of its material, for as long as OpenSees holds that under a tag."""
    tags: list[int] = []

    def define(material: str, /, *arguments: Any) -> int:
        tags.append(_FIRST_TAG + len(tags))
        try:
            opensees().uniaxialMaterial(material, tags[-1], *arguments)
        except Exception as error:
            if not is_caused_by_opensees(error):
                raise
        if not find(tags[-1]):
            tags.pop()
            printed.seek(0)
            reason = " ".join(printed.read().decode(errors="replace").split())[-300:]
            raise UnsupportedMaterial(f"the material {material}, which OpenSees refuses: {reason}")
        return tags[-1]

    with diverted_output() as printed:
        try:
            yield find(law.opensees(define))
        finally:
            for tag in reversed(tags):
                remove(tag)


@contextmanager
def diverted_output() -> Iterator[IO[bytes]]:
    """Into a file, for materials that print their authors' names. OpenSeesPy writes to Python's streams and to C's."""
    streams = sys.stdout, sys.stderr
    for stream in streams:
        stream.flush()
    with tempfile.TemporaryFile(buffering=0) as file, open(file.fileno(), "w", buffering=1, closefd=False) as text:
        kept = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
        try:
            for descriptor in kept:
                os.dup2(file.fileno(), descriptor)
            sys.stdout = sys.stderr = text
            yield file
        finally:
            sys.stdout, sys.stderr = streams
            ctypes.CDLL(None).fflush(None)
            for descriptor, original in kept.items():
                os.dup2(original, descriptor)
                os.close(original)
