"""A compiled solver for the same mesh. docs/performance.md gives the method and the order of reading."""
