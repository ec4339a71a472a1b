"""The metro's trains: their list, its import, and the watch for one that is recorded at two stations."""
