"""From capacities to margins, risk and q: arrays in, values out. docs/methods.md gives the formulas."""
