"""Graph recognition and decompositions. Knows nothing of profits or weights."""
