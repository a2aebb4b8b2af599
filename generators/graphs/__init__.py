"""One graph class a file, each with ``build(n, random, **parameters) -> Shape``."""
