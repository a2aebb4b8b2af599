"""Seeded instances: one graph class a file, and the item families."""
