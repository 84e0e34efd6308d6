"""What was measured of a user's model, and what its analyses must mend."""

from __future__ import annotations

from dataclasses import dataclass, field

from huntfill.readings import Reading


@dataclass(frozen=True)
class ScriptCorrections:
    """In the script's own units."""

    handler: tuple[str | float, ...] = ("Transformation",)
    # By axis: the loads, for a unit of ground acceleration, that make up the difference to the mass
    missing_loads: dict[int, dict[int, list[float]]] = field(default_factory=dict)
    mass_damping: float = 0.0  # 1/s, added to Rayleigh's
    base_nodes: dict[int, int] = field(default_factory=dict)  # by axis, where the base moves
    system: str = "UmfPack"
    gravity_system: str | None = None  # in place of that in a captured script's own commands
    has_frail_hinges: bool = False  # which one wild iteration would break for good


@dataclass(frozen=True)
class ScriptCheck:
    """What huntfill measured of a model script.

    Attributes
    ----------
    constraints : str
        The handler that its analyses use.
    gravity_kN : float
        The vertical load that it stands under.
    mass_t, weight_kN : float
        The mass that the ground shakes, and the sum of the floor weights.
    periods_s, mass_ratios, damping_ratios : tuple of float
        Of the lateral modes. The damping is what each really gets from Rayleigh's and from modal damping.
    base_moves : bool
    observed : tuple of str
        The names of its own results: its [quantities], or the values that its `observe()` returns.
    warnings : tuple of str
    equation_solver : str
        The OpenSees `system` that its analyses use.
    floor_nodes : tuple of int
    storey_heights_m, floor_weights_kN : tuple of float
        From the ground up, whether they were stated or found.
    native_lacks : tuple of str
        What keeps the native solver from running it, each with its place in the script. Empty if it can.
    inputs : tuple
        What was taken from the script, and whether it was stated or found.
    limits : dict of str to tuple of float
        Those that its model file gives to its quantities.

    Examples
    --------
    >>> round(huntfill.check_script("models/oscillator.py").damping_ratios[0], 3)
    0.05
    """

    constraints: str = ""
    gravity_kN: float = 0.0
    mass_t: float = 0.0
    weight_kN: float = 0.0
    periods_s: tuple[float, ...] = ()
    mass_ratios: tuple[float, ...] = ()
    damping_ratios: tuple[float, ...] = ()
    base_moves: bool = False
    observed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    equation_solver: str = "BandGeneral"  # as in results that do not name one
    floor_nodes: tuple[int, ...] = ()
    storey_heights_m: tuple[float, ...] = ()
    floor_weights_kN: tuple[float, ...] = ()
    native_lacks: tuple[str, ...] = ("the native solver runs no scripts",)  # as in results that do not say
    inputs: tuple[Reading, ...] = ()
    limits: dict[str, tuple[float, ...]] = field(default_factory=dict, hash=False)

    def statement(self) -> str:
        modes = ", ".join(f"{r:.1%} at {t:.3g} s" for t, r in zip(self.periods_s, self.damping_ratios, strict=True))
        return (
            f"it stands under {self.gravity_kN:.4g} kN; its mass is {self.mass_t:.4g} t, for floor weights of"
            f" {self.weight_kN:.4g} kN; its damping is {modes}; its base {'moves' if self.base_moves else 'is fixed'};"
            f" the {self.constraints} handler holds its constraints; and {self.equation_solver} solves its equations."
        )
