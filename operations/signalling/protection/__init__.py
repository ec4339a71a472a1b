"""Protection of a site on the open line: the page, its diagram and the call."""
