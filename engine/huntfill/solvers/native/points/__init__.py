"""Points: places at which any law is evaluated. See docs/laws.md, and docs/architecture.md for the modules."""
