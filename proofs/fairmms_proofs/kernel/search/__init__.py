"""The search for the instances that a step needs, and for a small state in which a step fails.

Nothing here is trusted. The search returns facts with terms for their variables. The kernel makes
the instances itself, and the solver and Coq check the step as if the user had listed them.
"""
