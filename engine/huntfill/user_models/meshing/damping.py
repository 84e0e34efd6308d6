"""A script's own damping. Each command overwrites the factors of the nodes and elements that exist when it is given."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

from huntfill.mesh.own_damping import ModalDamping, Rayleigh
from huntfill.user_models.commands import Command
from huntfill.user_models.meshing.arguments import ANY_COUNT, Lacks, by_flag

_OF_ELEMENTS = ("-ele", "-eleOnly", "-eleRange", "-eleOnlyRange")
_OF_NODES = ("-node", "-nodeOnly", "-nodeRange", "-nodeOnlyRange")


class ScriptDamping:
    """The nodes and the elements are those of the script so far."""

    def __init__(self, nodes: Collection[int], elements: Mapping[int, Command], lacks: Lacks) -> None:
        self._nodes, self._elements, self._lacks = nodes, elements, lacks
        self.of_nodes: dict[int, float] = {}
        self.of_elements: dict[int, Rayleigh] = {}
        self._regions: dict[int, tuple[set[int], set[int]]] = {}
        self._modal: Command | None = None
        self._ratios: list[float] = []
        self._modes = 0
        self._other_modes: Command | None = None  # the last `eigen`, if it finds others than the longest of vibration
        self._is_loaded = self._are_modes_loaded = self._are_modes_outdated = False

    def readers(self) -> dict[str, Callable[[Command], None]]:
        return {
            "rayleigh": self._rayleigh,
            "region": self._region,
            "eigen": self._eigen,
            **dict.fromkeys(("setElementRayleighDampingFactors", "setElementRayleighFactors"), self._of_one_element),
            **dict.fromkeys(("modalDamping", "modalDampingQ"), self._modal_damping),
        }

    def note_change(self) -> None:
        """Of the masses or of the structure."""
        self._are_modes_outdated = True

    def note_step(self, is_loaded: bool) -> None:
        self._is_loaded = is_loaded
        self._are_modes_outdated |= self._are_modes_loaded

    def modal(self) -> ModalDamping | None:
        """It acts on the modes of the script's last `eigen`."""
        if self._modal is None:
            return None
        ratios = self._ratios
        if self._are_modes_outdated:
            self._lacks.add("modal damping on modes that later commands change", self._modal)
        elif self._other_modes:
            self._lacks.add("modal damping on the modes of `eigen -standard` or `-findLargest`", self._other_modes)
        elif len(ratios) not in (1, self._modes):
            self._lacks.add(f"modal damping with {len(ratios)} ratios for {self._modes} modes", self._modal)
        return ModalDamping(tuple((ratios * self._modes)[: self._modes]), self._are_modes_loaded)

    def _eigen(self, command: Command) -> None:
        count = next(int(word) for word in command.args if not isinstance(word, str))
        self._are_modes_outdated = self._modal is not None and count != self._modes
        self._modes, self._are_modes_loaded = count, self._is_loaded
        is_other = any(str(word).lstrip("-") in ("standard", "findLargest") for word in command.args)
        self._other_modes = command if is_other else None

    def _modal_damping(self, command: Command) -> None:
        self._ratios = [float(ratio) for ratio in self._lacks.read(command, command.args, ANY_COUNT[1:]).numbers]
        self._modal = command

    def _rayleigh(self, command: Command) -> None:
        self._set(self._nodes, self._elements, self._lacks.read(command, command.args, [4]).numbers)

    def _of_one_element(self, command: Command) -> None:
        tag, *factors = self._lacks.read(command, command.args, [5]).numbers
        self._set((), [tag], factors)

    def _region(self, command: Command) -> None:
        (_, (tag, *_)), *options = by_flag(command.args)
        elements, nodes, factors = [], [], []
        for flag, values in options:
            if flag in _OF_ELEMENTS and (len(values) == 2 or "Range" not in flag):
                elements.append(_named(flag, values, self._elements))
            elif flag in _OF_NODES and (len(values) == 2 or "Range" not in flag):
                nodes.append(_named(flag, values, self._nodes))
            elif flag == "-rayleigh" and len(values) == 4:
                factors = values
            else:
                self._lacks.add(f"the flag {flag} of `region`", command)
        spreads = not any("Only" in flag for flag, _ in options)
        if elements:  # OpenSeesPy then passes over any nodes
            self._regions[tag] = self._around_elements(set().union(*elements), spreads)
        elif nodes:
            self._regions[tag] = self._around_nodes(set().union(*nodes), spreads)
        if any(factors) and tag in self._regions:  # zeros change nothing
            self._set(*self._regions[tag], factors)

    def _around_elements(self, elements: set[int], spreads: bool) -> tuple[set[int], set[int]]:
        return {node for tag in elements for node in self._ends(tag) if spreads}, elements

    def _around_nodes(self, nodes: set[int], spreads: bool) -> tuple[set[int], set[int]]:
        between = spreads and len(nodes) > 1
        return nodes, {tag for tag in self._elements if self._ends(tag) <= nodes} if between else set()

    def _ends(self, element: int) -> set[Any]:
        return set(self._elements[element].args[2:4])

    def _set(self, nodes: Collection[int], elements: Collection[int], factors: list[float]) -> None:
        self.of_nodes |= dict.fromkeys(nodes, float(factors[0]))
        self.of_elements |= dict.fromkeys(elements, Rayleigh(*map(float, factors)))


def _named(flag: str, values: list[int], existing: Collection[int]) -> set[int]:
    if "Range" in flag:
        return {tag for tag in existing if min(values) <= tag <= max(values)}
    return {tag for tag in values if tag in existing}
