"""The engine that evaluates any circuit."""
