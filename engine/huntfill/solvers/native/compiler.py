"""How kernels are compiled."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from huntfill.solvers.native.code_cache import code_file, read_code, write_code

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so numba's reference counting (_nrt) is off. NaN and infinity keep their meaning.
OPTIONS = {"fastmath": {"contract", "arcp", "nsz"}, "error_model": "numpy", "nogil": True, "_nrt": False}
_NO_WRAPPER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def inline(function: Function) -> Function:
    """A small function that melts into its caller."""
    return numba.njit(forceinline=True, **_NO_WRAPPER, **OPTIONS)(function)


def stage(function: Function) -> Function:
    """A part of an entry that calls many kernels. It is not compiled by itself, which would compile them all again."""
    return numba.njit(inline="always", **_NO_WRAPPER, **OPTIONS)(function)


def summing(function: Function) -> Function:
    """A kernel whose sums may be taken in any order, which lets them use vector instructions."""
    return numba.njit(**_NO_WRAPPER, **OPTIONS | {"fastmath": {"contract", "reassoc", "nsz"}})(function)


def kernel(function: Function) -> Function:
    """A function that only compiled code calls."""
    return numba.njit(**_NO_WRAPPER, **OPTIONS)(function)


def entry(function: Function) -> Function:
    """A function that Python calls. It is cached on disk with all the kernels under it."""
    compiled = numba.njit(no_cfunc_wrapper=True, **OPTIONS)(function)
    compiled._cache = CheckedCache(function)
    return compiled


class CheckedCache(NullCache):  # type: ignore[misc]
    """In place of numba's own, which loads whatever it finds. What is missing or damaged here, numba compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._names = function.__module__.rpartition(".")[2], function.__name__

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (code := read_code(self._file(signature))) is None:
            return None
        context.refresh()
        made_for, parts = pickle.loads(code)
        is_ours = made_for == (signature, context.codegen().magic_tuple())
        return CompileResult._rebuild(context, *parts) if is_ours else None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:  # addresses, which only this process could use
            write_code(self._file(signature), dumps(((signature, result.codegen.magic_tuple()), result._reduce())))

    def _file(self, signature: Any) -> Path:
        return code_file(*self._names, str(signature))
