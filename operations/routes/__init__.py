"""The interlocking table: reading it, checking a station's own, approving and printing."""
