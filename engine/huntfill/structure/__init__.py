"""The building as the engineer describes it, and its mesh as plain data."""
