"""The station as it stands: its state, what follows from that, and the desk that a command works at."""
