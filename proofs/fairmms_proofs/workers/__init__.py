"""Workers that run tasks: processes, which can always be stopped, or else this interpreter."""

import time

LOADED_AT = time.time()
"""When the package was imported. A file that is newer may not hold the code that runs."""
