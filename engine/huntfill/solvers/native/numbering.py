"""The equations of a mesh, and where the terms of its bars and springs go among them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations_with_replacement, product

import numpy as np
from numpy.typing import NDArray

from huntfill.mesh.freedoms import Combination, Freedoms, Place
from huntfill.mesh.parts import Mesh, Y
from huntfill.solvers.native import linear_solver
from huntfill.solvers.native.dependents import LINK
from huntfill.solvers.native.lanes import LANES, RecordArray
from huntfill.solvers.native.linear_solver import GROUP, Indices
from huntfill.solvers.native.support import refuse


class Numbering:
    """Equations come in full groups, so some are idle. Then come the dependent freedoms, and last the `spare` one,
    which stands for every fixed freedom.
    """

    def __init__(self, mesh: Mesh, freedoms: Freedoms, couplings: Sequence[Sequence[Combination]]) -> None:
        """`couplings` holds the movements at the ends of each bar and spring, resolved."""
        if not freedoms.own:
            refuse("a model in which nothing can move")
        of_nodes = [freedoms.resolved([(place, 1.0)]) for place in product(range(len(mesh.nodes)), range(3))]
        first = _group_freedoms(freedoms)
        groups = max(first.values()) // GROUP + 1
        cliques = [*couplings, *([one] for one in of_nodes if len(one) > 1)]
        renumbered, self.pattern = linear_solver.analyse(
            groups, ([first[place] // GROUP for end in ends for place, _ in end] for ends in cliques)
        )
        own = {place: GROUP * renumbered[n // GROUP] + n % GROUP for place, n in first.items()}
        numbers: dict[Combination, int] = {((place, 1.0),): number for place, number in own.items()}
        others = dict.fromkeys(end for ends in (of_nodes, *couplings) for end in ends if end and end not in numbers)
        self.count = GROUP * groups
        self.spare = numbers[()] = self.count + len(others)
        numbers |= {end: number for number, end in enumerate(others, self.count)}
        self._terms = {numbers[end]: [(own[place], weight) for place, weight in end] for end in others}
        self.links = np.array([(n, *term) for n, terms in self._terms.items() for term in terms], LINK)
        self.equations: NDArray[np.int64] = np.reshape([numbers[one] for one in of_nodes], (-1, 3))  # node, freedom
        self.ends = [[numbers[end] for end in ends] for ends in couplings]
        self._slots = linear_solver.slots_of(self.pattern)
        self._dependent_slots: dict[tuple[int, int], int] = {}
        self.diagonal = np.array([self._slot(n, n) for n in range(self.spare)], np.uint32)
        self.idle_slots = np.delete(self.diagonal[: self.count], list(own.values()))

    def spring_slots(self, ends: Sequence[int]) -> list[int]:
        return [self._slot(row, column) for row, column in product(ends, repeat=2)]

    def routes(self, bars: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
        """Of the end forces and stiffness terms of bars with these ends, as `Assembly` has them.

        They are listed term by term, so that neighbours in a list seldom add to the same sum.
        """

        def place(bar: int, field: int, fields: int) -> int:
            return (bar // LANES * fields + field) * LANES + bar % LANES

        pairs, nowhere = list(combinations_with_replacement(range(6), 2)), len(self._slots)
        forces = [(place(bar, a, 6), at[a]) for a in range(6) for bar, at in enumerate(bars) if at[a] != self.spare]
        terms = [
            (place(bar, field, len(pairs)), slot, bar)
            for field, (a, b) in enumerate(pairs)
            for bar, at in enumerate(bars)
            for row, column in ([(at[a], at[b])] if a == b else [(at[a], at[b]), (at[b], at[a])])
            if (slot := self._slot(row, column)) != nowhere
        ]
        return np.array(forces, np.uint32).reshape(-1, 2), np.array(terms, np.uint32).reshape(-1, 3)

    def matrix_links(self) -> tuple[RecordArray, int]:
        """Call once all slots have been asked for. Also returns the size of a matrix."""
        links = [
            (slot, self._slots[row, column], left * right)
            for ends, slot in self._dependent_slots.items()
            for (row, left), (column, right) in product(*(self._terms.get(end, [(end, 1.0)]) for end in ends))
            if (row, column) in self._slots
        ]
        return np.array(links, LINK), len(self._slots) + 1 + len(self._dependent_slots)

    def _slot(self, row: int, column: int) -> int:
        """The one after the tiles takes the terms that have no place."""
        if (row in self._terms or column in self._terms) and self.spare not in (row, column):
            return self._dependent_slots.setdefault((row, column), len(self._slots) + 1 + len(self._dependent_slots))
        return self._slots.get((row, column), len(self._slots))


def _group_freedoms(freedoms: Freedoms) -> dict[Place, int]:
    """First numbers. The nodes of a hinged joint fill the same groups, but not those of a rigid floor."""
    families = defaultdict(list)
    for node, freedom in freedoms.own:
        families[freedoms.root((node, Y))[0]].append((node, freedom))
    numbers: dict[Place, int] = {}
    start = 0
    for family in families.values():
        numbers |= {place: number for number, place in enumerate(family, start)}
        start += -(-len(family) // GROUP) * GROUP
    return numbers
