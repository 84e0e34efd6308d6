"""Reads a study and wires the parts together."""
