"""What a solver is asked, what it answers, and the trace of its values."""
