"""Reads a typed or dictated line, in Russian or English. Plain Python, which knows of no order."""
