"""The entries of the reference. Every module here offers `ENTRIES`, and `reference.entries` gathers them."""
