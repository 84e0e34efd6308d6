"""Dissipative devices: their files, their laboratory tests, and the fitting of a law to those."""
