"""Reading a station's own table of routes."""
