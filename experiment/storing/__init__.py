"""The output folder: its journals, its results table, and what becomes of them when a study changes."""
