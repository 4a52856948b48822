"""The soundness of the checks by which `allocate` certifies a result."""
