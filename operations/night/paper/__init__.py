"""The stabling sheet and the run-out sheet."""
