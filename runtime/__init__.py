"""What every layer needs: compiled code and its cache, budgets, errors, plugins, processes and files."""
