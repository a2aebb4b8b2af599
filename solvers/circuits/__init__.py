"""Compilers from a graph to an AND/OR circuit, one a file."""
