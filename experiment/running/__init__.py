"""Carry out a plan: the workflow, its jobs, and each run in a process of its own."""
