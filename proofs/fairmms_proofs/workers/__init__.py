"""Workers that run tasks: processes, which can always be stopped, or else this interpreter."""
