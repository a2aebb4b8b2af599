"""Hand a study to someone else: pack it, and check what was packed."""
