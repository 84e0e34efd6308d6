"""The one layer that turns files, as people save them, into clean text, numbers, tables and settings."""
