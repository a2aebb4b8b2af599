"""Instances, results, the independent checker and file formats."""
