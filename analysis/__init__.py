"""Figures, tables and the report. Reads results tables and never calls a solver."""
