"""A route interlocking and the trains that work it. Deterministic: time is an input."""
