"""The search for bad instances, at sizes where the paths are too many to follow them all.

Everything here only proposes, with floats and with bounds in place of shares. `Record` replays each
proposal exactly, so no fault in the rest can give a wrong verdict. Only `linear/` needs numpy.
"""
