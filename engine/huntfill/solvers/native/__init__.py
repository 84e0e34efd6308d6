"""A compiled solver for the same mesh. docs/native-solver.md gives the method and the order in which to read it."""
