"""Points: places at which any law is evaluated. docs/laws.md gives the method and the order of reading."""
