"""Short drills on signals and on a person's own station."""
