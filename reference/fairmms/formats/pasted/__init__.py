"""Matrices that were pasted from a paper or a notebook."""
