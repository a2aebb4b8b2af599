"""The solver registry and every solver."""
