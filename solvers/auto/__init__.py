"""The plans of ``auto``, and the steps that they are made of."""
