"""Local search over paths, in which a linear program finds the worst row of each path."""
