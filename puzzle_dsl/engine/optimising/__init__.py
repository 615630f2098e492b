"""The best solution: branch and bound from above, and unsat cores from below."""
