"""Breaking the members whose life is spent."""

from __future__ import annotations

import numpy as np

from huntfill.solvers import damage
from huntfill.solvers.native import watch
from huntfill.solvers.native.assembly import Assembly
from huntfill.solvers.native.compiler import kernel, stage
from huntfill.solvers.native.lanes import LANES, Fields, RecordArray, block, spread

_breaks = kernel(damage.breaks)


@stage
def count_step(model: Assembly, members: RecordArray, counters: RecordArray) -> bool:
    """Call after each converged step. Returns whether a member broke, and so the model must be reverted."""
    any_broke = False
    for index in range(len(members)):
        member, counter = members[index], counters[index]
        watch.measure(member, model.u, model.bars.table)
        if counter.inverse_range > 0.0 and not counter.broken and _breaks(counter, member.elongation, member.force):
            cut(model, member)
            any_broke = True
    return any_broke


@kernel
def cut(model: Assembly, member: Fields) -> None:
    bar = np.int64(member.block) * LANES + np.int64(member.lane)
    for index in range(len(model.springs.table)):
        if model.springs.table[index].bar == bar:  # it is a truss
            model.springs.table[index].lost = 1.0
    model.damping_factors[bar, 0] = model.damping_factors[bar, 1] = 0.0
    for index in range(member.first_element, member.end_element):
        element = model.elements[index]
        element.awake, bar = True, np.int64(element.block) * LANES + np.int64(element.lane)
        model.damping_factors[bar, 0] = model.damping_factors[bar, 1] = 0.0
        for at in range(element.first_section, element.end_section):
            section = model.sections.table[at]
            section.awake = section.stale = True
            for fibres in range(section.first_block, section.end_block):
                block(model.sections.fibres, fibres).intact = spread(0.0)
