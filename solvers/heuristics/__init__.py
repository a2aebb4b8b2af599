"""Solvers that find good solutions and prove little."""
