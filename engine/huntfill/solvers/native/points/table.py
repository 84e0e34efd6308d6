"""Laws arranged as the arrays of `calls`."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from huntfill.laws.borrowed import Borrowed
from huntfill.laws.equations import Equations, Traits, Wrapper
from huntfill.laws.law import Law
from huntfill.laws.materials import initial_tangent, runnable
from huntfill.laws.series import Series
from huntfill.quantities import Array
from huntfill.solvers.native.lanes import LANES, RecordArray, aligned_zeros
from huntfill.solvers.native.points.bridge import Material, bridge
from huntfill.solvers.native.points.calls import COMMIT, EVALUATE, GROUP, POINT, RELEASE, RUN, SIGNATURE, Points
from huntfill.solvers.native.points.compiled import code_of_equations, code_of_wrapper, compile_callback
from huntfill.solvers.native.points.loans import LINK, LOAN, LOGGED_STEPS, act_on_loans
from huntfill.solvers.native.points.probing import habits_of
from huntfill.solvers.native.points.series import act_in_series

_NUMBER = np.dtype(np.float64)
_Code = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4, ctypes.c_double)


@dataclass(frozen=True, eq=False)
class PointTable:
    """OpenSees's materials in it are freed with the memory of its points."""

    points: Points
    places: list[NDArray[np.int64]]  # by group, of each of its points: its block times LANES, plus its lane
    loan_runs: RecordArray
    originals: list[Material]

    def __post_init__(self) -> None:
        if len(self.loan_runs):
            # The array's base holds the memory, and outlives it.
            points, memory = self.points, self.points.memory
            owned = (self.loan_runs, points.blocks, memory.ctypes.data, memory.base, self.originals)
            weakref.finalize(memory, _release, *owned).atexit = False

    def copy(self) -> PointTable:
        """At the committed state, sharing nothing that changes. A borrowed law's history must be short and static."""
        memory, blocks = (_twin(array) for array in (self.points.memory, self.points.blocks))
        for run in self.loan_runs:
            loans = np.ndarray(run["count"], LOAN, memory, run["committed"])
            if (loans["logged"] < 0).any():
                raise ValueError(f"borrowed laws can be copied only in their first {LOGGED_STEPS} static steps")
            loans["material"], loans["tried"] = 0, False
        return replace(self, points=self.points._replace(blocks=blocks, memory=memory))


def arrange(groups: Sequence[Sequence[Law]]) -> PointTable:
    """Each group has a law for each of its points. All are committed at zero strain."""
    plans = [_plan(tuple(laws)) for laws in groups]
    layout, table, places = _Layout(), np.zeros(len(groups), GROUP), []
    for record, plan in zip(table, plans, strict=True):
        record["first_run"], record["first_block"] = len(layout.runs), layout.block_count
        places.append(plan.places + layout.block_count * LANES)
        for run in plan.runs:
            layout.add(run)
        record["end_run"], record["end_block"] = len(layout.runs), layout.block_count
    outer = len(layout.runs)
    points = layout.finish(table)
    loan_runs = points.runs[[n for n, run in enumerate(layout.runs) if run.originals]]
    originals = [material for run in layout.runs for material in run.originals]
    arranged = PointTable(points, places, loan_runs, originals)
    for action in (EVALUATE, COMMIT):
        _act(points.runs[:outer], points.blocks, points.memory.ctypes.data, action)
    return arranged


def traits_of(law: Law) -> Traits:
    match one := runnable(law):
        case Wrapper():
            return one.traits([traits_of(inner) for inner in one.inner])
        case Borrowed():
            return habits_of(one).traits
    return one.traits


def initial_tangent_of(law: Law) -> float:
    return initial_tangent(law, lambda borrowed: habits_of(borrowed).initial_tangent)


class _Run(NamedTuple):
    """What a run starts from, wherever it is put."""

    code: int
    size: int  # in points
    initial: Array  # block, lane
    constants: NDArray[Any]
    constants_step: int
    committed: NDArray[Any]
    trial_size: int  # in numbers
    inner: tuple[_Run, ...] = ()
    originals: tuple[Material, ...] = ()


class _Plan(NamedTuple):
    runs: list[_Run]
    places: NDArray[np.int64]


@lru_cache(maxsize=256)
def _plan(laws: tuple[Law, ...]) -> _Plan:
    shapes = {law: _shape(law) for law in dict.fromkeys(laws)}
    alike: dict[Any, list[int]] = {}
    for index, law in enumerate(laws):
        alike.setdefault(shapes[law], []).append(index)
    runs, places, first = [], np.zeros(len(laws), np.int64), 0
    for indices in alike.values():
        runs.append(_run([laws[index] for index in indices]))
        places[indices], first = first + np.arange(len(indices)), first + runs[-1].initial.size
    return _Plan(runs, places)


def _shape(law: Law) -> Any:
    one = runnable(law)
    return (type(one), *map(_shape, one.inner)) if isinstance(one, Wrapper) else type(one)


def _run(given: Sequence[Law]) -> _Run:
    """Of laws of one shape. Idle lanes repeat the last."""
    numbers: dict[Law, int] = {}
    which = [numbers.setdefault(law, len(numbers)) for law in given]
    lanes = np.reshape(which + which[-1:] * (-len(which) % LANES), (-1, LANES))
    laws: list[Any] = [runnable(law) for law in numbers]
    first, step = laws[0], int(len(laws) > 1)
    kind: Any = type(first)
    initial = np.array([initial_tangent_of(law) for law in laws])[lanes]
    if isinstance(first, Borrowed):
        return _loan_run([laws[n] for n in which], initial)

    def in_blocks(rows: Sequence[Sequence[float]], blocks: NDArray[Any]) -> Array:
        return np.array([row or [0.0] for row in rows], float)[blocks].transpose(0, 2, 1).copy()

    state, own_lanes = in_blocks([list(law.virgin.values()) for law in laws], lanes), lanes if step else lanes[:1]
    if isinstance(first, Equations):
        code = code_of_equations(kind, tuple(first.constants), tuple(first.virgin))
        constants = in_blocks([list(law.constants.values()) for law in laws], own_lanes)
        return _Run(code.address, len(given), initial, constants, step, state, state.size)
    code = _series_code() if kind is Series else code_of_wrapper(kind, tuple(first.constants[0]), tuple(first.virgin))
    constants = in_blocks([[v for part in law.constants for v in part.values() or [0.0]] for law in laws], own_lanes)
    inner = tuple(_run(column) for column in zip(*(laws[n].inner for n in which), strict=True))
    return _Run(code.address, len(given), initial, constants, step, state, 0, inner)


def _loan_run(laws: Sequence[Borrowed], initial: Array) -> _Run:
    loans, all_habits = np.zeros(len(laws), LOAN), [habits_of(law) for law in laws]
    for loan, habits in zip(loans, all_habits, strict=True):
        loan["original"], loan["stiffness"] = habits.original.address, habits.stiffness
        loan["low"], loan["high"] = habits.traits.elastic
        loan["viscous"], loan["damps"] = habits.traits.viscous, habits.damps
    places, *shared = bridge()[:4]
    link = np.array([(*places.values(), *map(ctypes.addressof, shared))], LINK)
    originals = tuple(habits.original for habits in all_habits)
    return _Run(_loans_code().address, len(laws), initial, link, 0, loans, LOGGED_STEPS * len(laws), (), originals)


@cache
def _loans_code() -> Any:
    return compile_callback(act_on_loans, SIGNATURE, "Borrowed")


@cache
def _series_code() -> Any:
    return compile_callback(act_in_series, SIGNATURE, "Series", tuple(Series(()).virgin))


@dataclass
class _Layout:
    """The groups' own runs and blocks come first, and those inside wrappers after them."""

    runs: list[_Run] = field(default_factory=list)
    first_blocks: list[int] = field(default_factory=list)
    block_count: int = 0
    _contents: list[tuple[int, Array]] = field(default_factory=list)
    _size: int = 0

    def add(self, run: _Run) -> None:
        self.runs.append(run)
        self.first_blocks.append(self.block_count)
        self.block_count += len(run.initial)

    def finish(self, groups: RecordArray) -> Points:
        records, shared = [], {}
        for n, run in enumerate(self.runs):  # which grows meanwhile
            inner = (len(self.runs) - n) * RUN.itemsize, len(run.inner)
            for one in run.inner:
                self.add(one)
            if id(run) not in shared:
                shared[id(run)] = self._keep(run.constants)
            offsets = shared[id(run)], self._keep(run.committed), self._reserve(run.trial_size)
            where = len(run.initial), self.first_blocks[n] * POINT.itemsize
            records.append((run.code, run.size, *where, *offsets, run.constants_step, *inner))
        blocks, memory = aligned_zeros(self.block_count, POINT), aligned_zeros(self._size, _NUMBER)
        for run, first in zip(self.runs, self.first_blocks, strict=True):
            blocks["initial"][first : first + len(run.initial)] = run.initial
        for start, numbers in self._contents:
            memory[start : start + len(numbers)] = numbers
        return Points(groups, np.array(records, RUN), blocks, memory)

    def _keep(self, array: NDArray[Any]) -> int:
        numbers = array.reshape(-1).view(_NUMBER)
        self._contents.append((self._size, numbers))
        return self._reserve(len(numbers))

    def _reserve(self, count: int) -> int:
        """Returns the offset in bytes."""
        start, self._size = self._size, self._size + count + -count % LANES
        return start * _NUMBER.itemsize


def _twin(array: RecordArray) -> RecordArray:
    twin = aligned_zeros(len(array), array.dtype)
    twin.view(np.uint8)[:] = array.view(np.uint8)
    return twin


def _act(runs: RecordArray, blocks: RecordArray, memory_at: int, action: int) -> None:
    runs_at, blocks_at = runs.ctypes.data, blocks.ctypes.data
    for n, code in enumerate(runs["code"].tolist()):
        _Code(code)(runs_at + n * RUN.itemsize, blocks_at, memory_at, action, 0.0)


def _release(runs: RecordArray, blocks: RecordArray, memory_at: int, *_kept_alive: Any) -> None:
    _act(runs, blocks, memory_at, RELEASE)
