"""Formulas of the standards, one module each, in the standard's own symbols."""
