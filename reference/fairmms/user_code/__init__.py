"""Load and call a user's Python code, with her floats and her random draws read exactly."""
