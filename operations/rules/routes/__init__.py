"""The table of points, signals and routes (17.3), worked out from the layout."""
