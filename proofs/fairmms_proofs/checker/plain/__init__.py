"""Plain runs: the real function on real numbers, with no solver."""
