"""Config model, isolated runs and the results table."""
