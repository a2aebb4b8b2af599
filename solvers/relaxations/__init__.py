"""Bounds from easier problems, and the items that they fix."""
