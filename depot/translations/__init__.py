"""The Russian catalogue: compiled and checked in Python, so that GNU gettext is not needed."""
