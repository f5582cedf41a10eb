"""Question 28: the exact fronts of linear and of mixed-integer programs."""
