"""The operating rules in plain Python: no Django, no database, and time is an input."""
