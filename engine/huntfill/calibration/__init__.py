"""The loop that calibrates q: design, analyse, assess, move q."""
