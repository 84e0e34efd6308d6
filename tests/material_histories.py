"""Random strain histories, and OpenSees's answer to them by its own commands."""

import numpy as np
from huntfill.laws.materials import laws_of
from huntfill.solvers.native.points.bridge import bridge
from huntfill.solvers.native.points.drive import Loops
from huntfill.solvers.opensees.library import opensees

STEEL = ["Steel02", 1, 355.0, 2e5, 0.01, 18.0, 0.925, 0.15]


def law_from(commands):
    return laws_of(commands)[commands[-1][1]]


def history(seed, size):
    """Strains and rates from rest, through 40 irregular peaks that grow to about that size, in long steps and short."""
    random, strains = np.random.default_rng(seed), [0.0]
    for peak in random.normal(size=40) * size * np.linspace(0.05, 1, 40):
        strains += list(np.linspace(strains[-1], peak, random.integers(2, 14))[1:])
    return np.array(strains), np.append(0.0, 100 * np.gradient(strains)[1:])


def in_opensees(commands, strains, rates=None, dt=1.0):
    ops = opensees()
    ops.wipe()
    for command in commands:
        ops.uniaxialMaterial(*command)
    ops.testUniaxialMaterial(commands[-1][1])
    bridge().time_step.value = dt  # which no command sets
    answers = []
    for strain, rate in zip(strains, 0 * strains if rates is None else rates, strict=True):
        ops.setStrain(float(strain), float(rate))
        answers.append((ops.getStress(), ops.getTangent(), ops.getDampTangent()))
    return Loops(*np.transpose(answers))
