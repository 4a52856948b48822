"""The playground: its runtime, its form, the links to it, and the Python that answers it."""
