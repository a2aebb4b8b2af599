"""Each figure is a function from a results table to axes, or to None if the table has no data for it."""

from .against_theorems import gates_against_bound, ratio_against_guarantee, space_by_size
from .convergence import convergence
from .critical_difference import critical_difference
from .drawing import draw_solution
from .profiles import performance_profile, quality_profile, solved_over_time, time_to_target
from .pruned_against_plain import pruned_against_plain
from .ratio_by_class import gap_to_best_known, ratio_by_class
from .ratio_by_epsilon import ratio_by_epsilon
from .ratio_by_parameter import ratio_by_d, ratio_by_k
from .runtime_by_size import runtime_by_size
from .time_against_quality import time_against_quality

__all__ = [
    "convergence",
    "critical_difference",
    "draw_solution",
    "gap_to_best_known",
    "gates_against_bound",
    "performance_profile",
    "pruned_against_plain",
    "quality_profile",
    "ratio_against_guarantee",
    "ratio_by_class",
    "ratio_by_d",
    "ratio_by_epsilon",
    "ratio_by_k",
    "runtime_by_size",
    "solved_over_time",
    "space_by_size",
    "time_against_quality",
    "time_to_target",
]
