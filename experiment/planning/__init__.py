"""From a config to a plan: the instances and runs of a study, and their keys."""
